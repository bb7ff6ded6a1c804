#include "harness/commands/xr/player.h"

#include "harness/commands/xr/value_text.h"
#include "harness/sim/bits/message_text.h"

#include <string.h>

typedef struct {
    xr_player *player;
    size_t index;
    can_controller controller;
    can_xr_node xr; /* a plain node has ports too, but fills them from whole frames */
    can_xr_port *port_of[XR_MAX_SLOTS];
    GString *readings[XR_MAX_SLOTS];
    guint next_start;
} live_node;

struct xr_player {
    const xr_example *example;
    bit_bus *bus;
    const xr_round *round;
    xr_outcome outcome;
    int64_t last_error_ns;
    live_node *nodes;
};

static unsigned bus_bits(const can_message *message)
{
    uint8_t levels[CAN_MAX_FRAME_BITS];
    return (unsigned)can_encode(message, levels) + CAN_INTERMISSION_BITS;
}

/* The shortest ordinary frame on the same identifier that holds `reply`. */
static unsigned separate_bits(const can_message *transaction, const can_xr_value *reply)
{
    can_message message = {.id = transaction->id,
                           .flags = transaction->flags & CAN_MESSAGE_EXTENDED,
                           .dlc = can_code_of_length((reply->size + 7U) / 8)};
    message.flags |= message.dlc > CAN_CLASSICAL_BYTES ? CAN_MESSAGE_FD : 0;
    memcpy(message.data, reply->bits, sizeof message.data);
    return bus_bits(&message);
}

static void note_reading(live_node *node, size_t index, const can_xr_port *port)
{
    const xr_slot *slot = &node->player->example->slots[index];
    GString *text = xr_next_item(node->readings[index]);
    can_xr_value value = port->value;
    if (port->content != CAN_XR_VALUE) {
        g_string_append(text, xr_content_word(port->content));
        return;
    }
    if (slot->coding == XR_CODING_INVERTED) {
        can_xr_invert(&value);
    } else if (xr_makes_key(slot, node->index)) {
        can_xr_key_extract(&port->reply, &port->value, node->index == slot->parties[1], &value);
    }
    xr_value_append(text, &value, xr_spelling_of(slot, node->index));
}

static void read_slots(live_node *node, const can_message *message)
{
    xr_player *player = node->player;
    for (size_t i = 0; i < player->example->slot_count; i++) {
        can_xr_port *port = node->port_of[i];
        if (port == NULL || !can_xr_has_slot(&port->slot, message)) {
            continue;
        }
        if (!player->example->nodes[node->index].has_xr) {
            port->content = can_xr_read(&port->slot, message, &port->value);
        }
        note_reading(node, i, port);
        if (port->replied) {
            player->outcome.replies++;
            player->outcome.separate_bits += separate_bits(message, &port->reply);
        }
    }
}

/* Nodes that send the same bits at the same time make one frame. */
static void note_frame(xr_player *player, const can_message *message)
{
    GArray *frames = player->outcome.frames;
    const xr_frame frame = {*message, bit_bus_now_ns(player->bus)};
    if (frames->len == 0 ||
        g_array_index(frames, xr_frame, frames->len - 1).end_ns != frame.end_ns) {
        g_array_append_val(frames, frame);
        player->outcome.bits += bus_bits(message);
    }
}

/* An attempt is over when the last node that was sending it has failed. */
static void note_failure(xr_player *player)
{
    for (size_t i = 0; i < player->example->node_count; i++) {
        if (player->nodes[i].controller.sending) {
            return;
        }
    }
    if (player->last_error_ns != bit_bus_now_ns(player->bus)) {
        player->last_error_ns = bit_bus_now_ns(player->bus);
        player->outcome.errors++;
    }
}

static void start_next_frame(live_node *node)
{
    const GArray *starts = node->player->round->starts;
    while (!node->controller.pending && node->next_start < starts->len) {
        const xr_start *start = &g_array_index(starts, xr_start, node->next_start++);
        if (start->node == node->index && start->transaction != NULL) {
            can_xr_initiate(&node->xr, &start->message, start->transaction->filter.mask);
        } else if (start->node == node->index) {
            can_controller_send(&node->controller, &start->message);
        }
    }
}

static void on_events(void *context, can_events events)
{
    live_node *node = context;
    if (node->player->round == NULL) {
        return;
    }
    if ((events & CAN_EVENT_RECEIVED) != 0) {
        read_slots(node, &node->controller.stream.message);
    }
    if ((events & CAN_EVENT_SENT) != 0) {
        note_frame(node->player, &node->controller.stream.message);
    }
    if ((events & CAN_EVENT_SEND_FAILED) != 0) {
        note_failure(node->player);
    }
    start_next_frame(node);
}

