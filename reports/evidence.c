#include "reports/evidence.h"

static void clear_group(void *group)
{
    g_clear_pointer(&((finding_group *)group)->repeats, g_ptr_array_unref);
}

static GArray *new_groups(void)
{
    GArray *groups = g_array_new(FALSE, FALSE, sizeof(finding_group));
    g_array_set_clear_func(groups, clear_group);
    return groups;
}

static void add_finding(GArray *groups, const result_scenario *scenario,
                        const result_finding *finding)
{
    for (guint i = groups->len; i > 0; i--) {
        finding_group *group = &g_array_index(groups, finding_group, i - 1);
        if (group->scenario != scenario) {
            break;
        }
        if (group->first->verdict == finding->verdict && group->first->source == finding->source &&
            g_strcmp0(group->first->node, finding->node) == 0 &&
            g_strcmp0(group->first->requirement, finding->requirement) == 0) {
            if (group->repeats == NULL) {
                group->repeats = g_ptr_array_new();
            }
            g_ptr_array_add(group->repeats, (void *)finding);
            return;
        }
    }
    const finding_group group = {.scenario = scenario, .first = finding};
    g_array_append_val(groups, group);
}

static int by_weight(const void *left, const void *right)
{
    const result_finding *a = ((const finding_group *)left)->first;
    const result_finding *b = ((const finding_group *)right)->first;
    return a->verdict != b->verdict ? (int)b->verdict - (int)a->verdict
                                    : (int)a->source - (int)b->source;
}

static void sort_groups(G_GNUC_UNUSED void *id, void *groups, G_GNUC_UNUSED void *context)
{
    g_array_sort(groups, by_weight);
}

evidence_index *evidence_new(const run_result *result)
{
    evidence_index *evidence = g_new(evidence_index, 1);
    evidence->uncited = new_groups();
    evidence->by_requirement =
        g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)g_array_unref);
    for (guint i = 0; i < result->requirements->len; i++) {
        const result_requirement *requirement = result->requirements->pdata[i];
        g_hash_table_insert(evidence->by_requirement, requirement->id, new_groups());
    }
    for (guint i = 0; i < result->scenarios->len; i++) {
        const result_scenario *scenario = result->scenarios->pdata[i];
        for (guint k = 0; k < scenario->findings->len; k++) {
            const result_finding *finding = &g_array_index(scenario->findings, result_finding, k);
            GArray *groups =
                finding->requirement == NULL
                    ? NULL
                    : g_hash_table_lookup(evidence->by_requirement, finding->requirement);
            add_finding(groups != NULL ? groups : evidence->uncited, scenario, finding);
        }
    }
    g_hash_table_foreach(evidence->by_requirement, sort_groups, NULL);
    g_array_sort(evidence->uncited, by_weight);
    return evidence;
}

void evidence_free(evidence_index *evidence)
{
    g_hash_table_unref(evidence->by_requirement);
    g_array_unref(evidence->uncited);
    g_free(evidence);
}

const GArray *evidence_for(const evidence_index *evidence, const result_requirement *requirement)
{
    return g_hash_table_lookup(evidence->by_requirement, requirement->id);
}

bool evidence_has(const GArray *groups, verdict value, finding_source source)
{
    for (guint i = 0; i < groups->len; i++) {
        const result_finding *finding = g_array_index(groups, finding_group, i).first;
        if (finding->verdict == value && finding->source == source) {
            return true;
        }
    }
    return false;
}

char *evidence_other_nodes(const GArray *groups, const result_finding *shown)
{
    g_autoptr(GPtrArray) nodes = g_ptr_array_new();
    for (guint i = 0; i < groups->len; i++) {
        const result_finding *finding = g_array_index(groups, finding_group, i).first;
        if (finding->verdict == shown->verdict && finding->node != NULL &&
            g_strcmp0(finding->node, shown->node) != 0 &&
            !g_ptr_array_find_with_equal_func(nodes, finding->node, g_str_equal, NULL)) {
            g_ptr_array_add(nodes, finding->node);
        }
    }
    g_ptr_array_add(nodes, NULL);
    return nodes->len > 1 ? g_strjoinv(", ", (char **)nodes->pdata) : NULL;
}

const finding_group *evidence_find(const GArray *groups, verdict value)
{
    for (guint i = 0; i < groups->len; i++) {
        if (g_array_index(groups, finding_group, i).first->verdict == value) {
            return &g_array_index(groups, finding_group, i);
        }
    }
    return NULL;
}
