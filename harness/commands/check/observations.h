/* What a pass over a capture saw, apart from findings, and what a report says of it. */
#ifndef HARNESS_COMMANDS_CHECK_OBSERVATIONS_H
#define HARNESS_COMMANDS_CHECK_OBSERVATIONS_H

#include "harness/commands/check/check.h"

typedef struct {
    capture_summary capture;
    bool chosen_node_seen;
} observations;

/* True if frames that were rebuilt from JMRI's words can show whether the requirement holds. */
bool words_can_show(const char *requirement);

/* Sets the result's notes, why it stopped, and why requirements were not tested. */
void observations_report(const observations *seen, const check_options *options,
                         run_result *result);

#endif
