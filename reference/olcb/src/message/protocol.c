#include <olcb/protocol.h>

static bool knows(const olcb_protocol_config *config, uint16_t mti)
{
    for (size_t i = 0; i < config->mti_count; i++) {
        if (config->mtis[i] == mti) {
            return true;
        }
    }
    return false;
}

static bool hear(void *context, const olcb_frame *frame, bool own)
{
    olcb_protocol *protocol = context;
    const olcb_protocol_config *config = protocol->config;
    const olcb_message piece = olcb_fragment_content(frame);
    (void)own;
    if (!knows(config, piece.mti)) {
        return false;
    }
    const olcb_reassembled result = olcb_reassemble(&protocol->reassembler, frame);
    if (result.error != 0 && piece.destination != 0) {
        olcb_node_reject(protocol->reassembler.node, piece.source, result.error, piece.mti);
    }
    if (result.complete) {
        config->receive(config->context, &result.message);
    }
    return true;
}

static olcb_offer advance(void *context, olcb_frame *frame)
{
    olcb_protocol *protocol = context;
    (void)frame;
    while (olcb_reassembler_expire(&protocol->reassembler) != 0) {
        /* The reassembler counts it, and a sender that has stalled awaits no answer. */
    }
    if (protocol->config->advance != NULL) {
        protocol->config->advance(protocol->config->context);
    }
    return OLCB_OFFER_NONE;
}

static void peer_gone(void *context, const olcb_departure *departure)
{
    olcb_protocol *protocol = context;
    olcb_reassembler_forget(&protocol->reassembler, departure);
    if (protocol->config->peer_gone != NULL) {
        protocol->config->peer_gone(protocol->config->context, departure);
    }
}

void olcb_protocol_init(olcb_protocol *protocol, olcb_node *node,
                        const olcb_protocol_config *config)
{
    static const olcb_handlers handlers = {.hear = hear, .offer = advance, .peer_gone = peer_gone};
    *protocol = (olcb_protocol){.config = config};
    olcb_reassembler_init(&protocol->reassembler, node, config->assemblies, config->count,
                          config->bytes, config->capacity);
    node->protocols |= config->flags;
    olcb_clients_attach(&node->clients, &protocol->client, &handlers, protocol);
}
