/* The `send` step: turns a frame's description into frames. */
#include "harness/bench/delivery.h"
#include "harness/bench/recover.h"
#include "harness/bench/testers.h"
#include "harness/play/player.h"

#include <string.h>

/* In the testers' own range, so that no node consumes it. */
#define HARMLESS_EVENT_ID (STRANGER_ID << 16 | 0x0001)

static uint32_t fill_field(player *self, const frame_spec *spec, olcb_node_id sender)
{
    const frame_type *type = spec->type;
    if (type->field == NULL) {
        return 0;
    }
    const uint64_t field = spec->field != NULL ? expression_number(spec->field, &self->values)
                                               : sender >> (12 * ((type->header >> 24) % 4));
    return (uint32_t)(field << __builtin_ctz(type->field_mask)) & type->field_mask;
}

static GBytes *default_field(const message_field *field, olcb_node_id sender)
{
    const bool event = field->kind == FIELD_EVENT_ID || field->kind == FIELD_EVENT_RANGE;
    return value_of_number(field->kind == FIELD_NODE_ID ? sender
                           : event                      ? HARMLESS_EVENT_ID
                                                        : 0,
                           field->kind == FIELD_TEXT ? 0 : field->shortest);
}

/* An optional field is sent only if it is given, or if one after it is. */
static void append_fields(player *self, const frame_spec *spec, olcb_node_id sender,
                          GByteArray *content)
{
    const field_list fields = spec->type->message->fields;
    size_t count = fields.count;
    while (count > 0 && spec->fields[count - 1] == NULL && fields.items[count - 1].optional) {
        count--;
    }
    for (size_t i = 0; i < count; i++) {
        const message_field *field = &fields.items[i];
        g_autoptr(GBytes) given = spec->fields[i] != NULL
                                      ? expression_evaluate(spec->fields[i], &self->values)
                                      : default_field(field, sender);
        g_autoptr(GBytes) laid =
            value_in_field(given, field, field_room(field, content->data, content->len));
        if (laid == NULL) {
            value_source_fail(&self->values, spec->place, "a value does not fit in its field");
            return;
        }
        value_append_to(content, laid);
    }
}

/* With neither data nor fields, a message that is just an ID has one, and any other is empty. */
static GByteArray *fill_content(player *self, const frame_spec *spec, olcb_node_id sender)
{
    const message_type *message = spec->type->message;
    GByteArray *content = g_byte_array_new();
    if (frame_type_prefix_length(spec->type) > 0) {
        const uint64_t variant =
            spec->variant != NULL ? expression_number(spec->variant, &self->values) : 0;
        if (variant > message->variants) {
            value_source_fail(&self->values, spec->place, "the message has no such variant");
        }
        g_autoptr(GBytes) prefix =
            value_of_number(message->prefix | variant, message->prefix_length);
        value_append_to(content, prefix);
    }
    if (spec->fields != NULL) {
        append_fields(self, spec, sender, content);
    } else if (spec->data != NULL) {
        for (size_t i = 0; i < spec->data_count && content->len <= VALUE_MAX_BYTES; i++) {
            g_autoptr(GBytes) item = expression_evaluate(spec->data[i].bytes, &self->values);
            value_append_to(content, item);
        }
    } else if (message != NULL && message->fields.count == 1 && !message->fields.items->optional &&
               field_holds_number(message->fields.items)) {
        g_autoptr(GBytes) id = default_field(message->fields.items, sender);
        value_append_to(content, id);
    }
    return content;
}

static olcb_alias alias_or(player *self, const expression *given, olcb_alias absent)
{
    return given != NULL ? expression_number(given, &self->values) & OLCB_ALIAS_MASK : absent;
}

/* What is sent as it is written is one frame, with this header. */
static olcb_frame fill_header(player *self, const frame_spec *spec, const message_view *addresses,
                              olcb_node_id sender)
{
    const frame_shape shape = spec->type->shape;
    olcb_frame frame = {.id =
                            spec->type->header | fill_field(self, spec, sender) | addresses->source,
                        .flags = shape == SHAPE_STANDARD ? OLCB_FRAME_STANDARD : 0};
    if (shape != SHAPE_RAW && shape != SHAPE_STANDARD) {
        frame.id |= OLCB_HEADER_RESERVED_BIT;
    }
    if (shape == SHAPE_HEADER_ADDRESS) {
        frame.id |= (uint32_t)addresses->destination << 12;
    }
    return frame;
}

