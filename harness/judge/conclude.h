/* From findings to verdicts, completeness and the exit status, by the rules in docs/reports.md.
 */
#ifndef HARNESS_JUDGE_CONCLUDE_H
#define HARNESS_JUDGE_CONCLUDE_H

#include "reports/result.h"

/* The ID of the one record of a device on which no scenario could be played. */
#define START_UP_RECORD "start-up"

/* Sets all that the result marks as concluded. May be called again once findings are added. */
void result_conclude(run_result *result);

/* Works out the verdicts of a result that was read from a file. The run's verdict never comes
 * out better than the file says. */
void result_conclude_stored(run_result *result);

#endif
