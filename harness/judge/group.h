/* Gathers a result's failures into causes. Verdicts stay as they are. */
#ifndef HARNESS_JUDGE_GROUP_H
#define HARNESS_JUDGE_GROUP_H

#include "reports/result.h"

/* Adds causes, unconfirmed, for the failures that are under none yet. */
void causes_group(run_result *result);

/* Lists all that `other` breaks under `cause`, and removes `other` from the result. */
void causes_join(run_result *result, result_cause *cause, result_cause *other);

/* Makes `requirement` the cause's name, and lists the former one under it. */
void cause_rename(result_cause *cause, const char *requirement);

/* Moves the causes of a shard. Those that share a requirement become one. */
void causes_absorb(run_result *into, run_result *from);

#endif
