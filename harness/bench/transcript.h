/* What the node sent in each case, without its aliases and times, for comparing two nodes. */
#ifndef HARNESS_BENCH_TRANSCRIPT_H
#define HARNESS_BENCH_TRANSCRIPT_H

#include "harness/suite/scenario.h"

struct bench;

typedef struct {
    olcb_frame normalised;
    size_t index; /* in the scenario's record */
} transcript_line;

typedef struct {
    const scenario_case *variant;
    GArray *lines; /* transcript_line */
    size_t start;  /* in the record: the case's first frame, and the one after its last */
    size_t end;
} case_transcript;

typedef struct {
    GArray *cases; /* case_transcript; NULL if nothing is being compared */
    bool listening;
} transcript;

void transcript_enable(transcript *self);
void transcript_clear(transcript *self);

/* Replaces an earlier attempt at the same case. */
void transcript_begin(struct bench *owner, const scenario_case *variant);

/* Forgets the case being played, which the bench cannot finish. */
void transcript_abandon(struct bench *owner);

/* Takes the trace's last frame, if `listening`. That is off while the engine itself talks. */
void transcript_observe(struct bench *owner);

#endif
