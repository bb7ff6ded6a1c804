#include "harness/monitor/groups.h"

/* Beyond this many Node IDs, those without an alias are forgotten. */
enum { MAX_NODES = 4 * ALIAS_COUNT };

/* Up to this many aliases are remembered for ever. */
enum { FEW_ALIASES = 256 };

/* How many frames later a reply may come, in a stream without times. */
enum { UNTIMED_REPLY_FRAMES = 1, UNTIMED_SETTLING_FRAMES = 2 };

static void clear_node_data(node_state *node)
{
    for (size_t i = 0; node->protocols[i] != NULL; i++) {
        if (node->data[i] != NULL && node->protocols[i]->clear_node != NULL) {
            node->protocols[i]->clear_node(node->data[i]);
        }
        g_free(node->data[i]);
    }
}

static void free_node(gpointer node)
{
    clear_node_data(node);
    g_free(node);
}

static void free_alias(gpointer state)
{
    alias_record *alias = state;
    for (size_t i = 0; i < MAX_PROTOCOLS; i++) {
        g_free(alias->data[i]);
    }
    *alias->entry = (roster_entry){0};
    joiner_forget(alias->monitor->joiner, alias->alias);
    g_free(alias);
}

void segment_state_init(bus_monitor *monitor)
{
    monitor->nodes = g_hash_table_new_full(g_int64_hash, g_int64_equal, NULL, free_node);
    monitor->known = g_ptr_array_new_with_free_func(free_alias);
    for (size_t i = 0; i < QUESTION_KINDS; i++) {
        monitor->audiences[i] = g_ptr_array_new();
    }
    monitor->joiner = joiner_new(JOIN_AS_MARKED);
    monitor->sighting = (sighting){.monitor = monitor,
                                   .options = &monitor->options,
                                   .audience = monitor->audiences[QUESTION_EVENTS]};
    monitor->rules = monitor_rules(monitor->options.protocols);
    g_assert(monitor->rules->len < TALLY_SLOTS);
    protocols_start(monitor);
}

void segment_state_clear(bus_monitor *monitor)
{
    for (guint i = 0; i < monitor->known->len; i++) {
        suspicions_drop(monitor->known->pdata[i], ANY_PROOF);
    }
    duties_free(monitor);
    for (size_t i = 0; i < QUESTION_KINDS; i++) {
        g_ptr_array_unref(monitor->audiences[i]);
    }
    for (size_t i = 0; i < ALIAS_COUNT; i++) {
        g_free(monitor->callers[i]);
    }
    for (size_t i = 0; i < MAX_PROTOCOLS; i++) {
        g_free(monitor->data[i]);
    }
    g_ptr_array_unref(monitor->known);
    g_hash_table_unref(monitor->nodes);
    g_ptr_array_unref(monitor->rules);
    joiner_free(monitor->joiner);
}

alias_record *new_alias_record(bus_monitor *monitor, olcb_alias alias)
{
    alias_record *state = g_new0(alias_record, 1);
    state->monitor = monitor;
    state->alias = alias;
    state->entry = &monitor->roster.aliases[alias];
    state->judged = monitor->options.node == 0;
    state->heard_us = LONG_AGO;
    state->spell.last_us = LONG_AGO;
    state->reported_us = LONG_AGO;
    for (size_t i = 0; i < VISITOR_SLOTS; i++) {
        state->visited_us[i] = LONG_AGO;
    }
    monitor->aliases[alias] = state;
    g_ptr_array_add(monitor->known, state);
    note_involved(monitor, alias);
    return state;
}

void monitor_judge_only(bus_monitor *monitor, olcb_node_id node)
{
    monitor->options.node = node;
    for (guint i = 0; i < monitor->known->len; i++) {
        alias_record *alias = monitor->known->pdata[i];
        alias->judged &= alias->entry->phase != ALIAS_UNKNOWN;
    }
}

static bool is_abandoned(const bus_monitor *monitor, const alias_record *alias)
{
    const int64_t last_us = MAX(alias->since_us, alias->check.last.seen.time_us);
    return alias->entry->phase != ALIAS_PERMITTED && alias->entry->phase != ALIAS_RESERVED &&
           monitor->now_us - last_us > ABANDONED_US && alias->duties.length == 0 &&
           alias->claims.length == 0 && alias->suspicion_count == 0 &&
           !is_recent(monitor, &alias->last_request) && !is_recent(monitor, &alias->last_global);
}

void forget_abandoned_aliases(bus_monitor *monitor)
{
    monitor->tidied_us = monitor->now_us;
    for (guint i = monitor->known->len; i-- > 0 && monitor->known->len > FEW_ALIASES;) {
        const alias_record *alias = monitor->known->pdata[i];
        if (is_abandoned(monitor, alias)) {
            monitor->aliases[alias->alias] = NULL;
            g_ptr_array_remove_index_fast(monitor->known, i);
        }
    }
}

node_state *known_node(const bus_monitor *monitor, olcb_node_id id)
{
    node_state *node = g_hash_table_lookup(monitor->nodes, &id);
    /* A gap leaves no alias with a holder, so a node can wait until now to learn of it. */
    if (node != NULL && node->gaps != monitor->gaps) {
        node->gaps = monitor->gaps;
        restart_node(node, START_UNSEEN);
    }
    return node;
}

