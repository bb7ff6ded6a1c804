/* Scenarios that only send frames and then forbid a reaction can share one silent window, which
 * starts after the last frame of the last of them. Only a clean outcome counts: after any other,
 * each is played alone. */
#ifndef HARNESS_PLAY_SHARED_WINDOW_H
#define HARNESS_PLAY_SHARED_WINDOW_H

#include "harness/bench/bench.h"

bool can_share_window(const scenario *script);

/* True if they all held. `starts[i]` is then where in the trace script i began. */
bool play_with_shared_window(test_bench *bench, const GPtrArray *scripts, size_t *starts);

#endif
