/* Loops that say `may-sample`, on a slow node: many rounds at a time if it keeps up, or else some.
 */
#include "harness/play/player.h"

/* The deepest keeps the bus full while a node takes 750 ms over each request. */
enum { DEEPEST_PIPELINE = 256 };

/* So each batch is four times the last. */
enum { GROWTH_A_REPLY = 3 };

/* A reply that takes this much longer than the quickest has waited in a queue. */
#define QUEUED_US MILLISECONDS(100)

flow player_play_round(player *self, const step *loop, sample *rounds, list_place place,
                       step_list steps)
{
    if (!loop->may_sample) {
        return play_steps(self, steps);
    }
    const bool kept = tempo_keeps_round(self->bench, loop, place.index);
    /* Neither those rounds nor the search for the pipeline's depth use up the loop's time. */
    if (kept || self->pipeline.grew) {
        rounds->start_us = bench_now(self->bench);
        self->pipeline.grew = false;
    }
    if (!sample_takes(rounds, self->bench, place.index, place.count)) {
        return FLOW_ON;
    }
    const round_span outer = self->round;
    const size_t awaited = self->awaited.length;
    self->round = (round_span){loop, place.index, place.index};
    const flow outcome = play_steps(self, steps);
    if (outcome == FLOW_ENDED && awaited == 0) {
        tempo_keep_rounds(self->bench, self->round);
    }
    self->round = outer;
    return outcome;
}

void player_report_sample(player *self, const sample *rounds)
{
    const requirement_list covers = self->script->covers;
    for (size_t i = 0; rounds->skipped > 0 && i < MAX(covers.count, 1); i++) {
        observation *seen =
            observe(self->bench, covers.count > 0 ? covers.items[i]->id : NULL, OBSERVED_UNTESTED,
                    "The node is slow, so %s left out %zu of a loop's %zu rounds.",
                    self->script->id, rounds->skipped, rounds->played + rounds->skipped);
        seen->need = NEED_OPTION;
        seen->remedy = g_strdup(THOROUGH_REMEDY);
    }
}

void player_deepen_pipeline(player *self, int64_t latency_us)
{
    pipeline *line = &self->pipeline;
    line->quickest_us = line->quickest_us == 0 ? latency_us : MIN(line->quickest_us, latency_us);
    if (latency_us > line->quickest_us + QUEUED_US) {
        /* By half at most, since one stall of the host delays a whole batch. */
        line->extra -= line->extra >= line->most_extra / 2 + GROWTH_A_REPLY ? GROWTH_A_REPLY : 0;
    } else if (line->extra < DEEPEST_PIPELINE && tempo_may_press(self->bench)) {
        line->extra += GROWTH_A_REPLY;
        line->grew |= line->extra > line->most_extra;
        line->most_extra = MAX(line->most_extra, line->extra);
        tempo_note_pressure(self->bench);
    }
}
