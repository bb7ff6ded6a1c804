#include "harness/bench/tempo.h"

#include "harness/bench/inside.h"

#define SLOW_REPLY_US MILLISECONDS(200)

/* A stall of the host delays many replies at once, but not for this long. */
#define LASTING_US SECONDS(1)

/* What a list may take. A long one gets more, and most where its items go by at the bus's rate. */
#define SLOW_LIST_US MILLISECONDS(750)
#define PROMPT_LIST_US SECONDS(60)
#define PLAYED_ITEM_US MILLISECONDS(8)
#define SKIPPED_ITEM_US MILLISECONDS(2)

/* Replies in a row that all took at least so long. */
typedef struct {
    unsigned replies;
    int64_t first_us; /* when the first of them was asked for */
    int64_t last_us;  /* and the last */
} streak;

typedef struct tempo_record {
    streak slow;
    streak late;
    round_span kept;
    bool pressed;
    bool falters;
} tempo_record;

tempo_record *tempo_new(void)
{
    return g_new0(tempo_record, 1);
}

static tempo_record *own(const test_bench *bench)
{
    return parts_of(bench)->tempo;
}

static void extend(streak *self, bool goes_on, int64_t asked_us)
{
    self->replies = goes_on ? self->replies + 1 : 0;
    self->first_us = self->replies == 1 ? asked_us : self->first_us;
    self->last_us = asked_us;
}

static bool lasts(const streak *self)
{
    return self->replies > 1 && self->last_us - self->first_us >= LASTING_US;
}

/* Many a slow node answers control frames at once, from its driver. */
void tempo_observe_reply(test_bench *bench, const bus_frame *reply, int64_t latency_us)
{
    if (!olcb_frame_is_control(&reply->frame)) {
        extend(&own(bench)->slow, latency_us >= SLOW_REPLY_US, reply->time_us - latency_us);
        extend(&own(bench)->late, latency_us > REPLY_LIMIT_US, reply->time_us - latency_us);
    }
}

node_tempo tempo_of(const test_bench *bench)
{
    if (bench_link(bench)->virtual_time || !lasts(&own(bench)->slow)) {
        return TEMPO_PROMPT;
    }
    return lasts(&own(bench)->late) ? TEMPO_LATE : TEMPO_SLOW;
}

bool tempo_may_abridge(const test_bench *bench)
{
    return bench_profile(bench)->may_abridge && !bench_link(bench)->virtual_time;
}

bool sample_takes(sample *self, const test_bench *bench, uint64_t index, uint64_t count)
{
    self->start_us = self->played == 0 ? bench_now(bench) : self->start_us;
    const int64_t share_us = tempo_of(bench) == TEMPO_PROMPT
                                 ? PROMPT_LIST_US
                                 : SLOW_LIST_US * (int64_t)(index + 1) / (int64_t)count;
    const int64_t allowed_us = share_us + PLAYED_ITEM_US * (int64_t)self->played +
                               SKIPPED_ITEM_US * (int64_t)self->skipped;
    const bool takes = !tempo_may_abridge(bench) || bench_now(bench) - self->start_us <= allowed_us;
    self->played += takes;
    self->skipped += !takes;
    return takes;
}

void tempo_keep_rounds(test_bench *bench, round_span rounds)
{
    own(bench)->kept = rounds.loop != NULL ? rounds : own(bench)->kept;
}

bool tempo_keeps_round(const test_bench *bench, const step *loop, uint64_t index)
{
    const round_span *kept = &own(bench)->kept;
    return kept->loop == loop && index >= kept->first && index <= kept->last;
}

void tempo_note_pressure(test_bench *bench)
{
    own(bench)->pressed = true;
}

bool tempo_may_press(const test_bench *bench)
{
    return tempo_of(bench) == TEMPO_SLOW && !own(bench)->falters;
}

bool tempo_end_pressure(test_bench *bench, bool faltered)
{
    const bool pressed = own(bench)->pressed;
    own(bench)->falters |= pressed && faltered;
    own(bench)->pressed = false;
    return pressed;
}
