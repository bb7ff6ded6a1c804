/* The node's messages of one frame. Each stays in the queue until it is on the wire. */
#include "node_private.h"

#include <string.h>

bool olcb_node_has_room(const olcb_node *node)
{
    return node->alias != 0 && node->queued < node->config->queue_size;
}

static bool fits_one_frame(uint16_t mti, olcb_alias to, size_t length)
{
    if (!olcb_mti_fits_header(mti)) {
        return false;
    }
    if (olcb_mti_is_addressed(mti)) {
        return to != 0 && length <= OLCB_ADDRESSED_BYTES;
    }
    return length <= OLCB_FRAME_BYTES;
}

/* A new frame at the end of the queue, with room for `length` bytes of content; or NULL. */
static olcb_frame *add_frame(olcb_node *node, uint16_t mti, olcb_alias to, size_t length)
{
    if (!fits_one_frame(mti, to, length) || !olcb_node_has_room(node)) {
        return NULL;
    }
    olcb_frame *frame = &node->config->queue[node->queued++];
    olcb_message_start(frame, mti, node->alias, to);
    if (olcb_link_message_waits(node->link, mti)) {
        node->urgent = node->queued;
    }
    return frame;
}

bool olcb_node_post(olcb_node *node, uint16_t mti, olcb_alias to, const uint8_t *data,
                    size_t length)
{
    olcb_frame *frame = add_frame(node, mti, to, length);
    if (frame == NULL) {
        return false;
    }
    for (size_t i = 0; i < length; i++) {
        olcb_frame_append(frame, 1, data[i]);
    }
    return true;
}

void olcb_node_reply(olcb_node *node, uint16_t mti, olcb_alias to, uint64_t content, size_t length)
{
    olcb_frame *frame = add_frame(node, mti, to, length);
    if (frame == NULL) {
        node->replies_lost++;
        olcb_node_notify(node, OLCB_NOTICE_REPLY_LOST);
        return;
    }
    olcb_frame_append(frame, length, content);
    node->urgent = node->queued;
}

/* MN 3.3.4, MN 3.3.5: the error code, then the MTI. */
static void reply_error(olcb_node *node, uint16_t reply, olcb_alias to, uint16_t error,
                        uint16_t mti)
{
    olcb_node_reply(node, reply, to, (uint32_t)error << 16 | mti, 4);
}

void olcb_node_reject(olcb_node *node, olcb_alias to, uint16_t error, uint16_t mti)
{
    reply_error(node, OLCB_MTI_OPTIONAL_INTERACTION_REJECTED, to, error, mti);
}

void olcb_node_terminate(olcb_node *node, olcb_alias to, uint16_t error, uint16_t mti)
{
    reply_error(node, OLCB_MTI_TERMINATE_DUE_TO_ERROR, to, error, mti);
}

/* MN 3.5.3: Terminate Due to Error is the last word, so it passes nothing for the same peer. */
static bool must_follow_another(const olcb_frame *queue, uint16_t place)
{
    if (olcb_frame_mti(&queue[place]) != OLCB_MTI_TERMINATE_DUE_TO_ERROR) {
        return false;
    }
    for (uint16_t earlier = 0; earlier < place; earlier++) {
        if (olcb_frame_destination(&queue[earlier]) == olcb_frame_destination(&queue[place])) {
            return true;
        }
    }
    return false;
}

/* The oldest frame that may leave now. The urgent ones go by priority instead, or a burst of
 * requests could keep a frame off the bus while their replies pile up behind it. */
olcb_offer olcb_queue_offer(const olcb_node *node, olcb_frame *frame)
{
    olcb_offer offer = OLCB_OFFER_NONE;
    for (uint16_t place = 0; place < node->queued; place++) {
        const olcb_frame *queued = &node->config->queue[place];
        const uint16_t mti = olcb_frame_mti(queued);
        const bool urgent = place < node->urgent;
        const bool better =
            offer == OLCB_OFFER_NONE || (urgent && olcb_mti_outranks(mti, olcb_frame_mti(frame)));
        if (better && olcb_node_may_interrupt(node, mti) &&
            !must_follow_another(node->config->queue, place)) {
            *frame = *queued;
            offer = urgent ? OLCB_OFFER_URGENT : OLCB_OFFER_IN_TURN;
        }
    }
    return offer;
}

static void remove_frame(olcb_node *node, uint16_t place)
{
    olcb_frame *queue = node->config->queue;
    if (place < node->urgent) {
        node->urgent--;
    }
    for (node->queued--; place < node->queued; place++) {
        queue[place] = queue[place + 1];
    }
}

static bool is_same(const olcb_frame *one, const olcb_frame *other)
{
    return one->id == other->id && one->length == other->length &&
           memcmp(one->data, other->data, one->length) == 0;
}

/* The frame may have moved up since it was offered, or have been dropped. */
void olcb_queue_sent(olcb_node *node, const olcb_frame *frame)
{
    for (uint16_t place = 0; place < node->queued; place++) {
        if (is_same(&node->config->queue[place], frame)) {
            remove_frame(node, place);
            return;
        }
    }
}

void olcb_queue_forget(olcb_node *node, const olcb_departure *departure)
{
    uint16_t place = 0;
    while (place < node->queued) {
        const olcb_alias to = olcb_frame_destination(&node->config->queue[place]);
        if (olcb_departure_cuts_off(departure, to)) {
            remove_frame(node, place);
            node->messages_dropped++;
        } else {
            place++;
        }
    }
}
