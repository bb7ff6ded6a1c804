#include "harness/judge/compare.h"

#include "harness/judge/conclude.h"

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

static result_change change_of(const compared_subject *before, const compared_subject *after)
{
    return (result_change){kind_of(before->verdict, after->verdict), *before, *after};
}

static bool has_judged(const run_result *result, const char *scenario_id)
{
    for (guint i = 0; i < result->scenarios->len; i++) {
        const result_scenario *played = result->scenarios->pdata[i];
        if (strcmp(played->id, scenario_id) == 0 && is_judged(played->verdict)) {
            return true;
        }
    }
    return strcmp(scenario_id, START_UP_RECORD) == 0;
}

/* False if only a log, a search or scenarios that `newer` did not play showed the fault. */
static bool was_tried_again(const compared_subject *before, const evidence_index *old_evidence,
                            const run_result *newer)
{
    const GArray *groups =
        before->requirement != NULL ? evidence_for(old_evidence, before->requirement) : NULL;
    if (groups == NULL || evidence_find(groups, before->verdict) == NULL) {
        return true;
    }
    for (guint i = 0; i < groups->len; i++) {
        const finding_group *group = &g_array_index(groups, finding_group, i);
        if (group->first->verdict == before->verdict && has_judged(newer, group->scenario->id)) {
            return true;
        }
    }
    return false;
}

/* What showed the fault may be just what was left out. NULL if the fix is proved. */
static const char *doubt_of_fix(const result_change *change, const evidence_index *old_evidence,
                                const run_result *newer)
{
    if (change->after.in_part) {
        return "tested only in part";
    }
    if (newer->partial) {
        return "not seen in a partial run";
    }
    return was_tried_again(&change->before, old_evidence, newer)
               ? NULL
               : "not seen, but what showed it was not played";
}

static GArray *changes_between(const run_result *older, const run_result *newer,
                               const evidence_index *new_evidence)
{
    g_autoptr(evidence_index) old_evidence = evidence_new(older);
    g_autoptr(GArray) old_subjects = subjects_of(older, old_evidence);
    g_autoptr(GArray) new_subjects = subjects_of(newer, new_evidence);
    GArray *changes = g_array_new(FALSE, FALSE, sizeof(result_change));
    const compared_subject absent = {.state = "absent", .verdict = VERDICT_NOT_TESTED};
    for (guint i = 0; i < new_subjects->len; i++) {
        const compared_subject *after = &g_array_index(new_subjects, compared_subject, i);
        const compared_subject *before = find_subject(old_subjects, after->id);
        result_change change = change_of(before != NULL ? before : &absent, after);
        const char *unproved =
            change.kind == CHANGE_FIX ? doubt_of_fix(&change, old_evidence, newer) : NULL;
        if (unproved != NULL) {
            change.kind = CHANGE_NO_LONGER_JUDGED;
            change.after.state = unproved;
        }
        g_array_append_val(changes, change);
    }
    for (guint i = 0; i < old_subjects->len; i++) {
        const compared_subject *before = &g_array_index(old_subjects, compared_subject, i);
        if (find_subject(new_subjects, before->id) == NULL) {
            const result_change change = change_of(before, &absent);
            g_array_append_val(changes, change);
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
    comparison->changes = changes_between(older, newer, comparison->evidence);
    comparison->status = status_of(comparison);
    return comparison;
}
