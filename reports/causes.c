#include "reports/causes.h"

#include "reports/frame_text.h"

#include <string.h>

enum { FIRST_STEPS = 4, LAST_STEPS = 3, MOST_NAMED = 6 };

const result_requirement *requirement_named(const run_result *result, const char *id)
{
    for (guint i = 0; i < result->requirements->len; i++) {
        const result_requirement *requirement = result->requirements->pdata[i];
        if (g_strcmp0(requirement->id, id) == 0) {
            return requirement;
        }
    }
    return NULL;
}

const char *cause_name(const result_cause *cause)
{
    return cause->requirement != NULL ? cause->requirement
           : cause->scenario != NULL  ? cause->scenario
                                      : "(unnamed)";
}

const char *cause_summary(const run_result *result, const result_cause *cause)
{
    const result_requirement *named = requirement_named(result, cause->requirement);
    for (guint i = 0; i < result->scenarios->len && named == NULL; i++) {
        const result_scenario *scenario = result->scenarios->pdata[i];
        if (g_strcmp0(scenario->id, cause->scenario) == 0) {
            return scenario->title;
        }
    }
    return named != NULL ? named->summary : NULL;
}

const GArray *cause_findings(const result_cause *cause, const evidence_index *evidence)
{
    const GArray *groups = cause->requirement != NULL
                               ? g_hash_table_lookup(evidence->by_requirement, cause->requirement)
                               : NULL;
    return groups != NULL ? groups : evidence->uncited;
}

finding_group cause_sight(const result_cause *cause, const GArray *groups)
{
    if (cause->evidence != NULL && cause->evidence->findings->len > 0) {
        return (finding_group){.scenario = cause->evidence,
                               .first = (const result_finding *)cause->evidence->findings->data};
    }
    for (guint i = 0; i < groups->len; i++) {
        const finding_group *group = &g_array_index(groups, finding_group, i);
        if (group->first->verdict == VERDICT_FAIL &&
            (cause->scenario == NULL || g_str_equal(group->scenario->id, cause->scenario))) {
            return *group;
        }
    }
    return (finding_group){0};
}

char *cause_gist(const result_cause *cause, const evidence_index *evidence)
{
    const finding_group shown = cause_sight(cause, cause_findings(cause, evidence));
    const result_finding *finding = shown.first;
    GString *text = g_string_new(NULL);
    if (finding != NULL && finding->cause >= 0 && finding->cause < shown.scenario->frames->len) {
        char frame[FRAME_TEXT_SIZE];
        const result_frame *trigger =
            &g_array_index(shown.scenario->frames, result_frame, finding->cause);
        g_string_append_printf(text, "Trigger: %s (%s). ", result_frame_format(trigger, frame),
                               trigger->meaning);
    }
    if (finding != NULL && finding->message != NULL) {
        if (finding->source == SOURCE_SCENARIO && finding->expected != NULL && !finding->fatal) {
            g_string_append_printf(text, "Expected: %s%s ", finding->expected,
                                   g_str_has_suffix(finding->expected, ".") ? "" : ".");
        }
        const size_t start = text->len;
        g_string_append(text, finding->message);
        text->str[start] = g_ascii_toupper(text->str[start]);
        g_string_append(text, g_str_has_suffix(text->str, ".") ? "" : ".");
    }
    if (cause->pattern != NULL) {
        g_string_append_printf(text, " %s", cause->pattern);
    }
    for (guint i = 0; i < MIN(cause->also->len, MOST_NAMED); i++) {
        g_string_append_printf(text, "%s%s", i == 0 ? " It also breaks " : ", ",
                               (const char *)cause->also->pdata[i]);
    }
    if (cause->also->len > MOST_NAMED) {
        g_string_append_printf(text, " and %u more", cause->also->len - MOST_NAMED);
    }
    g_string_append(text, cause->also->len > 0 ? "." : "");
    return g_string_free(text, FALSE);
}

char **cause_steps(const result_cause *cause)
{
    static const char heading[] = "\nsteps:\n";
    const char *start = cause->reproducer != NULL ? strstr(cause->reproducer, heading) : NULL;
    g_autofree char *text = g_strdup(start != NULL ? start + strlen(heading) : "");
    g_auto(GStrv) lines = g_strsplit(g_strchomp(text), "\n", -1);
    const guint count = g_strv_length(lines);
    const guint left_out =
        count > FIRST_STEPS + 1 + LAST_STEPS ? count - FIRST_STEPS - LAST_STEPS : 0;
    GPtrArray *steps = g_ptr_array_new();
    for (guint i = 0; i < count; i++) {
        if (i < FIRST_STEPS || i >= FIRST_STEPS + left_out) {
            g_ptr_array_add(steps, g_strdup(g_strchug(lines[i])));
        } else if (i == FIRST_STEPS) {
            g_ptr_array_add(steps, g_strdup_printf("... %u steps ...", left_out));
        }
    }
    g_ptr_array_add(steps, NULL);
    return (char **)g_ptr_array_free(steps, FALSE);
}

const result_cause *cause_of_uncited(const run_result *result, const finding_group *group)
{
    for (guint i = 0; i < result->causes->len && group->first->verdict == VERDICT_FAIL; i++) {
        const result_cause *cause = result->causes->pdata[i];
        if (g_strcmp0(cause->requirement, group->first->requirement) == 0 &&
            g_strcmp0(cause->scenario, group->scenario->id) == 0) {
            return cause;
        }
    }
    return NULL;
}

bool rerun_is_confirmed(const run_result *result, const result_scenario *scenario)
{
    for (guint i = 0; i < result->causes->len; i++) {
        const result_cause *cause = result->causes->pdata[i];
        if (cause->confirmed && g_strcmp0(cause->rerun, scenario->rerun) == 0) {
            return true;
        }
    }
    return false;
}
