/* MN 3.4 and 3.5, for one node: what it makes of the frames that it hears, and what it says. */
#include "../link/link_private.h"
#include "node_private.h"

/* Values of `pulled`. */
enum {
    OFFERED_QUEUED_FRAME,
    OFFERED_DUPLICATE_EVENT,
    OFFERED_CLIENT_FRAME,
    OFFERED_INITIALIZATION,
    OFFERED_VERIFICATION
};

/* Bits of `duplicates`. One in a message is reported once (MN 3.5.4), and the node carries on.
 * One in an AMD is reported even after that, and then the node falls silent (FT 6.2.6). */
enum { DUPLICATE_IN_MESSAGE = 1, DUPLICATE_IN_AMD = 2 };

void olcb_node_notify(const olcb_node *node, olcb_notice notice)
{
    if (node->config->notify != NULL) {
        node->config->notify(node->config->context, notice);
    }
}

/* The node has its slot's alias from the AMD to the AMR, and starts Uninitialized (MN 3.2). */
static void set_alias(olcb_node *node, olcb_alias alias)
{
    if (alias == node->alias) {
        return;
    }
    node->alias = alias;
    node->initialized = false;
    node->duplicates = 0;
    node->verifies_owed = 0;
    olcb_clients_abandon(&node->clients);
    olcb_node_notify(node, OLCB_NOTICE_ALIAS_CHANGED);
}

/* MN 3.4.2: replies may be combined, so a count that is full loses none. */
static void owe_verification(olcb_node *node)
{
    if (node->verifies_owed < UINT8_MAX) {
        node->verifies_owed++;
    }
    olcb_link_message_waits(node->link, OLCB_MTI_VERIFIED_NODE);
}

/* FT 6.2.6, MN 3.5.4: another node announces this one's Node ID. */
static void check_for_duplicate(olcb_node *node, const olcb_frame *frame)
{
    if (olcb_frame_announced_id(frame) == node->config->id) {
        node->duplicates |= olcb_frame_is_control(frame) ? DUPLICATE_IN_AMD : DUPLICATE_IN_MESSAGE;
        olcb_node_notify(node, OLCB_NOTICE_DUPLICATE_ID);
    }
}

static void end_interactions(olcb_node *node, const olcb_departure *departure)
{
    olcb_queue_forget(node, departure); /* first, so that the clients find room */
    olcb_clients_peer_gone(&node->clients, departure);
    olcb_queue_forget(node, departure); /* they may have posted from or to the alias that went */
    if (departure->cause == OLCB_PEER_TERMINATED) {
        olcb_link_pull_again(node->link); /* the driver may have a frame of that interaction */
    }
}

static void check_for_departure(olcb_node *node, const olcb_frame *frame)
{
    olcb_departure departure;
    if (node->alias != 0 && olcb_node_departure(node, frame, &departure)) {
        end_interactions(node, &departure);
    }
}

/* A control frame or a global message. */
static void on_unaddressed(olcb_node *node, const olcb_frame *frame, bool own)
{
    if (olcb_frame_mti(frame) == OLCB_MTI_VERIFY_NODE_GLOBAL && /* MN 3.4.2 */
        (frame->length == 0 || olcb_frame_carries(frame, node->config->id))) {
        owe_verification(node);
    }
    olcb_clients_hear(&node->clients, frame, own);
    check_for_departure(node, frame);
}

