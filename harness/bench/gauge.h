/* Measures the link's round trip, and so knows its limits. Only the node answers the bench, so each
 * round trip holds the node's own time too: the quickest kind of answer bounds the link's share,
 * and no more of it is believed than such a link could take. */
#ifndef HARNESS_BENCH_GAUGE_H
#define HARNESS_BENCH_GAUGE_H

#include "harness/bench/bench.h"

typedef struct {
    size_t samples;     /* 0 if there are too few to say */
    int64_t typical_us; /* from a request's echo to its reply */
    int64_t spread_us;
} round_trip;

/* Measures the link as a run starts. The node must be ready. */
void gauge_link(test_bench *bench);

/* Of the last few requests of the message table's type `request_name`, sent on a quiet bus. */
round_trip gauge_round_trip(const test_bench *bench, const char *request_name);

/* What was measured, in words, for the caller to free. NULL on a virtual clock. */
char *gauge_describe(const test_bench *bench);

#endif
