/* What full_node.c needs of full_node_protocols.c. */
#ifndef DEVICES_FULL_NODE_PRIVATE_H
#define DEVICES_FULL_NODE_PRIVATE_H

#include <devices/full_node.h>

/* The member's `protocols` start as all zeros. */
void full_node_add_protocols(full_node *device, full_node_member *member);

/* False if the action was dropped. */
bool full_node_protocols_act(full_node_protocols *protocols, const full_node_action *action);

/* Starts an action that had to wait for another. True if it did. */
bool full_node_resume(full_node_protocols *protocols);

#endif
