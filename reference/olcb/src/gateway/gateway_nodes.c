/* The table of nodes: which side each is on, and under which alias. */
#include "gateway_private.h"

static olcb_gateway_node *find_alias(const olcb_gateway_side *side, olcb_alias alias)
{
    for (olcb_gateway_node *node = own_node(side); node != nodes_end(side); node++) {
        if (node->alias == alias && lives_on(node, side)) {
            return node;
        }
    }
    return NULL;
}

olcb_gateway_node *olcb_gateway_find_id(const olcb_gateway_side *side, olcb_node_id id)
{
    for (olcb_gateway_node *node = own_node(side); node != nodes_end(side); node++) {
        if (node->id == id && id != 0) {
            return node;
        }
    }
    return NULL;
}

void olcb_gateway_forget(olcb_gateway_side *side, olcb_gateway_node *node)
{
    olcb_gateway_drop_node(side, node, false);
    olcb_gateway_drop_node(other_side(side), node, false);
    if (node->proxy != NULL) {
        olcb_link_undefine(other_side(side)->link, node->proxy);
    }
    *node = (olcb_gateway_node){.state = NODE_FREE};
}

/* A free entry, or else that of the node idle longest with nothing under way, or else NULL. */
static olcb_gateway_node *find_room(const olcb_gateway_side *side)
{
    const uint32_t uses = side->gateway->uses;
    olcb_gateway_node *idlest = NULL;
    for (olcb_gateway_node *node = own_node(side) + 1; node != nodes_end(side); node++) {
        if (node->state == NODE_FREE) {
            return node;
        }
        if (node->held == 0 && !node->engaged &&
            (idlest == NULL || uses - node->last_use > uses - idlest->last_use)) {
            idlest = node;
        }
    }
    return idlest;
}

static olcb_gateway_node *add(olcb_gateway_side *side, olcb_alias alias)
{
    olcb_gateway_node *node = find_room(side);
    if (node == NULL || node->state != NODE_FREE) {
        olcb_gateway_side *loser = node != NULL ? &side->gateway->sides[node->home] : side;
        loser->nodes_lost = true;
        olcb_gateway_notify(loser, OLCB_GATEWAY_NODES_FULL);
        if (node == NULL) {
            return NULL;
        }
        olcb_gateway_forget(loser, node);
    }
    *node = (olcb_gateway_node){.alias = alias,
                                .home = side->index,
                                .state = NODE_UNNAMED,
                                .since = side->link->now,
                                .last_use = ++side->gateway->uses};
    return node;
}

/* NULL if the alias is new and the table has no room. */
olcb_gateway_node *olcb_gateway_sender(olcb_gateway_side *side, olcb_alias alias)
{
    olcb_gateway_node *node = find_alias(side, alias);
    return node != NULL ? node : add(side, alias);
}

/* FT 6.2.4: nothing more goes to the alias. The whole messages that came from it still cross. */
static void depart(olcb_gateway_side *side, olcb_gateway_node *node)
{
    if (node->id == 0) {
        olcb_gateway_forget(side, node);
        return;
    }
    olcb_gateway_drop_node(side, node, false);
    olcb_gateway_drop_node(other_side(side), node, true);
    node->alias = 0;
    node->state = NODE_GONE;
}

/* What an alias sent before it was named belongs to a node that has an entry already. */
static void merge(olcb_gateway_side *side, olcb_gateway_node *unnamed, olcb_gateway_node *node)
{
    const olcb_gateway_side *other = other_side(side);
    for (olcb_gateway_frame *held = other->config->queue;
         held != other->config->queue + other->queued; held++) {
        held->from = held->from == unnamed ? node : held->from;
    }
    node->held = (uint16_t)(node->held + unnamed->held);
    *unnamed = (olcb_gateway_node){.state = NODE_FREE};
}

/* The latest word holds: a node may have moved, or an alias changed hands, with no AMR. */
static olcb_gateway_node *name(olcb_gateway_side *side, olcb_alias alias, olcb_node_id id)
{
    olcb_gateway_node *holder = find_alias(side, alias);
    olcb_gateway_node *node = olcb_gateway_find_id(side, id);
    if (holder != NULL && holder != node && holder->id != 0) {
        depart(side, holder);
        holder = NULL;
    }
    if (node != NULL && node->home != side->index) {
        olcb_gateway_forget(other_side(side), node);
        node = NULL;
    }
    if (node == NULL) {
        return holder != NULL ? holder : add(side, alias);
    }
    if (holder != NULL && holder != node) {
        merge(side, holder, node);
    }
    return node;
}

static void on_announcement(olcb_gateway_side *side, const olcb_frame *frame, olcb_node_id id)
{
    olcb_gateway_node *node = name(side, olcb_frame_source(frame), id);
    if (node == NULL) {
        return;
    }
    if (node->id == 0) {
        node->id = id;
        node->need = NEED_IF_SPARE;
    }
    node->alias = olcb_frame_source(frame);
    node->state = NODE_PRESENT;
    if (!olcb_frame_is_control(frame)) { /* MN 4.1.4 */
        node->simple = (olcb_frame_variable(frame) & 1U) != 0;
    }
}

/* FT 6.2.3. Proxies stay while the nodes answer, so the other side notices nothing. */
static void doubt_all(olcb_gateway_side *side)
{
    for (olcb_gateway_node *node = own_node(side) + 1; node != nodes_end(side); node++) {
        if (node->state == NODE_PRESENT && node->home == side->index) {
            node->alias = 0;
            node->state = NODE_DOUBTED;
            node->since = side->link->now;
        }
    }
}

void olcb_gateway_learn(olcb_gateway_side *side, const olcb_frame *frame)
{
    const olcb_node_id id = olcb_frame_announced_id(frame);
    if (id != 0) {
        on_announcement(side, frame, id);
    } else if (olcb_frame_is(frame, OLCB_CONTROL_AME) && frame->length == 0) {
        doubt_all(side);
    } else if (olcb_frame_is(frame, OLCB_CONTROL_AMR)) {
        olcb_gateway_node *node = find_alias(side, olcb_frame_source(frame));
        if (node != NULL) {
            depart(side, node);
        }
    }
}
