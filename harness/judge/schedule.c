/* The order of a run's scenarios. */
#include "harness/bench/recover.h"
#include "harness/judge/rerun.h"
#include "harness/judge/session.h"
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
GPtrArray *session_order(const GPtrArray *scripts)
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

/* Other scenarios test the same requirements, so those are not left tested in part. */
static void leave_out_long_ones(test_bench *bench, GPtrArray *waiting)
{
    const guint count = waiting->len;
    if (bench_link(bench)->virtual_time || bench_profile(bench)->thorough) {
        return;
    }
    for (guint i = count; i-- > 0;) {
        if (((const scenario *)waiting->pdata[i])->needs_spare_time) {
            g_ptr_array_remove_index(waiting, i);
        }
    }
    if (waiting->len < count) {
        bench_note(bench,
                   "Long scenarios, such as those on overlap, wear and uptime, were left out: %u. "
                   "--thorough plays them.",
                   count - waiting->len);
    }
}

/* Nothing more can be judged until someone resets the device. */
static bool is_stuck(const run_session *session)
{
    const test_bench *bench = session->judge->bench;
    const node_habits *habits = recover_habits(bench);
    const bool gone = habits->silent || (habits->never_returns && !bench_node(bench)->permitted);
    return !bench_running(bench) ? !session_running(session) || !reset_is_unfailing(bench)
                                 : gone && reset_obstacle(bench) != NULL;
}

static void note_what_is_left(run_session *session, const GPtrArray *ordered, size_t first)
{
    const scenario *next = ordered->pdata[first];
    g_autofree char *command = rerun_session(session, next->id);
    bench_note(session->judge->bench,
               "%zu of %u scenarios are left, from %s on. Reset the device, and go on with: %s",
               ordered->len - first, ordered->len, next->id, command);
}

void session_play_all(run_session *session, const GPtrArray *scripts)
{
    g_autoptr(GPtrArray) waiting = session_order(scripts);
    size_t first_left = 0;
    if (session->judge != NULL) {
        leave_out_long_ones(session->judge->bench, waiting);
    }
    for (size_t i = 0; i < waiting->len && session_running(session); i++) {
        const scenario *script = waiting->pdata[i];
        const bool was_stuck = is_stuck(session);
        report_progress(i + 1, waiting->len, script->id);
        for (unsigned k = 0; k < MAX(session->plan.repeat, 1) && session_running(session); k++) {
            session_play(session, script);
            g_ptr_array_add(session->played, (void *)script);
        }
        first_left = was_stuck && is_stuck(session) ? first_left : i + 1;
    }
    report_progress(waiting->len, waiting->len, NULL);
    if (first_left > 0 && first_left < waiting->len && !session->plan.fail_fast) {
        note_what_is_left(session, waiting, first_left);
    }
}
