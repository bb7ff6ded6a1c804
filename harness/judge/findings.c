#include "harness/judge/findings.h"

#include "harness/bench/discover.h"
#include "harness/bench/gateway.h"
#include "harness/bench/open_link.h"
#include "harness/judge/illegal.h"
#include "harness/wire/describe.h"

bench_judge *judge_new(test_bench *bench, const catalogue *requirements, run_result *result)
{
    bench_judge *judge = g_new(bench_judge, 1);
    *judge =
        (bench_judge){.bench = bench,
                      .requirements = requirements,
                      .result = result,
                      .nodes = g_array_new(FALSE, FALSE, sizeof(olcb_node_id)),
                      .ledger = ledger_new(),
                      .confirmed = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                      .unjudged = g_hash_table_new(g_str_hash, g_str_equal)};
    return judge;
}

bench_judge *judge_new_reference(const bench_judge *first, const char *name,
                                 const device_profile *profile, run_result *result)
{
    bus_link *link = link_open(name, NULL);
    if (link == NULL) {
        return NULL;
    }
    device_profile own = *profile;
    own.node = 0;
    own.reset = NULL;
    test_bench *bench = bench_new(link, &own, NULL);
    gateway_set_under_test(bench, link->segments > 1);
    discover(bench, true, NULL);
    return judge_new(bench, first->requirements, result);
}

void judge_free(bench_judge *judge)
{
    bench_free(judge->bench);
    g_array_unref(judge->nodes);
    ledger_free(judge->ledger);
    g_hash_table_unref(judge->confirmed);
    g_hash_table_unref(judge->unjudged);
    g_free(judge);
}

void judge_forget_breaches(bench_judge *judge)
{
    g_hash_table_remove_all(judge->confirmed);
    ledger_free(judge->ledger);
    judge->ledger = ledger_new();
}

void judge_take_notes(bench_judge *judge)
{
    GPtrArray *notes = bench_report_of(judge->bench)->notes;
    for (size_t i = 0; i < notes->len; i++) {
        if (!g_ptr_array_find_with_equal_func(judge->result->notes, notes->pdata[i], g_str_equal,
                                              NULL)) {
            g_ptr_array_add(judge->result->notes, g_strdup(notes->pdata[i]));
        }
    }
    g_ptr_array_set_size(notes, 0);
}

void observe_for_all(test_bench *bench, const scenario *script, observation_kind kind,
                     const char *reason, const char *remedy)
{
    for (size_t i = 0; i < MAX(script->covers.count, 1); i++) {
        const char *cited = script->covers.count > 0 ? script->covers.items[i]->id : NULL;
        observe(bench, cited, kind, "%s", reason)->remedy = g_strdup(remedy);
    }
}

void observe_untested(test_bench *bench, const scenario *script, const char *reason, test_need need)
{
    const GPtrArray *all = bench_report_of(bench)->observations;
    const size_t first = all->len;
    observe_for_all(bench, script, OBSERVED_UNTESTED, reason, NULL);
    for (size_t i = first; i < all->len; i++) {
        ((observation *)all->pdata[i])->need = need;
    }
}

static void clear_finding(void *entry)
{
    observation_free(((pending_finding *)entry)->seen);
}

finding_list finding_list_new(void)
{
    GArray *list = g_array_new(FALSE, TRUE, sizeof(pending_finding));
    g_array_set_clear_func(list, clear_finding);
    return list;
}

void findings_move(finding_list from, finding_list to)
{
    gsize count = 0;
    g_autofree void *entries = g_array_steal(from, &count);
    g_array_append_vals(to, entries, (guint)count);
}

/* A folder of the user's own may have a catalogue without the monitor's requirements. */
static bool is_judged(const bench_judge *judge, const observation *seen)
{
    return seen->source != SOURCE_MONITOR ||
           (!g_hash_table_contains(judge->unjudged, seen->requirement) &&
            catalogue_find(judge->requirements, seen->requirement) != NULL);
}

/* A scenario that is first about advice sends what the standard does not oblige a node to take.
 * Whatever then goes unanswered counts against that advice. */
static void cite_advice(const scenario *script, observation *seen)
{
    if (script->covers.count > 0 && script->covers.items[0]->level == LEVEL_ADVICE &&
        seen->kind == OBSERVED_BROKEN && seen->frame == NO_FRAME) {
        g_free(seen->requirement);
        seen->requirement = g_strdup(script->covers.items[0]->id);
    }
}

