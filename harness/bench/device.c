#include "harness/bench/device.h"

static void lose_alias(device_tracker *device)
{
    device->old_alias = device->permitted ? device->alias : device->old_alias;
    device->permitted = false;
}

static void adopt(device_tracker *device, olcb_alias alias)
{
    if (device->permitted && device->alias != alias) {
        device->aliases[device->alias].state = ALIAS_RELEASED;
        device->restarts += !device->has_excuse;
    }
    lose_alias(device);
    device->alias = alias;
    device->permitted = true;
    device->initialized_on_alias = false;
    device->has_excuse = false;
    device->logins++;
}

static void on_cid(device_tracker *device, const bus_frame *bus)
{
    const unsigned number = olcb_frame_format(&bus->frame);
    const olcb_alias alias = olcb_frame_source(&bus->frame);
    alias_entry *entry = &device->aliases[alias];
    if (number == 7) {
        /* On a shared bus, a newcomer may be trying an alias that its owner will defend. */
        const bool restarted = device->alone || entry->state != ALIAS_DEFINED;
        if (!restarted) {
            return;
        }
        if (alias == device->alias) {
            device->restarts += device->permitted && !device->has_excuse;
            lose_alias(device);
        }
        *entry = (alias_entry){.state = ALIAS_TENTATIVE};
        device->recent[device->reservation_count++ % RECENT_RESERVATIONS] = alias;
    }
    if (entry->state == ALIAS_TENTATIVE && number >= 4) {
        const uint16_t own_slice = (uint16_t)(device->id >> (12 * (number - 4)) & 0xFFF);
        entry->foreign |= !device->alone && olcb_frame_variable(&bus->frame) != own_slice;
        entry->checked_us = bus->time_us - bus->slack_us;
        entry->last_cid = (uint8_t)number;
    }
}

static bool is_mti_or_simple(const olcb_frame *frame, olcb_mti mti)
{
    return (olcb_frame_mti(frame) & ~1U) == (unsigned)mti;
}

static bool names_its_sender(const olcb_frame *frame)
{
    return olcb_frame_is(frame, OLCB_CONTROL_AMD) ||
           is_mti_or_simple(frame, OLCB_MTI_INITIALIZATION_COMPLETE) ||
           is_mti_or_simple(frame, OLCB_MTI_VERIFIED_NODE);
}

static void on_name(device_tracker *device, const olcb_frame *frame)
{
    const olcb_alias alias = olcb_frame_source(frame);
    alias_entry *entry = &device->aliases[alias];
    const bool announces = is_mti_or_simple(frame, OLCB_MTI_INITIALIZATION_COMPLETE);
    if (frame->length < OLCB_NODE_ID_BYTES || entry->state == ALIAS_DEFINED ||
        (entry->state == ALIAS_RELEASED && !announces)) {
        return;
    }
    entry->state = ALIAS_DEFINED;
    entry->owner = olcb_get_bytes(frame->data, OLCB_NODE_ID_BYTES);
    if (device->adopt_first) {
        device->id = entry->owner;
        device->adopt_first = false;
    } else if (device->id == 0) {
        return;
    }
    if (entry->owner == device->id) {
        adopt(device, alias);
    } else {
        device->alone = device->exclusive;
        device->has_company = true;
    }
}

static void on_own_message(device_tracker *device, const olcb_frame *frame)
{
    if (is_mti_or_simple(frame, OLCB_MTI_INITIALIZATION_COMPLETE)) {
        device->initializes_each_alias |= device->initialized && !device->initialized_on_alias;
        device->initialized_on_alias = true;
        device->announced = true;
        device->initializations++;
    }
    device->initialized = true;
    device->reported_duplicate |= frame_reports_duplicate(frame);
}

static void on_tester_frame(device_tracker *device, const olcb_frame *frame)
{
    alias_entry *entry = &device->aliases[olcb_frame_source(frame)];
    if (entry->state == ALIAS_TENTATIVE ||
        (entry->state == ALIAS_RESERVED && !olcb_frame_is_cid(frame))) {
        entry->state = ALIAS_RELEASED;
    }
}

static void classify(const device_tracker *device, traced_frame *traced)
{
    const olcb_frame *frame = &traced->bus.frame;
    const olcb_alias alias = olcb_frame_source(frame);
    const alias_entry *entry = &device->aliases[alias];
    const bool current = device->permitted && alias == device->alias;
    const bool rid = olcb_frame_is(frame, OLCB_CONTROL_RID);
    const bool reserves = olcb_frame_is_cid(frame) || (rid && entry->state == ALIAS_TENTATIVE);
    const bool never_unasked = frame_only_answers(frame) || frame_reports_duplicate(frame) ||
                               olcb_frame_is(frame, OLCB_CONTROL_AMR);
    traced->reply = never_unasked || names_its_sender(frame) || (rid && !reserves);
    traced->may_be_unasked = reserves || (current && !never_unasked);
}

