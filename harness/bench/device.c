#include "harness/bench/device.h"

#include "harness/bench/frames.h"

enum { RECENT_RESERVATIONS = 16 };

struct device_tracker {
    alias_roster roster;
    device_node node; /* that is meant */
    GArray *others;   /* device_node: the rest that are known to be the device's */
    bool exclusive;   /* every frame that is not a tester's is the device's */
    bool alone;
    bool has_company;  /* another node has named itself */
    bool named;        /* the user has given the Node ID */
    bool just_started; /* no reservation has reached its last CID since power-up */
    bool adopt_first;  /* the first node that names itself is the one to test */
    olcb_alias recent[RECENT_RESERVATIONS];
    size_t reservation_count;
};

device_tracker *device_tracker_new(olcb_node_id id, bool exclusive)
{
    device_tracker *device = g_new0(device_tracker, 1);
    device->node.id = id;
    device->named = id != 0;
    device->others = g_array_new(FALSE, FALSE, sizeof(device_node));
    device->alone = device->exclusive = exclusive;
    device->adopt_first = exclusive && id == 0;
    return device;
}

void device_tracker_free(device_tracker *device)
{
    g_array_unref(device->others);
    g_free(device);
}

const device_node *device_meant(const device_tracker *device)
{
    return &device->node;
}

const alias_roster *device_roster(const device_tracker *device)
{
    return &device->roster;
}

static size_t node_count(const device_tracker *device)
{
    return 1 + device->others->len;
}

/* The first is the one that is meant. */
static device_node *node_at(device_tracker *device, size_t index)
{
    return index == 0 ? &device->node : &g_array_index(device->others, device_node, index - 1);
}

static device_node *find_other(const device_tracker *device, olcb_node_id id)
{
    for (size_t i = 0; i < device->others->len; i++) {
        if (g_array_index(device->others, device_node, i).id == id) {
            return &g_array_index(device->others, device_node, i);
        }
    }
    return NULL;
}

const device_node *device_node_with_id(const device_tracker *device, olcb_node_id id)
{
    return id != 0 && id == device->node.id ? &device->node : find_other(device, id);
}

/* The pointer holds until the next node is added. */
static device_node *find_or_add(device_tracker *device, olcb_node_id id)
{
    if (id != device->node.id && find_other(device, id) == NULL) {
        const device_node added = {.id = id};
        g_array_append_val(device->others, added);
    }
    return id == device->node.id ? &device->node : find_other(device, id);
}

static device_node *find_user(device_tracker *device, olcb_alias alias)
{
    for (size_t i = 0; i < node_count(device); i++) {
        if (node_at(device, i)->permitted && node_at(device, i)->alias == alias) {
            return node_at(device, i);
        }
    }
    return NULL;
}

void device_excuse_login(device_tracker *device)
{
    for (size_t i = 0; i < node_count(device); i++) {
        node_at(device, i)->has_excuse = true;
    }
}

void device_settle(device_tracker *device, size_t nodes)
{
    device->node.found = nodes > 0;
    device->alone |= nodes == 1;
    device->adopt_first = false;
}

void device_set_protocols(device_tracker *device, uint32_t protocols)
{
    device->node.protocols = protocols;
    device->node.protocols_known = true;
}

void device_skipped_initialization(device_tracker *device)
{
    device->node.initializes_each_alias = false;
}

void device_set_tentative(device_tracker *device, olcb_alias alias)
{
    device->node.tentative = alias;
}

static void lose_alias(device_node *node)
{
    node->old_alias = node->permitted ? node->alias : node->old_alias;
    node->permitted = false;
}

static void adopt(device_tracker *device, device_node *node, olcb_alias alias)
{
    if (node->permitted && node->alias != alias) {
        device->roster.aliases[node->alias].phase = ALIAS_RELEASED;
        node->restarts += !node->has_excuse;
    }
    lose_alias(node);
    node->alias = alias;
    node->permitted = true;
    node->initialized_on_alias = false;
    node->logins++;
    node->has_excuse = false;
}

bool device_may_be_checking(const device_tracker *device, const alias_check *check)
{
    const device_node *node = &device->node;
    return device->alone || alias_check_fits(check, node->id) ||
           (node->reserves_under != 0 && alias_check_fits(check, node->reserves_under));
}

/* Another node on the bus has checked this alias. */
static bool is_foreign(const device_tracker *device, const roster_entry *entry)
{
    return !device_may_be_checking(device, &entry->check);
}

/* On a shared bus, a newcomer may be trying an alias that its holder will defend. */
static void on_first_cid(device_tracker *device, olcb_alias alias)
{
    roster_entry *entry = &device->roster.aliases[alias];
    if (entry->phase == ALIAS_PERMITTED && !device->alone) {
        return;
    }
    device_node *user = find_user(device, alias);
    if (user != NULL) {
        user->restarts += !user->has_excuse;
        lose_alias(user);
    }
    entry->phase = ALIAS_RELEASED;
    device->recent[device->reservation_count++ % RECENT_RESERVATIONS] = alias;
}

