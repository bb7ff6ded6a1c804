/* The reference gateway: a node of its own, two links, and olcb/gateway.h between them. It has no
 * input or output. Drive both `links` as olcb/gateway.h says, whose contract holds here too. It
 * keeps the storage that its config names, and must stay where it is once started. */
#ifndef DEVICES_GATEWAY_H
#define DEVICES_GATEWAY_H

#include <olcb/gateway.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { GATEWAY_NODE_QUEUE = 256 };

typedef struct {
    olcb_node_id id;
    olcb_time tick; /* as for olcb_link_init() */
    olcb_slot *slots[OLCB_GATEWAY_SIDES];
    size_t slot_count;          /* on each side: one for the gateway's node, and its proxies */
    olcb_gateway_config tables; /* all but its `node`, and the `link` of each side */
} reference_gateway_config;

typedef struct {
    olcb_link links[OLCB_GATEWAY_SIDES];
    olcb_node node;
    olcb_node_config node_config;
    olcb_frame node_queue[GATEWAY_NODE_QUEUE];
    olcb_gateway gateway;
    olcb_gateway_config config;
} reference_gateway;

/* Powers it up, or cycles its power. False if its tables are too small for olcb_gateway_init(). */
bool reference_gateway_start(reference_gateway *device, const reference_gateway_config *config);

#ifdef __cplusplus
}
#endif

#endif
