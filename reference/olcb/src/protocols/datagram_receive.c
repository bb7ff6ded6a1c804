#include "datagram_private.h"

enum { DEFINED_FLAGS = 0x8F }; /* DG 4.2 */

static bool accepts(uint16_t code)
{
    return (code & OLCB_DATAGRAM_ACCEPT) != 0;
}

/* DG 4.2, DG 4.3: Datagram Received OK with its flags, or Datagram Rejected with its error code. */
typedef struct {
    uint16_t mti;
    uint16_t content;
    uint8_t length;
} reply;

static reply reply_for(uint16_t code)
{
    if (accepts(code)) {
        return (reply){OLCB_MTI_DATAGRAM_RECEIVED_OK, code & DEFINED_FLAGS, 1};
    }
    return (reply){OLCB_MTI_DATAGRAM_REJECTED, code, 2};
}

static bool can_keep_answer(const olcb_datagram_receiver *receiver)
{
    return receiver->answer_count < OLCB_DATAGRAM_ANSWERS;
}

/* An answer waits in `answers` if the node's queue is full, or if earlier ones wait there. */
static void answer(olcb_datagram_receiver *receiver, olcb_alias to, uint16_t code)
{
    olcb_node *node = receiver->reassembler.node;
    const reply message = reply_for(code);
    const bool must_wait = receiver->answer_count > 0 || !olcb_node_has_room(node);
    if (node->removed) { /* by the handler */
        receiver->answers_dropped++;
    } else if (must_wait && can_keep_answer(receiver)) {
        receiver->answers[receiver->answer_count++] = (olcb_datagram_answer){to, code};
        olcb_link_message_waits(node->link, message.mti);
    } else {
        olcb_node_reply(node, message.mti, to, message.content, message.length);
    }
}

static void remove_answer(olcb_datagram_receiver *receiver, uint8_t place)
{
    for (receiver->answer_count--; place < receiver->answer_count; place++) {
        receiver->answers[place] = receiver->answers[place + 1];
    }
}

/* DG 4.1: the first byte is the datagram's type. */
static uint16_t deliver(const olcb_datagram_receiver *receiver, const olcb_message *datagram)
{
    for (olcb_datagram_handler *handler = receiver->handlers; handler != NULL;
         handler = handler->next) {
        if (datagram->length == 0 || datagram->data[0] != handler->type) {
            continue;
        }
        const uint16_t code = handler->receive(handler->context, datagram);
        if (code != OLCB_DATAGRAM_PASS) {
            handler->answer_pending |= accepts(code);
            return code;
        }
    }
    if (receiver->config->receive == NULL) {
        return OLCB_ERROR_UNKNOWN_COMMAND;
    }
    return receiver->config->receive(receiver->config->context, datagram);
}

/* DG 7.3: one answer to each datagram, and a temporary error for each wrong sequence. */
static void on_content(olcb_datagram_receiver *receiver, const olcb_frame *frame)
{
    const olcb_alias source = olcb_frame_source(frame);
    const olcb_reassembled result = olcb_reassemble(&receiver->reassembler, frame);
    if (result.error != 0) {
        answer(receiver, source, result.error);
    }
    if (!result.complete) {
        return;
    }
    /* Room in the node's queue is no promise of an answer, since the handler may fill it. */
    if (can_keep_answer(receiver)) {
        answer(receiver, source, deliver(receiver, &result.message));
    } else {
        receiver->refused++;
        answer(receiver, source, OLCB_ERROR_BUSY);
    }
}

static bool hear(void *context, const olcb_frame *frame, bool own)
{
    olcb_datagram_receiver *receiver = context;
    const uint16_t mti = olcb_frame_mti(frame);
    (void)own;
    if (mti == OLCB_MTI_DATAGRAM) {
        on_content(receiver, frame);
    }
    return mti == OLCB_MTI_DATAGRAM || mti == OLCB_MTI_DATAGRAM_RECEIVED_OK ||
           mti == OLCB_MTI_DATAGRAM_REJECTED;
}

static void tell_answered(const olcb_datagram_receiver *receiver)
{
    for (olcb_datagram_handler *handler = receiver->handlers; handler != NULL;
         handler = handler->next) {
        if (handler->answer_pending && handler->answered != NULL) {
            handler->answer_pending = false;
            handler->answered(handler->context);
        }
    }
}

static olcb_offer offer(void *context, olcb_frame *frame)
{
    olcb_datagram_receiver *receiver = context;
    const olcb_node *node = receiver->reassembler.node;
    if (receiver->answer_count == 0 && node->urgent == 0) {
        tell_answered(receiver);
    }
    const olcb_alias stalled = olcb_reassembler_expire(&receiver->reassembler);
    if (stalled != 0) {
        answer(receiver, stalled, OLCB_ERROR_NO_END_FRAME);
    }
    if (receiver->answer_count == 0) {
        return OLCB_OFFER_NONE;
    }
    const reply message = reply_for(receiver->answers[0].code);
    olcb_message_start(frame, message.mti, node->alias, receiver->answers[0].to);
    olcb_frame_append(frame, message.length, message.content);
    return OLCB_OFFER_URGENT;
}

/* The answer that was offered is still the first, unless an AMR has dropped it. */
static void sent(void *context, const olcb_frame *frame)
{
    olcb_datagram_receiver *receiver = context;
    if (receiver->answer_count > 0 && receiver->answers[0].to == olcb_frame_destination(frame)) {
        remove_answer(receiver, 0);
    }
}

static void peer_gone(void *context, const olcb_departure *departure)
{
    olcb_datagram_receiver *receiver = context;
    olcb_reassembler_forget(&receiver->reassembler, departure);
    uint8_t place = 0;
    while (place < receiver->answer_count) {
        if (olcb_departure_cuts_off(departure, receiver->answers[place].to)) {
            remove_answer(receiver, place);
            receiver->answers_dropped++;
        } else {
            place++;
        }
    }
}

void olcb_datagram_add_handler(olcb_datagram_receiver *receiver, olcb_datagram_handler *handler)
{
    handler->answer_pending = false;
    handler->next = receiver->handlers;
    receiver->handlers = handler;
}

void olcb_datagram_receiver_init(olcb_datagram_receiver *receiver, olcb_node *node,
                                 const olcb_datagram_config *config)
{
    static const olcb_handlers handlers = {hear, offer, sent, peer_gone};
    *receiver = (olcb_datagram_receiver){.config = config};
    olcb_reassembler_init(&receiver->reassembler, node, config->assemblies, config->count,
                          (uint8_t *)config->buffers, OLCB_DATAGRAM_BYTES);
    olcb_restart_add_to(receiver);
    node->protocols |= OLCB_PROTOCOL_DATAGRAM;
    olcb_clients_attach(&node->clients, &receiver->client, &handlers, receiver);
}