/* A device may reserve each alias under one of its Node IDs, and define it for another. That shows
 * the two to be of one device, even on a shared bus. */
static void on_definition(device_tracker *device, olcb_alias alias, olcb_node_id reserver)
{
    const olcb_node_id id = device->roster.aliases[alias].holder;
    const bool own = id == device->node.id || (device->exclusive && id != 0) ||
                     device_node_with_id(device, id) != NULL ||
                     device_node_with_id(device, reserver) != NULL;
    if (!own) {
        return;
    }
    if (reserver != 0 && reserver != id) {
        find_or_add(device, reserver);
        find_or_add(device, id)->reserves_under = reserver;
    }
    adopt(device, find_or_add(device, id), alias);
}

/* Unlike the roster, it lets no node rename itself or come back by a late reply, and it accepts a
 * Node ID that is zero or has bytes after it. */
static void on_name(device_tracker *device, const olcb_frame *frame)
{
    const olcb_alias alias = olcb_frame_source(frame);
    roster_entry *entry = &device->roster.aliases[alias];
    if (frame->length < OLCB_NODE_ID_BYTES || entry->phase == ALIAS_PERMITTED ||
        (entry->phase == ALIAS_RELEASED && !frame_is_named(frame, "InitializationComplete"))) {
        return;
    }
    const bool was_reserved = entry->phase == ALIAS_RESERVED;
    entry->phase = ALIAS_PERMITTED;
    entry->holder = olcb_get_bytes(frame->data, OLCB_NODE_ID_BYTES);
    if (device->adopt_first) {
        device->node.id = entry->holder;
        device->adopt_first = false;
    } else if (device->node.id == 0 && !device->node.found) {
        return;
    }
    on_definition(device, alias, was_reserved ? alias_check_node(&entry->check) : 0);
    if (entry->holder != device->node.id) {
        device->alone = device->exclusive;
        device->has_company = true;
    }
}

static void on_own_message(device_node *node, const olcb_frame *frame)
{
    if (frame_is_named(frame, "InitializationComplete")) {
        node->initializes_each_alias |= node->initialized && !node->initialized_on_alias;
        node->initialized_on_alias = true;
        node->announced = true;
        node->initializations++;
    }
    node->initialized = true;
    node->reported_duplicate |= frame_reports_duplicate(frame);
}

/* It takes away an alias that is not yet in use (FT 6.2.1, 6.2.5). */
static void on_tester_frame(roster_entry *entry, const olcb_frame *frame)
{
    if (entry->phase == ALIAS_TENTATIVE ||
        (entry->phase == ALIAS_RESERVED && !olcb_frame_is_cid(frame))) {
        entry->phase = ALIAS_RELEASED;
    }
}

static void classify(const device_node *node, const roster_entry *entry, traced_frame *traced)
{
    const olcb_frame *frame = &traced->bus.frame;
    const bool current = node->permitted && olcb_frame_source(frame) == node->alias;
    const bool rid = olcb_frame_is(frame, OLCB_CONTROL_RID);
    const bool reserves = olcb_frame_is_cid(frame) || (rid && entry->phase == ALIAS_TENTATIVE);
    const bool never_unasked = frame_only_answers(frame) || frame_reports_duplicate(frame) ||
                               olcb_frame_is(frame, OLCB_CONTROL_AMR);
    traced->reply = never_unasked || frame_names_sender(frame) || (rid && !reserves);
    traced->may_be_unasked = reserves || (current && !never_unasked);
}

static bool is_of_node(const device_tracker *device, const roster_entry *entry)
{
    if (entry->holder != 0) {
        return entry->holder == device->node.id;
    }
    return entry->phase == ALIAS_UNKNOWN ? device->exclusive : !is_foreign(device, entry);
}

/* Some stacks draw a new Node ID at each start. A lone node's first reservation shows that. */
static void follow_new_id(device_tracker *device, const roster_entry *entry)
{
    device_node *node = &device->node;
    const olcb_node_id spelled = alias_check_node(&entry->check);
    if (device->just_started && spelled != 0 && spelled != node->id && node->found &&
        device->alone && !device->named && device->others->len == 0) {
        node->first_id = node->first_id != 0 ? node->first_id : node->id;
        node->id = spelled;
    }
    device->just_started &= spelled == 0;
}

static void follow_alias(device_tracker *device, const bus_frame *bus)
{
    const olcb_frame *frame = &bus->frame;
    const olcb_alias alias = olcb_frame_source(frame);
    if (frame_names_sender(frame)) {
        on_name(device, frame);
        return;
    }
    if (olcb_frame_is_cid(frame) && olcb_frame_format(frame) == FIRST_CID) {
        on_first_cid(device, alias);
    } else if (olcb_frame_is(frame, OLCB_CONTROL_AMR) && find_user(device, alias) != NULL) {
        lose_alias(find_user(device, alias));
    }
    roster_take(&device->roster, bus);
    if (olcb_frame_is_cid(frame)) {
        follow_new_id(device, &device->roster.aliases[alias]);
    }
}

