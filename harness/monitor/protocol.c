/* The monitor's side of protocol.h: it keeps each protocol's state, and calls its hooks. */
#include "harness/monitor/groups.h"

#include <string.h>

void protocols_start(bus_monitor *monitor)
{
    for (unsigned i = 0; monitor->options.protocols[i] != NULL; i++) {
        const protocol_rules *protocol = monitor->options.protocols[i];
        const char *others = protocol->also_gets != NULL ? protocol->also_gets : "";
        g_assert(i < MAX_PROTOCOLS);
        monitor->protocol_flags[i] =
            protocol->flag != NULL ? protocol_flag_named(protocol->flag)->flag : 0;
        monitor->readers_of_all |= *others == '*' ? 1U << i : 0;
        for (const message_type *const *type = message_types(); *type != NULL; type++) {
            const char *standard = (*type)->standard;
            if ((*type)->prefix_length == 0 &&
                (g_str_equal(standard, protocol->standard) || strstr(others, standard) != NULL)) {
                monitor->readers[(*type)->mti] |= 1U << i;
            }
        }
    }
}

static uint32_t readers_of(const sighting *seen)
{
    return seen->message != NULL
               ? seen->monitor->readers_of_all | seen->monitor->readers[seen->piece.mti]
               : 0;
}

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

void *segment_data(const alias_record *alias, const protocol_rules *protocol)
{
    bus_monitor *monitor = alias->monitor;
    return allocated(&monitor->data[index_of(monitor, protocol)], protocol->segment_size);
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
        seen->part = frame_part(&monitor->frame->frame);
        seen->message =
            frame_view(&monitor->frame->frame, &seen->piece)
                ? joiner_take_piece(monitor->joiner, monitor->frame, &seen->piece, seen->part)
                : NULL;
        seen->now_us = monitor->now_us;
        seen->sender = sender;
        seen->excused = monitor->now_us < monitor->excused_until_us;
    }
    return seen;
}

void protocols_judge(const sighting *seen)
{
    const protocol_rules *const *each = seen->options->protocols;
    for (uint32_t rest = readers_of(seen); rest != 0; rest >>= 1, each++) {
        if ((rest & 1U) != 0 && (*each)->on_frame != NULL) {
            (*each)->on_frame(seen);
        }
        if ((rest & 1U) != 0 && (*each)->on_message != NULL && message_is_whole(seen->message)) {
            (*each)->on_message(seen);
        }
    }
}

void protocols_deliver(const sighting *seen, demand *asked)
{
    const protocol_rules *const *each = seen->options->protocols;
    for (uint32_t rest = readers_of(seen); rest != 0; rest >>= 1, each++) {
        if ((rest & 1U) != 0 && (*each)->on_delivery != NULL) {
            (*each)->on_delivery(seen, asked);
        }
    }
}

void protocols_learn_id(alias_record *alias, olcb_node_id id)
{
    for (const protocol_rules *const *each = alias->monitor->options.protocols; *each != NULL;
         each++) {
        if ((*each)->on_node_id != NULL) {
            (*each)->on_node_id(alias, id);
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
