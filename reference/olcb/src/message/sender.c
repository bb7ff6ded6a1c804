#include <olcb/sender.h>

/* Values of `enquiries`. */
enum { ASKED_NOBODY, ASKED_SEGMENT, ASKED_NETWORK };

static bool can_carry(uint16_t mti, uint16_t length)
{
    if (mti == OLCB_MTI_STREAM_DATA) {
        return length > 0; /* ST 7.1: it starts with the Destination Stream ID */
    }
    if (!olcb_mti_fits_header(mti)) {
        return mti == OLCB_MTI_DATAGRAM;
    }
    if (mti == OLCB_MTI_EVENT_PAYLOAD_LAST) {
        return length > OLCB_EVENT_ID_BYTES;
    }
    return olcb_mti_is_addressed(mti) || length <= OLCB_FRAME_BYTES;
}

bool olcb_send_to(olcb_sender *sender, olcb_outgoing *outgoing, uint16_t mti, olcb_peer to,
                  const uint8_t *data, uint16_t length)
{
    const bool addressed = olcb_mti_is_addressed(mti);
    if (!addressed) {
        to = (olcb_peer){0};
    } else if (sender->node->alias == 0) {
        to.alias = 0;
    }
    if (outgoing->status == OLCB_SEND_PENDING || !can_carry(mti, length) ||
        (addressed && to.id == 0 && to.alias == 0)) {
        return false;
    }
    *outgoing = (olcb_outgoing){
        .status = OLCB_SEND_PENDING,
        .to = to.id,
        .message = {.mti = mti, .destination = to.alias, .length = length, .data = data}};
    olcb_outgoing **end = &sender->first;
    while (*end != NULL) {
        end = &(*end)->next;
    }
    *end = outgoing;
    olcb_node_message_waits(sender->node, &sender->client, mti);
    return true;
}

bool olcb_send(olcb_sender *sender, olcb_outgoing *outgoing, uint16_t mti, olcb_node_id to,
               const uint8_t *data, uint16_t length)
{
    return olcb_send_to(sender, outgoing, mti, (olcb_peer){.id = to}, data, length);
}

/* A frame of the message that the driver may have no longer counts for it. */
static void withdraw(olcb_sender *sender, const olcb_outgoing *outgoing)
{
    if (sender->current == outgoing || sender->asking == outgoing) {
        sender->current = NULL;
        sender->asking = NULL;
        olcb_link_pull_again(sender->node->link);
    }
}

/* `outgoing->next` stays as it is, so a walk of the list that is under way can go on. */
static void finish(olcb_sender *sender, olcb_outgoing *outgoing, olcb_send_status status)
{
    olcb_outgoing **place = &sender->first;
    while (*place != outgoing) {
        place = &(*place)->next;
    }
    *place = outgoing->next;
    outgoing->status = status;
    outgoing->since = sender->node->link->now;
    withdraw(sender, outgoing);
}

static void fail(olcb_sender *sender, olcb_outgoing *outgoing, uint16_t error)
{
    finish(sender, outgoing, OLCB_SEND_UNREACHABLE);
    outgoing->error = error;
    sender->messages_lost++;
    olcb_link_pull_again(sender->node->link); /* its owner may have been asked already */
}

void olcb_send_cancel(olcb_sender *sender, olcb_outgoing *outgoing)
{
    if (outgoing->status == OLCB_SEND_PENDING) {
        finish(sender, outgoing, OLCB_SEND_IDLE);
    }
}

static bool has_begun(const olcb_outgoing *outgoing)
{
    return outgoing->offset > 0;
}

static bool is_to_bare_alias(const olcb_outgoing *outgoing)
{
    return outgoing->to == 0 && outgoing->message.destination != 0;
}

static void forget_alias(olcb_outgoing *outgoing)
{
    outgoing->message.destination = 0;
    outgoing->enquiries = ASKED_NOBODY;
}

static void on_departure(olcb_sender *sender, olcb_outgoing *outgoing,
                         const olcb_departure *departure)
{
    const olcb_message *message = &outgoing->message;
    const bool cut_off = olcb_departure_cuts_off(departure, message->destination);
    const bool terminated = departure->cause == OLCB_PEER_TERMINATED &&
                            olcb_departure_ends(departure, message->destination, message->mti);
    if (departure->cause == OLCB_NODE_REMOVED || (terminated && has_begun(outgoing)) ||
        ((terminated || cut_off) && is_to_bare_alias(outgoing))) {
        fail(sender, outgoing, departure->error);
    } else if (cut_off) {
        withdraw(sender, outgoing);
        forget_alias(outgoing);
        outgoing->offset = 0;
    }
}

static void peer_gone(void *context, const olcb_departure *departure)
{
    olcb_sender *sender = context;
    for (olcb_outgoing *outgoing = sender->first; outgoing != NULL; outgoing = outgoing->next) {
        on_departure(sender, outgoing, departure);
    }
}

/* Until a message for a Node ID has begun, it follows what the bus says of that node's alias. */
static bool hear(void *context, const olcb_frame *frame, bool own)
{
    olcb_sender *sender = context;
    const bool voids_aliases = olcb_frame_is(frame, OLCB_CONTROL_AME) && frame->length == 0;
    (void)own;
    for (olcb_outgoing *outgoing = sender->first; outgoing != NULL; outgoing = outgoing->next) {
        if (outgoing->to == 0 || has_begun(outgoing)) {
            continue;
        }
        if (olcb_frame_announced_id(frame) == outgoing->to) {
            outgoing->message.destination = olcb_frame_source(frame);
        } else if (voids_aliases && outgoing->message.destination != 0) { /* FT 6.2.3 */
            forget_alias(outgoing);
        }
    }
    return false;
}

