/* Moves of an episode that go beyond one frame of Frame Transfer or Message Network. */
#ifndef HARNESS_COMMANDS_EXPLORE_INTERACTIONS_H
#define HARNESS_COMMANDS_EXPLORE_INTERACTIONS_H

#include "harness/link/link.h"

/* One step, as text, which uses only the extensions that `link` has. The caller frees it. */
char *interaction_generate(GRand *dice, bus_link *link);

#endif
