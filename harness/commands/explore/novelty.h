/* Steers `explore`: an episode that shows new behaviour is kept, for later ones to go on from. */
#ifndef HARNESS_COMMANDS_EXPLORE_NOVELTY_H
#define HARNESS_COMMANDS_EXPLORE_NOVELTY_H

#include "reports/result.h"

typedef struct novelty novelty;

novelty *novelty_new(void);
void novelty_free(novelty *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(novelty, novelty_free)

/* `record` is what came of `moves`. */
void novelty_consider(novelty *self, GPtrArray *moves, const result_scenario *record);

/* The moves of a kept episode; or NULL, half of the time, for a fresh start. */
const GPtrArray *novelty_pick(const novelty *self, GRand *dice);

#endif
