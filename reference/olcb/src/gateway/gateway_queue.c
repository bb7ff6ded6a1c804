/* The frames that wait to cross. A message leaves only once all of it has arrived, so that its
 * frames stay together (MN 7.3.7, EV 7), and messages keep their order (EV TN 3.1). */
#include "gateway_private.h"

#define DESTINATION_IN_HEADER UINT32_C(0x00FFF000)

static olcb_gateway_frame *queue_end(const olcb_gateway_side *side)
{
    return side->config->queue + side->queued;
}

static void remove_message(olcb_gateway_side *side, uint32_t message)
{
    const olcb_gateway_frame *end = queue_end(side);
    side->queued = 0;
    for (const olcb_gateway_frame *held = side->config->queue; held != end; held++) {
        if (held->message == message) {
            held->from->held--;
        } else {
            side->config->queue[side->queued++] = *held;
        }
    }
}

/* A message's first frame is the one to stop at, so that nothing before `held` moves. */
void olcb_gateway_drop_node(olcb_gateway_side *side, const olcb_gateway_node *node,
                            bool keep_complete)
{
    const olcb_gateway_frame *held = side->config->queue;
    while (held != queue_end(side)) {
        if (held->to == node || (held->from == node && !(keep_complete && held->complete))) {
            olcb_gateway_notify(side, OLCB_GATEWAY_UNDELIVERABLE);
            remove_message(side, held->message);
        } else {
            held++;
        }
    }
}

/* The first frame of the unfinished message that `latest` would belong to, or NULL. */
static olcb_gateway_frame *find_start(const olcb_gateway_side *side,
                                      const olcb_gateway_frame *latest)
{
    const uint16_t mti = olcb_fragment_content(&latest->frame).mti;
    for (olcb_gateway_frame *held = side->config->queue; held != queue_end(side); held++) {
        if (!held->complete && held->from == latest->from && held->to == latest->to &&
            olcb_fragment_content(&held->frame).mti == mti) {
            return held;
        }
    }
    return NULL;
}

/* `start` is the message's first frame, or the end of the queue if `latest` is. */
static void append(olcb_gateway_side *side, olcb_gateway_frame *start,
                   const olcb_gateway_frame *latest)
{
    side->config->queue[side->queued++] = *latest;
    latest->from->held++;
    for (olcb_gateway_frame *held = start; held != queue_end(side); held++) {
        if (held->message == latest->message) {
            held->since = latest->since;
            held->complete = latest->complete;
        }
    }
    if (latest->complete && latest->to == NULL && !olcb_gateway_wants(side, &start->frame)) {
        remove_message(side, latest->message);
    }
}

static uint32_t number_message(olcb_gateway *gateway)
{
    gateway->messages = gateway->messages % UINT32_MAX + 1;
    return gateway->messages;
}

/* A sender hears of a loss once, at the message's last frame. */
uint16_t olcb_gateway_hold(olcb_gateway_side *side, const olcb_frame *frame,
                           olcb_gateway_node *from, olcb_gateway_node *to)
{
    const olcb_part part = olcb_fragment_part(frame);
    olcb_gateway_frame latest = {.frame = *frame,
                                 .from = from,
                                 .to = to,
                                 .since = other_side(side)->link->now,
                                 .complete = olcb_part_ends(part)};
    olcb_gateway_frame *start = find_start(side, &latest);
    uint16_t error = 0;
    if (start != NULL && olcb_part_starts(part)) {
        olcb_gateway_notify(side, OLCB_GATEWAY_BROKEN_MESSAGE);
        remove_message(side, start->message);
        start = NULL;
        error = OLCB_ERROR_EARLY_START_FRAME;
    } else if (start == NULL && !olcb_part_starts(part)) {
        olcb_gateway_notify(side, OLCB_GATEWAY_BROKEN_MESSAGE);
        return latest.complete ? OLCB_ERROR_NO_START_FRAME : 0;
    }
    latest.message = start != NULL ? start->message : number_message(side->gateway);
    if (from == NULL || side->queued == side->config->queue_size) {
        olcb_gateway_notify(side, OLCB_GATEWAY_QUEUE_FULL);
        remove_message(side, latest.message);
        return latest.complete ? OLCB_ERROR_BUSY : error;
    }
    append(side, start != NULL ? start : queue_end(side), &latest);
    return error;
}

