#include "harness/play/player.h"

#include "harness/bench/recover.h"
#include "harness/bench/reset.h"
#include "harness/bench/testers.h"
#include "harness/bench/transcript.h"
#include "harness/suite/citations.h"
#include "harness/wire/frame_kind.h"

#include <string.h>

void player_restart_clock(player *self)
{
    bench_flush(self->bench);
    self->sending = false;
    self->cursor = bench_trace(self->bench)->len;
    self->anchor = self->cause = NO_FRAME;
    self->anchor_us = bench_now(self->bench);
}

const char *player_blame(const player *self, const step *at, const frame_spec *spec)
{
    if (spec != NULL && spec->proves != NULL) {
        return spec->proves->id;
    }
    const requirement_list list =
        at != NULL && at->proves.count > 0 ? at->proves : self->script->covers;
    return list.count > 0 ? list.items[0]->id : NULL;
}

/* Gives each requirement of `list` that is still open its verdict from this case. */
static void conclude(player *self, requirement_list list, observation_kind outcome,
                     const char *reason, const char *remedy)
{
    /* A scenario that covers nothing has one verdict of its own, which NULL stands for. */
    if (list.count == 0 && self->script->covers.count == 0 &&
        !g_ptr_array_find(self->excused, NULL, NULL)) {
        g_ptr_array_add(self->excused, NULL);
        observe(self->bench, NULL, outcome, "%s", reason)->remedy = g_strdup(remedy);
    }
    for (size_t i = 0; i < list.count; i++) {
        if (!g_ptr_array_find(self->excused, list.items[i], NULL)) {
            g_ptr_array_add(self->excused, (void *)list.items[i]);
            observe(self->bench, list.items[i]->id, outcome, "%s", reason)->remedy =
                g_strdup(remedy);
        }
    }
}

static flow cannot(player *self, const char *need, const char *obstacle)
{
    transcript_abandon(self->bench);
    if (bench_running(self->bench)) {
        g_autofree char *reason = g_strdup_printf("It needs %s, and %s.", need, obstacle);
        const GPtrArray *all = bench_report_of(self->bench)->observations;
        const size_t first = all->len;
        conclude(self, self->script->covers, OBSERVED_UNTESTED, reason, NULL);
        for (size_t i = first; i < all->len; i++) {
            ((observation *)all->pdata[i])->need = NEED_RESET;
        }
    }
    return FLOW_ENDED;
}

void player_withhold_pass(player *self, const char *cited, test_need need, const char *reason)
{
    const requirement *entry = cited != NULL ? catalogue_find(self->requirements, cited) : NULL;
    if (!g_ptr_array_find(self->excused, entry, NULL)) {
        g_ptr_array_add(self->excused, (void *)entry);
        observe(self->bench, cited, OBSERVED_UNTESTED, "%s", reason)->need = need;
    }
}

flow player_withhold_frame(player *self, const olcb_frame *frame)
{
    g_autofree char *reason = g_strdup_printf("It needs a kind of frame that stops the node: %s.",
                                              frame_kind_of(frame).name);
    for (size_t i = 0; i < self->script->covers.count; i++) {
        player_withhold_pass(self, self->script->covers.items[i]->id, NEED_MEND, reason);
    }
    return FLOW_DONE;
}

flow player_skip(player *self, observation_kind kind, const char *reason)
{
    conclude(self, self->script->covers, kind, reason, NULL);
    return FLOW_DONE;
}

