/* A lockstep program as a board on a simulated bus: its frames queue and take their time. */
#ifndef HARNESS_SIM_MODEL_LOCKSTEP_NODE_H
#define HARNESS_SIM_MODEL_LOCKSTEP_NODE_H

#include "harness/sim/bus.h"

typedef struct lockstep_node lockstep_node;

/* It powers up at once, and adds what it offers to the set `features`. If it later ends or breaks
 * the protocol, it says so on stderr and is a board that has hung. Free it before its bus. */
lockstep_node *lockstep_node_new(sim_bus *bus, const char *command, GHashTable *features,
                                 GError **error);
void lockstep_node_free(lockstep_node *node);

void lockstep_node_extend(lockstep_node *node, const char *line);

#endif
