/* Finds what a cause needs in order to show from power-up: one scenario, that scenario several
 * times, or earlier ones too. */
#ifndef HARNESS_JUDGE_ISOLATE_H
#define HARNESS_JUDGE_ISOLATE_H

#include "harness/judge/replay.h"

typedef struct {
    result_cause *cause;
    const scenario *witness; /* in which it fails */
    const scenario *culprit; /* the one earlier scenario that it needs, or NULL */
    replay_outcome shown;    /* by the cause's command; no record if that is unconfirmed */
} isolation;

/* Sets the cause's command. `suspects` are the culprits of other causes, which are tried first. */
isolation isolate(run_session *session, result_cause *cause, const GPtrArray *suspects);

#endif
