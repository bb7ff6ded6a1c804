#include "harness/wire/roster.h"

#include "harness/wire/message_table.h"

enum { SLICE_BITS = 12 };

bool frame_names_sender(const olcb_frame *frame)
{
    const message_type *type = message_type_of_frame(frame);
    return type != NULL && type->names_sender;
}

olcb_node_id frame_stated_node(const olcb_frame *frame)
{
    const bool states = frame->length == OLCB_NODE_ID_BYTES && olcb_frame_is_openlcb(frame) &&
                        (frame_names_sender(frame) || olcb_frame_is(frame, OLCB_CONTROL_AMR));
    return states ? olcb_get_bytes(frame->data, OLCB_NODE_ID_BYTES) : 0;
}

void alias_check_add(alias_check *check, const bus_frame *cid)
{
    const unsigned number = olcb_frame_format(&cid->frame);
    const unsigned shift = SLICE_BITS * (number - LAST_CID);
    const uint64_t slice_mask = (uint64_t)OLCB_ALIAS_MASK << shift;
    if (number == FIRST_CID) {
        *check = (alias_check){0};
    }
    check->id = (check->id & ~slice_mask) | (uint64_t)olcb_frame_variable(&cid->frame) << shift;
    check->id_mask |= slice_mask;
    check->checked_us = cid->time_us - cid->slack_us;
    check->last_cid = (uint8_t)number;
}

olcb_node_id alias_check_node(const alias_check *check)
{
    return check->id_mask == NODE_ID_MASK ? check->id : 0;
}

olcb_node_id roster_node(const alias_roster *roster, olcb_alias alias)
{
    const roster_entry *entry = &roster->aliases[alias];
    if (entry->phase == ALIAS_RELEASED) {
        return 0;
    }
    return entry->holder != 0 ? entry->holder : alias_check_node(&entry->check);
}

bool roster_find(const alias_roster *roster, olcb_node_id id, olcb_alias *alias)
{
    for (size_t i = 0; i < ALIAS_COUNT; i++) {
        if (roster->aliases[i].phase == ALIAS_PERMITTED && roster->aliases[i].holder == id) {
            *alias = (olcb_alias)i;
            return true;
        }
    }
    return false;
}

/* A holder defends its alias against a newcomer's check, so that changes nothing else. */
static olcb_node_id take_cid(roster_entry *entry, const bus_frame *cid)
{
    const unsigned number = olcb_frame_format(&cid->frame);
    if (number < LAST_CID) {
        return 0;
    }
    if (number == FIRST_CID && entry->phase != ALIAS_PERMITTED) {
        *entry = (roster_entry){.phase = ALIAS_TENTATIVE};
    }
    alias_check_add(&entry->check, cid);
    return number == LAST_CID ? alias_check_node(&entry->check) : 0;
}

olcb_node_id roster_take(alias_roster *roster, const bus_frame *bus)
{
    const olcb_frame *frame = &bus->frame;
    const olcb_alias alias = olcb_frame_source(frame);
    roster_entry *entry = &roster->aliases[alias];
    if (!olcb_frame_is_openlcb(frame)) {
        return 0;
    }
    if (olcb_frame_is_cid(frame)) {
        return take_cid(entry, bus);
    }
    const olcb_node_id stated = frame_stated_node(frame);
    const olcb_node_id sender = stated != 0 ? stated : roster_node(roster, alias);
    if (olcb_frame_is(frame, OLCB_CONTROL_AMR)) {
        entry->phase = ALIAS_RELEASED;
    } else if (stated != 0) {
        entry->phase = ALIAS_PERMITTED;
        entry->holder = stated;
    } else if (olcb_frame_is(frame, OLCB_CONTROL_RID) && entry->phase == ALIAS_TENTATIVE) {
        entry->phase = ALIAS_RESERVED;
    }
    return sender;
}
