/* What changed between two results, such as those of two firmware versions. */
#ifndef REPORTS_COMPARISON_H
#define REPORTS_COMPARISON_H

#include "reports/plain_text.h"

/* In the order shown. */
typedef enum {
    CHANGE_NEWLY_JUDGED,
    CHANGE_NO_LONGER_JUDGED,
    CHANGE_STILL_FAILS,
    CHANGE_NEW_WARNING,
    CHANGE_FIX,
    CHANGE_REGRESSION,
    CHANGE_NONE
} change_kind;

/* A requirement, or a scenario that cites none. */
typedef struct {
    const char *id;
    const char *summary;
    const char *state; /* the verdict in words */
    verdict verdict;   /* not-tested unless it rests on frames */
    bool in_part;      /* not all of it was tested */
    const result_requirement *requirement;
    const finding_group *uncited;
} compared_subject;

typedef struct {
    change_kind kind;
    compared_subject before;
    compared_subject after;
} result_change;

/* Borrows from both results. */
typedef struct {
    const run_result *older;
    const run_result *newer;
    evidence_index *evidence; /* of the newer */
    GArray *changes;          /* result_change */
    exit_status status;
} result_comparison;

void comparison_free(result_comparison *comparison);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(result_comparison, comparison_free)

void render_changes(GString *out, const result_comparison *comparison, terminal_style style);

#endif
