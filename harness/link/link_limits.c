#include "harness/link/link_limits.h"

#include <glib.h>

link_limits link_limits_within(int64_t tolerance_us)
{
    return (link_limits){.send_delay_us = tolerance_us / 2,
                         .receive_delay_us = tolerance_us - tolerance_us / 2,
                         .jitter_us = tolerance_us,
                         .reorder_us = tolerance_us};
}

link_limits link_limits_widest(const link_limits *one, const link_limits *other)
{
    return (link_limits){.send_delay_us = MAX(one->send_delay_us, other->send_delay_us),
                         .receive_delay_us = MAX(one->receive_delay_us, other->receive_delay_us),
                         .jitter_us = MAX(one->jitter_us, other->jitter_us),
                         .reorder_us = MAX(one->reorder_us, other->reorder_us),
                         .stall_us = MAX(one->stall_us, other->stall_us),
                         .loss = MAX(one->loss, other->loss),
                         .no_remote_frames = one->no_remote_frames || other->no_remote_frames,
                         .no_standard_frames =
                             one->no_standard_frames || other->no_standard_frames};
}

int64_t link_limits_tolerance_us(const link_limits *limits)
{
    return MAX(limits->jitter_us, limits->send_delay_us + limits->receive_delay_us);
}

bool link_limits_exact(const link_limits *limits)
{
    return link_limits_tolerance_us(limits) == 0 && limits->reorder_us == 0 &&
           limits->stall_us == 0 && limits->loss <= 0;
}
