/* FT 6.3: no node may rely on how others treat alias zero. So a frame from it or to it is an
 * illegal stimulus, and what a node makes of one is a matter of advice. */
#include "harness/monitor/groups.h"

#define ANSWER_US                                                                                  \
    SECONDS(5) /* for a slow reply in several parts, or one more try of a datagram                 \
                */

enum { UNTIMED_ANSWER_FRAMES = 64 };

static bool involves_zero(const olcb_frame *frame)
{
    message_view piece;
    return olcb_frame_is_openlcb(frame) &&
           (olcb_frame_source(frame) == 0 ||
            (frame_view(frame, &piece) && (piece.mti & OLCB_MTI_ADDRESS_PRESENT) != 0 &&
             piece.destination == 0));
}

void note_alias_zero(bus_monitor *monitor, const sighting *seen)
{
    const bus_frame *frame = monitor->frame;
    const bool from_zero = olcb_frame_source(&frame->frame) == 0;
    const bool to_zero = seen != NULL && seen->message != NULL &&
                         (seen->piece.mti & OLCB_MTI_ADDRESS_PRESENT) != 0 &&
                         seen->piece.destination == 0;
    if (from_zero) {
        keep_frame(monitor, &monitor->from_zero);
    }
    if (frame->origin == ORIGIN_TESTER && (from_zero || to_zero)) {
        keep_frame(monitor, &monitor->zero_stimulus);
    } else if (frame->origin == ORIGIN_TESTER) {
        monitor->zero_stimulus.position = 0;
    }
}

bool may_answer_alias_zero(const bus_monitor *monitor)
{
    const kept_frame *spoken = &monitor->from_zero;
    return is_kept(spoken) &&
           (monitor->options.untimed ? monitor->position - spoken->position <= UNTIMED_ANSWER_FRAMES
                                     : monitor->now_us - spoken->seen.time_us <= ANSWER_US);
}

const bus_frame *zero_stimulus_of(const alias_record *accused, const bus_frame *cause)
{
    const bus_monitor *monitor = accused->monitor;
    if (cause == NULL) {
        return is_recent(monitor, &monitor->zero_stimulus) ? &monitor->zero_stimulus.seen : NULL;
    }
    const bool is_own =
        cause->origin != ORIGIN_TESTER && olcb_frame_source(&cause->frame) == accused->alias;
    return !is_own && involves_zero(&cause->frame) ? cause : NULL;
}