static void make_odd(const frame_spec *spec, olcb_frame *frame)
{
    if (spec->top_bit != UNSPECIFIED && spec->type->shape != SHAPE_STANDARD) {
        frame->id = (frame->id & ~OLCB_HEADER_RESERVED_BIT) |
                    (spec->top_bit == 1 ? OLCB_HEADER_RESERVED_BIT : 0);
    }
    if (spec->type->shape == SHAPE_PLAIN && frame_is_addressed_message(frame)) {
        frame->data[0] |= (uint8_t)(spec->reserved_bits << 6);
    }
    if (spec->remote) {
        frame->flags |= OLCB_FRAME_REMOTE;
        memset(frame->data, 0, sizeof frame->data);
    }
}

static flow send_one(player *self, const frame_spec *spec)
{
    test_bench *bench = self->bench;
    const bool as_written = spec->type->shape == SHAPE_RAW || spec->type->shape == SHAPE_STANDARD;
    message_view message = {
        .source = alias_or(self, spec->from, as_written ? 0 : tester_at(bench, 0)->alias),
        .destination = alias_or(self, spec->to, bench_node(bench)->alias)};
    const tester *sender = tester_with_alias(bench, message.source);
    const olcb_node_id sender_id = sender != NULL ? sender->id : STRANGER_ID;
    const uint8_t segment = spec->segment != UNSPECIFIED ? (uint8_t)spec->segment
                            : sender != NULL             ? sender->segment
                                                         : 0;
    olcb_frame frame = fill_header(self, spec, &message, sender_id);
    g_autoptr(GByteArray) content = fill_content(self, spec, sender_id);
    message.mti = olcb_frame_mti(&frame);
    message.content = content->data;
    message.length = content->len;
    const bool has_parts =
        frame_type_splits(spec->type) &&
        (spec->type->shape != SHAPE_PLAIN || (message.mti & OLCB_MTI_ADDRESS_PRESENT) != 0);
    const bool splits = has_parts && spec->part == UNSPECIFIED;
    if (message.length > (splits      ? VALUE_MAX_BYTES
                          : has_parts ? message_frame_room(message.mti)
                                      : OLCB_FRAME_BYTES)) {
        value_source_fail(&self->values, spec->place, "the data does not fit in this frame");
    } else if (segment >= bench_link(bench)->segments) {
        value_source_fail(&self->values, spec->place, "this bench has no second link");
    }
    if (self->values.error != NULL) {
        return FLOW_ENDED;
    }
    for (size_t i = 0; i < (splits ? message_frame_count(&message) : 1) && bench_running(bench);
         i++) {
        if (has_parts) {
            frame = splits ? message_frame_at(&message, i)
                           : message_frame(&message, (olcb_part)spec->part);
        } else if (message.length > 0) {
            frame.length = (uint8_t)message.length;
            memcpy(frame.data, message.content, message.length);
        }
        make_odd(spec, &frame);
        if (recover_withholds(bench, &frame) && !self->cleaning_up) {
            return player_withhold_frame(self, &frame);
        }
        if (!delivery_carries(bench, &frame)) {
            self->unsent =
                spec->remote && bench_limits(bench)->no_remote_frames ? "remote" : "standard";
            break;
        }
        bench_send(bench, segment, &frame,
                   spec->while_reserving && i == 0 ? SEND_WHILE_RESERVING : SEND_STIMULUS);
    }
    if (spec->while_reserving) {
        bench_flush(bench);
    }
    return bench_missed_window(bench) && !self->cleaning_up ? FLOW_ENDED : FLOW_ON;
}

flow play_send(player *self, const step *at)
{
    if (!self->sending) {
        self->sending = true;
        self->cursor_set = false;
        self->unanchored = bench_trace(self->bench)->len;
    }
    self->alias_at_send = bench_node(self->bench)->alias;
    flow outcome = FLOW_ON;
    for (size_t i = 0; i < at->frame_count && outcome == FLOW_ON; i++) {
        outcome = send_one(self, &at->frames[i]);
    }
    return outcome;
}

void player_anchor(player *self)
{
    const GArray *trace = bench_trace(self->bench);
    bench_flush(self->bench);
    for (; self->sending && self->unanchored < trace->len; self->unanchored++) {
        const traced_frame *traced = trace_at(trace, self->unanchored);
        if (traced->stimulus) {
            self->cursor = self->cursor_set ? self->cursor : self->unanchored;
            self->cursor_set = true;
            self->anchor = (int64_t)self->unanchored;
            self->anchor_us = traced->bus.time_us;
        }
    }
}

/* `dut.alias` is the alias that the stimulus met, though a quick node may have moved on by now. */
GArray *player_patterns(player *self, const step *at)
{
    player_anchor(self);
    self->resolving = true;
    GArray *patterns = patterns_resolve(at, &self->values);
    self->resolving = false;
    self->sending = false;
    return patterns;
}
