/* The least node: Frame Transfer and Message Network. Drive its `link` as olcb/link.h says, whose
 * contract holds here too. It must stay where it is once started. */
#ifndef DEVICES_TINY_NODE_H
#define DEVICES_TINY_NODE_H

#include <olcb/node.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { TINY_NODE_QUEUE = 6 };

typedef struct {
    olcb_link link;
    olcb_slot slot;
    olcb_node_config config;
    olcb_node node;
    olcb_frame queue[TINY_NODE_QUEUE];
} tiny_node;

/* Powers it up. `tick` is as for olcb_link_init(). */
void tiny_node_start(tiny_node *device, olcb_node_id id, olcb_time tick);

#ifdef __cplusplus
}
#endif

#endif