flow player_observe(player *self, const step *at, const requirement *cited, observation_kind kind,
                    const char *message)
{
    if (!bench_running(self->bench)) {
        return FLOW_ENDED;
    }
    player_anchor(self);
    cited = cited == NULL && at != NULL && at->proves.count > 0 ? at->proves.items[0] : cited;
    observation *entry =
        observe(self->bench, cited != NULL ? cited->id : player_blame(self, NULL, NULL), kind, "%s",
                message);
    const bool received =
        self->anchor != NO_FRAME &&
        trace_at(bench_trace(self->bench), (size_t)self->anchor)->bus.origin == ORIGIN_BUS;
    entry->timing = true;
    entry->expected = g_strdup(cited != NULL ? cited->summary : self->script->title);
    entry->cause = received ? self->cause : self->anchor;
    entry->frame = received ? self->anchor : NO_FRAME;
    entry->time_us = received ? self->anchor_us : bench_now(self->bench);
    return kind == OBSERVED_BROKEN ? FLOW_ENDED : FLOW_ON;
}

flow player_report_silence(player *self, const step *at, const requirement *cited,
                           int64_t patience_us, const char *message)
{
    const GPtrArray *observations = bench_report_of(self->bench)->observations;
    const size_t before = observations->len;
    const flow outcome = player_observe(self, at, cited, OBSERVED_BROKEN, message);
    if (observations->len > before) {
        observation *seen = observations->pdata[observations->len - 1];
        seen->margin_us = patience_us;
        seen->damage_since = at == NULL ? (int64_t)self->first_frame : NO_FRAME;
    }
    return outcome;
}

static flow play_verdict(player *self, const step *at)
{
    static const observation_kind kinds[] = {[VERDICT_NOT_APPLICABLE] = OBSERVED_ABSENT,
                                             [VERDICT_NOT_TESTED] = OBSERVED_UNTESTED,
                                             [VERDICT_PASS] = OBSERVED_HELD,
                                             [VERDICT_WARN] = OBSERVED_ADVICE,
                                             [VERDICT_INCONCLUSIVE] = OBSERVED_UNCLEAR,
                                             [VERDICT_FAIL] = OBSERVED_BROKEN};
    const observation_kind kind = kinds[at->verdict];
    const bool applies = at->condition == NULL ||
                         (expression_number(at->condition, &self->values) != 0) != at->unless;
    proof_condition_tested(&self->proof, at, (step_list){0});
    if (!applies || self->values.error != NULL) {
        return FLOW_ON;
    }
    if (kind == OBSERVED_BROKEN || kind == OBSERVED_ADVICE) {
        return player_observe(self, at, NULL, kind, at->text);
    }
    const bool all = at->proves.count == 0;
    if (kind != OBSERVED_HELD || self->proof.decided || self->script->covers.count == 0) {
        conclude(self, all ? self->script->covers : at->proves, kind, at->text, at->remedy);
    }
    return all ? FLOW_DONE : FLOW_ON;
}

bool player_stop_listening(player *self)
{
    const bool listening = transcript_listening(self->bench);
    player_anchor(self);
    transcript_listen(self->bench, false);
    return listening;
}

static flow play_reset(player *self)
{
    test_bench *bench = self->bench;
    if (!bench_running(bench) || !reset_device(bench)) {
        return cannot(self, "a reset", reset_obstacle(bench));
    }
    self->sending = false;
    self->cursor = reset_boot_index(bench);
    self->reserving_since = NO_FRAME;
    self->anchor = self->cause = NO_FRAME;
    self->anchor_us = bench_now(bench);
    return FLOW_ON;
}

static flow play_ready(player *self)
{
    const bool listening = player_stop_listening(self);
    const char *obstacle = make_ready(self->bench);
    if (transcript_cases(self->bench) != NULL) {
        /* What a node announces after its login must not count as an answer to the next step. */
        bench_wait(self->bench, REPLY_LIMIT_US);
    }
    transcript_listen(self->bench, listening);
    player_restart_clock(self);
    return obstacle == NULL
               ? FLOW_ON
               : cannot(self, "a node that is on the bus; this one has left", obstacle);
}

