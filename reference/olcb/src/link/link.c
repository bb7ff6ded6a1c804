/* FT 6.2, for each slot: what the frames on the wire do to it, and which control frame it has due.
 * That frame is made when the driver asks, and the slot moves on only once it is on the wire.
 * driver.c chooses among the slots and the clients. */
#include "link_private.h"

void olcb_link_init(olcb_link *link, olcb_node_id node_id, olcb_slot *slots, size_t slot_count,
                    olcb_time tick)
{
    *link = (olcb_link){.slots = slots,
                        .slots_end = slots + slot_count,
                        .tick = tick,
                        .node_id = node_id,
                        .seed = node_id};
    /* Each draws its first alias in olcb_link_next(), so that olcb_link_restore() can precede it.
     */
    for (size_t i = 0; i < slot_count; i++) {
        slots[i] = (olcb_slot){.lost = true};
    }
}

static bool is_tentative(const olcb_slot *slot)
{
    return slot->state < OLCB_SLOT_RESERVED;
}

bool olcb_slot_is_permitted(const olcb_slot *slot)
{
    return slot->state == OLCB_SLOT_PERMITTED && !slot->lost && !slot->leaving;
}

olcb_slot *olcb_link_find_alias(const olcb_link *link, olcb_alias alias)
{
    for (olcb_slot *slot = link->slots; slot != link->slots_end; slot++) {
        if (slot->alias == alias) {
            return slot;
        }
    }
    return NULL;
}

olcb_slot *olcb_link_find_node(const olcb_link *link, olcb_node_id node_id)
{
    for (olcb_slot *slot = link->slots; slot != link->slots_end; slot++) {
        if (slot->node_id == node_id && node_id != 0) {
            return slot;
        }
    }
    return NULL;
}

/* How far a spare has come. One that has lost its alias is back at the start. */
static unsigned progress(const olcb_slot *slot)
{
    return slot->lost ? OLCB_SLOT_CID7 : slot->state;
}

olcb_slot *olcb_link_define(olcb_link *link, olcb_node_id node_id)
{
    if (node_id == 0 || olcb_link_find_node(link, node_id) != NULL) {
        return NULL;
    }
    olcb_slot *best = NULL;
    for (olcb_slot *slot = link->slots; slot != link->slots_end; slot++) {
        const bool is_spare = slot->node_id == 0 && slot->state != OLCB_SLOT_SILENT;
        if (is_spare && (best == NULL || progress(slot) > progress(best))) {
            best = slot;
        }
    }
    if (best != NULL) {
        best->node_id = node_id;
    }
    return best;
}

void olcb_link_undefine(olcb_link *link, olcb_slot *slot)
{
    const olcb_departure removal = {.cause = OLCB_NODE_REMOVED,
                                    .peer = {slot->node_id, slot->alias},
                                    .error = OLCB_ERROR_NOT_FOUND};
    slot->leaving = true;
    link->overtaken = true;
    olcb_clients_peer_gone(&link->clients, &removal);
    olcb_timers_stop_for(link, slot);
}

void olcb_link_release(olcb_link *link, olcb_slot *slot)
{
    slot->lost = true;
    link->overtaken = true;
}

void olcb_link_silence(olcb_link *link, olcb_slot *slot)
{
    const bool whole_device = slot->node_id == link->node_id;
    for (olcb_slot *other = link->slots; other != link->slots_end; other++) {
        if (other == slot || whole_device) {
            other->state = OLCB_SLOT_SILENT;
        }
    }
}

/* FT 6.2.1, FT 6.3: start again with an alias that is not zero, nor one that the link has now. */
static void restart_reservation(olcb_link *link, olcb_slot *slot)
{
    olcb_alias alias = olcb_seed_fold(link->seed);
    while (alias == 0 || olcb_link_find_alias(link, alias) != NULL) {
        link->seed = olcb_seed_step(link->seed);
        alias = olcb_seed_fold(link->seed);
    }
    *slot = (olcb_slot){.node_id = slot->node_id, .alias = alias, .state = OLCB_SLOT_CID7};
}

void olcb_slot_settle(olcb_link *link, olcb_slot *slot)
{
    if (slot->state == OLCB_SLOT_PERMITTED || slot->state == OLCB_SLOT_SILENT) {
        return;
    }
    if (slot->leaving) {
        slot->leaving = false;
        slot->node_id = 0;
    }
    if (slot->lost) {
        restart_reservation(link, slot);
    }
}

static uint16_t due_when_reserved(const olcb_slot *slot)
{
    if (slot->rids_owed > 0) {
        return OLCB_CONTROL_RID; /* FT 6.2.5 */
    }
    return slot->node_id != 0 ? OLCB_CONTROL_AMD : NO_CONTROL; /* FT 6.2.2 */
}

static uint16_t due_when_permitted(const olcb_slot *slot)
{
    if (slot->lost || slot->leaving) {
        return OLCB_CONTROL_AMR; /* FT 6.2.4 */
    }
    if (slot->rids_owed > 0) {
        return OLCB_CONTROL_RID; /* FT 6.2.5 */
    }
    if (slot->amds_owed > 0) {
        return OLCB_CONTROL_AMD; /* FT 6.2.3 */
    }
    return slot->report; /* FT 6.2.7 */
}

