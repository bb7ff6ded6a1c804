/* What follows an illegal stimulus is a warning at worst, unless a clause says how to meet it. */
#ifndef HARNESS_JUDGE_ILLEGAL_H
#define HARNESS_JUDGE_ILLEGAL_H

#include "harness/bench/observations.h"

/* True if the breach `seen` is so excused. `cited` is its requirement, and may be NULL. */
bool follows_illegal_stimulus(const test_bench *bench, const scenario *script,
                              const requirement *cited, const observation *seen);

#endif
