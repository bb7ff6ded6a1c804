/* Verdicts on what the monitor saw in a log, which cannot be played again. */
#ifndef HARNESS_JUDGE_LOG_H
#define HARNESS_JUDGE_LOG_H

#include "harness/monitor/monitor.h"
#include "harness/suite/catalogue.h"

verdict judge_log_finding(const catalogue *requirements, const monitor_finding *finding,
                          bool tolerance_by_hand);

/* Adds the finding for what monitor_take_evidence() has given. */
void judge_log_evidence(result_scenario *record, const char *cited, uint64_t times);

/* Once the result is concluded, turns each node's gravest finding into its verdict. */
void judge_log_nodes(run_result *result);

#endif
