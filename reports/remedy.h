/* Why a requirement was not tested, and what the user of this bench can do about it. */
#ifndef REPORTS_REMEDY_H
#define REPORTS_REMEDY_H

#include "reports/result.h"

/* Makes the `reason`, `remedy` and `need` of `entry` fit its verdict and its findings, which are
 * `groups` (finding_group). */
void remedy_explain(const run_result *result, result_requirement *entry, const GArray *groups);

#endif
