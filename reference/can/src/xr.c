#include <can/xr.h>

enum { LAST_EOF_BIT = 6 };

void can_xr_init(can_xr_node *node, can_controller *controller, can_xr_port *ports,
                 size_t port_count)
{
    *node = (can_xr_node){.controller = controller, .ports = ports, .port_count = port_count};
}

/* A reply must reach every node within its bit, which the data bit rate does not allow for. */
static bool is_usable_header(const can_xr_node *node, const can_message *header)
{
    return can_message_is_valid(header) && can_message_length(header) > 0 &&
           (header->flags & CAN_MESSAGE_BRS) == 0 &&
           ((header->flags & CAN_MESSAGE_FD) == 0 || node->controller->config.fd == CAN_FD_ENABLED);
}

bool can_xr_initiate(can_xr_node *node, const can_message *header, uint32_t group_mask)
{
    if (!is_usable_header(node, header) || !can_controller_send_header(node->controller, header)) {
        return false;
    }
    node->served = false;
    node->group =
        (can_xr_filter){header->id, group_mask, (header->flags & CAN_MESSAGE_EXTENDED) != 0};
    return true;
}

static void initiate_implicitly(can_xr_node *node)
{
    for (size_t i = 0; i < node->port_count && !node->controller->pending; i++) {
        const can_xr_port *port = &node->ports[i];
        if (port->waiting && !port->engaged && port->implicit_header != NULL) {
            can_xr_initiate(node, port->implicit_header, port->slot.filter.mask);
        }
    }
}

static uint8_t length_code(const can_xr_value *reply)
{
    return can_code_of_length(reply->size / 8U);
}

bool can_xr_reply_fits(const can_xr_slot *slot, const can_xr_value *reply)
{
    if (slot->kind != CAN_XR_DYNAMIC) {
        return reply->size == slot->size;
    }
    const uint8_t code = length_code(reply);
    return code < CAN_XR_SLC_DEFERRAL && 8 * can_length_of_code(code) == reply->size &&
           CAN_XR_SLC_BITS * (slot->index + 1) + reply->size <= slot->size;
}

bool can_xr_reply(can_xr_node *node, can_xr_port *port, const can_xr_value *reply)
{
    const can_message *header = port->implicit_header;
    if (port->engaged || !can_xr_reply_fits(&port->slot, reply) ||
        (header != NULL &&
         !(is_usable_header(node, header) && can_xr_has_slot(&port->slot, header)))) {
        return false;
    }
    port->reply = *reply;
    port->waiting = true;
    port->unconfirmed = false;
    initiate_implicitly(node);
    return true;
}

static bool is_initiating(const can_xr_node *node)
{
    return node->controller->pending && node->controller->header_only;
}

static void on_header(can_xr_node *node, const can_message *header)
{
    const can_controller *controller = node->controller;
    /* A node that sends an ordinary frame owns all of its data field. */
    const bool may_respond = !controller->sending || is_initiating(node);
    node->served = is_initiating(node) && can_xr_matches(&node->group, header) &&
                   header->dlc == controller->outgoing.dlc &&
                   (header->flags & CAN_MESSAGE_BRS) == 0;
    for (size_t i = 0; i < node->port_count; i++) {
        can_xr_port *port = &node->ports[i];
        port->engaged = may_respond && port->waiting && can_xr_has_slot(&port->slot, header);
        port->lost = false;
        port->deferring = false;
        port->start = -1;
        port->last_insert = CAN_INSERT_NOTHING;
    }
}

static can_insert monitored(unsigned level)
{
    return level == CAN_DOMINANT ? CAN_INSERT_DOMINANT : CAN_INSERT_RECESSIVE;
}

static can_insert static_bit(const can_xr_port *port, int position)
{
    const int index = position - (int)port->slot.offset;
    if (port->lost || index < 0 || index >= (int)port->slot.size) {
        return CAN_INSERT_NOTHING;
    }
    const can_level level = can_get_bit(port->reply.bits, (size_t)index);
    const bool yields = level == CAN_RECESSIVE && port->slot.kind != CAN_XR_EXCLUSIVE;
    return yields ? CAN_INSERT_YIELDING : monitored(level);
}

