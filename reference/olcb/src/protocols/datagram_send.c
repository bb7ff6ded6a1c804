#include <olcb/datagram.h>

/* Values of `step`. An orphan was sent whole, but an alias has gone since, so no answer can be told
 * for its own. */
enum { QUEUED, SENDING, ORPHANED, ANSWERED };

bool olcb_datagram_send_to(olcb_datagram_sender *datagrams, olcb_datagram *datagram, olcb_peer to,
                           const uint8_t *data, size_t length)
{
    olcb_node *node = datagrams->sender->node;
    if (node->alias == 0) { /* it would miss an AMR for the peer's alias */
        to.alias = 0;
    }
    if (datagram->status == OLCB_DATAGRAM_PENDING || (to.id == 0 && to.alias == 0) ||
        length > OLCB_DATAGRAM_BYTES) {
        return false;
    }
    *datagram = (olcb_datagram){.status = OLCB_DATAGRAM_PENDING,
                                .to = to.id,
                                .to_alias = to.alias,
                                .data = data,
                                .length = (uint16_t)length};
    olcb_datagram **end = &datagrams->first;
    while (*end != NULL) {
        end = &(*end)->next;
    }
    *end = datagram;
    olcb_link_message_waits(node->link, OLCB_MTI_DATAGRAM);
    return true;
}

bool olcb_datagram_send(olcb_datagram_sender *datagrams, olcb_datagram *datagram, olcb_node_id to,
                        const uint8_t *data, size_t length)
{
    return olcb_datagram_send_to(datagrams, datagram, (olcb_peer){.id = to}, data, length);
}

/* The error code of a rejection, which DG 4.3 lets be missing. It must not read as acceptance. */
static uint16_t as_failure(uint16_t error)
{
    return error == 0 || (error & OLCB_DATAGRAM_ACCEPT) != 0 ? OLCB_ERROR_PERMANENT : error;
}

/* OLCB_DATAGRAM_ACCEPT with the flags, an olcb_error, or 0 if the frame is no answer. */
static uint16_t answer_in(const olcb_frame *frame)
{
    const olcb_message message = olcb_fragment_content(frame);
    if (!olcb_part_starts(olcb_fragment_part(frame))) {
        return 0;
    }
    if (message.mti == OLCB_MTI_DATAGRAM_RECEIVED_OK) {
        return (uint16_t)(OLCB_DATAGRAM_ACCEPT | (message.length > 0 ? message.data[0] : 0U));
    }
    if (message.mti == OLCB_MTI_DATAGRAM_REJECTED) {
        return as_failure(olcb_message_error(&message));
    }
    const uint16_t refusal = olcb_frame_refusal(frame, OLCB_MTI_DATAGRAM);
    return refusal != 0 ? as_failure(refusal) : 0;
}

/* DG TN 2.7.3.1: a rejection may come before the last frame has left. */
static bool awaits_answer_from(const olcb_datagram *datagram, olcb_alias peer)
{
    const olcb_outgoing *outgoing = &datagram->outgoing;
    return datagram->step == SENDING && outgoing->message.destination == peer &&
           (outgoing->status == OLCB_SEND_DONE || outgoing->offset > 0);
}

static void note_answer(const olcb_datagram_sender *datagrams, olcb_datagram *datagram,
                        uint16_t answer)
{
    datagram->step = ANSWERED;
    datagram->answer = answer;
    datagram->rejected_at = datagrams->sender->node->link->now;
}

static bool hear(void *context, const olcb_frame *frame, bool own)
{
    olcb_datagram_sender *datagrams = context;
    const uint16_t mti = olcb_frame_mti(frame);
    (void)own;
    for (olcb_datagram *datagram = datagrams->first; datagram != NULL; datagram = datagram->next) {
        if (awaits_answer_from(datagram, olcb_frame_source(frame)) && answer_in(frame) != 0) {
            note_answer(datagrams, datagram, answer_in(frame));
        }
    }
    return mti == OLCB_MTI_DATAGRAM_RECEIVED_OK || mti == OLCB_MTI_DATAGRAM_REJECTED;
}

/* `datagram->next` stays as it is, so a walk of the list that is under way can go on. */
static void conclude(olcb_datagram_sender *datagrams, olcb_datagram *datagram, uint16_t answer)
{
    olcb_datagram **place = &datagrams->first;
    while (*place != datagram) {
        place = &(*place)->next;
    }
    *place = datagram->next;
    datagram->answer = (uint16_t)(answer & ~OLCB_DATAGRAM_ACCEPT);
    if ((answer & OLCB_DATAGRAM_ACCEPT) != 0) {
        datagram->status = OLCB_DATAGRAM_ACCEPTED;
    } else {
        datagram->status = OLCB_DATAGRAM_FAILED;
        datagrams->failed++;
    }
    olcb_link_pull_again(datagrams->sender->node->link); /* its owner may have been asked already */
}

/* DG 6.2: only a temporary error allows the same datagram again. */
static bool may_resend(const olcb_datagram *datagram)
{
    return (datagram->answer & 0xF000U) == OLCB_ERROR_TEMPORARY &&
           datagram->attempts < OLCB_DATAGRAM_ATTEMPTS;
}

