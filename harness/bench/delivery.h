/* Whether the tester's frames get out. An echo does not prove it: an adapter may hold them, drop
 * them or change them. So requests are sent among them, whose replies do. No step sees those. */
#ifndef HARNESS_BENCH_DELIVERY_H
#define HARNESS_BENCH_DELIVERY_H

#include "harness/bench/bench.h"

/* Sends bursts, and slows the link down to what it is seen to carry. */
void delivery_find_pace(test_bench *bench);

/* Call between the rounds of a sweep. It waits while the link has a backlog. */
void delivery_watch(test_bench *bench);

/* Call after a sweep. Waits until it is known whether its frames got out. */
void delivery_confirm(test_bench *bench);

/* Since delivery_forget(), a request among the frames of a sweep has gone unanswered. */
bool delivery_in_doubt(const test_bench *bench);

/* Since then, more input has queued in the adapter than it was seen to hold. */
bool delivery_overflowed(const test_bench *bench);
void delivery_forget(test_bench *bench);

/* Sends more slowly from now on. False if it is as slow as it will go. */
bool delivery_slow_down(test_bench *bench);

/* The tester can keep the bus nearly full. */
bool delivery_fills_bus(const test_bench *bench);

/* False for a remote or standard frame that the link would drop or change. The first remote frame
 * may take some seconds to find that out. */
bool delivery_carries(test_bench *bench, const olcb_frame *frame);

/* Appends what was found, each part after "; ". */
void delivery_describe(const test_bench *bench, GString *text);

#endif
