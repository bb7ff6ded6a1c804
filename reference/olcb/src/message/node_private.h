/* What node.c needs of node_queue.c. */
#ifndef OLCB_NODE_PRIVATE_H
#define OLCB_NODE_PRIVATE_H

#include <olcb/node.h>

void olcb_node_notify(const olcb_node *node, olcb_notice notice);

/* True if the message may come between the frames of all that are unfinished on the link. */
bool olcb_node_may_interrupt(const olcb_node *node, uint16_t mti);

olcb_offer olcb_queue_offer(const olcb_node *node, olcb_frame *frame);
void olcb_queue_sent(olcb_node *node, const olcb_frame *frame);

/* Drops the messages that can no longer be delivered. */
void olcb_queue_forget(olcb_node *node, const olcb_departure *departure);

#endif
