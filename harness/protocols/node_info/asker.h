/* SN 6.2: a node that asks waits for the whole reply before it asks the same node again. */
#ifndef HARNESS_PROTOCOLS_NODE_INFO_ASKER_H
#define HARNESS_PROTOCOLS_NODE_INFO_ASKER_H

#include "harness/monitor/protocol.h"

enum { MAX_OPEN_REQUESTS = 8 };

typedef struct {
    kept_frame request; /* has no position while this is free */
    unsigned nulls;     /* in the reply so far */
    bool between_messages;
} open_request;

/* The latest requests of one alias that have no whole reply. It starts as zeros. */
typedef struct {
    open_request requests[MAX_OPEN_REQUESTS];
} info_asker;

/* `seen` is the asker's request, or a frame of a reply to it. */
void asker_judge_request(info_asker *asker, const sighting *seen);
void asker_note_reply(info_asker *asker, const sighting *seen);

void asker_stop_waiting(info_asker *asker, olcb_alias peer);

#endif
