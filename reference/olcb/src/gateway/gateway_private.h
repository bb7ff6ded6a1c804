#ifndef OLCB_GATEWAY_PRIVATE_H
#define OLCB_GATEWAY_PRIVATE_H

#include <olcb/gateway.h>

/* olcb_gateway_node.state */
enum {
    NODE_FREE,
    NODE_UNNAMED, /* only its alias is known */
    NODE_ASKED,   /* and it has been asked for its ID */
    NODE_PRESENT,
    NODE_DOUBTED, /* a global AME has cleared its alias, and its AMD is awaited */
    NODE_GONE     /* it has reset its alias; what it sent before is still to cross */
};

/* olcb_gateway_node.need: how badly it needs a proxy. */
enum { NEED_NONE, NEED_IF_SPARE, NEED_NOW };

/* olcb_gateway_side.survey: what is asked next. */
enum { SURVEY_ALIASES, SURVEY_NODES, SURVEY_EVENTS, SURVEY_WAITING, SURVEY_DONE };

static inline olcb_gateway_side *other_side(const olcb_gateway_side *side)
{
    return &side->gateway->sides[1 - side->index];
}

/* The gateway's own node is the first of the table, for good. */
static inline olcb_gateway_node *own_node(const olcb_gateway_side *side)
{
    return side->gateway->config->nodes;
}

static inline olcb_gateway_node *nodes_end(const olcb_gateway_side *side)
{
    return own_node(side) + side->gateway->config->nodes_size;
}

static inline bool lives_on(const olcb_gateway_node *node, const olcb_gateway_side *side)
{
    return node->state != NODE_FREE && node->home == side->index;
}

void olcb_gateway_notify(olcb_gateway_side *side, olcb_gateway_notice notice);

/* gateway_nodes.c. `side` is the node's home. */
void olcb_gateway_learn(olcb_gateway_side *side, const olcb_frame *frame);
olcb_gateway_node *olcb_gateway_sender(olcb_gateway_side *side, olcb_alias alias);
olcb_gateway_node *olcb_gateway_find_id(const olcb_gateway_side *side, olcb_node_id id);
void olcb_gateway_forget(olcb_gateway_side *side, olcb_gateway_node *node);

/* gateway_proxies.c. `side` is where the proxy is. The last two are for its `pull`. */
olcb_gateway_node *olcb_gateway_behind(const olcb_gateway_side *side, olcb_alias proxy);
olcb_alias olcb_gateway_claim_proxy(olcb_gateway_side *side, olcb_gateway_node *node);
void olcb_gateway_tend_proxies(olcb_gateway_side *side);

/* gateway_queue.c. `side` is where the frames go. Holding returns an olcb_error for the sender if
 * a message of its is lost, and else 0. */
uint16_t olcb_gateway_hold(olcb_gateway_side *side, const olcb_frame *frame,
                           olcb_gateway_node *from, olcb_gateway_node *to);
bool olcb_gateway_start_message(olcb_gateway_side *side, olcb_frame *frame);
bool olcb_gateway_continue_message(olcb_gateway_side *side, olcb_frame *frame);
void olcb_gateway_frame_left(olcb_gateway_side *side);
void olcb_gateway_drop_node(olcb_gateway_side *side, const olcb_gateway_node *node,
                            bool keep_complete);

/* gateway_filter.c. `first` is a message's first frame. */
void olcb_gateway_note_interest(olcb_gateway_side *side, const olcb_frame *frame);
bool olcb_gateway_wants(const olcb_gateway_side *side, const olcb_frame *first);

#endif
