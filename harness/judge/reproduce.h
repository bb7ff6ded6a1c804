/* Finds the fewest steps that still show a failure. */
#ifndef HARNESS_JUDGE_REPRODUCE_H
#define HARNESS_JUDGE_REPRODUCE_H

#include "harness/judge/moves.h"
#include "harness/judge/replay.h"

typedef struct {
    char *text;           /* a scenario that was played and failed; NULL if none was found */
    GPtrArray *moves;     /* its steps, borrowed; NULL if it is a scenario's own, trimmed */
    replay_outcome shown; /* by that text */
} reproducer;

void reproducer_clear(reproducer *found);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(reproducer, reproducer_clear)

/* From frames alone, which the monitor and the probes for life judge. `after`, unless it is NULL,
 * is played after them. `suspect` is the index of the frame to try alone first. */
reproducer reproduce_by_moves(run_session *session, const GPtrArray *moves, int64_t suspect,
                              const scenario *after, wanted_failure wanted);

/* From the scenario's own steps, for what only a step can see. Without its `send`, an `expect`
 * fails any node, so the reference node must pass whatever is left. */
reproducer reproduce_by_trimming(run_session *session, const scenario *script,
                                 wanted_failure wanted);

#endif
