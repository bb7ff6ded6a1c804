/* The node's life after a case, and the `alive` step. Damage is laid to the case that did it. */
#include "harness/bench/frames.h"
#include "harness/bench/gateway.h"
#include "harness/bench/recover.h"
#include "harness/bench/transcript.h"
#include "harness/play/player.h"
#include "harness/wire/message_table.h"

/* That the node did not answer the probes is one finding, and not one for each of them too. */
static void forget_unanswered_probes(test_bench *bench, size_t first_probe)
{
    GPtrArray *observations = bench_report_of(bench)->observations;
    bench_settle(bench);
    for (guint i = observations->len; i-- > 0;) {
        const observation *seen = observations->pdata[i];
        if (seen->source == SOURCE_MONITOR && seen->frame == NO_FRAME &&
            seen->cause >= (int64_t)first_probe) {
            g_ptr_array_remove_index(observations, i);
        }
    }
}

static node_life probe_unheard(player *self)
{
    const bool listening = player_stop_listening(self);
    const size_t first_probe = bench_trace(self->bench)->len;
    const node_life life = probe_life(self->bench);
    transcript_listen(self->bench, listening);
    if (life != LIFE_WHOLE) {
        forget_unanswered_probes(self->bench, first_probe);
    }
    return life;
}

static void blame_last_stimulus(player *self)
{
    const int64_t last =
        trace_stimulus_before(bench_trace(self->bench), bench_trace(self->bench)->len);
    self->cause = self->anchor = last >= (int64_t)self->first_frame ? last : NO_FRAME;
}

static flow report_life(player *self, const step *at, node_life life)
{
    static const char *const symptoms[] = {
        [LIFE_NONE] = "After that, the node answered no enquiry of any kind.",
        [LIFE_WITHOUT_LINK] = "After that, the node answered messages, but neither AME nor CID.",
        [LIFE_WITHOUT_MESSAGES] = "After that, the node answered AME, but no message."};
    if (life == LIFE_WHOLE) {
        if (at != NULL) {
            proof_step_held(&self->proof, at, NULL);
        }
        return FLOW_ON;
    }
    blame_last_stimulus(self);
    const GPtrArray *observations = bench_report_of(self->bench)->observations;
    const size_t before = observations->len;
    const flow outcome = player_report_silence(self, at, NULL, LATE_REPLY_GRACE_US, symptoms[life]);
    if (observations->len > before) {
        recover_mark_fatal(self->bench, observations->pdata[before]);
    }
    return outcome;
}

flow play_alive(player *self, const step *at)
{
    const node_life life = probe_unheard(self);
    self->alive_at = life == LIFE_WHOLE ? bench_trace(self->bench)->len : 0;
    return report_life(self, at, life);
}

/* A collision, or another node with its Node ID. */
static bool is_cause_to_leave(const traced_frame *traced, olcb_alias alias, olcb_node_id id)
{
    const olcb_frame *frame = &traced->bus.frame;
    const message_type *type = message_type_of_frame(frame);
    return !traced->by_dut && (frame->flags & OLCB_FRAME_STANDARD) == 0 &&
           (olcb_frame_source(frame) == alias ||
            (type != NULL && type->names_sender && olcb_frame_carries(frame, id)));
}

/* Where the node gave up its alias though nothing in this case called for that, or NO_FRAME. */
static int64_t needless_release(const player *self)
{
    const GArray *trace = bench_trace(self->bench);
    const device_node *node = bench_node(self->bench);
    if (node->permitted || node->reported_duplicate || self->may_leave) {
        return NO_FRAME;
    }
    int64_t release = NO_FRAME;
    for (size_t i = self->first_frame; i < trace->len; i++) {
        const traced_frame *traced = trace_at(trace, i);
        if (traced->by_dut && frame_is_named(&traced->bus.frame, "AMR")) {
            release = (int64_t)i;
        }
    }
    for (size_t i = self->first_frame; (int64_t)i < release; i++) {
        const olcb_alias alias = olcb_frame_source(&trace_at(trace, (size_t)release)->bus.frame);
        if (is_cause_to_leave(trace_at(trace, i), alias, node->id)) {
            return NO_FRAME;
        }
    }
    return release;
}

/* True if a reservation that the steps began has not come to its RID. */
static bool login_is_open(const player *self)
{
    const GArray *trace = bench_trace(self->bench);
    const device_node *node = bench_node(self->bench);
    bool open = self->reserving_since != NO_FRAME && !node->permitted &&
                !node->reported_duplicate && !self->may_leave && !self->script->leaves_silent;
    for (size_t i = (size_t)self->reserving_since; open && i < trace->len; i++) {
        open =
            !trace_at(trace, i)->by_dut || !frame_is_named(&trace_at(trace, i)->bus.frame, "RID");
    }
    return open;
}

/* The clause that tells a node to restart, if the open reservation has met a conflict; or NULL. */
static const requirement *conflict_clause(const player *self)
{
    const GArray *trace = bench_trace(self->bench);
    for (size_t i = (size_t)self->reserving_since; i < trace->len; i++) {
        const olcb_frame *frame = &trace_at(trace, i)->bus.frame;
        if (trace_at(trace, i)->stimulus && olcb_frame_is_openlcb(frame) &&
            olcb_frame_source(frame) == bench_node(self->bench)->tentative) {
            return catalogue_find(self->requirements, rule_restart_on_conflict.requirement);
        }
    }
    return NULL;
}

