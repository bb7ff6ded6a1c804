#include "full_node_private.h"

#include <string.h>

static void on_restart(void *context)
{
    full_node *device = context;
    device->restart_due = true;
}

static void add_datagrams(full_node *device, full_node_protocols *protocols, olcb_sender *sender)
{
    protocols->datagram_config =
        (olcb_datagram_config){.assemblies = protocols->datagram_assemblies,
                               .buffers = protocols->datagram_buffers,
                               .count = FULL_NODE_OVERLAPS};
    olcb_datagram_receiver_init(&protocols->receiver, sender->node, &protocols->datagram_config);
    olcb_restart_init(&protocols->restart, &protocols->receiver, on_restart, device);
    olcb_datagram_sender_init(&protocols->datagram_sender, sender);
}

static void add_events(full_node_protocols *protocols, olcb_node *node)
{
    const olcb_event_id base = node->config->id << 16;
    const olcb_event table[FULL_NODE_EVENTS] = {
        {base + 1, OLCB_PRODUCER, false, OLCB_EVENT_VALID},
        {base + 2, OLCB_PRODUCER, false, OLCB_EVENT_INVALID},
        {base + 3, OLCB_CONSUMER, false, OLCB_EVENT_UNKNOWN},
        {base + 4, OLCB_CONSUMER, false, OLCB_EVENT_VALID},
        {olcb_event_range(base + 0x100, 8), OLCB_PRODUCER, true, OLCB_EVENT_UNKNOWN},
        {olcb_event_range(base + 0x200, 8), OLCB_CONSUMER, true, OLCB_EVENT_UNKNOWN}};
    memcpy(protocols->table, table, sizeof table);
    protocols->events_config = (olcb_events_config){.table = protocols->table,
                                                    .table_size = FULL_NODE_EVENTS,
                                                    .assemblies = protocols->event_assemblies,
                                                    .buffers = protocols->event_buffers,
                                                    .count = FULL_NODE_OVERLAPS};
    olcb_events_init(&protocols->events, node, &protocols->events_config);
}

void full_node_add_protocols(full_node *device, full_node_member *member)
{
    full_node_protocols *protocols = &member->protocols;
    add_datagrams(device, protocols, &member->sender);
    olcb_node_info_server_init(&protocols->info_server, &member->node, device->config->info);
    olcb_node_info_query_init(&protocols->info_query, &member->sender);
    add_events(protocols, &member->node);
}

static bool send_datagram(full_node_protocols *protocols, const full_node_action *action)
{
    for (size_t i = 0; i < FULL_NODE_ACTIONS && action->length <= OLCB_DATAGRAM_BYTES; i++) {
        if (protocols->datagrams[i].status != OLCB_DATAGRAM_PENDING) {
            memcpy(protocols->datagram_bytes[i], action->bytes, action->length);
            return olcb_datagram_send(&protocols->datagram_sender, &protocols->datagrams[i],
                                      action->peer, protocols->datagram_bytes[i], action->length);
        }
    }
    return false;
}

/* The payload takes a first, a middle and a last frame. */
static bool produce(full_node_protocols *protocols, bool with_payload)
{
    static const uint8_t payload[] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11};
    for (size_t i = 0; i < FULL_NODE_ACTIONS; i++) {
        if (olcb_events_produce(&protocols->events, &protocols->reports[i], protocols->table[0].id,
                                payload, with_payload ? sizeof payload : 0)) {
            return true;
        }
    }
    return false;
}

static bool want_info(full_node_protocols *protocols, olcb_node_id peer)
{
    if (protocols->info_wanted_count == FULL_NODE_ACTIONS) {
        return false;
    }
    protocols->info_wanted[protocols->info_wanted_count++] = peer;
    return true;
}

bool full_node_protocols_act(full_node_protocols *protocols, const full_node_action *action)
{
    switch (action->kind) {
    case FULL_NODE_SEND_DATAGRAM:
        return send_datagram(protocols, action);
    case FULL_NODE_ASK_INFO:
        return want_info(protocols, action->peer);
    default:
        return produce(protocols, action->kind == FULL_NODE_PRODUCE_PAYLOAD);
    }
}

bool full_node_resume(full_node_protocols *protocols)
{
    olcb_node_id *wanted = protocols->info_wanted;
    if (protocols->info_wanted_count == 0 || protocols->info_query.status == OLCB_QUERY_PENDING) {
        return false;
    }
    olcb_node_info_ask(&protocols->info_query, wanted[0]);
    memmove(wanted, wanted + 1, --protocols->info_wanted_count * sizeof *wanted);
    return true;
}
