/* The driver's side of the link: which frame it gets next, and what it reports back. */
#include "link_private.h"

/* A control frame that is due, or none if `slot` is NULL. */
typedef struct {
    olcb_slot *slot;
    uint16_t content;
} control;

/* FT 6.1: a CID has its sequence number above the low 12 bits of the Content Field. */
static bool is_check(uint16_t content)
{
    return content >> 12 != 0;
}

/* The lowest Content Field goes first, as in arbitration. */
static control first_control(olcb_link *link)
{
    control first = {NULL, NO_CONTROL};
    for (olcb_slot *slot = link->slots; slot != link->slots_end; slot++) {
        const uint16_t content = olcb_slot_control_due(link, slot);
        if (content != NO_CONTROL && (first.slot == NULL || content < first.content)) {
            first = (control){slot, content};
        }
    }
    return first;
}

/* FT 5: a client's frame leaves only from a Permitted alias. */
static olcb_slot *permitted_source(const olcb_link *link, const olcb_frame *frame)
{
    olcb_slot *slot = olcb_link_find_alias(link, olcb_frame_source(frame));
    return slot != NULL && olcb_slot_is_permitted(slot) ? slot : NULL;
}

olcb_offer olcb_link_ask(const olcb_link *link, olcb_clients *clients, olcb_frame *frame)
{
    do {
        const olcb_offer offer = olcb_clients_offer(clients, frame);
        if (offer == OLCB_OFFER_NONE || permitted_source(link, frame) != NULL) {
            return offer;
        }
    } while (olcb_clients_drop(clients));
    return OLCB_OFFER_NONE;
}

/* Control frames go first, except that CIDs take turns with messages: filling a large pool of
 * aliases then holds up no reply, and a long message no login. A message is left in the outbox. */
static control choose_frame(olcb_link *link)
{
    for (olcb_slot *slot = link->slots; slot != link->slots_end; slot++) {
        olcb_slot_settle(link, slot);
    }
    const control due = first_control(link);
    if (due.slot != NULL && (!is_check(due.content) || link->checks_have_turn)) {
        return due;
    }
    link->outbox_full = olcb_link_ask(link, &link->clients, &link->outbox) != OLCB_OFFER_NONE;
    if (link->outbox_full) {
        return (control){permitted_source(link, &link->outbox), NO_CONTROL};
    }
    return due;
}

static void build_frame(const olcb_link *link, olcb_frame *frame)
{
    const uint16_t content = link->sending_control;
    if (content == NO_CONTROL) {
        *frame = link->outbox;
    } else if (is_check(content) || content == OLCB_CONTROL_RID) { /* FT 6.1 */
        olcb_control_frame(frame, content, link->sending->alias, 0);
    } else {
        olcb_control_frame(frame, content, link->sending->alias, link->sending->node_id);
    }
}

/* At bus-off, some controllers empty their mailbox without a word. Others send its frame once they
 * have recovered. Only time tells the two apart. */
static void await_report(olcb_link *link)
{
    if (link->bus_state ==
        OLCB_BUS_OFF) { /* the recovery comes with no time, so keep `now` fresh */
        olcb_link_wake_within(link, OLCB_RECOVERY_WAIT / 2);
    } else if (olcb_link_elapsed(link, link->off_bus_at, OLCB_RECOVERY_WAIT)) {
        olcb_link_unsent(link);
    }
}

static bool hand_over(olcb_link *link, olcb_frame *frame)
{
    if (link->sending != NULL && link->was_bus_off) {
        await_report(link);
    }
    if (link->sending != NULL || link->bus_state == OLCB_BUS_OFF) {
        return false;
    }
    link->was_bus_off = false;
    control chosen;
    do { /* a client that is asked may give work to another, or to a slot */
        link->overtaken = false;
        chosen = choose_frame(link);
    } while (link->overtaken);
    if (chosen.slot == NULL) {
        link->checks_have_turn = false;
        return false;
    }
    link->sending = chosen.slot;
    link->sending_control = chosen.content;
    build_frame(link, frame);
    return true;
}

bool olcb_link_next(olcb_link *link, olcb_frame *frame, olcb_time now)
{
    link->now = now;
    link->idle_time = OLCB_NEVER;
    olcb_timers_fire(link);
    const bool has_frame = hand_over(link, frame);
    olcb_timers_count(link);
    return has_frame;
}

void olcb_link_sent(olcb_link *link, olcb_time now)
{
    olcb_slot *slot = link->sending;
    if (slot == NULL) {
        return;
    }
    olcb_frame frame;
    build_frame(link, &frame);
    link->now = now;
    link->sending = NULL;
    link->checks_have_turn = link->sending_control == NO_CONTROL;
    if (link->sending_control == NO_CONTROL) {
        link->outbox_full = false;
        olcb_clients_take(&link->clients, &frame);
        olcb_clients_sent(&link->clients, &frame);
    } else {
        olcb_slot_control_sent(link, slot, link->sending_control);
    }
    olcb_link_hear(link, &frame, true);
}

void olcb_link_unsent(olcb_link *link)
{
    link->sending = NULL;
}

static bool is_sending_message(const olcb_link *link)
{
    return link->sending != NULL && link->sending_control == NO_CONTROL;
}

void olcb_link_receive(olcb_link *link, const olcb_frame *frame, olcb_time now)
{
    link->now = now;
    if (!olcb_frame_is_openlcb(frame)) { /* FT 4: standard and remote frames are not ours */
        return;
    }
    if (olcb_frame_source(frame) == 0 || frame->length > OLCB_FRAME_BYTES) { /* FT 6.3, FT 4 */
        link->frames_ignored++;
        return;
    }
    olcb_link_hear(link, frame, false);
    /* The driver's message has lost arbitration, and may go on losing. A control frame would win.
     */
    if (is_sending_message(link) && first_control(link).slot != NULL) {
        link->checks_have_turn = true;
        link->overtaken = true;
    }
}

/* A rejection has the priority of Verified Node ID, but wins arbitration against more requests. */
static bool should_pass(uint16_t mti, uint16_t held)
{
    return olcb_mti_outranks(mti, held) ||
           (mti == OLCB_MTI_OPTIONAL_INTERACTION_REJECTED && mti < held);
}

bool olcb_link_message_waits(olcb_link *link, uint16_t mti)
{
    const bool overtakes =
        is_sending_message(link) && should_pass(mti, olcb_frame_mti(&link->outbox));
    if (overtakes || link->sending == NULL) {
        olcb_link_pull_again(link);
    }
    return overtakes;
}