olcb_alias olcb_sender_alias_of(const olcb_sender *sender, olcb_node_id node_id)
{
    const olcb_slot *local = olcb_link_find_node(sender->node->link, node_id);
    if (local != NULL) {
        return olcb_slot_is_permitted(local) ? local->alias : 0;
    }
    return sender->cache != NULL ? olcb_cache_alias(sender->cache, node_id) : 0;
}

static bool lacks_alias(const olcb_outgoing *outgoing)
{
    return outgoing->to != 0 && outgoing->message.destination == 0;
}

/* Takes the next step towards the message's alias. True if that is to send `frame`. */
static bool search(olcb_sender *sender, olcb_outgoing *outgoing, olcb_frame *frame)
{
    olcb_node *node = sender->node;
    outgoing->message.destination = olcb_sender_alias_of(sender, outgoing->to);
    if (!lacks_alias(outgoing)) {
        return false;
    }
    switch (outgoing->enquiries) {
    case ASKED_NOBODY: /* FT 6.2.3 */
        olcb_control_frame(frame, OLCB_CONTROL_AME, node->alias, outgoing->to);
        return !node->clients.mid_message;
    case ASKED_SEGMENT: /* MN 3.4.2 */
        olcb_message_start(frame, OLCB_MTI_VERIFY_NODE_GLOBAL, node->alias, 0);
        olcb_frame_append(frame, OLCB_NODE_ID_BYTES, outgoing->to);
        return olcb_link_elapsed(node->link, outgoing->since, OLCB_REPLY_TIME) &&
               olcb_node_may_start(node, OLCB_MTI_VERIFY_NODE_GLOBAL);
    default:
        if (olcb_link_elapsed(node->link, outgoing->since, OLCB_TIMEOUT)) {
            fail(sender, outgoing, OLCB_ERROR_NOT_FOUND);
        }
        return false;
    }
}

/* Messages to one node leave in order, and so do global ones. */
static bool may_begin(const olcb_sender *sender, const olcb_outgoing *outgoing)
{
    if (has_begun(outgoing) || lacks_alias(outgoing) ||
        !olcb_node_may_start(sender->node, outgoing->message.mti)) {
        return false;
    }
    for (const olcb_outgoing *earlier = sender->first; earlier != outgoing;
         earlier = earlier->next) {
        if (!lacks_alias(earlier) &&
            earlier->message.destination == outgoing->message.destination) {
            return false;
        }
    }
    return true;
}

static bool outranks(const olcb_outgoing *outgoing, const olcb_outgoing *other)
{
    return olcb_mti_outranks(outgoing->message.mti, other->message.mti);
}

/* Of the messages that have begun, the one that has interrupted the others. NULL if none has. */
static olcb_outgoing *innermost(const olcb_sender *sender)
{
    olcb_outgoing *found = NULL;
    for (olcb_outgoing *outgoing = sender->first; outgoing != NULL; outgoing = outgoing->next) {
        if (has_begun(outgoing) && (found == NULL || outranks(outgoing, found))) {
            found = outgoing;
        }
    }
    return found;
}

/* A message that has begun takes turns with those that outrank it. Otherwise the oldest goes,
 * unless the link has taken a frame back for one that outranks it. */
static olcb_outgoing *choose_message(const olcb_sender *sender)
{
    olcb_outgoing *chosen = innermost(sender);
    const bool cuts_in = sender->client.cuts_in;
    if (chosen != NULL && sender->interrupted && !cuts_in) {
        return chosen;
    }
    for (olcb_outgoing *outgoing = sender->first; outgoing != NULL; outgoing = outgoing->next) {
        const bool better =
            chosen == NULL || ((has_begun(chosen) || cuts_in) && outranks(outgoing, chosen));
        if (better && may_begin(sender, outgoing)) {
            chosen = outgoing;
        }
    }
    return chosen;
}

static olcb_offer offer(void *context, olcb_frame *frame)
{
    olcb_sender *sender = context;
    sender->current = NULL;
    sender->asking = NULL;
    for (olcb_outgoing *outgoing = sender->first; outgoing != NULL; outgoing = outgoing->next) {
        if (lacks_alias(outgoing) && search(sender, outgoing, frame)) {
            sender->asking = outgoing;
            return OLCB_OFFER_IN_TURN;
        }
    }
    olcb_outgoing *chosen = choose_message(sender);
    if (chosen == NULL) {
        return OLCB_OFFER_NONE;
    }
    sender->current = chosen;
    chosen->message.source = sender->node->alias;
    sender->offered = olcb_fragment(frame, &chosen->message, chosen->offset);
    return OLCB_OFFER_IN_TURN;
}

static void sent(void *context, const olcb_frame *frame)
{
    olcb_sender *sender = context;
    olcb_outgoing *current = sender->current;
    if (sender->asking != NULL) {
        sender->asking->enquiries++;
        sender->asking->since = sender->node->link->now;
    } else if (current != NULL) {
        /* The bus may have said something else of the alias while the driver had the frame. */
        current->message.destination = olcb_frame_destination(frame);
        current->offset = sender->offered;
        sender->interrupted = current->offset == current->message.length;
        if (current->offset == current->message.length) {
            finish(sender, current, OLCB_SEND_DONE);
        }
    }
}

void olcb_sender_init(olcb_sender *sender, olcb_node *node, const olcb_cache *cache)
{
    static const olcb_handlers handlers = {hear, offer, sent, peer_gone};
    *sender = (olcb_sender){.node = node, .cache = cache};
    olcb_clients_attach(&node->clients, &sender->client, &handlers, sender);
}
