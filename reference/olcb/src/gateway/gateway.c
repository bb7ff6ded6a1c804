/* What the gateway hears on each side, and what it says there itself. */
#include "gateway_private.h"

void olcb_gateway_notify(olcb_gateway_side *side, olcb_gateway_notice notice)
{
    const olcb_gateway_config *config = side->gateway->config;
    side->notices[notice]++;
    if (config->notify != NULL) {
        config->notify(config->context, notice, side->index);
    }
}

/* DG TN 2.7.3.1: the proxy rejects a datagram that did not cross, so that it is sent again. */
static void refuse(olcb_gateway_side *side, const olcb_frame *frame, uint16_t error)
{
    if (olcb_frame_mti(frame) != OLCB_MTI_DATAGRAM) {
        return;
    }
    if (side->refusal_count == OLCB_GATEWAY_REFUSALS) {
        side->refusals_lost++;
        return;
    }
    olcb_frame *refusal = &side->refusals[side->refusal_count++];
    olcb_message_start(refusal, OLCB_MTI_DATAGRAM_REJECTED, olcb_frame_destination(frame),
                       olcb_frame_source(frame));
    olcb_frame_append(refusal, 2, error);
}

/* Drops the first `taken` refusals, and those from or to `reset`. */
static void sift_refusals(olcb_gateway_side *side, unsigned taken, olcb_alias reset)
{
    const unsigned count = side->refusal_count;
    side->refusal_count = 0;
    for (unsigned i = taken; i < count; i++) {
        const olcb_frame refusal = side->refusals[i];
        if (olcb_frame_source(&refusal) != reset && olcb_frame_destination(&refusal) != reset) {
            side->refusals[side->refusal_count++] = refusal;
        }
    }
}

/* MN 3.6: a global message crosses, and an addressed one if it is for a proxy. */
static void route(olcb_gateway_side *side, const olcb_frame *frame, bool own)
{
    olcb_gateway_node *from = olcb_gateway_sender(side, olcb_frame_source(frame));
    olcb_gateway_node *to = NULL;
    if (from == own_node(side) && !own) {
        return;
    }
    olcb_gateway_note_interest(side, frame);
    if (olcb_frame_is_addressed(frame)) {
        to = olcb_gateway_behind(side, olcb_frame_destination(frame));
        if (to == NULL) {
            return;
        }
    }
    const uint16_t error = olcb_gateway_hold(other_side(side), frame, from, to);
    if (error != 0) {
        refuse(side, frame, error);
    }
}

/* The link answers for a proxy that exists. One for a node that is known is made now. */
static void on_enquiry(const olcb_gateway_side *side, const olcb_frame *frame)
{
    olcb_gateway_node *node = olcb_gateway_find_id(side, olcb_frame_node_id(frame));
    if (node != NULL && node->home != side->index && node->proxy == NULL) {
        node->need = NEED_NOW;
    }
}

static void on_proxy_frame(olcb_gateway_side *side, const olcb_frame *frame, bool of_own_node)
{
    if (olcb_frame_is(frame, OLCB_CONTROL_AMR)) {
        side->alias_resting = true;
        side->reset_at = side->link->now;
    } else if (of_own_node && !olcb_frame_is_control(frame)) {
        side->introduced = true;
    }
}

static bool hear(void *context, const olcb_frame *frame, bool own)
{
    olcb_gateway_side *side = context;
    const olcb_alias source = olcb_frame_source(frame);
    const olcb_slot *slot = own ? olcb_link_find_alias(side->link, source) : NULL;
    const bool of_own_node = slot != NULL && slot->node_id == own_node(side)->id;
    if (olcb_frame_is(frame, OLCB_CONTROL_AMR)) {
        sift_refusals(side, 0, source);
    }
    if (own && !(of_own_node && side->index == 0)) {
        on_proxy_frame(side, frame, of_own_node);
    } else if (!own && olcb_frame_announced_id(frame) == own_node(side)->id) {
        olcb_gateway_notify(side, OLCB_GATEWAY_DUPLICATE_ID);
    } else {
        olcb_gateway_learn(side, frame);
        if (!olcb_frame_is_control(frame)) {
            route(side, frame, own);
        } else if (olcb_frame_is(frame, OLCB_CONTROL_AME)) {
            on_enquiry(side, frame);
        }
    }
    return false;
}

