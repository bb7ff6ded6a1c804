/* Puts together the messages and datagrams that take several frames, in bounded memory. */
#ifndef HARNESS_WIRE_REASSEMBLY_H
#define HARNESS_WIRE_REASSEMBLY_H

#include <glib.h>
#include <olcb/frame.h>

enum { MAX_MESSAGE_BYTES = 512 };

typedef struct {
    uint16_t mti; /* OLCB_MTI_EVENT_PAYLOAD_FIRST for an event with a payload */
    unsigned frames;
    size_t length;
    uint8_t content[MAX_MESSAGE_BYTES]; /* without the destination */
} whole_message;

typedef struct reassembly reassembly;

reassembly *reassembly_new(void);
void reassembly_free(reassembly *parts);

/* Forgets every unfinished message. */
void reassembly_clear(reassembly *parts);

/* The message of several frames that `frame` completes, or NULL. It holds until the next call. */
const whole_message *reassembly_take(reassembly *parts, const olcb_frame *frame);

#endif
