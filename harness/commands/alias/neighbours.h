/* FT 6.3 over a product's Node IDs: no first alias is zero, and those of neighbours differ. */
#ifndef HARNESS_COMMANDS_ALIAS_NEIGHBOURS_H
#define HARNESS_COMMANDS_ALIAS_NEIGHBOURS_H

#include <olcb/alias.h>

enum { NEIGHBOUR_DISTANCE = 255, FAULTS_KEPT = 20 };

typedef struct {
    olcb_node_id id;
    olcb_alias alias;
    olcb_node_id neighbour; /* the nearest lower ID with that alias; 0 if the alias is zero */
} alias_fault;

/* Starts as all zeros. */
typedef struct {
    uint64_t ids;
    bool has_neighbours;
    uint64_t fault_count;
    alias_fault faults[FAULTS_KEPT]; /* the first ones */
    olcb_node_id last_id;
    olcb_node_id last_with[OLCB_ALIAS_MASK + 1];
} neighbour_check;

/* IDs are not zero, and come in rising order. */
void neighbour_check_add(neighbour_check *check, olcb_node_id id, olcb_alias first_alias);

/* Steps `seed` on until it folds to an alias, and returns that. */
olcb_alias preferred_alias(olcb_seed *seed);

#endif
