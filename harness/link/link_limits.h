/* What a link may get wrong. All zeros is an exact link. */
#ifndef HARNESS_LINK_LINK_LIMITS_H
#define HARNESS_LINK_LINK_LIMITS_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    int64_t send_delay_us;    /* a tester's frame may reach the wire this long after its echo */
    int64_t receive_delay_us; /* any frame may have left the wire this long before its time */
    int64_t jitter_us;        /* the gap between two of the device's frames may be off by this */
    int64_t reorder_us;       /* a frame this near an echo may have passed on its other side */
    int64_t stall_us;         /* now and then a frame may be this much later still */
    double loss;              /* the share of frames, either way, that may vanish without a sign */
    bool no_remote_frames;    /* it drops them, or turns them into data frames */
    bool no_standard_frames;
} link_limits;

/* The limits of a link whose times are good to `tolerance_us`, and that loses nothing. */
link_limits link_limits_within(int64_t tolerance_us);

/* The worse of the two in each respect. */
link_limits link_limits_widest(const link_limits *one, const link_limits *other);

/* How far the time between any two frames may be from that on the wire. */
int64_t link_limits_tolerance_us(const link_limits *limits);

/* Times and order are those of the wire, and no frame is lost. */
bool link_limits_exact(const link_limits *limits);

#endif