static void on_addressed(olcb_node *node, const olcb_frame *frame, bool own)
{
    const bool known = olcb_clients_hear(&node->clients, frame, own);
    const uint16_t mti = olcb_frame_mti(frame);
    const olcb_alias source = olcb_frame_source(frame);
    /* MN 7.3.4: a message of several frames is answered once, at its first. */
    if (!olcb_part_starts(olcb_fragment_part(frame))) {
        return;
    }
    switch (mti) {
    case OLCB_MTI_VERIFY_NODE_ADDRESSED: /* MN 3.4.2 */
        owe_verification(node);
        break;
    case OLCB_MTI_PROTOCOL_SUPPORT_INQUIRY: /* MN 3.4.3 */
        olcb_node_reply(node, OLCB_MTI_PROTOCOL_SUPPORT_REPLY, source,
                        (uint64_t)node->protocols << 24, OLCB_ADDRESSED_BYTES);
        break;
    case OLCB_MTI_TERMINATE_DUE_TO_ERROR: /* MN 3.5.3 */
        check_for_departure(node, frame);
        break;
    case OLCB_MTI_PROTOCOL_SUPPORT_REPLY:
    case OLCB_MTI_OPTIONAL_INTERACTION_REJECTED:
        break;
    default: /* MN 3.5.1 */
        if (!known && !node->removed) {
            olcb_node_reject(node, source, OLCB_ERROR_UNKNOWN_MTI, mti);
        }
    }
}

static bool is_for(const olcb_node *node, const olcb_frame *frame)
{
    return node->alias != 0 && olcb_frame_destination(frame) == node->alias &&
           olcb_slot_is_permitted(node->slot);
}

static bool hear(void *context, const olcb_frame *frame, bool own)
{
    olcb_node *node = context;
    if (!own) {
        check_for_duplicate(node, frame);
    }
    if (node->alias != 0 && !olcb_frame_is_addressed(frame)) {
        on_unaddressed(node, frame, own);
    } else if (is_for(node, frame)) {
        on_addressed(node, frame, own);
    }
    /* Only the link's own AMD or AMR moves the slot into the Permitted state or out of it. */
    if (own && !node->removed) {
        set_alias(node, node->slot->state == OLCB_SLOT_PERMITTED ? node->slot->alias : 0);
    }
    return true;
}

bool olcb_node_may_interrupt(const olcb_node *node, uint16_t mti)
{
    return olcb_clients_may_start(&node->clients, mti) &&
           olcb_clients_may_start(&node->link->clients, mti);
}

bool olcb_node_may_start(const olcb_node *node, uint16_t mti)
{
    return node->initialized && olcb_node_may_interrupt(node, mti);
}

void olcb_node_message_waits(olcb_node *node, olcb_client *client, uint16_t mti)
{
    if (olcb_link_message_waits(node->link, mti)) {
        client->cuts_in = true;
    }
}

/* MN 3.3.1, MN 3.3.3, MN 4.1.4: each of the two has a variant for a Simple node. */
static void announce(const olcb_node *node, olcb_frame *frame, uint16_t mti, uint16_t simple_mti)
{
    const bool simple = (node->protocols & OLCB_PROTOCOL_SIMPLE) != 0;
    olcb_message_start(frame, simple ? simple_mti : mti, node->alias, 0);
    olcb_frame_append(frame, OLCB_NODE_ID_BYTES, node->config->id);
}

static olcb_offer offer_own(olcb_node *node, olcb_frame *frame)
{
    /* MN 3.4.1. Other nodes drop half messages when they hear it, so it interrupts none. */
    if (!node->initialized && !node->clients.mid_message) {
        node->pulled = OFFERED_INITIALIZATION;
        announce(node, frame, OLCB_MTI_INITIALIZATION_COMPLETE,
                 OLCB_MTI_INITIALIZATION_COMPLETE_SIMPLE);
        return OLCB_OFFER_URGENT;
    }
    const bool duplicate_unreported = (node->duplicates & ~node->duplicates_reported) != 0;
    if (duplicate_unreported && olcb_node_may_interrupt(node, OLCB_MTI_EVENT_REPORT)) {
        node->pulled = OFFERED_DUPLICATE_EVENT;
        olcb_message_start(frame, OLCB_MTI_EVENT_REPORT, node->alias, 0);
        olcb_frame_append(frame, OLCB_EVENT_ID_BYTES, OLCB_EVENT_DUPLICATE_NODE_ID);
        return OLCB_OFFER_URGENT;
    }
    /* Verifications are only counted, but rejections would fill the queue, so those go first. */
    const olcb_offer queued = olcb_queue_offer(node, frame);
    const bool rejects = queued == OLCB_OFFER_URGENT &&
                         olcb_frame_mti(frame) == OLCB_MTI_OPTIONAL_INTERACTION_REJECTED;
    if (node->verifies_owed > 0 && !rejects &&
        olcb_node_may_interrupt(node, OLCB_MTI_VERIFIED_NODE)) {
        node->pulled = OFFERED_VERIFICATION;
        announce(node, frame, OLCB_MTI_VERIFIED_NODE, OLCB_MTI_VERIFIED_NODE_SIMPLE);
        return OLCB_OFFER_URGENT;
    }
    node->pulled = OFFERED_QUEUED_FRAME;
    return queued;
}

