/* Decides what is a regression and what is a fix. */
#ifndef HARNESS_JUDGE_COMPARE_H
#define HARNESS_JUDGE_COMPARE_H

#include "reports/comparison.h"

/* Its status is STATUS_FAILED if something fails that did not; otherwise STATUS_NO_JUDGEMENT if
 * the newer run was stopped or inconclusive. */
result_comparison *results_compare(const run_result *older, const run_result *newer);

#endif
