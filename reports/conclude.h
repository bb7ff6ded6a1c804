/* From findings to verdicts, completeness and the exit status, by the policy in docs/verdicts.md.
 */
#ifndef REPORTS_CONCLUDE_H
#define REPORTS_CONCLUDE_H

#include "reports/result.h"

/* Works out the verdicts of a result that was read from a file. They never come out better than
 * the file says. */
void result_conclude_stored(run_result *result);

#endif
