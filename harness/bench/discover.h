/* Finds the device's nodes, and who else is on the bus. */
#ifndef HARNESS_BENCH_DISCOVER_H
#define HARNESS_BENCH_DISCOVER_H

#include "harness/bench/bench.h"

/* Starts a run, sending only what any node may send. False, with ERROR_INPUT, if the user must name
 * the node or allow the disturbance. If there is no device, it stops the bench and returns true. */
bool discover(test_bench *bench, bool may_disturb, GError **error);

/* The IDs of the device's nodes that have an alias now, as olcb_node_id, in rising order. A shared
 * bus does not show whose a node is, so there they are the ones that have been meant, or whose
 * reservations tie them to those. The caller frees it. */
GArray *bench_list_nodes(const test_bench *bench);

/* After discovery: the node that is meant, and, unless the user has named that one, the others on
 * a link that has the device alone. Each has been asked for its protocols. The caller frees it. */
GArray *bench_nodes_to_test(test_bench *bench);

/* Waits for the logins that are under way, so that what they show goes with what caused them.
 * False if there were none. */
bool bench_await_logins(test_bench *bench);

/* Notes the device's nodes that are not among `tested`. */
void bench_note_untested_nodes(test_bench *bench, const GArray *tested);

/* Makes another node the one that is meant, and asks for its protocols the first time. False if no
 * node but a tester has given that ID. The judge goes back to the first node after each case. */
bool bench_choose_node(test_bench *bench, olcb_node_id id);

#endif
