#include <olcb/node_info.h>

static void dismiss(olcb_node_info_server *server, uint8_t place)
{
    if (place == 0) {
        server->offset = 0;
        server->offered = 0;
    }
    for (server->asker_count--; place < server->asker_count; place++) {
        server->askers[place] = server->askers[place + 1];
    }
}

static void on_request(olcb_node_info_server *server, olcb_alias asker)
{
    if (server->asker_count < OLCB_NODE_INFO_ASKERS) {
        server->askers[server->asker_count++] = asker;
        olcb_node_message_waits(server->node, &server->client, OLCB_MTI_NODE_INFO_REPLY);
    } else { /* SN TN 2.6 */
        server->refused++;
        olcb_node_reject(server->node, asker, OLCB_ERROR_BUSY, OLCB_MTI_NODE_INFO_REQUEST);
    }
}

static bool hear(void *context, const olcb_frame *frame, bool own)
{
    olcb_node_info_server *server = context;
    const bool is_request = olcb_frame_mti(frame) == OLCB_MTI_NODE_INFO_REQUEST;
    (void)own;
    if (is_request && olcb_part_starts(olcb_fragment_part(frame))) {
        on_request(server, olcb_frame_source(frame));
    }
    return is_request;
}

/* An asker may send Initialization Complete only because its own strings have changed (SN 6.3), so
 * it still gets its reply. */
static void peer_gone(void *context, const olcb_departure *departure)
{
    olcb_node_info_server *server = context;
    uint8_t place = 0;
    while (place < server->asker_count && departure->cause != OLCB_PEER_RESTARTED) {
        if (olcb_departure_ends(departure, server->askers[place], OLCB_MTI_NODE_INFO_REQUEST)) {
            dismiss(server, place);
            server->abandoned++;
        } else {
            place++;
        }
    }
}

static olcb_offer offer(void *context, olcb_frame *frame)
{
    olcb_node_info_server *server = context;
    if (server->asker_count == 0) {
        return OLCB_OFFER_NONE;
    }
    const olcb_message reply = {OLCB_MTI_NODE_INFO_REPLY, server->node->alias, server->askers[0],
                                server->length, server->payload};
    server->offered = olcb_fragment(frame, &reply, server->offset);
    return OLCB_OFFER_IN_TURN;
}

/* If the asker has gone since the frame was offered, `offered` is 0, and so nothing moves. */
static void sent(void *context, const olcb_frame *frame)
{
    olcb_node_info_server *server = context;
    (void)frame;
    server->offset = server->offered;
    if (server->offset == server->length) {
        dismiss(server, 0);
    }
}

void olcb_node_info_server_init(olcb_node_info_server *server, olcb_node *node,
                                const olcb_node_info *info)
{
    static const olcb_handlers handlers = {hear, offer, sent, peer_gone};
    *server = (olcb_node_info_server){.node = node};
    server->length = olcb_node_info_write(info, server->payload);
    node->protocols |= OLCB_PROTOCOL_NODE_INFO;
    olcb_clients_attach(&node->clients, &server->client, &handlers, server);
}

bool olcb_node_info_change(olcb_node_info_server *server, const olcb_node_info *info)
{
    if (server->offered > 0) {
        return false;
    }
    server->length = olcb_node_info_write(info, server->payload);
    olcb_node_reinitialize(server->node);
    return true;
}
