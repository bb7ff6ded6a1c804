/* Plays scenarios again from power-up, apart from the run's result and within its budget. */
#ifndef HARNESS_JUDGE_REPLAY_H
#define HARNESS_JUDGE_REPLAY_H

#include "harness/judge/session.h"

/* What a replay is to show again. Zeros match any, but for the first. */
typedef struct {
    const char *requirement;    /* NULL matches only a finding that cites none */
    const result_finding *like; /* the same symptom as this one, */
    const char *trigger;        /* which followed this kind of frame */
    olcb_alias source;          /* from this alias */
    bool or_warning;
} wanted_failure;

typedef struct {
    run_result *result;            /* NULL if nothing could be played */
    result_scenario *record;       /* the first with the wanted failure, or NULL */
    const result_finding *finding; /* that failure */
} replay_outcome;

void replay_outcome_clear(replay_outcome *outcome);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(replay_outcome, replay_outcome_clear)

/* For choice a fatal finding or the monitor's, since no step need look for those. Or NULL. */
const result_finding *record_shows(const result_scenario *record, wanted_failure wanted);

/* Wants what `finding` of `record` shows. It borrows from them. */
wanted_failure failure_like(const result_scenario *record, const result_finding *finding);

/* The budget still has so much real time. */
bool replay_affordable(const run_session *session, int64_t duration_us);

/* How much real time the record's scenario would take again. */
int64_t replay_cost_us(const run_session *session, const result_scenario *record);
unsigned replay_shrink_trials(const run_session *session);

/* Plays until the failure shows. While the session has a bench, that is reset and used. After
 * that, each replay opens the link and finds the device afresh, exactly as a new command would. */
replay_outcome replay(run_session *session, const GPtrArray *scripts, wanted_failure wanted);

/* Likewise, for a scenario's text, with others before and after it; each may be NULL. */
replay_outcome replay_text(run_session *session, const scenario *before, const char *text,
                           const scenario *after, wanted_failure wanted);

/* True if the reference node plays the scenario through, and nothing fails. */
bool reference_passes(run_session *session, const char *text);

/* Call before the bench is closed. False unless the next start will meet a device at power-up. */
bool replay_prepare(test_bench *bench);

#endif
