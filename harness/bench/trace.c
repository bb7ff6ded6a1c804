#include "harness/bench/trace.h"

#include "reports/result.h"

enum { MAX_MESSAGE_FRAMES = VALUE_MAX_BYTES, MAX_FRAMES_BETWEEN_PARTS = 4096 };

/* The MTI, which for an event with payload is the same in all its frames. */
static uint16_t message_type(const olcb_frame *frame)
{
    const uint16_t mti = olcb_frame_is_openlcb(frame) ? olcb_frame_mti(frame) : 0;
    return mti == OLCB_MTI_EVENT_PAYLOAD_FIRST || mti == OLCB_MTI_EVENT_PAYLOAD_MIDDLE
               ? (uint16_t)OLCB_MTI_EVENT_PAYLOAD_LAST
               : mti;
}

static void append_payload(const olcb_frame *frame, value *payload)
{
    const size_t skipped = frame_is_addressed_message(frame) ? 2 : 0;
    value_append(payload, frame->data + skipped, frame->length - skipped);
}

void frame_payload(const olcb_frame *frame, value *payload)
{
    payload->length = 0;
    append_payload(frame, payload);
}

static bool same_message(const bus_frame *one, const bus_frame *other)
{
    return one->origin == other->origin && one->segment == other->segment &&
           olcb_frame_source(&one->frame) == olcb_frame_source(&other->frame) &&
           message_type(&one->frame) == message_type(&other->frame) &&
           olcb_frame_destination(&one->frame) == olcb_frame_destination(&other->frame);
}

bool trace_message(const GArray *trace, size_t index, value *payload)
{
    const bus_frame *last = &trace_at(trace, index)->bus;
    const olcb_frame *parts[MAX_MESSAGE_FRAMES] = {&last->frame};
    size_t count = 1;
    olcb_part part = frame_part(&last->frame);
    if (part != OLCB_PART_LAST) {
        frame_payload(&last->frame, payload);
        return part == OLCB_PART_ONLY;
    }
    const size_t stop = index - MIN(index, MAX_FRAMES_BETWEEN_PARTS);
    while (index-- > stop && count < MAX_MESSAGE_FRAMES &&
           (count == 1 || part == OLCB_PART_MIDDLE)) {
        const bus_frame *earlier = &trace_at(trace, index)->bus;
        if (same_message(earlier, last)) {
            parts[count++] = &earlier->frame;
            part = frame_part(&earlier->frame);
        }
    }
    payload->length = 0;
    while (count > 0) {
        append_payload(parts[--count], payload);
    }
    return part == OLCB_PART_FIRST;
}

int64_t trace_stimulus_before(const GArray *trace, size_t end)
{
    while (end-- > 0) {
        if (trace_at(trace, end)->stimulus) {
            return (int64_t)end;
        }
    }
    return NO_FRAME;
}
