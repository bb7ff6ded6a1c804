/* Which requirements the checks of a scenario cite. Only those can pass by it (docs/verdicts.md).
 * Each cite_ function adds to `cited`, a set of requirement *. */
#ifndef HARNESS_SUITE_CITATIONS_H
#define HARNESS_SUITE_CITATIONS_H

#include "harness/suite/scenario.h"

/* What `at` cites, or its frame `spec` if that is not NULL. */
void cite_step(const scenario *script, const step *at, const frame_spec *spec, GHashTable *cited);

/* What the verdict step `at` checks. A "may" cannot be broken, so it is checked by whatever could
 * find it `not-applicable`. */
void cite_verdict(const scenario *script, const step *at, GHashTable *cited);

/* What would surely have been broken, had the branch `steps` been taken. */
void cite_branch(const scenario *script, step_list steps, GHashTable *cited);

/* True if the step gives the node something to react to. */
bool step_provokes(const step *at);

/* True if some check of `script`, in any case and on any path, cites `entry`. */
bool scenario_cites(const scenario *script, const requirement *entry);

/* Warns of each requirement in the list `covers` that neither a step nor the monitor can judge. */
void warn_of_unchecked(const scenario *script, const yaml_node *covers);

#endif