static olcb_gateway_frame *next_to_leave(const olcb_gateway_side *side)
{
    for (olcb_gateway_frame *held = side->config->queue;
         side->leaving != 0 && held != queue_end(side); held++) {
        if (held->message == side->leaving && !held->sent) {
            return held;
        }
    }
    return NULL;
}

/* MN 7.3.1.3, MN 7.3.1.4: only the aliases change, and reserved bits take their proper values. */
static void translate(olcb_frame *frame, olcb_alias from, olcb_alias to)
{
    frame->id = (frame->id & ~(uint32_t)OLCB_ALIAS_MASK) | OLCB_HEADER_RESERVED_BIT | from;
    if (to != 0 && olcb_frame_format(frame) == OLCB_FORMAT_MESSAGE) {
        olcb_put_bytes(frame->data, OLCB_ADDRESS_BYTES,
                       (uint32_t)olcb_frame_part(frame) << 12 | to);
    } else if (to != 0) {
        frame->id = (frame->id & ~DESTINATION_IN_HEADER) | (uint32_t)to << 12;
    }
}

static bool keeps_aliases(const olcb_gateway_side *side, const olcb_gateway_frame *held)
{
    const olcb_slot *proxy = held->from->proxy;
    return proxy != NULL && olcb_slot_is_permitted(proxy) && proxy->alias == side->leaving_from &&
           (held->to == NULL || held->to->state == NODE_DOUBTED ||
            held->to->alias == side->leaving_to);
}

/* If either end has lost its alias, the message waits to start again. */
bool olcb_gateway_continue_message(olcb_gateway_side *side, olcb_frame *frame)
{
    const olcb_gateway_frame *next = next_to_leave(side);
    if (next != NULL && keeps_aliases(side, next)) {
        *frame = next->frame;
        translate(frame, side->leaving_from, side->leaving_to);
        return true;
    }
    for (olcb_gateway_frame *held = side->config->queue; next != NULL && held != queue_end(side);
         held++) {
        held->sent = false;
    }
    side->leaving = 0;
    return false;
}

void olcb_gateway_frame_left(olcb_gateway_side *side)
{
    olcb_gateway_frame *held = next_to_leave(side);
    if (held == NULL) {
        return;
    }
    olcb_gateway_node *from = held->from;
    held->sent = true;
    from->proxy_unused = false;
    from->last_use = ++side->gateway->uses;
    if (held->to != NULL) {
        held->to->last_use = from->last_use;
        from->engaged = true;
        from->engaged_at = side->link->now;
    }
    if (olcb_part_ends(olcb_fragment_part(&held->frame))) {
        remove_message(side, side->leaving);
        side->leaving = 0;
    }
}

static bool can_start(olcb_gateway_side *side, const olcb_gateway_frame *last)
{
    side->leaving_from = olcb_gateway_claim_proxy(side, last->from);
    side->leaving_to = last->to != NULL ? last->to->alias : 0;
    return side->leaving_from != 0 && (last->to == NULL || side->leaving_to != 0);
}

/* A message takes its turn where its last frame stands. */
bool olcb_gateway_start_message(olcb_gateway_side *side, olcb_frame *frame)
{
    olcb_link *link = side->link;
    for (const olcb_gateway_frame *held = side->config->queue; held != queue_end(side); held++) {
        if (held->complete && !olcb_part_ends(olcb_fragment_part(&held->frame))) {
            continue;
        }
        if (held->complete && can_start(side, held)) {
            side->leaving = held->message;
            return olcb_gateway_continue_message(side, frame);
        }
        if (olcb_link_elapsed(link, held->since, OLCB_TIMEOUT)) {
            olcb_gateway_notify(side, held->complete ? OLCB_GATEWAY_UNDELIVERABLE
                                                     : OLCB_GATEWAY_BROKEN_MESSAGE);
            remove_message(side, held->message);
            olcb_link_pull_again(link);
            return false;
        }
        if (held->complete &&
            (link->overtaken || !olcb_link_elapsed(link, held->since, OLCB_GATEWAY_ORDER_WAIT))) {
            return false;
        }
    }
    return false;
}
