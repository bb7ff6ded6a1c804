/* A random stretch of traffic, as steps of the scenario language. */
#ifndef HARNESS_COMMANDS_EXPLORE_EPISODE_H
#define HARNESS_COMMANDS_EXPLORE_EPISODE_H

#include "harness/link/link.h"

typedef struct {
    bool can_reset; /* episodes may then start at power-up, and silence the node */
    bus_link *link; /* says which actions and bus faults there are */
} episode_limits;

/* Each move is one step, as text. No move writes to a node, teaches it or moves a train. With
 * a `parent`, the episode starts as that one did and goes on from there. */
GPtrArray *episode_generate(GRand *random, episode_limits limits, const GPtrArray *parent);

/* False if a move names a value that no earlier move has set. */
bool episode_makes_sense(const GPtrArray *moves);

/* A whole scenario file. `requirement` may be NULL. The caller frees it. */
char *episode_to_yaml(const GPtrArray *moves, episode_limits limits, const char *id,
                      const char *title, const char *requirement);

#endif
