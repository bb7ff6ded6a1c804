#include "harness/play/shared_window.h"

#include "harness/bench/recover.h"
#include "harness/play/pattern.h"
#include "harness/play/player.h"

typedef struct {
    const step *forbid;
    pattern *patterns;
    value_source values;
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

static bool send_stimuli(bench *owner, const scenario *script, open_window *window)
{
    const scenario_case *variant = &script->cases[0];
    const step_list stimuli = {variant->steps.count - 1, variant->steps.items};
    player self = {
        .bench = owner, .script = script, .values = bench_values(owner, variant->variable_count)};
    const flow outcome = play_steps(&self, stimuli);
    bench_flush(owner);
    window->forbid = &stimuli.items[stimuli.count];
    window->values = self.values;
    window->patterns = patterns_resolve(window->forbid, &self.values);
    return outcome == FLOW_ON;
}

static bool stayed_silent(const bench *owner, const open_window *window, size_t start)
{
    for (size_t i = start; i < owner->trace->len; i++) {
        if (patterns_match(window->patterns, window->forbid->frame_count, owner->trace, i,
                           &window->values) != NULL) {
            return false;
        }
    }
    return true;
}

static bool monitor_content(const bench *owner, size_t first_finding)
{
    bool content = true;
    for (size_t i = first_finding; i < owner->findings->len; i++) {
        content &= finding_at(owner->findings, i)->finding.verdict == VERDICT_PASS;
    }
    return content;
}

bool play_with_shared_window(bench *owner, const GPtrArray *scripts, size_t *starts)
{
    g_autofree open_window *windows = g_new0(open_window, scripts->len);
    const size_t first_finding = owner->findings->len;
    testers_prepare(owner);
    bool held = bench_running(owner) && make_ready(owner) == NULL;
    const unsigned logins = owner->device.logins;
    int64_t longest_us = 0;
    for (size_t i = 0; i < scripts->len && held; i++) {
        starts[i] = owner->trace->len;
        held = send_stimuli(owner, scripts->pdata[i], &windows[i]) &&
               stayed_silent(owner, &windows[i], starts[i]);
        longest_us = MAX(longest_us, windows[i].forbid->duration_us);
    }
    bench_wait(owner, longest_us + owner->tolerance_us);
    for (size_t i = 0; i < scripts->len; i++) {
        held = held && stayed_silent(owner, &windows[i], starts[i]);
        g_free(windows[i].patterns);
        g_free(windows[i].values.variables);
    }
    held = held && owner->device.logins == logins && probe_alive(owner);
    bench_settle(owner);
    owner->ways.probed_login = held ? owner->ways.probed_login : 0;
    return held && bench_running(owner) && owner->trouble == NULL &&
           monitor_content(owner, first_finding);
}
