/* What every format says of a cause. Text is not yet inert. */
#ifndef REPORTS_CAUSES_H
#define REPORTS_CAUSES_H

#include "reports/evidence.h"

/* NULL if the result has none with this ID, which may be NULL. */
const result_requirement *requirement_named(const run_result *result, const char *id);

/* Its requirement, or else its scenario; and what that says. The summary may be NULL. */
const char *cause_name(const result_cause *cause);
const char *cause_summary(const run_result *result, const result_cause *cause);

/* finding_group: those of its requirement, or else all that cite none. */
const GArray *cause_findings(const result_cause *cause, const evidence_index *evidence);

/* The shortest failure that shows it: the replay's, or one of `groups`. `first` may be NULL. */
finding_group cause_sight(const result_cause *cause, const GArray *groups);

/* The trigger, what was seen, the pattern, and what else it breaks, in a few sentences. */
char *cause_gist(const result_cause *cause, const evidence_index *evidence);

/* The reproducer's steps; only the first and the last of many. Empty if there is none. */
char **cause_steps(const result_cause *cause);

/* The cause that stands for a failure that cites no requirement of the result, or NULL. */
const result_cause *cause_of_uncited(const run_result *result, const finding_group *group);

/* True if the scenario's own command has been played, and has failed. */
bool rerun_is_confirmed(const run_result *result, const result_scenario *scenario);

#endif