/* The alias that the gateway's own questions come from. 0 before it may ask any (MN 3.2). */
static olcb_alias own_alias(const olcb_gateway_side *side)
{
    const olcb_node *node = side->gateway->config->node;
    const olcb_slot *slot = side->index == 0 ? node->slot : own_node(side)->proxy;
    const bool initialized = side->index == 0 ? node->initialized : side->introduced;
    return initialized && olcb_slot_is_permitted(slot) ? slot->alias : 0;
}

/* FT TN 2.6.2.3: the segment may have been running before the gateway. A filter must also know
 * which nodes are Simple, or what they consume, and lets all pass until they have had time to say.
 */
static bool pull_survey(olcb_gateway_side *side, olcb_alias alias, olcb_frame *frame)
{
    const uint16_t questions[] = {
        [SURVEY_ALIASES] = OLCB_CONTROL_AME,
        [SURVEY_NODES] =
            side->config->filters_simple ? OLCB_KIND_MESSAGE + OLCB_MTI_VERIFY_NODE_GLOBAL : 0,
        [SURVEY_EVENTS] = side->config->interests != NULL
                              ? OLCB_KIND_MESSAGE + OLCB_MTI_IDENTIFY_EVENTS_GLOBAL
                              : 0};
    while (side->survey < SURVEY_WAITING) {
        const uint16_t question = questions[side->survey++];
        side->surveyed_at = side->link->now;
        if (question != 0) {
            olcb_control_frame(frame, question, alias, 0);
            return true;
        }
    }
    if (side->survey == SURVEY_WAITING &&
        olcb_link_elapsed(side->link, side->surveyed_at, OLCB_TIMEOUT)) {
        side->survey = SURVEY_DONE;
    }
    return false;
}

/* MN TN 2.3.4.2: an AME cannot name an alias, so Verify Node ID asks whose it is. */
static bool pull_question(olcb_gateway_side *side, olcb_alias alias, olcb_frame *frame)
{
    for (olcb_gateway_node *node = own_node(side); node != nodes_end(side); node++) {
        if (node->state == NODE_UNNAMED && node->home == side->index) {
            node->state = NODE_ASKED;
            olcb_message_start(frame, OLCB_MTI_VERIFY_NODE_ADDRESSED, alias, node->alias);
            return true;
        }
    }
    return false;
}

static bool pull(void *context, olcb_frame *frame)
{
    olcb_gateway_side *side = context;
    if (olcb_gateway_continue_message(side, frame)) {
        return true;
    }
    olcb_gateway_tend_proxies(side);
    if (side->refusal_count > 0) {
        *frame = side->refusals[0];
        sift_refusals(side, 1, 0);
        return true;
    }
    const olcb_alias alias = own_alias(side);
    if (alias != 0 && (pull_survey(side, alias, frame) || pull_question(side, alias, frame))) {
        return true;
    }
    return olcb_gateway_start_message(side, frame);
}

static void sent(void *context, const olcb_frame *frame)
{
    (void)frame;
    olcb_gateway_frame_left(context);
}

bool olcb_gateway_init(olcb_gateway *gateway, const olcb_gateway_config *config)
{
    static const olcb_client_calls calls = {hear, pull, sent};
    const olcb_node_id id = config->node->config->id;
    olcb_slot *proxy = config->nodes_size >= 3 ? olcb_link_define(config->sides[1].link, id) : NULL;
    if (proxy == NULL) {
        return false;
    }
    *gateway = (olcb_gateway){.config = config};
    config->nodes[0] = (olcb_gateway_node){.id = id, .proxy = proxy, .state = NODE_GONE};
    for (size_t i = 1; i < config->nodes_size; i++) {
        config->nodes[i] = (olcb_gateway_node){.state = NODE_FREE};
    }
    for (unsigned i = 0; i < OLCB_GATEWAY_SIDES; i++) {
        olcb_gateway_side *side = &gateway->sides[i];
        *side = (olcb_gateway_side){.gateway = gateway,
                                    .config = &config->sides[i],
                                    .link = config->sides[i].link,
                                    .index = (uint8_t)i};
        olcb_clients_add(&side->link->clients, &side->client, &calls, side);
    }
    return true;
}
