/* How long a frame may have waited for a serial line that is slower than the bus. */
#ifndef HARNESS_LINK_LINE_QUEUE_H
#define HARNESS_LINK_LINE_QUEUE_H

#include "harness/wire/bus_frame.h"

/* All zeros is an idle line. */
typedef struct {
    int64_t sent_us;     /* when the line would have finished the last frame, had it never paused */
    int64_t earliest_us; /* when that frame may have left the wire */
} line_queue;

/* How long `frame`, as GridConnect text with a line end, holds the line. */
int64_t line_time_us(const olcb_frame *frame, int64_t character_ns);

/* `frame` has come off the line. Returns how much earlier it may have left the wire. */
int64_t line_queue_take(line_queue *queue, const bus_frame *frame, int64_t character_ns);

#endif
