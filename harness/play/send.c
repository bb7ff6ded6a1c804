/* The `send` step: turns a frame's description into frames. */
#include "harness/bench/testers.h"
#include "harness/play/player.h"

#include <string.h>

/* In the testers' own range, so that no node consumes it. */
#define HARMLESS_EVENT_ID (STRANGER_ID << 16 | 0x0001)

typedef struct {
    const frame_spec *spec;
    uint32_t header;
    olcb_alias destination;
    uint8_t segment;
    value data;
} outgoing;

static uint32_t fill_field(const player *self, const frame_spec *spec, olcb_node_id sender)
{
    const frame_type *type = spec->type;
    if (type->field == NULL) {
        return 0;
    }
    const uint64_t field = spec->field != NULL ? expression_number(spec->field, &self->values)
                                               : sender >> (12 * ((type->header >> 24) % 4));
    return (uint32_t)(field << __builtin_ctz(type->field_mask)) & type->field_mask;
}

static void fill_data(const player *self, olcb_node_id sender, outgoing *out)
{
    const frame_spec *spec = out->spec;
    out->data.length = 0;
    for (size_t i = 0; i < spec->data_count; i++) {
        value item;
        expression_evaluate(spec->data[i].bytes, &self->values, &item);
        value_append(&out->data, item.bytes, item.length);
    }
    if (spec->data == NULL && spec->type->payload == PAYLOAD_NODE_ID) {
        value_set_number(&out->data, sender, OLCB_NODE_ID_BYTES);
    } else if (spec->data == NULL && spec->type->payload == PAYLOAD_EVENT_ID) {
        value_set_number(&out->data, HARMLESS_EVENT_ID, OLCB_EVENT_ID_BYTES);
    }
}

static olcb_alias alias_or(const player *self, const expression *given, olcb_alias absent)
{
    return given != NULL ? expression_number(given, &self->values) & OLCB_ALIAS_MASK : absent;
}

static void resolve(const player *self, const frame_spec *spec, outgoing *out)
{
    const test_bench *bench = self->bench;
    const frame_shape shape = spec->type->shape;
    const bool as_written = shape == SHAPE_RAW || shape == SHAPE_STANDARD;
    const olcb_alias source =
        alias_or(self, spec->from, as_written ? 0 : tester_at(bench, 0)->alias);
    const tester *sender = tester_with_alias(bench, source);
    const olcb_node_id sender_id = sender != NULL ? sender->id : STRANGER_ID;
    out->spec = spec;
    out->destination = alias_or(self, spec->to, bench_node(bench)->alias);
    out->segment = sender != NULL ? sender->segment : 0;
    if (spec->segment != UNSPECIFIED) {
        out->segment = (uint8_t)spec->segment;
    }
    out->header = spec->type->header | fill_field(self, spec, sender_id) | source;
    if (shape != SHAPE_STANDARD && (spec->top_bit == 1 || (!as_written && spec->top_bit != 0))) {
        out->header |= OLCB_HEADER_RESERVED_BIT;
    } else if (spec->top_bit == 0) {
        out->header &= ~OLCB_HEADER_RESERVED_BIT;
    }
    if (shape == SHAPE_HEADER_ADDRESS || shape == SHAPE_DATAGRAM) {
        out->header |= (uint32_t)out->destination << 12;
    }
    fill_data(self, sender_id, out);
}

static bool has_destination_bytes(const outgoing *out)
{
    const olcb_frame probe = {.id = out->header, .length = 2};
    return out->spec->type->shape == SHAPE_PLAIN && frame_is_addressed_message(&probe);
}

static olcb_frame build_part(const outgoing *out, olcb_part part, size_t offset, size_t count)
{
    static const uint32_t datagram_formats[] = {[OLCB_PART_ONLY] = OLCB_FORMAT_DATAGRAM_ONLY,
                                                [OLCB_PART_FIRST] = OLCB_FORMAT_DATAGRAM_FIRST,
                                                [OLCB_PART_MIDDLE] = OLCB_FORMAT_DATAGRAM_MIDDLE,
                                                [OLCB_PART_LAST] = OLCB_FORMAT_DATAGRAM_LAST};
    static const uint32_t event_modifiers[4] = {[OLCB_PART_FIRST] = 2, [OLCB_PART_MIDDLE] = 1};
    const frame_spec *spec = out->spec;
    olcb_frame frame = {.id = out->header, .flags = spec->remote ? OLCB_FRAME_REMOTE : 0};
    if (spec->type->shape == SHAPE_STANDARD) {
        frame.flags |= OLCB_FRAME_STANDARD;
    } else if (spec->type->shape == SHAPE_DATAGRAM) {
        frame.id |= datagram_formats[part] << 24;
    } else if (spec->type->shape == SHAPE_EVENT_PAYLOAD) {
        frame.id |= event_modifiers[part] << 12;
    } else if (has_destination_bytes(out)) {
        frame.length = 2;
        olcb_put_bytes(frame.data, 2,
                       (unsigned)spec->reserved_bits << 14 | (unsigned)part << 12 |
                           out->destination);
    }
    memcpy(frame.data + frame.length, out->data.bytes + offset, count);
    frame.length = (uint8_t)(frame.length + count);
    if (spec->remote) {
        memset(frame.data, 0, sizeof frame.data);
    }
    return frame;
}

static flow refuse(player *self, const step *at, const frame_spec *spec, const char *cause)
{
    observe(self->bench, player_blame(self, at, NULL), OBSERVED_UNCLEAR, "%s:%u:%u: %s",
            self->script->path, spec->place->line, spec->place->column, cause);
    return FLOW_ENDED;
}

static flow send_one(player *self, const step *at, const frame_spec *spec)
{
    outgoing out;
    resolve(self, spec, &out);
    const frame_shape shape = spec->type->shape;
    const size_t room = OLCB_FRAME_BYTES - (has_destination_bytes(&out) ? 2 : 0);
    const bool splits = shape == SHAPE_DATAGRAM || shape == SHAPE_EVENT_PAYLOAD ||
                        (has_destination_bytes(&out) && spec->part == UNSPECIFIED);
    if (!splits && out.data.length > room) {
        return refuse(self, at, spec, "the data does not fit in this frame");
    }
    if (out.segment >= bench_link(self->bench)->segments) {
        return refuse(self, at, spec, "this bench has no second link");
    }
    size_t offset = 0;
    do {
        const size_t count = MIN(room, out.data.length - offset);
        const bool first = offset == 0;
        const bool last = offset + count == out.data.length;
        const olcb_part part = spec->part != UNSPECIFIED
                                   ? (olcb_part)spec->part
                                   : (olcb_part)((first ? 0 : 2) | (last ? 0 : 1));
        const olcb_frame frame = build_part(&out, part, offset, count);
        bench_send(self->bench, out.segment, &frame,
                   spec->while_reserving && first ? SEND_WHILE_RESERVING : SEND_STIMULUS);
        offset += count;
    } while (offset < out.data.length);
    if (spec->while_reserving) {
        bench_flush(self->bench);
    }
    return bench_missed_window(self->bench) ? FLOW_ENDED : FLOW_ON;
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
        outcome = send_one(self, at, &at->frames[i]);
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
pattern *player_patterns(player *self, const step *at)
{
    player_anchor(self);
    self->resolving = true;
    pattern *patterns = patterns_resolve(at, &self->values);
    self->resolving = false;
    self->sending = false;
    return patterns;
}
