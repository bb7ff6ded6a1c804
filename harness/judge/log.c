#include "harness/judge/log.h"

#include "harness/judge/findings.h"

#include <inttypes.h>

/* A log whose own times are too coarse could never have tested the rule. One that is read with a
 * wide tolerance might have, and so is inconclusive. */
verdict judge_log_finding(const catalogue *requirements, const monitor_finding *finding,
                          bool tolerance_by_hand)
{
    const observation_kind kind = observation_kind_of(finding);
    return verdict_of(requirements, finding->requirement,
                      kind == OBSERVED_UNCLEAR && !tolerance_by_hand ? OBSERVED_UNTESTED : kind);
}

void judge_log_evidence(result_scenario *record, const char *cited, uint64_t times)
{
    result_finding *finding =
        result_add_finding(record, cited, times > 0 ? VERDICT_PASS : VERDICT_NOT_APPLICABLE);
    finding->source = SOURCE_MONITOR;
    finding->message =
        times > 0 ? g_strdup_printf("Held %" PRIu64 " %s.", times, times == 1 ? "time" : "times")
                  : g_strdup(NOT_CONCERNED);
}

void judge_log_nodes(run_result *result)
{
    const verdict without_finding = !result->exercised        ? VERDICT_NOT_TESTED
                                    : result->stopped != NULL ? VERDICT_INCONCLUSIVE
                                                              : VERDICT_PASS;
    for (guint i = 0; i < result->nodes->len; i++) {
        result_node *node = result->nodes->pdata[i];
        node->verdict = node->judged ? MAX(node->verdict, without_finding) : VERDICT_NOT_TESTED;
    }
}
