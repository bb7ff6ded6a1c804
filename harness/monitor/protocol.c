/* The monitor's side of protocol.h: it keeps each protocol's state, and calls its hooks. */
#include "harness/monitor/groups.h"

static size_t index_of(const bus_monitor *monitor, const protocol_rules *protocol)
{
    size_t index = 0;
    while (monitor->options.protocols[index] != protocol) {
        index++;
    }
    return index;
}

static void *allocated(void **slot, size_t size)
{
    if (*slot == NULL) {
        *slot = g_malloc0(size);
    }
    return *slot;
}

void *alias_data(alias_record *alias, const protocol_rules *protocol)
{
    return allocated(&alias->data[index_of(alias->monitor, protocol)], protocol->alias_size);
}

void *node_data(const alias_record *alias, const protocol_rules *protocol)
{
    const size_t index = index_of(alias->monitor, protocol);
    return alias->node != NULL ? allocated(&alias->node->data[index], protocol->node_size) : NULL;
}

node_history *history_of(const alias_record *alias)
{
    return alias->node != NULL ? &alias->node->history : NULL;
}

protocol_support support_of(const alias_record *alias, const protocol_rules *protocol)
{
    if (alias->node == NULL || !alias->node->support_known) {
        return SUPPORT_UNKNOWN;
    }
    const uint32_t flag = alias->monitor->protocol_flags[index_of(alias->monitor, protocol)];
    return (alias->node->support & flag) != 0 ? SUPPORT_CLAIMED : SUPPORT_DENIED;
}

sighting *current_sighting(alias_record *sender)
{
    bus_monitor *monitor = sender->monitor;
    sighting *seen = &monitor->sighting;
    if (seen->frame.position != monitor->position) {
        keep_frame(monitor, &seen->frame);
        seen->message = joiner_take(monitor->joiner, monitor->frame);
        frame_view(&monitor->frame->frame, &seen->piece);
        seen->part = frame_part(&monitor->frame->frame);
        seen->now_us = monitor->now_us;
        seen->sender = sender;
        seen->excused = monitor->now_us < monitor->excused_until_us;
    }
    seen->sender_since = sender->since;
    seen->judged = sender->judged;
    return seen;
}

void protocols_judge(const sighting *seen)
{
    for (const protocol_rules *const *each = seen->options->protocols; *each != NULL; each++) {
        if ((*each)->on_frame != NULL) {
            (*each)->on_frame(seen);
        }
        if ((*each)->on_message != NULL && message_is_whole(seen->message)) {
            (*each)->on_message(seen);
        }
    }
}

void protocols_deliver(const sighting *seen, demand *asked)
{
    for (const protocol_rules *const *each = seen->options->protocols; *each != NULL; each++) {
        if ((*each)->on_delivery != NULL && seen->message != NULL) {
            (*each)->on_delivery(seen, asked);
        }
    }
}

void protocols_log_in(alias_record *alias, olcb_node_id id)
{
    for (const protocol_rules *const *each = alias->monitor->options.protocols; *each != NULL;
         each++) {
        if ((*each)->on_login != NULL) {
            (*each)->on_login(alias, id);
        }
    }
}

void allow_abort(alias_record *alias, olcb_alias peer)
{
    const protocol_rules *const *protocols = alias->monitor->options.protocols;
    for (size_t i = 0; protocols[i] != NULL; i++) {
        if (alias->data[i] != NULL && protocols[i]->on_peer_gone != NULL) {
            protocols[i]->on_peer_gone(alias, peer);
        }
    }
    for (size_t priority = 0; priority < PRIORITY_COUNT; priority++) {
        open_message *open = &alias->open[priority];
        open->excused |= olcb_frame_destination(&open->last.seen.frame) == peer;
    }
}

void forget_messages(alias_record *alias)
{
    const protocol_rules *const *protocols = alias->monitor->options.protocols;
    for (size_t i = 0; protocols[i] != NULL; i++) {
        if (alias->data[i] != NULL && protocols[i]->on_interrupted != NULL) {
            protocols[i]->on_interrupted(alias->data[i]);
        }
    }
    alias->open_priorities = 0;
    joiner_forget(alias->monitor->joiner, alias->alias);
}