static bool sent_by_dut(const device_tracker *device, olcb_alias alias)
{
    const alias_entry *entry = &device->aliases[alias];
    if (entry->owner != 0) {
        return entry->owner == device->id;
    }
    return entry->state == ALIAS_FREE ? device->exclusive : !entry->foreign;
}

void device_observe(device_tracker *device, traced_frame *traced)
{
    const olcb_frame *frame = &traced->bus.frame;
    const olcb_alias alias = olcb_frame_source(frame);
    alias_entry *entry = &device->aliases[alias];
    device->has_excuse |= traced->bus.origin == ORIGIN_TESTER && alias == device->alias &&
                          (frame->flags & OLCB_FRAME_STANDARD) == 0 &&
                          !(olcb_frame_is_cid(frame) && olcb_frame_format(frame) >= 4);
    if (!olcb_frame_is_openlcb(frame)) {
        traced->by_dut = traced->bus.origin == ORIGIN_BUS && device->exclusive;
        return;
    }
    if (traced->bus.origin == ORIGIN_TESTER) {
        on_tester_frame(device, frame);
        return;
    }
    classify(device, traced);
    if (olcb_frame_is_cid(frame)) {
        on_cid(device, &traced->bus);
    } else if (olcb_frame_is(frame, OLCB_CONTROL_RID) && entry->state == ALIAS_TENTATIVE) {
        entry->state = ALIAS_RESERVED;
    } else if (olcb_frame_is(frame, OLCB_CONTROL_AMR)) {
        entry->state = ALIAS_RELEASED;
        if (alias == device->alias) {
            lose_alias(device);
        }
    } else if (names_its_sender(frame)) {
        on_name(device, frame);
    }
    /* A node that has reported a duplicate may be silent while the device's others go on. */
    const bool may_be_sibling =
        device->has_company && device->reported_duplicate && entry->owner == 0;
    traced->by_dut = sent_by_dut(device, alias) && !may_be_sibling;
    if (device->permitted && alias == device->alias && !olcb_frame_is_control(frame)) {
        on_own_message(device, frame);
    }
}

void device_power_up(device_tracker *device)
{
    for (size_t alias = 0; alias < ALIAS_COUNT; alias++) {
        if (sent_by_dut(device, (olcb_alias)alias) || device->alone) {
            device->aliases[alias] = (alias_entry){0};
        }
    }
    lose_alias(device);
    device->initialized = device->announced = false;
    device->reported_duplicate = false;
}

bool device_choose(device_tracker *device, olcb_node_id id)
{
    for (size_t alias = 0; alias < ALIAS_COUNT; alias++) {
        if (device->aliases[alias].state == ALIAS_DEFINED && device->aliases[alias].owner == id) {
            device->id = id;
            adopt(device, (olcb_alias)alias);
            device->initialized = device->initialized_on_alias = device->announced = true;
            return true;
        }
    }
    return false;
}

olcb_alias device_reservation(const device_tracker *device, unsigned number, int64_t since_us)
{
    for (size_t age = 1; age <= MIN(device->reservation_count, RECENT_RESERVATIONS); age++) {
        const olcb_alias alias =
            device->recent[(device->reservation_count - age) % RECENT_RESERVATIONS];
        const alias_entry *entry = &device->aliases[alias];
        if (entry->state == ALIAS_TENTATIVE && !entry->foreign && entry->last_cid <= number &&
            entry->checked_us > since_us) {
            return alias;
        }
    }
    return 0;
}

olcb_alias device_spare(const device_tracker *device)
{
    for (size_t alias = 1; alias < ALIAS_COUNT; alias++) {
        if (device->aliases[alias].state == ALIAS_RESERVED && !device->aliases[alias].foreign) {
            return (olcb_alias)alias;
        }
    }
    return 0;
}

GArray *device_list_nodes(const device_tracker *device)
{
    GArray *ids = g_array_new(FALSE, FALSE, sizeof(olcb_node_id));
    g_autoptr(GHashTable) seen = g_hash_table_new(g_int64_hash, g_int64_equal);
    for (size_t alias = 0; alias < ALIAS_COUNT; alias++) {
        const alias_entry *entry = &device->aliases[alias];
        if (entry->state == ALIAS_DEFINED && g_hash_table_add(seen, (void *)&entry->owner)) {
            g_array_append_val(ids, entry->owner);
        }
    }
    return ids;
}