static void add_node(xr_player *player, size_t index)
{
    const xr_example *example = player->example;
    const xr_node *spec = &example->nodes[index];
    live_node *node = &player->nodes[index];
    can_xr_port *ports = g_new0(can_xr_port, example->slot_count);
    size_t count = 0;
    for (size_t i = 0; i < example->slot_count; i++) {
        const size_t transaction = example->slots[i].transaction;
        node->readings[i] = g_string_new(NULL);
        if (spec->uses[i]) {
            ports[count].slot = example->slots[i].layout;
            ports[count].implicit_header =
                spec->implicit[transaction] ? &spec->headers[transaction] : NULL;
            node->port_of[i] = &ports[count++];
        }
    }
    node->player = player;
    node->index = index;
    can_controller_init(&node->controller, &(can_config){0});
    can_xr_init(&node->xr, &node->controller, ports, count);
    if (spec->has_xr) {
        bit_bus_attach_xr(player->bus, &node->xr, on_events, node);
    } else {
        bit_bus_attach(player->bus, &node->controller, on_events, node);
    }
}

xr_player *xr_player_new(const xr_example *example, bit_bus *bus)
{
    xr_player *player = g_new(xr_player, 1);
    *player = (xr_player){.example = example,
                          .bus = bus,
                          .outcome.frames = g_array_new(FALSE, FALSE, sizeof(xr_frame)),
                          .nodes = g_new0(live_node, example->node_count)};
    for (size_t i = 0; i < example->node_count; i++) {
        add_node(player, i);
    }
    return player;
}

void xr_player_free(xr_player *player)
{
    for (size_t i = 0; i < player->example->node_count; i++) {
        live_node *node = &player->nodes[i];
        bit_bus_detach(player->bus, &node->controller);
        for (size_t k = 0; k < player->example->slot_count; k++) {
            g_string_free(node->readings[k], TRUE);
        }
        g_free(node->xr.ports);
    }
    g_array_unref(player->outcome.frames);
    g_free(player->nodes);
    g_free(player);
}

static void inject(xr_player *player, const xr_fault *spec)
{
    bit_fault fault = spec->fault;
    const bool everyone = spec->victim == XR_EVERY_NODE;
    fault.trigger = &player->nodes[everyone ? 0 : spec->victim].controller;
    fault.victim = everyone ? NULL : fault.trigger;
    bit_bus_inject(player->bus, &fault);
}

void xr_player_start_round(xr_player *player, size_t round)
{
    player->round = &player->example->rounds[round];
    player->outcome = (xr_outcome){.frames = g_array_set_size(player->outcome.frames, 0)};
    for (size_t i = 0; i < player->example->node_count; i++) {
        live_node *node = &player->nodes[i];
        for (size_t k = 0; k < player->example->slot_count; k++) {
            g_string_truncate(node->readings[k], 0);
        }
        node->next_start = 0;
        start_next_frame(node);
    }
    for (guint i = 0; i < player->round->replies->len; i++) {
        const xr_reply *reply = &g_array_index(player->round->replies, xr_reply, i);
        live_node *node = &player->nodes[reply->node];
        can_xr_reply(&node->xr, node->port_of[reply->slot], &reply->value);
    }
    for (guint i = 0; i < player->round->faults->len; i++) {
        inject(player, &g_array_index(player->round->faults, xr_fault, i));
    }
}

const xr_outcome *xr_player_outcome(const xr_player *player)
{
    return &player->outcome;
}

const can_controller *xr_player_controller(const xr_player *player, size_t node)
{
    return &player->nodes[node].controller;
}

const char *xr_player_readings(const xr_player *player, size_t node, size_t slot)
{
    const GString *readings = player->nodes[node].readings[slot];
    return readings->len > 0 ? readings->str : XR_NOTHING;
}

static char *spell_frames(const GArray *frames)
{
    GString *text = g_string_new(frames->len == 0 ? XR_NOTHING : NULL);
    for (guint i = 0; i < frames->len; i++) {
        g_autofree char *frame = message_to_text(&g_array_index(frames, xr_frame, i).message);
        g_string_append(xr_next_item(text), frame);
    }
    return g_string_free(text, FALSE);
}

char *xr_player_fact(const xr_player *player, const xr_expectation *expectation)
{
    switch (expectation->fact) {
    case XR_FACT_FRAMES:
        return spell_frames(player->outcome.frames);
    case XR_FACT_ERRORS:
        return g_strdup_printf("%u", player->outcome.errors);
    case XR_FACT_BITS:
        return g_strdup_printf("%u", player->outcome.bits);
    case XR_FACT_SEPARATE_BITS:
        return g_strdup_printf("%u", player->outcome.separate_bits);
    default:
        return g_strdup(xr_player_readings(player, expectation->node, expectation->slot));
    }
}
