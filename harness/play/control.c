/* The steps that loop, branch or hold other steps. */
#include "harness/bench/delivery.h"
#include "harness/play/player.h"

/* True if `at` has no condition. */
static bool holds(player *self, const step *at)
{
    return at->condition == NULL || expression_number(at->condition, &self->values) != 0;
}

static flow play_labelled(player *self, const char *label, step_list steps)
{
    const char *outer = bench_variant(self->bench);
    g_autofree char *variant = outer != NULL && label != NULL
                                   ? g_strconcat(outer, ", ", label, NULL)
                                   : g_strdup(label != NULL ? label : outer);
    bench_set_variant(self->bench, variant);
    const flow outcome = play_steps(self, steps);
    bench_set_variant(self->bench, outer);
    return outcome;
}

static bool in_ranges(range_list ranges, uint64_t number)
{
    for (size_t i = 0; i < ranges.count; i++) {
        if (number >= ranges.items[i].first && number <= ranges.items[i].last) {
            return true;
        }
    }
    return false;
}

/* One round of a sweep. Takes `value`. */
static flow play_round(player *self, const step *at, sample *rounds, list_place place,
                       GBytes *value)
{
    const bool excepted = in_ranges(at->except, value_number(value));
    value_source_set(&self->values, at->index, value);
    if (excepted || !holds(self, at)) {
        return FLOW_ON;
    }
    self->rounds++;
    delivery_watch(self->bench);
    return player_play_round(self, at, rounds, place, at->body);
}

static flow play_numbers(player *self, const step *at, sample *rounds)
{
    list_place place = {0};
    for (size_t i = 0; i < at->over.count; i++) {
        place.count += at->over.items[i].last - at->over.items[i].first + 1;
    }
    flow outcome = FLOW_ON;
    for (size_t i = 0; i < at->over.count; i++) {
        const number_range range = at->over.items[i];
        for (uint64_t offset = 0; offset <= range.last - range.first && outcome == FLOW_ON;
             offset++, place.index++) {
            outcome = play_round(self, at, rounds, place,
                                 value_of_number(range.first + offset, range.last > 0xFF ? 2 : 1));
        }
    }
    return outcome;
}

static flow play_pieces(player *self, const step *at, sample *rounds)
{
    g_autoptr(GBytes) whole = expression_evaluate(at->value, &self->values);
    const size_t length = g_bytes_get_size(whole);
    flow outcome = FLOW_ON;
    for (size_t offset = 0; offset < length && outcome == FLOW_ON; offset += at->count) {
        outcome =
            play_round(self, at, rounds, (list_place){offset, length},
                       g_bytes_new_from_bytes(whole, offset, MIN(at->count, length - offset)));
    }
    return outcome;
}

static flow play_sweep(player *self, const step *at)
{
    const size_t before = self->rounds;
    sample rounds = {0};
    const flow outcome =
        at->kind == STEP_PIECES ? play_pieces(self, at, &rounds) : play_numbers(self, at, &rounds);
    player_report_sample(self, &rounds);
    if (self->rounds == before) {
        proof_nothing_to_sweep(&self->proof, at);
    }
    delivery_confirm(self->bench);
    return outcome;
}

/* Its body is a block for each item. */
static flow play_each_sampled(player *self, const step *at)
{
    sample rounds = {0};
    flow outcome = FLOW_ON;
    for (size_t i = 0; i < at->body.count && outcome == FLOW_ON; i++) {
        outcome = player_play_round(self, at, &rounds, (list_place){i, at->body.count},
                                    (step_list){1, &at->body.items[i]});
    }
    player_report_sample(self, &rounds);
    return outcome;
}

static flow play_while(player *self, const step *at)
{
    flow outcome = FLOW_ON;
    for (size_t round = 0; outcome == FLOW_ON && holds(self, at); round++) {
        if (round == at->count) {
            if (!at->optional) {
                value_source_fail(&self->values, at->place,
                                  "the loop went on for more than 'at-most' rounds");
            }
            return play_steps(self, at->otherwise);
        }
        outcome = play_steps(self, at->body);
    }
    proof_condition_tested(&self->proof, at, at->otherwise);
    return outcome;
}

static flow play_if(player *self, const step *at)
{
    const bool taken = holds(self, at);
    proof_condition_tested(&self->proof, at, taken ? at->otherwise : at->body);
    return play_steps(self, taken ? at->body : at->otherwise);
}

/* Cleaning up must not cut short a reply that is still due. */
static flow play_try(player *self, const step *at)
{
    flow outcome = play_steps(self, at->body);
    if (outcome != FLOW_ENDED && player_drain(self) == FLOW_ENDED) {
        outcome = FLOW_ENDED;
    }
    outcome = player_report_error(self, outcome);
    player_drop_awaited(self);
    if (!bench_running(self->bench)) {
        return FLOW_ENDED;
    }
    const bool outer = self->cleaning_up;
    const size_t returning = self->returning;
    self->cleaning_up = true;
    player_restart_clock(self);
    const flow cleaning = play_steps(self, at->otherwise);
    self->cleaning_up = outer;
    self->returning = outcome == FLOW_RETURN ? returning : self->returning;
    return MAX(outcome, cleaning);
}

static flow play_procedure(player *self, const step *at)
{
    const flow outcome = play_steps(self, at->body);
    return outcome == FLOW_RETURN && self->returning == at->index ? FLOW_ON : outcome;
}

flow play_control(player *self, const step *at)
{
    switch (at->kind) {
    case STEP_IF:
        return play_if(self, at);
    case STEP_SWEEP:
    case STEP_PIECES:
        return play_sweep(self, at);
    case STEP_WHILE:
        return play_while(self, at);
    case STEP_TRY:
        return play_try(self, at);
    case STEP_PROCEDURE:
        return play_procedure(self, at);
    case STEP_RETURN:
        self->returning = at->index;
        return FLOW_RETURN;
    case STEP_STOP:
        return FLOW_DONE;
    case STEP_LET:
        self->proof.watched |= expression_reads_node(at->value, false);
        value_source_set(&self->values, at->index,
                         at->value != NULL ? expression_evaluate(at->value, &self->values) : NULL);
        return FLOW_ON;
    default:
        return at->may_sample ? play_each_sampled(self, at)
                              : play_labelled(self, at->text, at->body);
    }
}
