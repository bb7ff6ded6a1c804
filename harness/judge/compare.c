#include "harness/judge/compare.h"

#include <string.h>

static const compared_subject *find_subject(const GArray *subjects, const char *id)
{
    for (guint i = 0; i < subjects->len; i++) {
        if (strcmp(g_array_index(subjects, compared_subject, i).id, id) == 0) {
            return &g_array_index(subjects, compared_subject, i);
        }
    }
    return NULL;
}

static const char *state_of(const result_requirement *requirement)
{
    if (requirement->basis == BASIS_DECLARED) {
        return "pass on the vendor's word";
    }
    return requirement->partly_tested && requirement->verdict == VERDICT_PASS
               ? "tested only in part"
               : verdict_name(requirement->verdict);
}

static GArray *subjects_of(const run_result *result, const evidence_index *evidence)
{
    GArray *subjects = g_array_new(FALSE, FALSE, sizeof(compared_subject));
    for (guint i = 0; i < result->requirements->len; i++) {
        const result_requirement *requirement = result->requirements->pdata[i];
        const compared_subject entry = {.id = requirement->id,
                                        .summary = requirement->summary,
                                        .state = state_of(requirement),
                                        .in_part = requirement->partly_tested,
                                        .verdict = requirement->basis == BASIS_EVIDENCE
                                                       ? requirement->verdict
                                                       : VERDICT_NOT_TESTED,
                                        .requirement = requirement};
        g_array_append_val(subjects, entry);
    }
    for (guint i = 0; i < evidence->uncited->len; i++) {
        const finding_group *group = &g_array_index(evidence->uncited, finding_group, i);
        const compared_subject entry = {.id = uncited_name(group),
                                        .summary = group->scenario->title,
                                        .state = verdict_name(group->first->verdict),
                                        .verdict = group->first->verdict,
                                        .uncited = group};
        if (find_subject(subjects, entry.id) == NULL) {
            g_array_append_val(subjects, entry);
        }
    }
    return subjects;
}

static bool is_judged(verdict value)
{
    return value >= VERDICT_PASS && value != VERDICT_INCONCLUSIVE;
}

static change_kind kind_of(verdict before, verdict after)
{
    if (after == VERDICT_FAIL) {
        return before == VERDICT_FAIL ? CHANGE_STILL_FAILS : CHANGE_REGRESSION;
    }
    if (!is_judged(after)) {
        return is_judged(before) ? CHANGE_NO_LONGER_JUDGED : CHANGE_NONE;
    }
    if (!is_judged(before)) {
        return CHANGE_NEWLY_JUDGED;
    }
    if (after == before) {
        return CHANGE_NONE;
    }
    return after < before ? CHANGE_FIX : CHANGE_NEW_WARNING;
}

static void add_change(GArray *changes, const compared_subject *before,
                       const compared_subject *after, bool partial_run)
{
    result_change entry = {kind_of(before->verdict, after->verdict), *before, *after};
    /* What showed the fault may be just what was left out. */
    if (entry.kind == CHANGE_FIX && (partial_run || after->in_part)) {
        entry.kind = CHANGE_NO_LONGER_JUDGED;
        entry.after.state = after->in_part ? "tested only in part" : "not seen in a partial run";
    }
    g_array_append_val(changes, entry);
}

static GArray *changes_between(const GArray *older, const GArray *newer, bool partial_run)
{
    GArray *changes = g_array_new(FALSE, FALSE, sizeof(result_change));
    const compared_subject absent = {.state = "absent", .verdict = VERDICT_NOT_TESTED};
    for (guint i = 0; i < newer->len; i++) {
        const compared_subject *after = &g_array_index(newer, compared_subject, i);
        const compared_subject *before = find_subject(older, after->id);
        add_change(changes, before != NULL ? before : &absent, after, partial_run);
    }
    for (guint i = 0; i < older->len; i++) {
        const compared_subject *before = &g_array_index(older, compared_subject, i);
        if (find_subject(newer, before->id) == NULL) {
            add_change(changes, before, &absent, partial_run);
        }
    }
    return changes;
}

static exit_status status_of(const result_comparison *comparison)
{
    for (guint i = 0; i < comparison->changes->len; i++) {
        if (g_array_index(comparison->changes, result_change, i).kind == CHANGE_REGRESSION) {
            return STATUS_FAILED;
        }
    }
    const run_result *newer = comparison->newer;
    const bool open = newer->stopped != NULL || newer->verdict == VERDICT_INCONCLUSIVE ||
                      totals_of(newer).of[VERDICT_INCONCLUSIVE] > 0;
    return open ? STATUS_NO_JUDGEMENT : STATUS_PASSED;
}

result_comparison *results_compare(const run_result *older, const run_result *newer)
{
    result_comparison *comparison = g_new(result_comparison, 1);
    *comparison =
        (result_comparison){.older = older, .newer = newer, .evidence = evidence_new(newer)};
    g_autoptr(evidence_index) old_evidence = evidence_new(older);
    g_autoptr(GArray) before = subjects_of(older, old_evidence);
    g_autoptr(GArray) after = subjects_of(newer, comparison->evidence);
    comparison->changes = changes_between(before, after, newer->partial);
    comparison->status = status_of(comparison);
    return comparison;
}