static flow play_reserving(player *self, const step *at)
{
    const bool listening = player_stop_listening(self);
    const char *obstacle = make_reserving(self->bench, (unsigned)at->index);
    transcript_listen(self->bench, listening);
    player_restart_clock(self);
    self->reserving_since = obstacle == NULL ? (int64_t)self->cursor : NO_FRAME;
    return obstacle == NULL ? FLOW_ON : cannot(self, "a new login", obstacle);
}

static flow play_logged_in(player *self, const step *at)
{
    player_anchor(self);
    if (!await_login(self->bench, bench_login_time_us(self->bench))) {
        self->anchor = self->sending ? self->anchor : self->cause;
        return player_report_silence(self, at, NULL, bench_login_time_us(self->bench),
                                     "The node did not finish its login.");
    }
    proof_step_held(&self->proof, at, NULL);
    player_restart_clock(self);
    return FLOW_ON;
}

static flow play_wait(player *self, const step *at)
{
    if (at->window.us == UNSPECIFIED) {
        return player_drain(self);
    }
    bench_flush(self->bench);
    bench_wait(self->bench,
               bench_fit_into_reservation(self->bench, player_duration(self, at, at->window)));
    return FLOW_ON;
}

static void play_tester_step(player *self, const step *at)
{
    if (at->kind == STEP_MANUAL) {
        tester_set_manual(self->bench, at->index, true);
        return;
    }
    bench_flush(self->bench);
    tester_leave(self->bench, at->index);
    if (at->kind == STEP_JOIN) {
        testers_join(self->bench, at->index, 1);
        player_restart_clock(self);
    }
}

static flow play_step(player *self, const step *at)
{
    self->proof.provoked |= step_provokes(at);
    switch (at->kind) {
    case STEP_SEND:
        return play_send(self, at);
    case STEP_EXPECT:
        return play_expect(self, at);
    case STEP_FORBID:
        return play_forbid(self, at);
    case STEP_COLLECT:
        return play_collect(self, at);
    case STEP_WAIT:
        return play_wait(self, at);
    case STEP_RESERVING:
        return play_reserving(self, at);
    case STEP_LOGGED_IN:
        return play_logged_in(self, at);
    case STEP_READY:
        return play_ready(self);
    case STEP_RESET:
        return play_reset(self);
    case STEP_ALIVE:
        return play_alive(self, at);
    case STEP_EXTENSION:
        return play_extension(self, at);
    case STEP_EXCHANGE:
        return play_exchange(self, at);
    case STEP_CHECK:
        return play_check(self, at);
    case STEP_NODE:
        return play_node(self, at);
    case STEP_VERDICT:
        return play_verdict(self, at);
    case STEP_NOTE:
        bench_note(self->bench, "%s", at->text);
        break;
    case STEP_JOIN:
    case STEP_LEAVE:
    case STEP_MANUAL:
        play_tester_step(self, at);
        break;
    default:
        return play_control(self, at);
    }
    return FLOW_ON;
}

/* Steps that change the node's state must not cut short a reply that is still due. */
static bool needs_quiet(step_kind kind)
{
    return kind == STEP_RESERVING || kind == STEP_READY || kind == STEP_RESET ||
           kind == STEP_ALIVE || kind == STEP_NODE;
}

flow play_steps(player *self, step_list steps)
{
    const test_bench *bench = self->bench;
    flow outcome = self->values.error == NULL ? FLOW_ON : FLOW_ENDED;
    for (size_t i = 0; i < steps.count && outcome == FLOW_ON; i++) {
        outcome = needs_quiet(steps.items[i].kind) ? player_drain(self) : FLOW_ON;
        outcome = outcome == FLOW_ON ? player_check_before(self, &steps.items[i]) : outcome;
        outcome = outcome == FLOW_ON ? play_step(self, &steps.items[i]) : outcome;
        if (!bench_running(bench) || self->values.error != NULL ||
            (bench_trouble(bench) != NULL && !self->cleaning_up)) {
            outcome = FLOW_ENDED;
        }
        if (outcome == FLOW_DONE) {
            proof_stopped_before(&self->proof,
                                 (step_list){steps.count - i - 1, steps.items + i + 1});
        }
    }
    return outcome;
}

