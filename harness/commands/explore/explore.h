/* Plays random episodes at a device, and shrinks each failure to a scenario file. */
#ifndef HARNESS_COMMANDS_EXPLORE_EXPLORE_H
#define HARNESS_COMMANDS_EXPLORE_EXPLORE_H

#include "harness/judge/session.h"

typedef struct {
    uint32_t seed;
    unsigned episodes;
    const char *folder; /* for the scenario files */
    bool fail_fast;
} explore_plan;

/* Leaves in the session's result one record for each requirement that failed, and one that sums
 * up the episodes. False if a file could not be written. */
bool explore(run_session *session, explore_plan plan, GError **error);

#endif