static can_insert dynamic_bit(can_xr_port *port, const can_stream *stream)
{
    if (port->start < 0) {
        port->start = (int16_t)can_xr_locate(&port->slot, stream->message.data, stream->bit);
        port->deferring =
            port->start < 0 || (unsigned)port->start + CAN_XR_SLC_BITS + port->reply.size >
                                   (unsigned)port->slot.offset + port->slot.size;
    }
    const int index = (int)stream->bit - port->start;
    if (port->start < 0 || index < 0) {
        return CAN_INSERT_NOTHING;
    }
    if (index < CAN_XR_SLC_BITS) {
        const unsigned code = port->deferring ? CAN_XR_SLC_DEFERRAL : length_code(&port->reply);
        return monitored((code >> (CAN_XR_SLC_BITS - 1 - index)) & 1);
    }
    if (port->deferring || index >= CAN_XR_SLC_BITS + (int)port->reply.size) {
        return CAN_INSERT_NOTHING;
    }
    return monitored(can_get_bit(port->reply.bits, (size_t)(index - CAN_XR_SLC_BITS)));
}

/* What `port` drives in the bit after one that read `level`. */
static can_insert next_insert(can_xr_port *port, const can_stream *stream, can_level level)
{
    if (port->slot.kind == CAN_XR_ARBITRATING && port->last_insert == CAN_INSERT_YIELDING &&
        level == CAN_DOMINANT) {
        port->lost = true;
    }
    if (stream->stuff == CAN_STUFF_DYNAMIC) {
        /* A responder stuffs after its own bits, as the supervisor does after all. */
        const bool active = port->last_insert != CAN_INSERT_NOTHING && !port->lost;
        return active ? monitored(level ^ 1U) : CAN_INSERT_NOTHING;
    }
    if (stream->field != CAN_FIELD_DATA) {
        return CAN_INSERT_NOTHING;
    }
    return port->slot.kind == CAN_XR_DYNAMIC ? dynamic_bit(port, stream)
                                             : static_bit(port, (int)stream->bit);
}

static void respond(can_xr_node *node, can_level level)
{
    can_insert strongest = CAN_INSERT_NOTHING;
    for (size_t i = 0; i < node->port_count; i++) {
        can_xr_port *port = &node->ports[i];
        if (port->engaged) {
            port->last_insert = next_insert(port, &node->controller->stream, level);
            strongest = port->last_insert > strongest ? port->last_insert : strongest;
        }
    }
    can_controller_insert(node->controller, strongest);
}

static void consume(can_xr_node *node, const can_message *message)
{
    for (size_t i = 0; i < node->port_count; i++) {
        can_xr_port *port = &node->ports[i];
        if (can_xr_has_slot(&port->slot, message)) {
            port->content = can_xr_read(&port->slot, message, &port->value);
            port->fresh = true;
            port->replied = port->engaged && !port->deferring;
            port->unconfirmed = port->replied;
            port->waiting = port->waiting && !port->replied;
            port->engaged = false;
        }
    }
}

/* The initiator does not know the data either, so it takes it when the receivers do. */
static bool supervisor_receives(const can_controller *controller)
{
    return controller->sending && controller->header_only && controller->field == CAN_FIELD_EOF &&
           controller->bit == LAST_EOF_BIT;
}

static can_events withdraw_if_served(can_xr_node *node)
{
    if (!node->served || !is_initiating(node) || node->controller->sending) {
        return 0;
    }
    can_controller_abort(node->controller);
    return CAN_EVENT_DROPPED;
}

/* A dominant last bit makes the initiator repeat the frame, which then needs its replies again. */
static void end_frame(can_xr_node *node, can_level level)
{
    node->served = false;
    for (size_t i = 0; i < node->port_count; i++) {
        can_xr_port *port = &node->ports[i];
        port->waiting = port->waiting || (port->unconfirmed && level == CAN_DOMINANT);
        port->unconfirmed = false;
        port->engaged = false;
    }
}

can_events can_xr_sample(can_xr_node *node, can_level level)
{
    can_controller *controller = node->controller;
    can_events events = can_controller_sample(controller, level);
    const bool was_in_data = node->in_data;
    node->in_data = controller->field == CAN_FIELD_DATA;
    if (node->in_data && !was_in_data) {
        on_header(node, &controller->stream.message);
    }
    if (node->in_data || was_in_data) {
        respond(node, level);
    }
    if ((events & CAN_EVENT_RECEIVED) != 0 || supervisor_receives(controller)) {
        consume(node, &controller->stream.message);
        events |= CAN_EVENT_RECEIVED | withdraw_if_served(node);
    }
    if (controller->field > CAN_FIELD_EOF) {
        end_frame(node, level);
        initiate_implicitly(node);
    }
    return events;
}
