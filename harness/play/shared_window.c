#include "harness/play/shared_window.h"

#include "harness/bench/recover.h"
#include "harness/bench/testers.h"
#include "harness/play/pattern.h"
#include "harness/play/player.h"

typedef struct {
    const step *forbid;
    pattern *patterns;
    player sender;
} open_window;

static bool only_sends(const step *steps, size_t count)
{
    bool passive = true;
    for (const step *at = steps; at < steps + count && passive; at++) {
        passive = (at->kind == STEP_SEND || at->kind == STEP_LET || at->kind == STEP_IF ||
                   at->kind == STEP_SWEEP || at->kind == STEP_BLOCK) &&
                  only_sends(at->body.items, at->body.count) &&
                  only_sends(at->otherwise.items, at->otherwise.count);
    }
    return passive;
}

bool can_share_window(const scenario *script)
{
    const step_list steps = script->cases[0].steps;
    return script->case_count == 1 && script->given == GIVEN_PERMITTED && !script->leaves_silent &&
           !script->needs_automatic_reset && !script->from_selector &&
           steps.items[steps.count - 1].kind == STEP_FORBID &&
           only_sends(steps.items, steps.count - 1);
}

static bool send_stimuli(test_bench *bench, const scenario *script, open_window *window)
{
    const scenario_case *variant = &script->cases[0];
    const step_list stimuli = {variant->steps.count - 1, variant->steps.items};
    player *self = &window->sender;
    *self = (player){
        .bench = bench, .script = script, .values = player_values(self, variant->variable_count)};
    const flow outcome = play_steps(self, stimuli);
    bench_flush(bench);
    window->forbid = &stimuli.items[stimuli.count];
    window->patterns = patterns_resolve(window->forbid, &self->values);
    return outcome == FLOW_ON;
}

static bool stayed_silent(const test_bench *bench, const open_window *window, size_t start)
{
    for (size_t i = start; i < bench_trace(bench)->len; i++) {
        if (patterns_match(window->patterns, window->forbid->frame_count, bench_trace(bench), i,
                           &window->sender.values) != NULL) {
            return false;
        }
    }
    return true;
}

static bool monitor_content(const test_bench *bench, size_t first_finding)
{
    bool content = true;
    for (size_t i = first_finding; i < bench_report_of(bench)->observations->len; i++) {
        content &= ((const observation *)bench_report_of(bench)->observations->pdata[i])->kind ==
                   OBSERVED_HELD;
    }
    return content;
}

bool play_with_shared_window(test_bench *bench, const GPtrArray *scripts, size_t *starts)
{
    g_autofree open_window *windows = g_new0(open_window, scripts->len);
    const size_t first_finding = bench_report_of(bench)->observations->len;
    testers_prepare(bench);
    bool held = bench_running(bench) && make_ready(bench) == NULL;
    const unsigned logins = bench_node(bench)->logins;
    int64_t longest_us = 0;
    for (size_t i = 0; i < scripts->len && held; i++) {
        starts[i] = bench_trace(bench)->len;
        held = send_stimuli(bench, scripts->pdata[i], &windows[i]) &&
               stayed_silent(bench, &windows[i], starts[i]);
        longest_us = MAX(longest_us, windows[i].forbid->duration_us);
    }
    bench_wait(bench, longest_us + bench_tolerance_us(bench));
    for (size_t i = 0; i < scripts->len; i++) {
        held = held && stayed_silent(bench, &windows[i], starts[i]);
        g_free(windows[i].patterns);
        g_free(windows[i].sender.values.variables);
    }
    held = held && bench_node(bench)->logins == logins && probe_alive(bench);
    bench_settle(bench);
    if (!held) {
        recover_doubt_life(bench);
    }
    return held && bench_running(bench) && bench_trouble(bench) == NULL &&
           monitor_content(bench, first_finding);
}
