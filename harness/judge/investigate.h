/* After a run: groups its failures into causes, and gives each a command that shows it again, its
 * fewest steps and its pattern. */
#ifndef HARNESS_JUDGE_INVESTIGATE_H
#define HARNESS_JUDGE_INVESTIGATE_H

#include "harness/judge/session.h"

/* Call once the session's bench is closed. False if a reproducer could not be saved. */
bool investigate(run_session *session, GError **error);

#endif
