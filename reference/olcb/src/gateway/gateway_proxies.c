/* Which nodes have an alias on the other side (FT TN 2.6.2.4, FT TN 3). The link reserves, defends
 * and replaces those aliases, and answers AME for them. */
#include "gateway_private.h"

#define ALIAS_REST UINT32_C(100000) /* FT 6.2.4 */

olcb_gateway_node *olcb_gateway_behind(const olcb_gateway_side *side, olcb_alias proxy)
{
    const olcb_slot *slot = olcb_link_find_alias(side->link, proxy);
    if (slot == NULL || !olcb_slot_is_permitted(slot)) {
        return NULL;
    }
    olcb_gateway_node *node = olcb_gateway_find_id(side, slot->node_id);
    return node != NULL && node->proxy == slot ? node : NULL;
}

/* While an alias is on its way back to the pool, a frame for its last node could reach the next. */
static bool pool_is_settled(olcb_gateway_side *side)
{
    for (const olcb_slot *slot = side->link->slots; slot != side->link->slots_end; slot++) {
        if (slot->leaving) {
            return false;
        }
    }
    side->alias_resting =
        side->alias_resting && !olcb_link_elapsed(side->link, side->reset_at, ALIAS_REST);
    return !side->alias_resting;
}

static bool can_yield(const olcb_gateway_node *node)
{
    return node->proxy != NULL && !node->engaged && !(node->proxy_unused && node->held > 0);
}

static void make_room(olcb_gateway_side *side)
{
    const uint32_t uses = side->gateway->uses;
    olcb_gateway_node *idlest = NULL;
    for (olcb_gateway_node *node = own_node(side) + 1; node != nodes_end(side); node++) {
        if (node->home != side->index && can_yield(node) &&
            (idlest == NULL || uses - node->last_use > uses - idlest->last_use)) {
            idlest = node;
        }
    }
    if (idlest != NULL) {
        olcb_link_undefine(side->link, idlest->proxy);
        idlest->proxy = NULL;
        olcb_gateway_notify(side, OLCB_GATEWAY_POOL_FULL);
    }
}

static void define_proxy(olcb_gateway_side *side, olcb_gateway_node *node, unsigned need)
{
    if (!pool_is_settled(side)) {
        return;
    }
    node->proxy = olcb_link_define(side->link, node->id);
    if (node->proxy != NULL) {
        node->need = NEED_NONE;
        node->proxy_unused = true;
        node->last_use = ++side->gateway->uses;
        olcb_link_pull_again(side->link);
    } else if (need == NEED_NOW) {
        make_room(side);
    } else {
        node->need = NEED_NONE;
    }
}

/* The alias to send the node's messages from, or 0 while it is being got. */
olcb_alias olcb_gateway_claim_proxy(olcb_gateway_side *side, olcb_gateway_node *node)
{
    if (node->proxy == NULL && node->id != 0) {
        define_proxy(side, node, NEED_NOW);
    }
    return node->proxy != NULL && olcb_slot_is_permitted(node->proxy) ? node->proxy->alias : 0;
}

static bool has_left(olcb_gateway_side *side, const olcb_gateway_node *node)
{
    if (node->state == NODE_PRESENT || node == own_node(side)) {
        return false;
    }
    return node->state == NODE_GONE ? node->held == 0
                                    : olcb_link_elapsed(side->link, node->since, OLCB_TIMEOUT);
}

void olcb_gateway_tend_proxies(olcb_gateway_side *side)
{
    olcb_gateway_side *home = other_side(side);
    for (olcb_gateway_node *node = own_node(side); node != nodes_end(side); node++) {
        if (!lives_on(node, home)) {
            continue;
        }
        node->engaged =
            node->engaged && !olcb_link_elapsed(side->link, node->engaged_at, OLCB_REPLY_TIME);
        if (has_left(side, node)) {
            olcb_gateway_forget(home, node);
        } else if (node->need != NEED_NONE) {
            define_proxy(side, node, node->need);
        }
    }
}
