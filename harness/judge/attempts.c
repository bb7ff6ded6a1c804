#include "harness/judge/attempts.h"

#include "harness/bench/delivery.h"
#include "harness/bench/discover.h"
#include "harness/bench/frames.h"
#include "harness/bench/recover.h"
#include "harness/bench/reset.h"
#include "harness/bench/tempo.h"
#include "harness/bench/testers.h"
#include "harness/judge/suspects.h"
#include "harness/play/player.h"

enum { MOST_SPOILED_ATTEMPTS = 4, MOST_CONTROL_FRAMES = 10000, MOST_CONTROL_PROBES = 100 };

typedef struct {
    bench_judge *judge;
    const scenario *script;
    const scenario_case *variant;
    finding_list kept;
    suspect_list suspects;
    unsigned valid; /* attempts that the bench did not spoil */
    unsigned spoiled;
    unsigned deaths;
    bool rerun_for_tester;
    bool went_well; /* the last attempt */
    bool repeats_with_resets;
    unsigned reset_after; /* so many valid attempts; 0 if never */
    unsigned window_missed;
    unsigned undelivered; /* attempts whose frames may not all have got through */
    char *spoiled_by;
    size_t longest_frames; /* of the attempts in which the device died */
    int64_t longest_us;
} trial;

static bool has_failure(finding_list list)
{
    for (size_t i = 0; i < list->len; i++) {
        if (finding_at(list, i)->verdict == VERDICT_FAIL) {
            return true;
        }
    }
    return false;
}

/* Of advice too. */
static bool step_saw_breach(finding_list list)
{
    for (size_t i = 0; i < list->len; i++) {
        const observation *seen = finding_at(list, i)->seen;
        if (seen->kind == OBSERVED_BROKEN && seen->source == SOURCE_SCENARIO) {
            return true;
        }
    }
    return false;
}

/* What the monitor saw in a frame's content stands, however the attempt ended. So does a wait
 * between two of the node's own frames, and on an exact link any frame's time. */
static void keep_only_certain(const test_bench *bench, finding_list list)
{
    for (guint i = list->len; i-- > 0;) {
        const pending_finding *entry = finding_at(list, i);
        const bool timed = entry->seen->early || (link_limits_exact(bench_limits(bench)) &&
                                                  entry->seen->frame != NO_FRAME);
        if (entry->seen->source != SOURCE_MONITOR || (entry->seen->timing && !timed) ||
            entry->verdict == VERDICT_PASS) {
            g_array_remove_index(list, i);
        }
    }
}

void commit_unrepeatable(bench_judge *judge)
{
    observe_evidence(judge->bench);
    g_autoptr(GArray) list = findings_take(judge, NULL);
    if (bench_trouble(judge->bench) == NULL) {
        g_autoptr(GArray) suspects = suspects_new();
        suspects_weigh(suspects, judge, list, 0, ATTEMPT_PLAYED);
        suspects_settle(suspects, judge, list, VERDICT_WARN);
        findings_commit(judge, list);
    }
    bench_clear_mishaps(judge->bench);
}

static void spoil(trial *self, finding_list list, const char *cause)
{
    g_free(self->spoiled_by);
    self->spoiled_by = g_strdup(cause);
    self->spoiled++;
    if (bench_trouble(self->judge->bench) != NULL) {
        g_array_set_size(list, 0);
    }
    keep_only_certain(self->judge->bench, list);
}

static void count_stimuli(const trial *self, finding_list list, size_t first_frame)
{
    const GArray *trace = bench_trace(self->judge->bench);
    const requirement_list covers = self->script->covers;
    uint64_t count = 0;
    for (size_t i = first_frame; i < trace->len; i++) {
        count += trace_at(trace, i)->stimulus;
    }
    g_autoptr(GHashTable) cited = g_hash_table_new(g_str_hash, g_str_equal);
    for (size_t i = 0; i < MAX(covers.count, 1); i++) {
        g_hash_table_add(cited, (void *)(covers.count > 0 ? covers.items[i]->id : ""));
    }
    for (size_t i = 0; i < list->len; i++) {
        const observation *seen = finding_at(list, i)->seen;
        if (seen->source == SOURCE_SCENARIO && seen->requirement != NULL) {
            g_hash_table_add(cited, seen->requirement);
        }
    }
    g_autofree const char **ids = (const char **)g_hash_table_get_keys_as_array(cited, NULL);
    for (const char **id = ids; *id != NULL; id++) {
        ledger_add_stimuli(self->judge->ledger, *id, count);
    }
}

