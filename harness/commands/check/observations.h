/* What a pass over a capture saw, apart from findings, and what a report says of it. */
#ifndef HARNESS_COMMANDS_CHECK_OBSERVATIONS_H
#define HARNESS_COMMANDS_CHECK_OBSERVATIONS_H

#include "harness/commands/check/check.h"

enum { MAX_LISTED_NODES = 12 };

typedef struct {
    capture_summary capture;
    olcb_node_id nodes[MAX_LISTED_NODES]; /* the first to state their ID, the tester's aside */
    unsigned node_count;
    bool more_nodes;
    bool chosen_node_seen;
} observations;

void observe_node(observations *seen, olcb_node_id node);

/* Sets the result's notes, why it stopped, and why requirements were not tested. */
void observations_report(const observations *seen, const check_options *options,
                         run_result *result);

#endif