static void excuse_after_illegal(const bench_judge *judge, const scenario *script,
                                 observation *seen)
{
    const requirement *cited =
        seen->requirement != NULL ? catalogue_find(judge->requirements, seen->requirement) : NULL;
    if (seen->kind == OBSERVED_BROKEN &&
        follows_illegal_stimulus(judge->bench, script, cited, seen)) {
        observation_explain(seen, "The tester's frame was illegal, so this only warns.");
        seen->kind = OBSERVED_ADVICE;
    }
}

verdict verdict_of(const catalogue *requirements, const char *id, observation_kind kind)
{
    static const verdict verdicts[] = {
        [OBSERVED_HELD] = VERDICT_PASS,           [OBSERVED_BROKEN] = VERDICT_FAIL,
        [OBSERVED_ADVICE] = VERDICT_WARN,         [OBSERVED_UNCLEAR] = VERDICT_INCONCLUSIVE,
        [OBSERVED_UNTESTED] = VERDICT_NOT_TESTED, [OBSERVED_ABSENT] = VERDICT_NOT_APPLICABLE};
    const requirement *cited = id != NULL ? catalogue_find(requirements, id) : NULL;
    const bool advice = cited != NULL && cited->level == LEVEL_ADVICE;
    return verdicts[kind == OBSERVED_BROKEN && advice ? OBSERVED_ADVICE : kind];
}

finding_list findings_take(bench_judge *judge, const scenario *script)
{
    finding_list list = finding_list_new();
    gsize count = 0;
    g_autofree void **taken =
        g_ptr_array_steal(bench_report_of(judge->bench)->observations, &count);
    for (size_t i = 0; i < count; i++) {
        observation *seen = taken[i];
        if (!is_judged(judge, seen)) {
            if (seen->kind != OBSERVED_HELD && seen->kind != OBSERVED_ABSENT) {
                bench_note(judge->bench,
                           "The monitor saw a breach of %s, which this run does not judge.",
                           seen->requirement);
            }
            observation_free(seen);
            continue;
        }
        if (script != NULL) {
            cite_advice(script, seen);
            excuse_after_illegal(judge, script, seen);
        }
        const pending_finding entry = {
            .seen = seen,
            .verdict = verdict_of(judge->requirements, seen->requirement, seen->kind)};
        g_array_append_val(list, entry);
    }
    judge_take_notes(judge);
    return list;
}

/* NULL where the device is one node, so that the report's heading says it all. */
static char *name_node(const bench_judge *judge, const observation *seen)
{
    char text[NODE_ID_TEXT_SIZE];
    const bool only = judge->nodes->len == 0 || bench_node(judge->bench)->first_id != 0 ||
                      (judge->nodes->len == 1 &&
                       (seen->node == g_array_index(judge->nodes, olcb_node_id, 0) ||
                        device_node_with_id(bench_device(judge->bench), seen->node) == NULL));
    return only || seen->node == 0 ? NULL : g_strdup(node_id_format(seen->node, text));
}

static bool repeats(const result_scenario *record, const pending_finding *entry, const char *node)
{
    size_t count = 0;
    for (size_t i = 0; i < record->findings->len; i++) {
        const result_finding *other = &g_array_index(record->findings, result_finding, i);
        count += other->verdict == entry->verdict && other->source == entry->seen->source &&
                 g_strcmp0(other->node, node) == 0 &&
                 g_strcmp0(other->requirement, entry->seen->requirement) == 0;
    }
    const bool has_evidence = entry->verdict == VERDICT_FAIL || entry->verdict == VERDICT_WARN;
    return count >= (has_evidence ? MOST_ALIKE : 1U);
}

void findings_commit(bench_judge *judge, finding_list list)
{
    for (size_t i = 0; i < list->len; i++) {
        const pending_finding *entry = finding_at(list, i);
        observation *seen = entry->seen;
        if (entry->verdict == VERDICT_FAIL && seen->requirement != NULL) {
            g_hash_table_add(judge->confirmed, g_strdup(seen->requirement));
        }
        g_autofree char *node = name_node(judge, seen);
        if (!repeats(judge->record, entry, node)) {
            result_finding *finding =
                result_add_finding(judge->record, seen->requirement, entry->verdict);
            finding->source = seen->source;
            finding->node = g_steal_pointer(&node);
            finding->variant = g_steal_pointer(&seen->variant);
            finding->expected = g_steal_pointer(&seen->expected);
            finding->message = g_steal_pointer(&seen->message);
            finding->remedy = g_steal_pointer(&seen->remedy);
            finding->need = seen->need;
            finding->fatal = seen->fatal;
            finding->cause = seen->cause;
            finding->frame = seen->frame;
            finding->time_us = seen->time_us;
        }
    }
    g_array_set_size(list, 0);
}
