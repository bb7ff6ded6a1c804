/* A result's findings, gathered by requirement, with repeats folded. */
#ifndef REPORTS_EVIDENCE_H
#define REPORTS_EVIDENCE_H

#include "reports/result.h"

/* The findings of one scenario that share a requirement, a node, a verdict and a source. */
typedef struct {
    const result_scenario *scenario;
    const result_finding *first;
    GPtrArray *repeats; /* const result_finding *; NULL if there are none */
} finding_group;

typedef struct {
    GHashTable *by_requirement;
    GArray *uncited; /* finding_group: those that name no requirement of the result */
} evidence_index;

/* Borrows from `result`, which must not change meanwhile. */
evidence_index *evidence_new(const run_result *result);
void evidence_free(evidence_index *evidence);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(evidence_index, evidence_free)

/* finding_group: the highest verdict first, then scenarios before the monitor, then as run. */
const GArray *evidence_for(const evidence_index *evidence, const result_requirement *requirement);

bool evidence_has(const GArray *groups, verdict value, finding_source source);

/* The other nodes that have the verdict of `shown`, as a list in words, or NULL if there are none.
 * The caller frees it. */
char *evidence_other_nodes(const GArray *groups, const result_finding *shown);

/* The first group with that verdict, or NULL. */
const finding_group *evidence_find(const GArray *groups, verdict value);

#endif
