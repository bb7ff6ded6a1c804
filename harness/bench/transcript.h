/* What the node sent in each case, without its aliases and times, for comparing two nodes. */
#ifndef HARNESS_BENCH_TRANSCRIPT_H
#define HARNESS_BENCH_TRANSCRIPT_H

#include "harness/bench/bench.h"

typedef struct {
    olcb_frame normalised;
    size_t index; /* in the trace */
} transcript_line;

typedef struct {
    const scenario_case *variant;
    GArray *lines; /* transcript_line */
    size_t start;  /* in the trace: the case's first frame, and the one after its last */
    size_t end;
} case_transcript;

/* Until this is called, the others do nothing. */
void transcript_enable(test_bench *bench);

/* Each case_transcript since the caller last emptied it; NULL unless it is enabled. */
GArray *transcript_cases(const test_bench *bench);

/* Starts listening. Replaces an earlier attempt at the same case. */
void transcript_begin(test_bench *bench, const scenario_case *variant);

/* Listening is turned off while the bench itself talks to the node. */
bool transcript_listening(const test_bench *bench);
void transcript_listen(test_bench *bench, bool listening);

/* Forgets the case being played, which the bench cannot finish. */
void transcript_abandon(test_bench *bench);

#endif
