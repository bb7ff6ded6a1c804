/* A real-time link that carries GridConnect text over a pipe, a socket or a terminal. */
#ifndef HARNESS_LINK_STREAM_H
#define HARNESS_LINK_STREAM_H

#include "harness/link/realtime.h"
#include "harness/wire/gridconnect.h"

typedef enum {
    STREAM_DRAINED,
    STREAM_FLOODED, /* more input is waiting */
    STREAM_CLOSED   /* see stream_end_cause() */
} stream_state;

typedef struct {
    realtime_link realtime;
    int input;
    int output;
    bool may_block;   /* the descriptors are shared with others, so they stay blocking */
    bool merg;        /* headers are in MERG's layout */
    bool doubled;     /* each character is sent twice, as TCH's adapter wants */
    bool no_line_end; /* nothing is sent between frames */
    int failure;      /* the errno that ended it; 0 for end of input */
    char partial[GRIDCONNECT_SIZE];
    size_t partial_length;
    size_t written; /* of the frame being sent */
    size_t sent_length;
} stream_link;

/* Starts afresh on these descriptors, which the transport still owns. -1 for none. */
void stream_use(stream_link *stream, int input, int output);

stream_state stream_read(stream_link *stream);
const char *stream_end_cause(const stream_link *stream);

/* For a realtime_driver. */
const char *stream_write(realtime_link *link, const olcb_frame *frame);
void stream_abandon(realtime_link *link);

#endif
