/* Goes on after a device has died or gone deaf: finds the frame that did it, and withholds its
 * kind from later scenarios, which would otherwise all fail of it. */
#ifndef HARNESS_JUDGE_FATAL_H
#define HARNESS_JUDGE_FATAL_H

#include "harness/judge/session.h"

/* Tells the bench what this scenario must not send. */
void fatal_withhold(run_session *session, const scenario *script);

/* After a scenario, which began with `who`. True if it shows a fatal frame that is now known. */
bool fatal_find(run_session *session, cast who, result_scenario *record);

#endif
