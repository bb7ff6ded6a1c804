/* Why a requirement was not tested, and what the user of this bench can do about it. */
#ifndef HARNESS_JUDGE_REMEDY_H
#define HARNESS_JUDGE_REMEDY_H

#include "reports/result.h"

/* Gives each not-tested finding a remedy that the user does not already apply, if there is one. */
void remedy_advise(run_result *result);

/* Makes the `reason`, `remedy` and `need` of `entry` fit its verdict and its findings, which are
 * `groups` (finding_group). */
void remedy_explain(result_requirement *entry, const GArray *groups);

#endif
