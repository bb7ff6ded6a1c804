/* What a case has proved so far: the requirements cited by a check that ran and could have failed.
 */
#ifndef HARNESS_PLAY_PROOF_H
#define HARNESS_PLAY_PROOF_H

#include "harness/bench/bench.h"

typedef struct {
    const scenario *script;
    GHashTable *cited; /* requirement * */
    unsigned checks;
    bool provoked;  /* the node has been given something to react to */
    bool answered;  /* a step has met a frame after that */
    bool monitored; /* the monitor has seen some rule hold after that */
    bool watched;   /* variables may hold something of the node's */
    bool decided;   /* something of the node has chosen the path through the steps */
} case_proof;

case_proof proof_start(const scenario *script);
void proof_clear(case_proof *proof);

/* The step `at`, which fails by itself, has held. `spec` is one of its frames, or NULL. */
void proof_step_held(case_proof *proof, const step *at, const frame_spec *spec);

/* An `expect` or `collect` has ended on the frame `matched`, or on none if that is NULL. */
void proof_frames_awaited(case_proof *proof, const step *at, const frame_spec *matched);

/* The condition of `at` has been worked out, and has kept `avoided` from being played. */
void proof_condition_tested(case_proof *proof, const step *at, step_list avoided);

/* The `sweep` step `at` has had no round to play. */
void proof_nothing_to_sweep(case_proof *proof, const step *at);

/* The case has ended as held before the steps `rest`. */
void proof_stopped_before(case_proof *proof, step_list rest);

/* Adds what the monitor has seen hold since observe_evidence() was last called. */
void proof_take_evidence(case_proof *proof, test_bench *bench);

/* True if no check of any requirement has run. */
bool proof_is_empty(const case_proof *proof);
bool proof_has(const case_proof *proof, const requirement *entry);

#endif
