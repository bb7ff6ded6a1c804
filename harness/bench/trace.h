/* The frames of one scenario. */
#ifndef HARNESS_BENCH_TRACE_H
#define HARNESS_BENCH_TRACE_H

#include "harness/suite/expression.h"
#include "harness/wire/bus_frame.h"
#include "harness/wire/parts.h"

typedef struct {
    bus_frame bus;
    bool by_dut;          /* from the node under test, as far as the bus can tell */
    bool reply;           /* of a kind that reacts to another frame */
    bool may_be_unasked;  /* a legal node may send it at any time */
    bool stimulus;        /* sent by a step, and not by a tester that answers for itself */
    bool checks_delivery; /* the bench's own request among others, which may well be lost */
    uint8_t proxy_of;     /* 1 + the tester that it was forwarded for, or 0 */
    bool consumed;        /* an `expect` has taken it */
} traced_frame;

static inline traced_frame *trace_at(const GArray *trace, size_t index)
{
    return &g_array_index(trace, traced_frame, index);
}

/* The index of the last frame that a step sent before `end`, or NO_FRAME. */
int64_t trace_stimulus_before(const GArray *trace, size_t end);

#endif