static bool may_have_lost_frame(const test_bench *bench, finding_list list)
{
    for (size_t i = 0; i < list->len; i++) {
        const pending_finding *entry = finding_at(list, i);
        if (entry->in_doubt && doubt_of(bench, entry->seen).by_loss > 0) {
            return true;
        }
    }
    return false;
}

/* A lost frame leads the steps astray as well, so their other conclusions are left to a repeat. */
static void drop_conclusions(finding_list list)
{
    for (guint i = list->len; i-- > 0;) {
        const verdict value = finding_at(list, i)->verdict;
        if (value != VERDICT_FAIL && value != VERDICT_PASS) {
            g_array_remove_index(list, i);
        }
    }
}

/* The monitor must not go on blaming the node for one frame that it missed. What it still reports
 * of that meanwhile is dropped. */
static void start_afresh(bench_judge *judge, size_t first_frame)
{
    resynchronize(judge->bench, first_frame);
    g_array_unref(findings_take(judge, NULL));
}

/* A node may fail only the first or second time after it starts, and would look as if the link had
 * lost a frame. So once a repeat has gone well, the next two follow a reset. */
static void reset_for_repeat(trial *self)
{
    if (self->repeats_with_resets && self->went_well &&
        (self->reset_after == 0 || self->valid >= self->reset_after + 2)) {
        self->reset_after = self->valid;
        reset_device(self->judge->bench);
    }
}

static void play_attempt(trial *self)
{
    test_bench *bench = self->judge->bench;
    const size_t first_frame = bench_trace(bench)->len;
    const int64_t start_us = bench_now(bench);
    const olcb_node_id meant = bench_node(bench)->id;
    const unsigned valid_before = self->valid;
    reset_for_repeat(self);
    delivery_forget(bench);
    testers_prepare(bench);
    const flow outcome = play_case(bench, self->judge->requirements, self->script, self->variant);
    bench_choose_node(bench, meant);
    reset_check_process(bench);
    observe_evidence(bench);
    g_autoptr(GArray) list = findings_take(self->judge, self->script);
    const bool pressed = tempo_end_pressure(bench, !bench_running(bench) || has_failure(list));
    if (!bench_running(bench)) {
        self->deaths += bench_state_of(bench) == BENCH_DEVICE_GONE;
        self->longest_frames = MAX(self->longest_frames, bench_trace(bench)->len - first_frame);
        self->longest_us = MAX(self->longest_us, bench_now(bench) - start_us);
        spoil(self, list, bench_halt_reason(bench));
    } else if (bench_trouble(bench) != NULL) {
        spoil(self, list, bench_trouble(bench));
    } else if (bench_missed_window(bench)) {
        self->window_missed++;
        spoil(self, list, "the reservation was over, or nearly, before the tester's frame got out");
    } else if (pressed && has_failure(list)) {
        bench_note(bench,
                   "The node did not keep up with many requests at a time in %s, which was "
                   "played again with few.",
                   self->script->id);
        spoil(self, list, "the node did not keep up with many requests at a time");
    } else if (testers_contested(bench) && step_saw_breach(list) && !self->rerun_for_tester) {
        self->rerun_for_tester = true;
        spoil(self, list, "the node drew a tester's alias");
    } else if (delivery_overflowed(bench) && has_failure(list)) {
        g_array_set_size(list, 0);
        spoil(self, list, "the node sent more at once than the adapter can hold");
        self->undelivered++;
        start_afresh(self->judge, first_frame);
    } else if (delivery_in_doubt(bench) && !has_failure(list)) {
        spoil(self, list, "requests that were sent among its frames keep being lost");
        if (++self->undelivered > 1 && delivery_slow_down(bench)) {
            self->spoiled--;
        }
    } else {
        self->valid++;
        count_stimuli(self, list, first_frame);
    }
    const bool valid = self->valid > valid_before;
    /* A case may `stop` at a missing reply, and leave the breach to the monitor. */
    const bool played = outcome == FLOW_ON || (outcome != FLOW_ENDED && !has_failure(list));
    const attempt_end end = !valid                                       ? ATTEMPT_SPOILED
                            : played                                     ? ATTEMPT_PLAYED
                            : step_saw_breach(list) || has_failure(list) ? ATTEMPT_BREACHED
                                                                         : ATTEMPT_ENDED;
    if (valid || has_failure(list)) {
        suspects_weigh(self->suspects, self->judge, list, first_frame, end);
    }
    self->went_well = valid && !has_failure(list);
    if (may_have_lost_frame(bench, list)) {
        self->repeats_with_resets = reset_is_unfailing(bench);
        drop_conclusions(list);
        start_afresh(self->judge, first_frame);
    }
    findings_move(list, self->kept);
    bench_clear_mishaps(bench);
}

