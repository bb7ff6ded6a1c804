#include "harness/judge/record.h"

#include "harness/bench/discover.h"
#include "harness/bench/gateway.h"
#include "harness/bench/reset.h"
#include "harness/judge/abridge.h"
#include "harness/judge/conclude.h"
#include "harness/play/player.h"
#include "harness/wire/describe.h"

#include <string.h>

enum { MOST_START_UP_FRAMES = 2000 };

const char *protocol_absence(const test_bench *bench, uint32_t claims, const char *protocol)
{
    if (is_gateway_protocol(protocol)) {
        return bench_link(bench)->segments > 1 ? NULL
                                               : "The device has one link, so it is no gateway.";
    }
    if (gateway_is_nodeless(bench)) {
        return "The device passes frames between its links, and has no node of its own.";
    }
    if (protocol == NULL) {
        return NULL;
    }
    return (claims & protocol_flag(protocol)) != 0
               ? NULL
               : "The node's Protocol Support Reply does not claim this protocol.";
}

/* An action that cannot be directed is taken to be done by the node that the run began with. */
static bool can_do(const bench_judge *judge, const char *feature)
{
    const bool first = judge->nodes->len <= 1 ||
                       bench_node(judge->bench)->id == g_array_index(judge->nodes, olcb_node_id, 0);
    return bench_offers(judge->bench, feature) && (first || !g_str_has_prefix(feature, "action ") ||
                                                   bench_directs_actions(judge->bench, feature));
}

static const step *missing_feature(const bench_judge *judge, step_list steps)
{
    const step *missing = NULL;
    for (size_t i = 0; i < steps.count && missing == NULL; i++) {
        const step *at = &steps.items[i];
        if (at->kind == STEP_EXTENSION && !can_do(judge, at->feature)) {
            return at;
        }
        missing = missing_feature(judge, at->body);
        missing = missing != NULL ? missing : missing_feature(judge, at->otherwise);
        for (size_t j = 0; j < at->frame_count && missing == NULL; j++) {
            missing = missing_feature(judge, at->frames[j].then);
        }
    }
    return missing;
}

static bool offers_features(const bench_judge *judge, const scenario *script,
                            const scenario_case *variant)
{
    test_bench *bench = judge->bench;
    const step *missing = missing_feature(judge, variant->steps);
    if (missing == NULL) {
        return true;
    }
    if (missing->spared_by != NULL &&
        (bench_node(bench)->protocols & protocol_flag(missing->spared_by)) != 0) {
        observe_for_all(judge->bench, script, OBSERVED_ABSENT,
                        "Another case draws the same traffic.", NULL);
        return false;
    }
    const char *feature = missing->feature;
    if (bench_offers(bench, feature)) {
        observe_for_all(bench, script, OBSERVED_UNTESTED,
                        "This node must start traffic itself, and the bench's actions go to the "
                        "device's first node.",
                        "Test that node alone, with --node and actions that it does, or offer "
                        "the lockstep extension 'actor'.");
        return false;
    }
    const bool fault = g_str_has_prefix(feature, "fault");
    g_autofree char *reason = g_strdup_printf(
        fault ? "It needs '%s' below the frame level, which this bench cannot cause."
              : "The node must start traffic itself ('%s'), and this bench cannot make it.",
        feature);
    observe_untested(bench, script, reason, fault ? NEED_BUS_FAULT : NEED_ACTION);
    return false;
}

static void observe_lacks_thorough(test_bench *bench, const scenario *script)
{
    const GPtrArray *all = bench_report_of(bench)->observations;
    const size_t first = all->len;
    observe_untested(bench, script, "A scenario of it is slow in real time.", NEED_OPTION);
    for (size_t i = first; i < all->len; i++) {
        ((observation *)all->pdata[i])->remedy = g_strdup("Give --thorough.");
    }
}

