#include "harness/judge/replay.h"

#include "harness/bench/recover.h"
#include "harness/judge/record.h"
#include "harness/judge/recorded.h"
#include "harness/judge/shrink.h"
#include "harness/link/interrupt.h"
#include "harness/wire/frame_kind.h"

void replay_outcome_clear(replay_outcome *outcome)
{
    result_free(outcome->result);
    *outcome = (replay_outcome){0};
}

static const char *trigger_of(const result_scenario *record, const result_finding *finding)
{
    const result_frame *trigger = recorded_frame(record, finding->cause);
    if (trigger == NULL || finding->fatal) {
        return NULL;
    }
    const olcb_frame frame = frame_of_recorded(trigger);
    return frame_kind_of(&frame).name;
}

wanted_failure failure_like(const result_scenario *record, const result_finding *finding)
{
    return (wanted_failure){.requirement = finding->requirement,
                            .like = finding,
                            .trigger = trigger_of(record, finding)};
}

static bool is_wanted(const result_scenario *record, const result_finding *finding,
                      wanted_failure wanted)
{
    const result_finding *like = wanted.like;
    const result_frame *trigger = recorded_frame(record, finding->cause);
    if (wanted.source != 0 &&
        (trigger == NULL || (trigger->id & OLCB_ALIAS_MASK) != wanted.source)) {
        return false;
    }
    return (finding->verdict == VERDICT_FAIL ||
            (wanted.or_warning && finding->verdict == VERDICT_WARN)) &&
           g_strcmp0(finding->requirement, wanted.requirement) == 0 &&
           (like == NULL || (finding->source == like->source && finding->fatal == like->fatal &&
                             (like->fatal || (finding->frame < 0) == (like->frame < 0)))) &&
           (wanted.trigger == NULL || g_strcmp0(trigger_of(record, finding), wanted.trigger) == 0);
}

static int plainness(const result_finding *finding)
{
    return finding->fatal ? 2 : finding->source == SOURCE_MONITOR;
}

const result_finding *record_shows(const result_scenario *record, wanted_failure wanted)
{
    const result_finding *shown = NULL;
    for (size_t i = 0; i < record->findings->len; i++) {
        const result_finding *finding = recorded_finding(record, i);
        if (is_wanted(record, finding, wanted) &&
            (shown == NULL || plainness(finding) > plainness(shown))) {
            shown = finding;
        }
    }
    return shown;
}

bool replay_affordable(const run_session *session, int64_t duration_us)
{
    return session->replayed_us + duration_us < session->plan.replay_budget_us &&
           !session->cannot_replay && !interrupt_requested();
}

int64_t replay_cost_us(const run_session *session, const result_scenario *record)
{
    const result_frame *last = recorded_frame(record, (int64_t)record->frames->len - 1);
    return last == NULL || session->simulated_clock
               ? 0
               : last->time_us - recorded_frame(record, 0)->time_us;
}

unsigned replay_shrink_trials(const run_session *session)
{
    return session->simulated_clock ? MOST_SHRINK_TRIALS : MOST_REAL_TIME_TRIALS;
}

bool replay_prepare(test_bench *bench)
{
    const reset_method method = reset_method_of(bench);
    if (method == RESET_RESTART || method == RESET_SPAWN ||
        (method == RESET_POWER_CYCLE && link_clock_is_simulated(bench_link(bench)))) {
        return true;
    }
    return reset_is_automatic(bench) && reset_device(bench) &&
           await_login(bench, bench_boot_time_us(bench));
}

static void look_at(replay_outcome *outcome, result_scenario *record, wanted_failure wanted)
{
    outcome->finding = record_shows(record, wanted);
    outcome->record = outcome->finding != NULL ? record : NULL;
}

