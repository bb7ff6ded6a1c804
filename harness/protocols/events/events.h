/* What the files of Event Transport share, with each other and with protocols that use events. */
#ifndef HARNESS_PROTOCOLS_EVENTS_EVENTS_H
#define HARNESS_PROTOCOLS_EVENTS_EVENTS_H

#include "harness/protocols/protocols.h"

#include "harness/protocols/events/rules.def"

/* The event with payload that an alias is sending. */
typedef struct {
    kept_frame last; /* has no position if there is none */
    bool excused;    /* its fault has been reported */
} open_payload;

void judge_payload(const sighting *seen, open_payload *payload);

/* True for Producer and Consumer Identified, and their ranges, with a whole Event ID. */
bool message_identifies_events(const message_view *message);

#endif
