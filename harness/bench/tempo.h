/* How quickly the node answers, and what a run in real time does about one that is slow. No window
 * of a standard is ever shortened: there are more requests at a time, or fewer in all. */
#ifndef HARNESS_BENCH_TEMPO_H
#define HARNESS_BENCH_TEMPO_H

#include "harness/bench/bench.h"

#define THOROUGH_REMEDY "Give --thorough."

typedef enum {
    TEMPO_PROMPT, /* any node in virtual time, where waiting costs nothing */
    TEMPO_SLOW,   /* its latest messages have all taken 200 ms or more */
    TEMPO_LATE    /* and more than the standard allows */
} node_tempo;

node_tempo tempo_of(const test_bench *bench);

/* Time is real, and the user has not asked for everything. */
bool tempo_may_abridge(const test_bench *bench);

/* Spreads a limited time over the items of a list, and leaves out those that it does not reach. */
typedef struct {
    int64_t start_us;
    size_t played;
    size_t skipped;
} sample;

/* Whether to play item `index` of `count`. The first is always played. */
bool sample_takes(sample *self, const test_bench *bench, uint64_t index, uint64_t count);

/* Some rounds of one loop. */
typedef struct {
    const step *loop; /* NULL outside any that may be sampled */
    uint64_t first;
    uint64_t last;
} round_span;

/* The rounds that last showed a breach are in every sample, so that a repeat can confirm it. */
void tempo_keep_rounds(test_bench *bench, round_span rounds);
bool tempo_keeps_round(const test_bench *bench, const step *loop, uint64_t index);

/* Requests have been sent to the node faster than a small queue could take them. */
void tempo_note_pressure(test_bench *bench);
bool tempo_may_press(const test_bench *bench);

/* True if there was such pressure since the last call. If the node `faltered`, there is no more. */
bool tempo_end_pressure(test_bench *bench, bool faltered);

#endif
