/* Which of the monitor's findings count against a device with two links. */
#ifndef HARNESS_BENCH_ACROSS_H
#define HARNESS_BENCH_ACROSS_H

#include "harness/bench/bench.h"

/* False if the monitor blames the device for what it may only have passed on. */
bool across_admits(const test_bench *bench, const monitor_finding *finding);

/* False where forwarded frames could earn the device's own node a pass. */
bool across_is_evidence(const test_bench *bench, size_t segment);

#endif