/* This client was added after the sender, so it is told first, and `outgoing` is as it was. */
static void on_departure(olcb_datagram_sender *datagrams, olcb_datagram *datagram,
                         const olcb_departure *departure)
{
    const olcb_alias peer = datagram->outgoing.message.destination;
    if (olcb_departure_cuts_off(departure, datagram->to_alias)) {
        datagram->to_alias = 0;
    }
    if (departure->cause == OLCB_NODE_REMOVED) {
        olcb_send_cancel(datagrams->sender, &datagram->outgoing);
        conclude(datagrams, datagram, departure->error);
    } else if (departure->cause == OLCB_PEER_TERMINATED) {
        const bool awaits_resend = datagram->step == ANSWERED && may_resend(datagram);
        if ((awaits_resend || awaits_answer_from(datagram, peer)) &&
            olcb_departure_ends(departure, peer, OLCB_MTI_DATAGRAM)) {
            note_answer(datagrams, datagram, as_failure(departure->error));
        }
    } else if (olcb_departure_cuts_off(departure, peer)) {
        if (datagram->outgoing.status == OLCB_SEND_PENDING) {
            datagram->step = SENDING; /* the sender starts it again, so an early answer is void */
        } else if (datagram->step == SENDING) {
            datagram->step = ORPHANED;
        }
    }
}

static void peer_gone(void *context, const olcb_departure *departure)
{
    olcb_datagram_sender *datagrams = context;
    for (olcb_datagram *datagram = datagrams->first; datagram != NULL; datagram = datagram->next) {
        on_departure(datagrams, datagram, departure);
    }
}

static void transmit(olcb_datagram_sender *datagrams, olcb_datagram *datagram)
{
    const olcb_peer to = {datagram->to, datagram->to_alias};
    datagram->step = SENDING;
    datagram->attempts++;
    if (!olcb_send_to(datagrams->sender, &datagram->outgoing, OLCB_MTI_DATAGRAM, to, datagram->data,
                      datagram->length)) {
        conclude(datagrams, datagram, OLCB_ERROR_NOT_FOUND); /* it was for an alias that has gone */
    }
}

static void advance(olcb_datagram_sender *datagrams, olcb_datagram *datagram)
{
    olcb_link *link = datagrams->sender->node->link;
    if (datagram->outgoing.status == OLCB_SEND_PENDING) {
        return;
    }
    if (datagram->step == QUEUED) {
        transmit(datagrams, datagram);
    } else if (datagram->step == ANSWERED) {
        if (!may_resend(datagram)) {
            conclude(datagrams, datagram, datagram->answer);
        } else if (olcb_link_elapsed(link, datagram->rejected_at, OLCB_DATAGRAM_RESEND_WAIT)) {
            transmit(datagrams, datagram);
        }
    } else if (datagram->outgoing.status == OLCB_SEND_UNREACHABLE) {
        conclude(datagrams, datagram, as_failure(datagram->outgoing.error));
    } else if (olcb_link_elapsed(link, datagram->outgoing.since, OLCB_TIMEOUT)) {
        conclude(datagrams, datagram, OLCB_ERROR_TIMEOUT);
    }
}

/* The alias that the datagram goes to, or 0 if that is not known. */
static olcb_alias alias_for(const olcb_sender *sender, const olcb_datagram *datagram)
{
    if (datagram->to_alias != 0) {
        return datagram->to_alias;
    }
    if (datagram->step == SENDING && datagram->outgoing.message.destination != 0) {
        return datagram->outgoing.message.destination;
    }
    return olcb_sender_alias_of(sender, datagram->to);
}

static bool may_be_for_one_node(const olcb_sender *sender, const olcb_datagram *one,
                                const olcb_datagram *other)
{
    if (one->to != 0 && other->to != 0) {
        return one->to == other->to;
    }
    const olcb_alias first = alias_for(sender, one);
    const olcb_alias second = alias_for(sender, other);
    return first == second || first == 0 || second == 0;
}

/* DG 6.1: one datagram at a time to each node. */
static bool has_turn(const olcb_datagram_sender *datagrams, const olcb_datagram *datagram)
{
    for (const olcb_datagram *earlier = datagrams->first; earlier != datagram;
         earlier = earlier->next) {
        if (may_be_for_one_node(datagrams->sender, earlier, datagram)) {
            return false;
        }
    }
    return true;
}

/* The frames themselves are the sender's to offer. */
static olcb_offer advance_all(void *context, olcb_frame *frame)
{
    olcb_datagram_sender *datagrams = context;
    (void)frame;
    for (olcb_datagram *datagram = datagrams->first; datagram != NULL; datagram = datagram->next) {
        if (datagram->step != QUEUED || has_turn(datagrams, datagram)) {
            advance(datagrams, datagram);
        }
    }
    return OLCB_OFFER_NONE;
}

void olcb_datagram_sender_init(olcb_datagram_sender *datagrams, olcb_sender *sender)
{
    static const olcb_handlers handlers = {
        .hear = hear, .offer = advance_all, .peer_gone = peer_gone};
    *datagrams = (olcb_datagram_sender){.sender = sender};
    olcb_clients_attach(&sender->node->clients, &datagrams->client, &handlers, datagrams);
}