/* The node's own frame goes before its clients', unless theirs is the more urgent. */
static olcb_offer offer(void *context, olcb_frame *frame)
{
    olcb_node *node = context;
    if (!olcb_slot_is_permitted(node->slot)) {
        return OLCB_OFFER_NONE;
    }
    olcb_frame their_frame;
    olcb_offer theirs = OLCB_OFFER_NONE;
    if (node->initialized || node->clients.mid_message) {
        node->clients.queue_waits = node->queued > 0;
        theirs = olcb_link_ask(node->link, &node->clients, &their_frame);
    }
    const olcb_offer own = offer_own(node, frame);
    const bool both_urgent = theirs == OLCB_OFFER_URGENT && own == OLCB_OFFER_URGENT;
    if (both_urgent ? olcb_mti_outranks(olcb_frame_mti(&their_frame), olcb_frame_mti(frame))
                    : theirs > own) {
        node->pulled = OFFERED_CLIENT_FRAME;
        *frame = their_frame;
        return theirs;
    }
    return own;
}

static void sent(void *context, const olcb_frame *frame)
{
    olcb_node *node = context;
    switch (node->pulled) {
    case OFFERED_INITIALIZATION:
        node->initialized = true;
        break;
    case OFFERED_DUPLICATE_EVENT:
        node->duplicates_reported = DUPLICATE_IN_MESSAGE;
        if ((node->duplicates & DUPLICATE_IN_AMD) != 0) {
            olcb_link_silence(node->link, node->slot);
        }
        break;
    case OFFERED_VERIFICATION:
        node->verifies_owed--;
        break;
    case OFFERED_QUEUED_FRAME:
        olcb_queue_sent(node, frame);
        break;
    default:
        olcb_clients_take(&node->clients, frame);
        olcb_clients_sent(&node->clients, frame);
    }
    /* MN 3.5.3: the node that terminates leaves the interaction too. It hears one to itself. */
    if (olcb_frame_mti(frame) == OLCB_MTI_TERMINATE_DUE_TO_ERROR && !is_for(node, frame)) {
        check_for_departure(node, frame);
    }
}

static void on_removal(void *context, const olcb_departure *removal)
{
    olcb_node *node = context;
    if (removal->peer.id == node->config->id) {
        node->removed = true;
        olcb_clients_remove(&node->link->clients, &node->client);
        set_alias(node, 0);
        end_interactions(node, removal);
        while (node->clients.first != NULL) {
            olcb_clients_remove(&node->clients, node->clients.first);
        }
    }
}

bool olcb_node_init(olcb_node *node, olcb_link *link, const olcb_node_config *config)
{
    static const olcb_handlers handlers = {hear, offer, sent, on_removal};
    if (olcb_clients_contain(&link->clients, &node->client)) {
        return false;
    }
    *node = (olcb_node){.config = config,
                        .link = link,
                        .slot = olcb_link_define(link, config->id),
                        .protocols = config->protocols};
    if (node->slot == NULL) {
        return false;
    }
    olcb_clients_attach(&link->clients, &node->client, &handlers, node);
    return true;
}

void olcb_node_remove(olcb_node *node)
{
    if (node->slot != NULL && !node->removed) {
        olcb_link_undefine(node->link, node->slot);
    }
}