/* With a judge of its own, so that nothing counts towards the run's verdicts. */
static replay_outcome replay_on_bench(const run_session *session, const GPtrArray *scripts,
                                      wanted_failure wanted)
{
    replay_outcome outcome = {.result = result_new("run")};
    bench_judge judge = *session->judge;
    judge.result = outcome.result;
    judge.ledger = ledger_new();
    judge.confirmed = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    const bool restarted = reset_device(judge.bench);
    for (size_t i = 0; i < scripts->len && restarted && outcome.record == NULL; i++) {
        const scenario *script = scripts->pdata[i];
        result_scenario *record = result_add_scenario(outcome.result, script->id, script->title);
        record_scenario(&judge, script, record, true);
        look_at(&outcome, record, wanted);
    }
    ledger_free(judge.ledger);
    g_hash_table_unref(judge.confirmed);
    return outcome;
}

static replay_outcome replay_afresh(run_session *session, const GPtrArray *scripts,
                                    wanted_failure wanted)
{
    replay_outcome outcome = {0};
    g_autoptr(run_session) again = session_for_replay(session);
    again->profile.may_abridge =
        !again->profile.thorough && scripts->pdata[0] != scripts->pdata[scripts->len - 1];
    if (!session_start(again, scripts, NULL) || !session_running(again)) {
        session->cannot_replay = true;
        return outcome;
    }
    const int64_t start_us = g_get_monotonic_time();
    for (size_t i = 0; i < scripts->len && session_running(again) && outcome.record == NULL; i++) {
        if (!replay_affordable(session, g_get_monotonic_time() - start_us)) {
            break;
        }
        look_at(&outcome, session_play(again, scripts->pdata[i]), wanted);
    }
    session->cannot_replay = !replay_prepare(again->judge->bench);
    outcome.result = g_steal_pointer(&again->result);
    return outcome;
}

replay_outcome replay(run_session *session, const GPtrArray *scripts, wanted_failure wanted)
{
    if (!replay_affordable(session, 0)) {
        return (replay_outcome){0};
    }
    const int64_t start_us = g_get_monotonic_time();
    const replay_outcome outcome = session->judge != NULL
                                       ? replay_on_bench(session, scripts, wanted)
                                       : replay_afresh(session, scripts, wanted);
    session->replayed_us += g_get_monotonic_time() - start_us;
    return outcome;
}

replay_outcome replay_text(run_session *session, const scenario *before, const char *text,
                           const scenario *after, wanted_failure wanted)
{
    g_autoptr(yaml_file) file = yaml_parse("reproducer", text);
    const scenario *trial =
        scenario_read(file, &session->suite->requirements, session->suite->procedures);
    const scenario *const order[] = {before, trial, after};
    g_autoptr(GPtrArray) scripts = g_ptr_array_new();
    for (size_t i = 0; i < G_N_ELEMENTS(order); i++) {
        if (order[i] != NULL) {
            g_ptr_array_add(scripts, (void *)order[i]);
        }
    }
    return trial != NULL ? replay(session, scripts, wanted) : (replay_outcome){0};
}

bool reference_passes(run_session *session, const char *text)
{
    g_autoptr(yaml_file) file = yaml_parse("reproducer", text);
    const scenario *trial =
        scenario_read(file, &session->suite->requirements, session->suite->procedures);
    if (trial == NULL) {
        return false;
    }
    const bench_judge beside = {.requirements = &session->suite->requirements};
    const device_profile defaults = profile_read(NULL, beside.requirements);
    g_autoptr(run_result) result = result_new("run");
    bench_judge *judge = judge_new_reference(
        &beside, scenario_needs_gateway(trial) ? "reference-gateway" : "reference", &defaults,
        result);
    result_scenario *record = result_add_scenario(result, trial->id, trial->title);
    record_scenario(judge, trial, record, true);
    judge_free(judge);
    bool held = false;
    for (size_t i = 0; i < record->findings->len; i++) {
        const result_finding *finding = recorded_finding(record, i);
        if (finding->verdict > VERDICT_WARN) {
            return false;
        }
        held |= finding->verdict == VERDICT_PASS && finding->source == SOURCE_SCENARIO;
    }
    return held;
}
