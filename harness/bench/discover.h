/* The start of a run: finds the node under test, and who else is on the bus. */
#ifndef HARNESS_BENCH_DISCOVER_H
#define HARNESS_BENCH_DISCOVER_H

#include "harness/bench/bench.h"

/* Sends only what any node may send. False, with ERROR_INPUT, if the user must name the node or
 * allow the disturbance. If there is no device, it stops the bench and returns true. */
bool discover(bench *owner, bool may_disturb, GError **error);

/* Names the device in the result from its Simple Node Information, if it claims that protocol. */
void discover_identity(bench *owner);

#endif