static void conclude_unsent(player *self)
{
    const GPtrArray *all = bench_report_of(self->bench)->observations;
    const size_t first = all->len;
    const device_profile *profile = bench_profile(self->bench);
    const bool stated = (strcmp(self->unsent, "remote") == 0 ? profile->remote_frames
                                                             : profile->standard_frames) == 0;
    g_autofree char *reason =
        stated
            ? g_strdup_printf("The profile says that the link carries no %s frames.", self->unsent)
            : g_strdup("Remote frames are answered as data frames: either the link makes them so, "
                       "as JMRI's hub does, or the node ignores the remote bit.");
    conclude(self, self->script->covers, OBSERVED_UNTESTED, reason,
             stated ? "Use a link that does, such as SocketCAN."
                    : "Use SocketCAN. If this link does carry them, say `remote-frames: true` in "
                      "the profile.");
    for (size_t i = first; i < all->len; i++) {
        ((observation *)all->pdata[i])->need = NEED_BETTER_LINK;
    }
}

static void conclude_proved(player *self)
{
    const requirement_list covers = self->script->covers;
    if (self->unsent != NULL) {
        conclude_unsent(self);
    } else if (covers.count == 0) {
        conclude(self, covers, OBSERVED_HELD, self->script->title, NULL);
    } else if (proof_is_empty(&self->proof)) {
        g_autofree char *reason =
            g_strdup_printf("%s ran no check that could have failed.", self->script->id);
        conclude(self, covers, OBSERVED_UNTESTED, reason, NULL);
    }
    for (size_t i = 0; i < covers.count; i++) {
        if (proof_has(&self->proof, covers.items[i])) {
            conclude(self, (requirement_list){1, &covers.items[i]}, OBSERVED_HELD,
                     self->script->title, NULL);
        } else if (self->script->from_selector && !scenario_cites(self->script, covers.items[i]) &&
                   monitor_rule_for(all_protocols, covers.items[i]->id) == NULL) {
            bench_note(self->bench, "No step of %s checks %s, so it cannot pass there.",
                       self->script->id, covers.items[i]->id);
        }
    }
}

flow play_case(test_bench *bench, const catalogue *requirements, const scenario *script,
               const scenario_case *variant)
{
    g_autoptr(GPtrArray) excused = g_ptr_array_new();
    player self = {.bench = bench,
                   .requirements = requirements,
                   .script = script,
                   .excused = excused,
                   .reserving_since = NO_FRAME,
                   .proof = proof_start(script),
                   .messages = {.trace = bench_trace(bench), .first = bench_trace(bench)->len}};
    self.values = player_values(&self, variant->variable_count);
    flow outcome = script->given == GIVEN_POWER_UP ? play_reset(&self) : play_ready(&self);
    if (outcome == FLOW_ON) {
        observe_evidence(bench); /* what held before the steps is not this case's doing */
        bench_set_variant(bench, variant->label);
        self.first_frame = script->given == GIVEN_POWER_UP ? self.cursor : bench_trace(bench)->len;
        self.first_observation = bench_report_of(bench)->observations->len;
        self.restarts = bench_node(bench)->restarts;
        transcript_begin(bench, variant);
        outcome = player_finish(&self, play_steps(&self, variant->steps));
    }
    if (outcome != FLOW_ENDED) {
        conclude_proved(&self);
    }
    proof_clear(&self.proof);
    bench_set_variant(bench, NULL);
    transcript_listen(bench, false);
    player_drop_awaited(&self);
    message_log_clear(&self.messages);
    for (size_t i = 0; i < variant->variable_count; i++) {
        g_bytes_unref(self.values.variables[i]);
    }
    g_free((void *)self.values.variables);
    return outcome;
}
