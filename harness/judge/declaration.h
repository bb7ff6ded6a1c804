/* When the vendor's word stands in for a test. */
#ifndef HARNESS_JUDGE_DECLARATION_H
#define HARNESS_JUDGE_DECLARATION_H

#include "reports/result.h"

/* False for what only holds a place or denies: "", "no", "false", "n/a", "TODO: ask Support". */
bool declaration_is_statement(const char *text);

/* `entry` has the verdict of its findings, which are `groups` (finding_group). */
declaration_state declaration_weigh(const result_requirement *entry, const GArray *groups,
                                    bool partial_run);

#endif
