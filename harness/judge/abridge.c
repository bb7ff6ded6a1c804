#include "harness/judge/abridge.h"

#include "harness/wire/describe.h"

/* The second shows whether the first was a special case. More tell little that is new. */
enum { MOST_FAILED_CASES = 2 };

/* Whether the run has given the node that is meant this verdict. A pass must be a scenario's. */
static bool has_verdict(const bench_judge *judge, const char *cited, verdict wanted)
{
    char node[NODE_ID_TEXT_SIZE];
    node_id_format(bench_node(judge->bench)->id, node);
    for (guint i = 0; i < judge->result->scenarios->len; i++) {
        const GArray *findings = ((result_scenario *)judge->result->scenarios->pdata[i])->findings;
        for (guint k = 0; k < findings->len; k++) {
            const result_finding *finding = &g_array_index(findings, result_finding, k);
            if (finding->verdict == wanted && g_strcmp0(finding->requirement, cited) == 0 &&
                (wanted != VERDICT_PASS || finding->source == SOURCE_SCENARIO) &&
                (finding->node == NULL || g_str_equal(finding->node, node))) {
                return true;
            }
        }
    }
    return false;
}

static void leave_out(bench_judge *judge, const scenario *script, const char *reason)
{
    const GPtrArray *all = bench_report_of(judge->bench)->observations;
    const size_t first = all->len;
    observe_for_all(judge->bench, script, OBSERVED_UNTESTED, reason, THOROUGH_REMEDY);
    for (size_t i = first; i < all->len; i++) {
        ((observation *)all->pdata[i])->need = NEED_OPTION;
    }
}

/* A node that is late with every reply has failed, and each further exchange takes a second to
 * prove that again. It gets one scenario for each requirement. */
bool abridge_scenario(bench_judge *judge, const scenario *script)
{
    if (!tempo_may_abridge(judge->bench) || script->covers.count == 0) {
        return false;
    }
    const bool always_late = tempo_of(judge->bench) == TEMPO_LATE &&
                             has_verdict(judge, REPLY_TIME_REQUIREMENT, VERDICT_FAIL);
    bool all_failed = true;
    for (size_t i = 0; i < script->covers.count; i++) {
        const char *cited = script->covers.items[i]->id;
        const bool failed = has_verdict(judge, cited, VERDICT_FAIL);
        if (!failed && !(always_late && has_verdict(judge, cited, VERDICT_PASS))) {
            return false;
        }
        all_failed &= failed;
    }
    g_autofree char *reason =
        g_strdup_printf(all_failed ? "%s was left out, as all that it covers had already failed."
                                   : "%s was left out, as the node is late with every reply.",
                        script->id);
    leave_out(judge, script, reason);
    return true;
}

/* What the monitor finds besides, such as a bad Node ID, says nothing of the next case. */
static bool failed_since(const bench_judge *judge, const scenario *script, size_t first_finding)
{
    bool failed = false;
    for (size_t i = first_finding; i < judge->record->findings->len; i++) {
        const result_finding *finding = &g_array_index(judge->record->findings, result_finding, i);
        bool own = finding->source == SOURCE_SCENARIO;
        for (size_t k = 0; k < script->covers.count; k++) {
            own |= g_strcmp0(finding->requirement, script->covers.items[k]->id) == 0;
        }
        failed |= own && finding->verdict == VERDICT_FAIL;
    }
    return failed;
}

bool abridge_case(abridgement *self, bench_judge *judge, const scenario *script, size_t index)
{
    self->failed_cases +=
        self->cases.played > 0 && failed_since(judge, script, self->findings_before_case);
    self->findings_before_case = judge->record->findings->len;
    if (self->failed_cases >= MOST_FAILED_CASES && tempo_may_abridge(judge->bench)) {
        self->after_failure++;
        return true;
    }
    return !sample_takes(&self->cases, judge->bench, index, script->case_count);
}

void abridge_report(const abridgement *self, bench_judge *judge, const scenario *script)
{
    const size_t left_out = self->cases.skipped + self->after_failure;
    if (left_out > 0) {
        g_autofree char *reason =
            g_strdup_printf("%s, so %s left out %zu of its %zu cases.",
                            self->after_failure > 0 ? "Two cases had failed" : "The node is slow",
                            script->id, left_out, script->case_count);
        leave_out(judge, script, reason);
    }
}