/* Gives the device as long, and as many frames, as the case did, but only harmless ones. */
static bool survives_control(trial *self)
{
    test_bench *bench = self->judge->bench;
    if (!revive(bench) || make_ready(bench) != NULL) {
        return false;
    }
    const olcb_frame harmless =
        frame_with_node("VerifiedNode", tester_at(bench, 0)->alias, tester_at(bench, 0)->id);
    bool alive = true;
    for (size_t i = 0; i < MIN(2 * self->longest_frames, MOST_CONTROL_FRAMES) && alive; i++) {
        bench_send(bench, 0, &harmless, SEND_STIMULUS);
        alive = i >= MIN(self->longest_frames, MOST_CONTROL_PROBES) || probe_alive(bench);
    }
    bench_wait(bench, self->longest_us + SECONDS(1));
    return alive && probe_alive(bench) && bench_running(bench);
}

static void judge_deaths(trial *self)
{
    test_bench *bench = self->judge->bench;
    const int64_t cause = trace_stimulus_before(bench_trace(bench), bench_trace(bench)->len);
    const int64_t time_us = bench_now(bench);
    if (cause == NO_FRAME || !survives_control(self)) {
        bench_halt(bench, BENCH_STOPPED, "the device keeps dying: %s", self->spoiled_by);
        g_autoptr(GArray) list = findings_take(self->judge, NULL);
        keep_only_certain(bench, list);
        suspects_weigh(self->suspects, self->judge, list, 0, ATTEMPT_SPOILED);
        findings_move(list, self->kept);
        return;
    }
    const requirement_list covers = self->script->covers;
    bench_set_variant(bench, self->variant->label);
    observation *seen =
        observe(bench, covers.count > 0 ? covers.items[0]->id : NULL, OBSERVED_BROKEN,
                "These frames killed the device twice, and as much ordinary traffic did not: %s",
                self->spoiled_by);
    seen->expected = g_strdup(self->script->title);
    seen->fatal = true;
    seen->damage_since = cause;
    seen->cause = cause;
    seen->time_us = time_us;
    bench_set_variant(bench, NULL);
    self->valid++;
}

static bool wants_another(const trial *self)
{
    const bool can_differ =
        !link_limits_exact(bench_limits(self->judge->bench)) || self->spoiled < 2;
    if (self->deaths >= 2 || self->spoiled >= MOST_SPOILED_ATTEMPTS || !can_differ) {
        return false;
    }
    return self->valid == 0 || suspects_need_repeat(self->suspects, self->repeats_with_resets);
}

case_result judge_case(bench_judge *judge, const scenario *script, const scenario_case *variant)
{
    test_bench *bench = judge->bench;
    g_autoptr(GArray) kept = finding_list_new();
    g_autoptr(GArray) suspects = suspects_new();
    trial self = {
        .judge = judge, .script = script, .variant = variant, .kept = kept, .suspects = suspects};
    while (wants_another(&self) && revive(bench)) {
        play_attempt(&self);
    }
    if (self.deaths >= 2) {
        judge_deaths(&self);
    }
    if (self.valid == 0 || self.deaths == 1) {
        g_autofree char *reason =
            g_strdup_printf("It could not be judged: %s.",
                            self.spoiled_by != NULL ? self.spoiled_by : bench_halt_reason(bench));
        const bool exact = link_limits_exact(bench_limits(bench));
        /* Each time is no mishap: the node leaves no room for the frame, or the link is too poor.
         */
        const bool out_of_reach =
            exact ? self.window_missed > 0 : self.window_missed + self.undelivered >= self.spoiled;
        if (out_of_reach && self.deaths == 0 && bench_running(bench)) {
            observe_untested(bench, script, reason, exact ? NEED_OTHER : NEED_BETTER_LINK);
        } else {
            observe_for_all(bench, script, OBSERVED_UNCLEAR, reason, NULL);
        }
    }
    g_autoptr(GArray) rest = findings_take(judge, self.deaths >= 2 ? script : NULL);
    findings_move(rest, kept);
    suspects_settle(suspects, judge, kept, VERDICT_INCONCLUSIVE);
    const bool failed = has_failure(kept);
    findings_commit(judge, kept);
    g_free(self.spoiled_by);
    return self.deaths >= 2 ? CASE_KILLED_DEVICE : failed ? CASE_FAILED : CASE_PLAYED;
}
