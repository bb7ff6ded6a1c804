#ifndef HARNESS_SIM_ARBITRATION_H
#define HARNESS_SIM_ARBITRATION_H

#include <olcb/frame.h>

/* The arbitration field as it goes on the wire: the lowest wins. */
static inline uint32_t arbitration_field(const olcb_frame *frame)
{
    const uint32_t remote = (frame->flags & OLCB_FRAME_REMOTE) != 0;
    if ((frame->flags & OLCB_FRAME_STANDARD) != 0) {
        return frame->id << 21 | remote << 20;
    }
    return (frame->id >> 18) << 21 | 3U << 19 | (frame->id & 0x3FFFFU) << 1 | remote;
}

#endif