void device_observe(device_tracker *device, traced_frame *traced)
{
    device_node *node = &device->node;
    const olcb_frame *frame = &traced->bus.frame;
    const olcb_alias alias = olcb_frame_source(frame);
    roster_entry *entry = &device->roster.aliases[alias];
    const bool intrudes = traced->bus.origin == ORIGIN_TESTER &&
                          (frame->flags & OLCB_FRAME_STANDARD) == 0 &&
                          !(olcb_frame_is_cid(frame) && olcb_frame_format(frame) >= LAST_CID);
    for (size_t i = 0; intrudes && i < node_count(device); i++) {
        node_at(device, i)->has_excuse |= node_at(device, i)->alias == alias;
    }
    if (!olcb_frame_is_openlcb(frame)) {
        traced->by_dut = traced->bus.origin == ORIGIN_BUS && device->exclusive;
        return;
    }
    if (traced->bus.origin == ORIGIN_TESTER) {
        on_tester_frame(entry, frame);
        return;
    }
    classify(node, entry, traced);
    follow_alias(device, &traced->bus);
    /* A node that has reported a duplicate may be silent while the device's others go on. */
    const bool may_be_sibling =
        device->has_company && node->reported_duplicate && entry->holder == 0;
    traced->by_dut = is_of_node(device, entry) && !may_be_sibling;
    if (!olcb_frame_is_control(frame) && find_user(device, alias) != NULL) {
        on_own_message(find_user(device, alias), frame);
    }
}

static void power_up_node(device_node *node)
{
    lose_alias(node);
    node->initialized = node->announced = node->reported_duplicate = false;
}

void device_power_up(device_tracker *device)
{
    device->just_started = true;
    for (size_t alias = 0; alias < ALIAS_COUNT; alias++) {
        roster_entry *entry = &device->roster.aliases[alias];
        if (device->alone || is_of_node(device, entry) ||
            device_node_with_id(device, entry->holder) != NULL) {
            *entry = (roster_entry){0};
        }
    }
    for (size_t i = 0; i < node_count(device); i++) {
        power_up_node(node_at(device, i));
    }
}

/* Only the roster has followed a node that was not known to be the device's. If that has an alias,
 * it is taken to be ready. */
bool device_choose(device_tracker *device, olcb_node_id id)
{
    olcb_alias alias = 0;
    const bool followed = device_node_with_id(device, id) != NULL;
    const bool permitted = roster_find(&device->roster, id, &alias);
    if (!followed && !permitted) {
        return false;
    }
    const device_node former = device->node;
    if (former.id == 0) {
        device->node.id = id;
    }
    device_node *chosen = find_or_add(device, id);
    if (permitted && !chosen->permitted) {
        adopt(device, chosen, alias);
        chosen->initialized = chosen->initialized_on_alias = chosen->announced = true;
    }
    if (chosen != &device->node) {
        device->node = *chosen;
        *chosen = former;
        chosen->was_meant = former.found;
    }
    device->node.found = former.found;
    device->node.restarts = former.restarts;
    return true;
}

olcb_alias device_reservation(const device_tracker *device, unsigned number, int64_t since_us)
{
    for (size_t age = 1; age <= MIN(device->reservation_count, RECENT_RESERVATIONS); age++) {
        const olcb_alias alias =
            device->recent[(device->reservation_count - age) % RECENT_RESERVATIONS];
        const roster_entry *entry = &device->roster.aliases[alias];
        if (entry->phase == ALIAS_TENTATIVE && !is_foreign(device, entry) &&
            entry->check.last_cid <= number && entry->check.checked_us > since_us) {
            return alias;
        }
    }
    return 0;
}

olcb_alias device_spare(const device_tracker *device)
{
    for (size_t alias = 1; alias < ALIAS_COUNT; alias++) {
        const roster_entry *entry = &device->roster.aliases[alias];
        if (entry->phase == ALIAS_RESERVED && !is_foreign(device, entry)) {
            return (olcb_alias)alias;
        }
    }
    return 0;
}

GArray *device_heard_nodes(const device_tracker *device)
{
    GArray *ids = g_array_new(FALSE, FALSE, sizeof(olcb_node_id));
    g_autoptr(GHashTable) seen = g_hash_table_new(g_int64_hash, g_int64_equal);
    for (size_t alias = 0; alias < ALIAS_COUNT; alias++) {
        const roster_entry *entry = &device->roster.aliases[alias];
        if (entry->phase == ALIAS_PERMITTED && g_hash_table_add(seen, (void *)&entry->holder)) {
            g_array_append_val(ids, entry->holder);
        }
    }
    return ids;
}
