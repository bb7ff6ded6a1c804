/* The shards of one run, joined into one result. */
#ifndef HARNESS_JUDGE_MERGE_H
#define HARNESS_JUDGE_MERGE_H

#include "reports/result.h"

/* `results` (run_result *) were read from `paths` and concluded. The first shard is taken out of
 * them and becomes the whole. ERROR_INPUT if they are not shards of one run. If some are missing,
 * the whole's `stopped` says which. */
run_result *results_merge(GPtrArray *results, char *const *paths, GError **error);

#endif