uint16_t olcb_slot_control_due(olcb_link *link, const olcb_slot *slot)
{
    switch (slot->state) {
    case OLCB_SLOT_CID7: /* FT 6.2.1 */
        return olcb_cid_content(7, link->node_id);
    case OLCB_SLOT_CID6:
        return olcb_cid_content(6, link->node_id);
    case OLCB_SLOT_CID5:
        return olcb_cid_content(5, link->node_id);
    case OLCB_SLOT_CID4:
        return olcb_cid_content(4, link->node_id);
    case OLCB_SLOT_WAITING:
        return olcb_link_elapsed(link, slot->checked_at, OLCB_RESERVATION_WAIT) ? OLCB_CONTROL_RID
                                                                                : NO_CONTROL;
    case OLCB_SLOT_RESERVED:
        return due_when_reserved(slot);
    case OLCB_SLOT_PERMITTED:
        return due_when_permitted(slot);
    default:
        return NO_CONTROL;
    }
}

void olcb_slot_control_sent(const olcb_link *link, olcb_slot *slot, uint16_t content)
{
    if (slot->state == OLCB_SLOT_SILENT) {
        return;
    }
    if (is_tentative(slot)) { /* FT 6.2.1: each frame is one step of the reservation */
        slot->state++;
        if (slot->state == OLCB_SLOT_WAITING) {
            slot->checked_at = link->now;
        }
    } else if (content == OLCB_CONTROL_RID) {
        slot->rids_owed--;
    } else if (content == OLCB_CONTROL_AMD && slot->state == OLCB_SLOT_RESERVED) {
        slot->state = OLCB_SLOT_PERMITTED; /* FT 6.2.2 */
    } else if (content == OLCB_CONTROL_AMD) {
        slot->amds_owed--;
    } else if (content == OLCB_CONTROL_AMR) {
        slot->state = OLCB_SLOT_RESERVED; /* FT 6.2.4 */
        slot->amds_owed = 0;
        slot->report = NO_CONTROL;
    } else if (content == slot->report) { /* unless a newer report has taken its place */
        slot->report = NO_CONTROL;
    }
}

static void owe(olcb_link *link, uint8_t *replies)
{
    if (*replies < UINT8_MAX) {
        ++*replies;
    } else {
        link->replies_lost++;
    }
    link->overtaken = true;
}

/* FT 6.2.5: defend a reserved alias against a check; give it up on any other use.
 * FT 6.2.1: give up a tentative alias on any use at all. */
static void on_own_alias(olcb_link *link, olcb_slot *slot, const olcb_frame *frame)
{
    if (olcb_frame_is_cid(frame) && !is_tentative(slot)) {
        owe(link, &slot->rids_owed);
    } else {
        olcb_link_release(link, slot);
    }
}

/* FT 6.2.3: a Permitted node answers an enquiry that is empty or has just its Node ID. */
static void on_enquiry(olcb_link *link, const olcb_frame *frame)
{
    for (olcb_slot *slot = link->slots; slot != link->slots_end; slot++) {
        if (olcb_slot_is_permitted(slot) &&
            (frame->length == 0 || olcb_frame_carries(frame, slot->node_id))) {
            owe(link, &slot->amds_owed);
        }
    }
}

/* FT 6.2.4: stop using an alias that its node has reset. */
static void on_reset(olcb_link *link, olcb_alias alias)
{
    if (link->outbox_full && olcb_frame_destination(&link->outbox) == alias) {
        link->outbox_full = false;
        link->overtaken = true;
    }
}

/* The link's own frames count too: its nodes hear themselves and one another (MN 3.6). */
void olcb_link_hear(olcb_link *link, const olcb_frame *frame, bool own)
{
    olcb_slot *same_alias = olcb_link_find_alias(link, olcb_frame_source(frame));
    if (same_alias != NULL && !own) {
        on_own_alias(link, same_alias, frame);
    }
    if (olcb_frame_is(frame, OLCB_CONTROL_AME)) {
        on_enquiry(link, frame);
    } else if (olcb_frame_is(frame, OLCB_CONTROL_AMR)) {
        on_reset(link, olcb_frame_source(frame));
    }
    olcb_clients_hear(&link->clients, frame, own);
}

/* FT 6.2.1: an error in transmission restarts a reservation. */
void olcb_link_transmit_error(olcb_link *link)
{
    if (link->sending != NULL && is_tentative(link->sending)) {
        olcb_link_release(link, link->sending);
    }
}

/* A controller that is off the bus would miss an objection to a tentative alias. */
static void on_bus_off(olcb_link *link)
{
    link->was_bus_off = true;
    link->overtaken = true;
    for (olcb_slot *slot = link->slots; slot != link->slots_end; slot++) {
        if (is_tentative(slot)) {
            olcb_link_release(link, slot);
        }
    }
}

/* FT 6.2.7. */
static uint16_t report_of(olcb_bus_state from, olcb_bus_state to)
{
    if (to == OLCB_BUS_PASSIVE) {
        return from == OLCB_BUS_ACTIVE ? OLCB_CONTROL_EIR0 : OLCB_CONTROL_EIR1;
    }
    return from == OLCB_BUS_PASSIVE ? OLCB_CONTROL_EIR2 : OLCB_CONTROL_EIR3;
}

void olcb_link_bus_state(olcb_link *link, olcb_bus_state state)
{
    const olcb_bus_state from = (olcb_bus_state)link->bus_state;
    if (state == from) {
        return;
    }
    link->bus_state = (uint8_t)state;
    if (from == OLCB_BUS_OFF) {
        link->off_bus_at = link->now;
    }
    olcb_slot *device = olcb_link_find_node(link, link->node_id);
    if (state == OLCB_BUS_OFF) {
        on_bus_off(link);
    } else if (device != NULL && olcb_slot_is_permitted(device)) {
        device->report = report_of(from, state);
    }
}