/* A node need not reserve a new alias, but once it has begun, a conflict only makes it restart. */
static flow demand_login(player *self)
{
    test_bench *bench = self->bench;
    if (!login_is_open(self) || await_reservation(bench) || !login_is_open(self)) {
        return FLOW_ON;
    }
    blame_last_stimulus(self);
    return player_report_silence(self, NULL, conflict_clause(self), bench_login_time_us(bench),
                                 "The node gave up its login, and no enquiry brought it back.");
}

/* A node may give up its alias at any time, but must then take another when it is asked for. */
static flow demand_return(player *self)
{
    test_bench *bench = self->bench;
    if (demand_login(self) == FLOW_ENDED) {
        return FLOW_ENDED;
    }
    const int64_t release = self->script->leaves_silent ? NO_FRAME : needless_release(self);
    if (release == NO_FRAME || await_login(bench, bench_login_time_us(bench)) ||
        bench_node(bench)->permitted) {
        return FLOW_ON;
    }
    player_anchor(self);
    self->sending = false;
    self->cause = trace_stimulus_before(bench_trace(bench), (size_t)release);
    self->anchor = release;
    self->anchor_us = trace_at(bench_trace(bench), (size_t)release)->bus.time_us;
    return player_report_silence(
        self, NULL, NULL, bench_login_time_us(bench),
        "The node gave up its alias with no collision, and no enquiry brought it back.");
}

static bool has_breach(const player *self)
{
    const GPtrArray *observations = bench_report_of(self->bench)->observations;
    for (size_t i = self->first_observation; i < observations->len; i++) {
        const observation *seen = observations->pdata[i];
        if (seen->kind == OBSERVED_BROKEN && seen->source == SOURCE_SCENARIO) {
            return true;
        }
    }
    return false;
}

static flow check_life(player *self)
{
    test_bench *bench = self->bench;
    if (gateway_is_nodeless(bench)) {
        return FLOW_ON;
    }
    bench_settle(bench);
    node_life life = LIFE_NONE;
    /* The second look finds a node that was just changing its alias. */
    for (unsigned look = 0; look < 2; look++) {
        if (demand_return(self) == FLOW_ENDED) {
            return FLOW_ENDED;
        }
        if (!await_return(bench)) {
            return demand_return(self);
        }
        life = probe_unheard(self);
        if (life == LIFE_WHOLE || bench_node(bench)->permitted) {
            break;
        }
    }
    return report_life(self, NULL, life);
}

flow player_check_before(player *self, const step *at)
{
    if (self->cleaning_up || self->script->leaves_silent || !self->proof.provoked) {
        return FLOW_ON;
    }
    if (at->kind == STEP_READY && !bench_node(self->bench)->reported_duplicate) {
        return check_life(self);
    }
    return at->kind == STEP_RESERVING || at->kind == STEP_RESET ? demand_return(self) : FLOW_ON;
}

static void mark_breach_fatal(player *self)
{
    const GPtrArray *observations = bench_report_of(self->bench)->observations;
    for (size_t i = self->first_observation; i < observations->len; i++) {
        observation *seen = observations->pdata[i];
        if (seen->kind == OBSERVED_BROKEN && seen->source == SOURCE_SCENARIO && !seen->fatal &&
            seen->frame == NO_FRAME && bench_node(self->bench)->permitted) {
            observation_explain(seen, "The node has stopped answering.");
            recover_mark_fatal(self->bench, seen);
        }
    }
}

/* The case has its finding. If the node has died of it too, the next case must not be blamed. */
static void look_after_breach(player *self)
{
    test_bench *bench = self->bench;
    if (bench_running(bench) && bench_node(bench)->permitted && bench_node(bench)->initialized &&
        !bench_node(bench)->reported_duplicate && !recover_habits(bench)->silent) {
        if (probe_unheard(self) != LIFE_WHOLE && bench_running(bench)) {
            mark_breach_fatal(self);
        }
    } else {
        recover_doubt_life(bench);
    }
}

flow player_finish(player *self, flow outcome)
{
    test_bench *bench = self->bench;
    if (outcome != FLOW_ENDED && player_drain(self) == FLOW_ENDED) {
        outcome = FLOW_ENDED;
    }
    outcome = player_report_error(self, outcome);
    player_anchor(self);
    bench_settle(bench);
    /* A surplus reply must not spill into the next case. In real time, a repeat sorts that out. */
    if (bench_link(bench)->virtual_time || transcript_listening(bench)) {
        bench_wait(bench, REPLY_LIMIT_US);
    }
    proof_take_evidence(&self->proof, bench);
    if (outcome == FLOW_ENDED && has_breach(self)) {
        look_after_breach(self);
        return outcome;
    }
    if (outcome == FLOW_ENDED || self->script->leaves_silent) {
        recover_doubt_life(bench);
        return outcome;
    }
    /* A case that ends before it has done or checked anything has no damage to answer for. */
    const bool idle = outcome == FLOW_DONE && !self->proof.provoked && proof_is_empty(&self->proof);
    const bool just_probed = !bench_link(bench)->virtual_time && self->alive_at > 0 &&
                             self->alive_at == bench_trace(bench)->len;
    if (!idle && !just_probed && check_life(self) == FLOW_ENDED) {
        return FLOW_ENDED;
    }
    bench_settle(bench);
    if (bench_node(bench)->restarts != self->restarts) {
        self->anchor = self->sending ? self->anchor : self->cause;
        return player_observe(
            self, NULL, NULL, OBSERVED_BROKEN,
            "The node restarted: it logged in again with no AMR, collision or reset.");
    }
    return bench_running(bench) ? outcome : FLOW_ENDED;
}