static gboolean is_unused(gpointer id, gpointer node, gpointer used)
{
    (void)id;
    return !g_hash_table_contains(used, node);
}

static void forget_unused_nodes(bus_monitor *monitor)
{
    g_autoptr(GHashTable) used = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < monitor->known->len; i++) {
        const alias_record *alias = monitor->known->pdata[i];
        g_hash_table_add(used, alias->node);
    }
    g_hash_table_foreach_remove(monitor->nodes, is_unused, used);
    monitor->powered_up = false;
}

node_state *node_of(bus_monitor *monitor, olcb_node_id id)
{
    node_state *node = known_node(monitor, id);
    if (node != NULL) {
        return node;
    }
    if (g_hash_table_size(monitor->nodes) >= MAX_NODES) {
        forget_unused_nodes(monitor);
    }
    node = g_new0(node_state, 1);
    node->history.id = id;
    node->gaps = monitor->gaps;
    node->spell.last_us = LONG_AGO;
    node->protocols = monitor->options.protocols;
    restart_node(node, START_UNSEEN);
    g_hash_table_insert(monitor->nodes, &node->history.id, node);
    return node;
}

void restart_node(node_state *node, start_state start)
{
    clear_node_data(node);
    *node = (node_state){.history.id = node->history.id,
                         .protocols = node->protocols,
                         .current = node->current,
                         .gaps = node->gaps,
                         .start = start,
                         .first_alias = node->first_alias,
                         .has_had_alias = node->has_had_alias,
                         .heard_us = LONG_AGO,
                         .spell = node->spell,
                         .checking_us = LONG_AGO};
}

static void count_node(bus_monitor *monitor, olcb_node_id id)
{
    if (monitor->first_node == 0) {
        monitor->first_node = monitor->options.node != 0 ? monitor->options.node : id;
    }
    monitor->strangers |= id != monitor->first_node;
}

void set_alias_phase(alias_record *alias, alias_phase phase, node_state *node)
{
    bus_monitor *monitor = alias->monitor;
    if (alias->node != NULL && alias->node->current == alias) {
        alias->node->current = NULL;
    }
    if (alias->node != NULL && node != alias->node && alias->entry->phase == ALIAS_PERMITTED) {
        duties_drop(alias);
    }
    alias->entry->phase =
        phase == ALIAS_UNKNOWN && is_being_checked(alias) ? ALIAS_TENTATIVE : phase;
    alias->entry->holder = node != NULL ? node->history.id : 0;
    alias->lost = phase == ALIAS_RELEASED && is_kept(&alias->intrusion);
    alias->node = node;
    alias->since_us = monitor->now_us;
    alias->since = monitor->position;
    alias->judged = node_is_judged(monitor, alias->entry->holder);
    alias->statements = (id_statements){0};
    audiences_update(alias);
    if (!alias->judged) {
        duties_drop(alias);
    }
    if (phase != ALIAS_PERMITTED) {
        return;
    }
    if (node != NULL) {
        node->current = alias;
        node->has_had_alias = true;
        count_node(monitor, node->history.id);
    }
}

void end_check(alias_record *alias)
{
    alias->entry->check.last_cid = 0;
    if (alias->entry->phase == ALIAS_TENTATIVE) {
        alias->entry->phase = ALIAS_UNKNOWN;
    }
}

void forget_holder(alias_record *alias)
{
    duties_drop(alias);
    set_alias_phase(alias, ALIAS_UNKNOWN, NULL);
    alias->initialized = false;
    alias->away = false;
    alias->challenged = false;
    forget_messages(alias);
    alias->intrusion.position = 0;
}

void excuse_holder(alias_record *alias, int64_t until_us)
{
    duties_waive(alias, true);
    alias->away = true;
    alias->away_until_us = until_us;
}

bool is_recent(const bus_monitor *monitor, const kept_frame *earlier)
{
    if (!is_kept(earlier)) {
        return false;
    }
    if (monitor->options.untimed) {
        return monitor->position - earlier->position <= UNTIMED_REPLY_FRAMES;
    }
    return monitor->now_us - earlier->seen.time_us <=
           REPLY_LIMIT_US + monitor->options.tolerance_us;
}

bool has_settled(const alias_record *alias)
{
    const bus_monitor *monitor = alias->monitor;
    if (monitor->options.untimed) {
        return monitor->position - alias->since > UNTIMED_SETTLING_FRAMES;
    }
    return held_back_since_us(alias) - alias->since_us > REPLY_LIMIT_US;
}

bool start_was_seen(const alias_record *alias)
{
    return alias->monitor->powered_up || has_settled(alias);
}

bool sender_is_certain(const bus_monitor *monitor)
{
    const monitor_options *options = &monitor->options;
    const bool on_bench = options->scripted || (options->node != 0 && options->error_free);
    return on_bench && !monitor->strangers && monitor->frame->origin == ORIGIN_BUS;
}

olcb_node_id sole_node_id(const bus_monitor *monitor)
{
    const olcb_frame *frame = &monitor->frame->frame;
    return frame->length == OLCB_NODE_ID_BYTES ? olcb_get_bytes(frame->data, frame->length) : 0;
}
