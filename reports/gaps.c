#include "reports/gaps.h"

static bool is_unplanned(const run_result *result)
{
    return is_checked_log(result) || g_strcmp0(result->kind, "explore") == 0 ||
           result->stopped != NULL;
}

static bool is_in_scope(const run_result *result, const result_requirement *requirement,
                        const GArray *groups)
{
    if (requirement->verdict >= VERDICT_WARN || (requirement->named && result->stopped == NULL)) {
        return true;
    }
    if (is_unplanned(result)) {
        return requirement->basis == BASIS_EVIDENCE;
    }
    return !result->suite_partial || evidence_has(groups, VERDICT_PASS, SOURCE_SCENARIO) ||
           evidence_has(groups, VERDICT_NOT_TESTED, SOURCE_SCENARIO) ||
           evidence_has(groups, VERDICT_NOT_APPLICABLE, SOURCE_SCENARIO);
}

GPtrArray *requirements_in_scope(const run_result *result, const evidence_index *evidence)
{
    GPtrArray *in_scope = g_ptr_array_new();
    for (guint i = 0; i < result->requirements->len; i++) {
        result_requirement *requirement = result->requirements->pdata[i];
        if (is_in_scope(result, requirement, evidence_for(evidence, requirement))) {
            g_ptr_array_add(in_scope, requirement);
        }
    }
    return in_scope;
}

const char *left_out_text(const run_result *result)
{
    return is_checked_log(result) ? "the log does not exercise"
           : is_unplanned(result) ? "this run did not exercise"
                                  : "this run did not select";
}

static void free_gap(void *gap)
{
    g_ptr_array_unref(((test_gap *)gap)->requirements);
    g_free(gap);
}

static test_gap *gap_for(GPtrArray *gaps, const result_requirement *requirement)
{
    /* Only with these needs do different words mean different deeds. */
    const bool by_remedy = requirement->need == NEED_OTHER || requirement->need == NEED_OPTION;
    for (guint i = 0; i < gaps->len; i++) {
        test_gap *gap = gaps->pdata[i];
        if (gap->need == requirement->need &&
            (!by_remedy || g_strcmp0(gap->remedy, requirement->remedy) == 0)) {
            return gap;
        }
    }
    test_gap *gap = g_new(test_gap, 1);
    *gap = (test_gap){requirement->need, requirement->remedy, g_ptr_array_new()};
    g_ptr_array_add(gaps, gap);
    return gap;
}

static const char *commonest_remedy(const GPtrArray *requirements)
{
    g_autoptr(GHashTable) counts = g_hash_table_new(g_str_hash, g_str_equal);
    const char *commonest = NULL;
    unsigned most = 0;
    for (guint i = 0; i < requirements->len; i++) {
        char *remedy = ((const result_requirement *)requirements->pdata[i])->remedy;
        if (remedy == NULL) {
            continue;
        }
        const unsigned count = GPOINTER_TO_UINT(g_hash_table_lookup(counts, remedy)) + 1;
        g_hash_table_insert(counts, remedy, GUINT_TO_POINTER(count));
        if (count > most) {
            most = count;
            commonest = remedy;
        }
    }
    return commonest;
}

static int rank_of(const test_gap *gap)
{
    return gap->need != NEED_OTHER ? (int)gap->need : G_MAXINT - (gap->remedy != NULL ? 1 : 0);
}

static int by_need(const void *left, const void *right)
{
    return rank_of(*(test_gap *const *)left) - rank_of(*(test_gap *const *)right);
}

GPtrArray *gaps_of(requirement_span requirements)
{
    GPtrArray *gaps = g_ptr_array_new_with_free_func(free_gap);
    for (guint i = 0; i < requirements.count; i++) {
        result_requirement *requirement = requirements.items[i];
        if (requirement->verdict == VERDICT_NOT_TESTED || requirement->partly_tested) {
            g_ptr_array_add(gap_for(gaps, requirement)->requirements, requirement);
        }
    }
    for (guint i = 0; i < gaps->len; i++) {
        test_gap *gap = gaps->pdata[i];
        gap->remedy = commonest_remedy(gap->requirements);
    }
    g_ptr_array_sort(gaps, by_need);
    return gaps;
}

char *gap_text(const test_gap *gap)
{
    static const char *const needs[] = {[NEED_OTHER] = "another step",
                                        [NEED_RESET] = "a reset",
                                        [NEED_AUTOMATIC_RESET] = "an automatic reset",
                                        [NEED_ACTION] = "the node to start traffic",
                                        [NEED_BUS_FAULT] = "a bus fault",
                                        [NEED_BETTER_LINK] = "a more exact link",
                                        [NEED_OPTION] = "an option",
                                        [NEED_MEND] = "a failure mended first",
                                        [NEED_DECLARATION] = "the vendor's word"};
    const unsigned count = gap->requirements->len;
    if (gap->need == NEED_OTHER && gap->remedy == NULL) {
        return g_strdup_printf("%u had no occasion to be tested", count);
    }
    return g_strdup_printf("%u %s %s", count, count == 1 ? "needs" : "need", needs[gap->need]);
}

const char *gap_reason(const test_gap *gap)
{
    const char *reason = note_of(gap->requirements->pdata[0]).reason;
    for (guint i = 1; i < gap->requirements->len; i++) {
        if (g_strcmp0(reason, note_of(gap->requirements->pdata[i]).reason) != 0) {
            return NULL;
        }
    }
    return reason;
}