static bool applies(test_bench *bench, const scenario *script)
{
    bool in_edition = script->covers.count == 0;
    for (size_t i = 0; i < script->covers.count; i++) {
        in_edition |=
            requirement_in_edition(script->covers.items[i], bench_profile(bench)->edition);
    }
    const char *const *needed = script->protocols;
    const uint32_t claims = bench_node(bench)->protocols;
    const char *absence = protocol_absence(bench, claims, *needed);
    while (absence == NULL && *needed != NULL && needed[1] != NULL) {
        absence = protocol_absence(bench, claims, *++needed);
    }
    if (!in_edition) {
        observe_for_all(bench, script, OBSERVED_ABSENT, "It is not in this edition.", NULL);
    } else if (absence != NULL && !bench_node(bench)->protocols_known && *needed != NULL &&
               protocol_flag(*needed) != 0) {
        observe_for_all(bench, script, OBSERVED_UNTESTED,
                        "The node gave no Protocol Support Reply to say whether this applies.",
                        NULL);
    } else if (absence != NULL) {
        observe_for_all(bench, script, OBSERVED_ABSENT, absence, NULL);
    } else if (script->needs_thorough && !bench_link(bench)->virtual_time &&
               !bench_profile(bench)->thorough) {
        observe_lacks_thorough(bench, script);
    } else if (script->needs_automatic_reset && !reset_is_automatic(bench)) {
        observe_untested(bench, script, "It needs resets that take no person.",
                         NEED_AUTOMATIC_RESET);
    } else if (script->needs_automatic_reset && script->leaves_silent &&
               !reset_is_unfailing(bench)) {
        observe_untested(bench, script,
                         "It may silence the node, which a restart datagram would then not reach.",
                         NEED_AUTOMATIC_RESET);
    } else {
        return true;
    }
    return false;
}

static void copy_frames(bench_judge *judge, size_t end)
{
    test_bench *bench = judge->bench;
    g_autoptr(GString) meaning = g_string_new(NULL);
    for (size_t i = 0; i < MIN(bench_trace(bench)->len, end); i++) {
        const traced_frame *traced = trace_at(bench_trace(bench), i);
        const olcb_frame *frame = &traced->bus.frame;
        const bool of_device = traced->by_dut || bench_link(bench)->exclusive;
        g_string_truncate(meaning, 0);
        frame_describe(frame, meaning);
        result_frame copy = {.time_us = traced->bus.time_us,
                             .id = frame->id,
                             .standard = (frame->flags & OLCB_FRAME_STANDARD) != 0,
                             .remote = (frame->flags & OLCB_FRAME_REMOTE) != 0,
                             .length = frame->length,
                             .segment = traced->bus.segment,
                             .sender = traced->bus.origin == ORIGIN_TESTER ? SENDER_TESTER
                                       : of_device                         ? SENDER_DEVICE
                                                                           : SENDER_OTHER,
                             .stimulus = traced->stimulus,
                             .meaning = g_strndup(meaning->str, meaning->len)};
        memcpy(copy.data, frame->data, frame->length);
        g_array_append_val(judge->record->frames, copy);
    }
}

static void commit_observations(bench_judge *judge)
{
    g_autoptr(GArray) list = findings_take(judge, NULL);
    findings_commit(judge, list);
}

/* What was seen before it joins it, but for the times. */
static void open_record(bench_judge *judge, result_scenario *record)
{
    judge->record = record;
    g_array_set_size(bench_report_of(judge->bench)->times, 0);
    commit_unrepeatable(judge);
}

static void close_record(bench_judge *judge, size_t most_frames)
{
    copy_frames(judge, most_frames);
    const GArray *times = bench_report_of(judge->bench)->times;
    for (size_t i = 0; i < times->len; i++) {
        const measured_time *time = &g_array_index(times, measured_time, i);
        result_add_measurement(judge->record, time->quantity, time->value_us);
    }
    bench_clear_trace(judge->bench);
    judge->record = NULL;
}

static bool was_cut_short(const bench_judge *judge, size_t first_finding)
{
    bool cut_short = !bench_running(judge->bench);
    for (size_t i = first_finding; i < judge->record->findings->len; i++) {
        const result_finding *finding = &g_array_index(judge->record->findings, result_finding, i);
        cut_short |= finding->verdict == VERDICT_FAIL || finding->verdict == VERDICT_INCONCLUSIVE ||
                     (finding->verdict == VERDICT_WARN && finding->source == SOURCE_SCENARIO);
    }
    return cut_short;
}

