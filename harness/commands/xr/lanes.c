#include "harness/commands/xr/lanes.h"

#include <string.h>

enum { LANE_WIDTH = 56, LEAST_LABEL_WIDTH = 11 };

struct xr_lanes {
    const xr_example *example;
    const xr_player *player;
    GString *out;
    int label_width;
    const can_controller *guide; /* the sender, whose view of the frame names the parts */
    const char *label;           /* of the part under way; NULL between frames */
    GString *bus;
    GString *nodes[XR_MAX_NODES];
};

xr_lanes *xr_lanes_new(const xr_example *example, const xr_player *player, GString *out)
{
    xr_lanes *lanes = g_new(xr_lanes, 1);
    *lanes = (xr_lanes){.example = example,
                        .player = player,
                        .out = out,
                        .label_width = LEAST_LABEL_WIDTH,
                        .guide = xr_player_controller(player, 0),
                        .bus = g_string_new(NULL)};
    for (size_t i = 0; i < example->node_count; i++) {
        lanes->nodes[i] = g_string_new(NULL);
    }
    for (size_t i = 0; i < example->slot_count; i++) {
        lanes->label_width = MAX(lanes->label_width, (int)strlen(example->slots[i].name));
    }
    return lanes;
}

void xr_lanes_free(xr_lanes *lanes)
{
    for (size_t i = 0; i < lanes->example->node_count; i++) {
        g_string_free(lanes->nodes[i], TRUE);
    }
    g_string_free(lanes->bus, TRUE);
    g_free(lanes);
}

/* Writes `lane`, and names the nodes that drove just that, which are then done with. */
static void write_lane(xr_lanes *lanes, const char *label, const char *lane)
{
    g_autofree char *bits = g_strdup(lane);
    const char *separator = "  ";
    g_string_append_printf(lanes->out, "    %-*s %s", lanes->label_width, label, bits);
    for (size_t i = 0; i < lanes->example->node_count; i++) {
        if (strcmp(lanes->nodes[i]->str, bits) == 0) {
            g_string_append_printf(lanes->out, "%s%s", separator, lanes->example->nodes[i].name);
            g_string_truncate(lanes->nodes[i], 0);
            separator = ", ";
        }
    }
    g_string_append_c(lanes->out, '\n');
}

static void write_part(xr_lanes *lanes)
{
    if (lanes->bus->len > 0) {
        write_lane(lanes, lanes->label, lanes->bus->str);
    }
    g_string_truncate(lanes->bus, 0);
    for (size_t i = 0; i < lanes->example->node_count; i++) {
        if (strpbrk(lanes->nodes[i]->str, "01") != NULL) {
            write_lane(lanes, "", lanes->nodes[i]->str);
        }
        g_string_truncate(lanes->nodes[i], 0);
    }
}

static bool holds_bit(const can_xr_slot *slot, const can_stream *stream)
{
    if (stream->bit < slot->offset || stream->bit >= slot->offset + slot->size) {
        return false;
    }
    if (slot->kind != CAN_XR_DYNAMIC) {
        return true;
    }
    can_xr_slot next = *slot;
    next.index++;
    const int start = can_xr_locate(slot, stream->message.data, stream->bit);
    const int end = can_xr_locate(&next, stream->message.data, stream->bit);
    return start >= 0 && stream->bit >= start && (end < 0 || stream->bit < end);
}

static const char *data_label(const xr_lanes *lanes)
{
    const can_stream *stream = &lanes->guide->stream;
    for (size_t i = 0; lanes->guide->header_only && i < lanes->example->slot_count; i++) {
        const xr_slot *slot = &lanes->example->slots[i];
        if (can_xr_has_slot(&slot->layout, &stream->message) && holds_bit(&slot->layout, stream)) {
            return slot->name;
        }
    }
    return lanes->guide->header_only ? "(no slot)" : "(data)";
}

static const char *label_of_bit(const xr_lanes *lanes)
{
    const can_field field = lanes->guide->field;
    if (field <= CAN_FIELD_DATA) {
        return field == CAN_FIELD_DATA ? data_label(lanes) : "(header)";
    }
    if (field <= CAN_FIELD_EOF) {
        return "(trailer)";
    }
    if (field <= CAN_FIELD_OVERLOAD_FLAG) {
        return field == CAN_FIELD_OVERLOAD_FLAG ? "(overload)" : "(error)";
    }
    return field <= CAN_FIELD_DELIMITER ? lanes->label : NULL;
}

static bool at_stuff_bit(const can_controller *controller)
{
    return controller->field < CAN_FIELD_CRC_DELIMITER &&
           controller->stream.stuff != CAN_STUFF_NONE;
}

static char driven_by(const can_controller *controller)
{
    if (controller->output == CAN_DOMINANT) {
        return '0';
    }
    const bool left_to_others = controller->field == CAN_FIELD_ACK_SLOT ||
                                (controller->field == CAN_FIELD_DATA && controller->header_only &&
                                 !at_stuff_bit(controller));
    const bool drives =
        controller->insert != CAN_INSERT_NOTHING || (controller->sending && !left_to_others);
    return drives ? '1' : '.';
}

void xr_lanes_add_bit(xr_lanes *lanes, can_level level)
{
    for (size_t i = 0; i < lanes->example->node_count && !lanes->guide->sending; i++) {
        const can_controller *controller = xr_player_controller(lanes->player, i);
        lanes->guide = controller->sending ? controller : lanes->guide;
    }
    const bool stuff = at_stuff_bit(lanes->guide);
    const bool trails = stuff && lanes->guide->stream.stuff == CAN_STUFF_DYNAMIC;
    const char *label = trails ? lanes->label : label_of_bit(lanes);
    if (g_strcmp0(label, lanes->label) != 0 || (lanes->bus->len >= LANE_WIDTH && !trails)) {
        write_part(lanes);
        g_string_append(lanes->out, label == NULL ? "\n" : "");
        lanes->label = label;
    }
    if (label == NULL) {
        return;
    }
    g_string_append_printf(lanes->bus, stuff ? "[%d]" : "%d", level);
    for (size_t i = 0; i < lanes->example->node_count; i++) {
        g_string_append_printf(lanes->nodes[i], stuff ? "[%c]" : "%c",
                               driven_by(xr_player_controller(lanes->player, i)));
    }
}
