#include "harness/link/line_queue.h"

#include "harness/wire/gridconnect.h"
#include "harness/wire/wire_time.h"

#include <glib.h>

/* USB hands a line's bytes over in batches, so a shorter pause does not show that it was idle. */
#define BATCH_US MILLISECONDS(3)
/* No adapter holds more, and a node that never stops sending must not gain time without end. */
#define LONGEST_QUEUE_US SECONDS(2)

int64_t line_time_us(const olcb_frame *frame, int64_t character_ns)
{
    char text[GRIDCONNECT_SIZE];
    return character_ns > 0 ? (int64_t)(gridconnect_format(frame, text) + 1) * character_ns / 1000
                            : 0;
}

int64_t line_queue_take(line_queue *queue, const bus_frame *frame, int64_t character_ns)
{
    if (character_ns == 0) {
        return 0;
    }
    const int64_t own_us = line_time_us(&frame->frame, character_ns);
    const int64_t unqueued_us = frame->time_us - own_us;
    /* The line's speed may be a measured one, hence the sixteenth. */
    const int64_t expected_us = queue->sent_us + own_us + own_us / 16;
    if (frame->time_us - frame->slack_us <= expected_us + BATCH_US) {
        queue->sent_us = MIN(expected_us, frame->time_us);
        queue->earliest_us = CLAMP(queue->earliest_us + wire_time_us(&frame->frame),
                                   unqueued_us - LONGEST_QUEUE_US, unqueued_us);
    } else {
        *queue = (line_queue){.sent_us = frame->time_us, .earliest_us = unqueued_us};
    }
    return frame->time_us - queue->earliest_us;
}
