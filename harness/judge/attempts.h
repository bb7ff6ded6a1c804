/* Decides how often a case is played, and which of its findings count. */
#ifndef HARNESS_JUDGE_ATTEMPTS_H
#define HARNESS_JUDGE_ATTEMPTS_H

#include "harness/judge/findings.h"

typedef enum { CASE_PLAYED, CASE_FAILED, CASE_KILLED_DEVICE } case_result;

/* Plays the case until its outcome is beyond doubt, and commits its findings. */
case_result judge_case(bench_judge *judge, const scenario *script, const scenario_case *variant);

/* Commits findings from outside any case. They cannot be repeated, so one that the link could
 * explain only warns, and is added to the ledger. */
void commit_unrepeatable(bench_judge *judge);

#endif
