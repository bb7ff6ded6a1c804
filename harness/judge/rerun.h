/* The commands that a report offers. The caller frees each. */
#ifndef HARNESS_JUDGE_RERUN_H
#define HARNESS_JUDGE_RERUN_H

#include "harness/judge/session.h"

/* Plays only these scenarios on the session's bench, each `repeat` times. */
char *rerun_scripts(const run_session *session, const scenario *const *scripts, size_t count,
                    unsigned repeat);

/* Plays what the session was asked to, from `resume_at` on unless that is NULL. */
char *rerun_session(const run_session *session, const char *resume_at);

#endif
