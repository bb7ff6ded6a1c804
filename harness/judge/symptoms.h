/* What a failure looks like on the wire, as words to compare. Failures that share one probably
 * share a bug. */
#ifndef HARNESS_JUDGE_SYMPTOMS_H
#define HARNESS_JUDGE_SYMPTOMS_H

#include "reports/result.h"

/* GQuark. The caller frees it. */
GArray *symptoms_of(const result_scenario *record, const result_finding *finding);

#endif
