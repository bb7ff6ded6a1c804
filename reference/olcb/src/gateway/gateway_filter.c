/* Which global messages a side can do without. In any doubt, it gets them. */
#include "gateway_private.h"

#include <olcb/events.h>

/* The top two bytes of the Event IDs that go everywhere (EV 6.1, Event Identifiers 5.2). */
enum { AUTOMATICALLY_ROUTED = 0x0100 };

static olcb_event_id event_of(const olcb_frame *frame)
{
    return olcb_get_bytes(frame->data, OLCB_EVENT_ID_BYTES);
}

/* A single event is covered by itself or a range; a range only by itself. */
static bool is_covered(const olcb_gateway_side *side, olcb_gateway_interest wanted)
{
    for (size_t i = 0; i < side->interest_count; i++) {
        const olcb_gateway_interest *known = &side->config->interests[i];
        if (known->is_range == wanted.is_range
                ? known->id == wanted.id
                : known->is_range && olcb_event_in_range(wanted.id, known->id)) {
            return true;
        }
    }
    return false;
}

/* EV TN 2.6: no message ends an interest, so they only grow. */
void olcb_gateway_note_interest(olcb_gateway_side *side, const olcb_frame *frame)
{
    const unsigned mti = olcb_frame_mti(frame);
    const bool is_range = mti == OLCB_MTI_CONSUMER_RANGE_IDENTIFIED;
    const bool is_single =
        (mti & ~(unsigned)OLCB_MTI_MODIFIER_MASK) == OLCB_MTI_CONSUMER_IDENTIFIED_VALID;
    if (side->config->interests == NULL || side->interests_lost || !(is_range || is_single) ||
        frame->length != OLCB_EVENT_ID_BYTES) {
        return;
    }
    const olcb_gateway_interest interest = {event_of(frame), is_range};
    if (is_covered(side, interest)) {
        return;
    }
    if (side->interest_count < side->config->interests_size) {
        side->config->interests[side->interest_count++] = interest;
    } else {
        side->interests_lost = true;
        olcb_gateway_notify(side, OLCB_GATEWAY_INTERESTS_FULL);
    }
}

static bool wants_event(const olcb_gateway_side *side, olcb_event_id event)
{
    return side->config->interests == NULL || side->interests_lost ||
           event >> 48 == AUTOMATICALLY_ROUTED || event == OLCB_EVENT_DUPLICATE_NODE_ID ||
           is_covered(side, (olcb_gateway_interest){event, false});
}

/* MN TN 2.4.1.4. An empty segment is not Simple: a listener may be there. */
static bool is_all_simple(const olcb_gateway_side *side)
{
    bool any = false;
    for (const olcb_gateway_node *node = own_node(side) + 1; node != nodes_end(side); node++) {
        if (lives_on(node, side) && !node->simple) {
            return false;
        }
        any |= lives_on(node, side);
    }
    return any && !side->nodes_lost;
}

bool olcb_gateway_wants(const olcb_gateway_side *side, const olcb_frame *first)
{
    const uint16_t mti = olcb_frame_mti(first);
    if (side->survey != SURVEY_DONE) {
        return true;
    }
    if (mti == OLCB_MTI_EVENT_REPORT || mti == OLCB_MTI_EVENT_PAYLOAD_FIRST) {
        return first->length != OLCB_EVENT_ID_BYTES || wants_event(side, event_of(first));
    }
    return (mti & OLCB_MTI_SIMPLE_PROTOCOL) != 0 || !side->config->filters_simple ||
           !is_all_simple(side);
}
