/* The order of a run's scenarios. */
#include "harness/judge/record.h"
#include "harness/judge/session.h"
#include "harness/play/shared_window.h"
#include "reports/output.h"

/* A node need not come back once it has lost its alias, so the more a scenario may cost, the
 * later it is played. That takes the fewest resets, and with none it tests the most. */
typedef enum { COSTS_NOTHING, COSTS_ALIAS, COSTS_LOGIN, COSTS_VOICE, COST_COUNT } cost;

static cost cost_of_steps(step_list steps)
{
    cost most = COSTS_NOTHING;
    for (size_t i = 0; i < steps.count; i++) {
        const step *at = &steps.items[i];
        const cost own = at->kind == STEP_RESERVING || g_strcmp0(at->feature, "action release") == 0
                             ? COSTS_LOGIN
                             : COSTS_NOTHING;
        const cost body = cost_of_steps(at->body);
        most = MAX(most, MAX(own, body));
        for (size_t j = 0; j < at->frame_count && at->kind == STEP_SEND; j++) {
            const olcb_frame sample = {.id = at->frames[j].type->header};
            if (expression_may_be_own_alias(at->frames[j].from) && !olcb_frame_is_cid(&sample)) {
                most = MAX(most, COSTS_ALIAS);
            }
        }
    }
    return most;
}

static cost cost_of(const scenario *script)
{
    cost most = script->leaves_silent ? COSTS_VOICE : COSTS_NOTHING;
    for (size_t i = 0; i < script->case_count; i++) {
        const cost of_case = cost_of_steps(script->cases[i].steps);
        most = MAX(most, of_case);
    }
    return most;
}

/* Of those that silence the node, the link layer's come last: after them it must stay silent. */
static GPtrArray *put_in_order(const GPtrArray *scripts)
{
    GPtrArray *ordered = g_ptr_array_new();
    for (cost level = COSTS_NOTHING; level < COST_COUNT; level++) {
        for (size_t i = 0; i < scripts->len; i++) {
            scenario *script = scripts->pdata[level == COSTS_VOICE ? scripts->len - 1 - i : i];
            if (cost_of(script) == level) {
                g_ptr_array_add(ordered, script);
            }
        }
    }
    return ordered;
}

/* Removes from `waiting` those that held. Virtual time is free, so it shares nothing. */
static void share_window(run_session *session, GPtrArray *waiting)
{
    test_bench *bench = session->judge->bench;
    g_autoptr(GPtrArray) sharing = g_ptr_array_new();
    for (size_t i = 0; i < waiting->len; i++) {
        const scenario *script = waiting->pdata[i];
        if (can_share_window(script) && protocol_absence(bench, script->protocol) == NULL) {
            g_ptr_array_add(sharing, waiting->pdata[i]);
        }
    }
    if (bench_link(bench)->virtual_time || session->golden != NULL || sharing->len < 2) {
        return;
    }
    report_progress(1, waiting->len, "the scenarios that expect silence");
    const GPtrArray *records = session->result->scenarios;
    const size_t first_record = records->len;
    if (!record_sharing_window(session->judge, sharing)) {
        return;
    }
    for (size_t i = 0; i < sharing->len; i++) {
        result_scenario *record = records->pdata[first_record + i];
        record->rerun = session_rerun_command(session, record->id);
        g_ptr_array_remove(waiting, sharing->pdata[i]);
    }
}

void session_play_all(run_session *session, const GPtrArray *scripts)
{
    g_autoptr(GPtrArray) waiting = put_in_order(scripts);
    if (session_running(session)) {
        share_window(session, waiting);
    }
    for (size_t i = 0; i < waiting->len && session_running(session); i++) {
        const scenario *script = waiting->pdata[i];
        report_progress(scripts->len - waiting->len + i + 1, scripts->len, script->id);
        session_play(session, script);
    }
    report_progress(scripts->len, scripts->len, NULL);
}
