/* Names the device in a result, from its Simple Node Information. */
#ifndef HARNESS_PROTOCOLS_NODE_INFO_IDENTITY_H
#define HARNESS_PROTOCOLS_NODE_INFO_IDENTITY_H

#include "reports/result.h"

/* The labels of the strings that a user sets. It ends with NULL. */
extern const char *const node_info_user_labels[];

void node_info_identify(GBytes *reply, run_result *result);

/* The user's name for the node, and its maker and model. NULL if the reply has none of them. */
char *node_info_short_name(GBytes *reply);

#endif
