#include <olcb/node_info.h>

bool olcb_node_info_ask(olcb_node_info_query *query, olcb_node_id node_id)
{
    if (query->status == OLCB_QUERY_PENDING ||
        !olcb_send(query->sender, &query->request, OLCB_MTI_NODE_INFO_REQUEST, node_id, NULL, 0)) {
        return false;
    }
    query->status = OLCB_QUERY_PENDING;
    query->error = 0;
    query->orphaned = false;
    query->reader = (olcb_node_info_reader){0};
    return true;
}

static void fail(olcb_node_info_query *query, uint16_t error)
{
    query->status = OLCB_QUERY_FAILED;
    query->error = error;
    olcb_link_pull_again(query->sender->node->link); /* its owner may have been asked already */
}

/* SN 6.2: the reply may be several messages, so only its content says where it ends. */
static void on_answer(olcb_node_info_query *query, const olcb_frame *frame)
{
    const olcb_message piece = olcb_fragment_content(frame);
    const uint16_t error = olcb_frame_refusal(frame, OLCB_MTI_NODE_INFO_REQUEST);
    if (error != 0) {
        fail(query, error);
    } else if (piece.mti == OLCB_MTI_NODE_INFO_REPLY) {
        query->request.since = query->sender->node->link->now;
        if (olcb_node_info_read(&query->reader, piece.data, piece.length) &&
            olcb_part_ends(olcb_fragment_part(frame))) {
            query->status = OLCB_QUERY_DONE;
        }
    }
}

static bool awaits_reply(const olcb_node_info_query *query)
{
    return query->status == OLCB_QUERY_PENDING && query->request.status == OLCB_SEND_DONE &&
           !query->orphaned;
}

static bool hear(void *context, const olcb_frame *frame, bool own)
{
    olcb_node_info_query *query = context;
    (void)own;
    if (awaits_reply(query) && olcb_frame_source(frame) == query->request.message.destination) {
        on_answer(query, frame);
    }
    return olcb_frame_mti(frame) == OLCB_MTI_NODE_INFO_REPLY;
}

/* SN 6.2 bars another request before the reply, so one that cannot come is left to time out. */
static void peer_gone(void *context, const olcb_departure *departure)
{
    olcb_node_info_query *query = context;
    const olcb_alias peer = query->request.message.destination;
    const bool terminated = departure->cause == OLCB_PEER_TERMINATED && awaits_reply(query) &&
                            olcb_departure_ends(departure, peer, OLCB_MTI_NODE_INFO_REQUEST);
    const bool removed =
        departure->cause == OLCB_NODE_REMOVED && query->status == OLCB_QUERY_PENDING;
    if (terminated || removed) {
        fail(query, departure->error);
    } else if (awaits_reply(query) && olcb_departure_cuts_off(departure, peer)) {
        query->orphaned = true;
    }
}

/* The request itself is the sender's to offer. */
static olcb_offer watch_time(void *context, olcb_frame *frame)
{
    olcb_node_info_query *query = context;
    (void)frame;
    if (query->status != OLCB_QUERY_PENDING || query->request.status == OLCB_SEND_PENDING) {
        return OLCB_OFFER_NONE;
    }
    if (query->request.status == OLCB_SEND_UNREACHABLE) {
        fail(query, query->request.error);
    } else if (olcb_link_elapsed(query->sender->node->link, query->request.since, OLCB_TIMEOUT)) {
        fail(query, OLCB_ERROR_TIMEOUT);
    }
    return OLCB_OFFER_NONE;
}

void olcb_node_info_query_init(olcb_node_info_query *query, olcb_sender *sender)
{
    static const olcb_handlers handlers = {
        .hear = hear, .offer = watch_time, .peer_gone = peer_gone};
    *query = (olcb_node_info_query){.sender = sender};
    olcb_clients_attach(&sender->node->clients, &query->client, &handlers, query);
}
