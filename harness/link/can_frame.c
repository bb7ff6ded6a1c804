#include "harness/link/can_frame.h"

#include <glib.h>
#include <string.h>

olcb_frame can_frame_from_kernel(const struct can_frame *raw)
{
    const bool extended = (raw->can_id & CAN_EFF_FLAG) != 0;
    const bool remote = (raw->can_id & CAN_RTR_FLAG) != 0;
    olcb_frame frame = {
        .id = raw->can_id & (extended ? CAN_EFF_MASK : CAN_SFF_MASK),
        .flags = (uint8_t)((extended ? 0 : OLCB_FRAME_STANDARD) | (remote ? OLCB_FRAME_REMOTE : 0)),
        .length = MIN(raw->can_dlc, OLCB_FRAME_BYTES)};
    memcpy(frame.data, raw->data, remote ? 0 : frame.length);
    return frame;
}

struct can_frame can_frame_to_kernel(const olcb_frame *frame)
{
    struct can_frame raw = {.can_id = frame->id |
                                      ((frame->flags & OLCB_FRAME_STANDARD) ? 0 : CAN_EFF_FLAG) |
                                      ((frame->flags & OLCB_FRAME_REMOTE) ? CAN_RTR_FLAG : 0),
                            .can_dlc = frame->length};
    memcpy(raw.data, frame->data, sizeof raw.data);
    return raw;
}