/* What a failure cut short has no evidence, and says so. */
static void explain_unreached(bench_judge *judge, const scenario *script, size_t first_finding)
{
    test_bench *bench = judge->bench;
    for (size_t i = 0; i < script->covers.count; i++) {
        bool found = false;
        for (size_t j = first_finding; j < judge->record->findings->len; j++) {
            const result_finding *finding =
                &g_array_index(judge->record->findings, result_finding, j);
            found |= g_strcmp0(finding->requirement, script->covers.items[i]->id) == 0 &&
                     (finding->source == SOURCE_SCENARIO || finding->verdict != VERDICT_PASS);
        }
        if (!found) {
            observe(bench, script->covers.items[i]->id, OBSERVED_UNTESTED,
                    "%s ended before it got this far.", script->id)
                ->need = NEED_MEND;
        }
    }
}

static case_result play_on_node(bench_judge *judge, const scenario *script, size_t first_finding,
                                bool fail_fast)
{
    test_bench *bench = judge->bench;
    case_result worst = CASE_PLAYED;
    abridgement plan = {0};
    const size_t count =
        applies(bench, script) && !abridge_scenario(judge, script) ? script->case_count : 0;
    for (size_t i = 0; i < count && worst < (fail_fast ? CASE_FAILED : CASE_KILLED_DEVICE) &&
                       bench_state_of(bench) != BENCH_STOPPED;
         i++) {
        if (offers_features(judge, script, &script->cases[i]) &&
            !abridge_case(&plan, judge, script, i)) {
            const case_result outcome = judge_case(judge, script, &script->cases[i]);
            worst = MAX(worst, outcome);
        }
        commit_observations(judge);
    }
    abridge_report(&plan, judge, script);
    commit_observations(judge);
    if (was_cut_short(judge, first_finding)) {
        explain_unreached(judge, script, first_finding);
    }
    commit_observations(judge);
    return worst;
}

static void mark_covered(result_scenario *record, const scenario *script)
{
    for (size_t i = 0; i < record->findings->len; i++) {
        result_finding *finding = &g_array_index(record->findings, result_finding, i);
        for (size_t k = 0; k < script->covers.count && finding->verdict == VERDICT_FAIL; k++) {
            finding->covered |= g_strcmp0(finding->requirement, script->covers.items[k]->id) == 0;
        }
    }
}

case_result record_scenario(bench_judge *judge, const scenario *script, result_scenario *record,
                            bool fail_fast)
{
    test_bench *bench = judge->bench;
    const olcb_node_id first = bench_node(bench)->id;
    open_record(judge, record);
    gateway_set_under_test(bench, scenario_needs_gateway(script));
    case_result worst = play_on_node(judge, script, 0, fail_fast);
    /* Forwarding is the whole device's doing, and not a node's. */
    for (size_t i = 1; i < judge->nodes->len && !gateway_under_test(bench) &&
                       !(fail_fast && worst != CASE_PLAYED);
         i++) {
        bench_choose_node(bench, g_array_index(judge->nodes, olcb_node_id, i));
        const case_result outcome = play_on_node(judge, script, record->findings->len, fail_fast);
        worst = MAX(worst, outcome);
    }
    bench_choose_node(bench, first);
    if (judge->nodes->len > 1 && bench_await_logins(bench)) {
        commit_unrepeatable(judge);
    }
    mark_covered(record, script);
    close_record(judge, SIZE_MAX);
    return worst;
}

void record_start_up(bench_judge *judge)
{
    size_t kept = MOST_START_UP_FRAMES;
    open_record(judge, result_add_scenario(judge->result, START_UP_RECORD, "Finding the device"));
    /* A device that could not be tested has earned no pass. */
    GArray *findings = judge->record->findings;
    for (guint i = findings->len; i-- > 0;) {
        const result_finding *finding = &g_array_index(findings, result_finding, i);
        kept = MAX(kept, (size_t)(MAX(finding->frame, finding->cause) + 1));
        if (finding->verdict == VERDICT_PASS) {
            g_array_remove_index(findings, i);
        }
    }
    close_record(judge, kept);
}
