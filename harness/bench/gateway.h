/* What the bench knows of a device with two links: a gateway, or a plain bridge. */
#ifndef HARNESS_BENCH_GATEWAY_H
#define HARNESS_BENCH_GATEWAY_H

#include "harness/bench/bench.h"

static inline bool is_gateway_protocol(const char *protocol)
{
    return g_strcmp0(protocol, "gateway") == 0;
}

/* While forwarding is under test, the testers of the second segment are logged in. */
void gateway_set_under_test(test_bench *bench, bool under_test);
bool gateway_under_test(const test_bench *bench);

/* It forwards, and has no node of its own. */
bool gateway_is_nodeless(const test_bench *bench);

/* It passes frames on unchanged (FT TN 3), as seen when the far testers logged in. */
bool gateway_is_bridge(const test_bench *bench);

/* The alias that stands for a tester on the other segment, or 0. */
olcb_alias gateway_proxy(const test_bench *bench, size_t tester_index);

#endif
