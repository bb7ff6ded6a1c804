#include "harness/commands/alias/neighbours.h"

static bool are_neighbours(olcb_node_id lower, olcb_node_id id)
{
    return lower != 0 && id - lower <= NEIGHBOUR_DISTANCE;
}

void neighbour_check_add(neighbour_check *check, olcb_node_id id, olcb_alias first_alias)
{
    const olcb_node_id twin = first_alias != 0 ? check->last_with[first_alias] : 0;
    if (first_alias == 0 || are_neighbours(twin, id)) {
        if (check->fault_count < FAULTS_KEPT) {
            check->faults[check->fault_count] = (alias_fault){id, first_alias, twin};
        }
        check->fault_count++;
    }
    check->has_neighbours |= are_neighbours(check->last_id, id);
    check->last_with[first_alias] = id;
    check->last_id = id;
    check->ids++;
}

olcb_alias preferred_alias(olcb_seed *seed)
{
    while (olcb_seed_fold(*seed) == 0) {
        *seed = olcb_seed_step(*seed);
    }
    return olcb_seed_fold(*seed);
}
