#include "harness/play/pattern.h"

#include "harness/wire/describe.h"

#include <string.h>

static void resolve_data(const frame_spec *spec, const value_source *values, pattern *out)
{
    for (size_t i = 0; i < spec->data_count; i++) {
        value item = {.length = spec->data[i].any_count};
        const size_t start = out->data.length;
        if (spec->data[i].bytes != NULL) {
            expression_evaluate(spec->data[i].bytes, values, &item);
        }
        value_append(&out->data, item.bytes, item.length);
        memset(out->any_byte + start, spec->data[i].bytes == NULL, out->data.length - start);
    }
}

static int resolve_alias(const expression *given, const value_source *values)
{
    return given != NULL ? (int)(expression_number(given, values) & OLCB_ALIAS_MASK) : UNSPECIFIED;
}

static void resolve(const frame_spec *spec, const value_source *values, pattern *out)
{
    const frame_type *type = spec->type;
    out->spec = spec;
    out->header = type->header;
    out->mask = type->mask;
    if (spec->field != NULL) {
        const int shift = __builtin_ctz(type->field_mask);
        const uint64_t mask =
            spec->mask != NULL ? expression_number(spec->mask, values) : UINT32_MAX;
        out->header |=
            (uint32_t)(expression_number(spec->field, values) << shift) & type->field_mask;
        out->mask |= (uint32_t)(mask << shift) & type->field_mask;
    }
    if (spec->top_bit != UNSPECIFIED) {
        out->header |= spec->top_bit == 1 ? OLCB_HEADER_RESERVED_BIT : 0;
        out->mask |= OLCB_HEADER_RESERVED_BIT;
    }
    /* A proxy may get its alias only when it has something to say. */
    out->from = spec->from_proxy == 0 ? resolve_alias(spec->from, values) : UNSPECIFIED;
    out->to = resolve_alias(spec->to, values);
    resolve_data(spec, values, out);
}

pattern *patterns_resolve(const step *at, const value_source *values)
{
    pattern *patterns = g_new0(pattern, at->frame_count);
    for (size_t i = 0; i < at->frame_count; i++) {
        const frame_spec *spec = &at->frames[i];
        const frame_shape shape = spec->type->shape;
        resolve(spec, values, &patterns[i]);
        patterns[i].every_part =
            spec->part != UNSPECIFIED || (at->kind == STEP_FORBID && spec->data == NULL) ||
            !(shape == SHAPE_DATAGRAM || shape == SHAPE_EVENT_PAYLOAD ||
              (shape == SHAPE_PLAIN && frame_type_takes_destination(spec->type)));
    }
    return patterns;
}

static bool right_kind(const pattern *wanted, const traced_frame *traced)
{
    const olcb_frame *frame = &traced->bus.frame;
    const frame_shape shape = wanted->spec->type->shape;
    const unsigned flags = (shape == SHAPE_STANDARD ? OLCB_FRAME_STANDARD : 0U) |
                           (wanted->spec->remote ? OLCB_FRAME_REMOTE : 0U);
    if (traced->bus.origin != ORIGIN_BUS || ((frame->id ^ wanted->header) & wanted->mask) != 0) {
        return false;
    }
    return (frame->flags == flags || (shape == SHAPE_ANY && flags == 0)) &&
           (shape != SHAPE_REPLY || traced->reply) &&
           (shape != SHAPE_DATAGRAM || olcb_frame_mti(frame) == OLCB_MTI_DATAGRAM);
}

bool pattern_resembles(const pattern *wanted, const traced_frame *traced)
{
    return right_kind(wanted, traced) && traced->by_dut && wanted->mask != 0;
}

static bool right_addresses(const pattern *wanted, const traced_frame *traced)
{
    const frame_spec *spec = wanted->spec;
    const olcb_frame *frame = &traced->bus.frame;
    if (traced->bus.segment != MAX(spec->segment, 0)) {
        return false;
    }
    const bool addressed =
        olcb_frame_is_openlcb(frame) && (olcb_frame_mti(frame) & OLCB_MTI_ADDRESS_PRESENT) != 0;
    const bool right_source = wanted->from != UNSPECIFIED ? olcb_frame_source(frame) == wanted->from
                              : spec->from_proxy != 0     ? traced->proxy_of == spec->from_proxy
                                                          : spec->from_anyone || traced->by_dut;
    return right_source &&
           (wanted->to == UNSPECIFIED ||
            (addressed && olcb_frame_destination(frame) == wanted->to)) &&
           (spec->part == UNSPECIFIED || (int)frame_part(frame) == spec->part);
}

static bool right_data(const pattern *wanted, const value *payload)
{
    if (wanted->spec->data == NULL) {
        return true;
    }
    bool same = wanted->spec->more_data ? payload->length >= wanted->data.length
                                        : payload->length == wanted->data.length;
    for (size_t i = 0; same && i < wanted->data.length; i++) {
        same = wanted->any_byte[i] || wanted->data.bytes[i] == payload->bytes[i];
    }
    return same;
}

static void save(const frame_spec *spec, const olcb_frame *frame, const value *payload,
                 const value_source *values)
{
    for (size_t i = 0; i < spec->save_count; i++) {
        const saved_field field = spec->saves[i].field;
        value *variable = &values->variables[spec->saves[i].variable];
        const uint32_t numbers[] = {[SAVE_FROM] = olcb_frame_source(frame),
                                    [SAVE_TO] = olcb_frame_destination(frame),
                                    [SAVE_HEADER] = frame->id,
                                    [SAVE_MTI] = olcb_frame_mti(frame)};
        if (field == SAVE_DATA) {
            *variable = *payload;
        } else {
            value_set_number(variable, numbers[field], field == SAVE_HEADER ? 4 : 2);
        }
    }
}

static bool matches(const pattern *wanted, const GArray *trace, size_t index,
                    const value_source *values)
{
    const traced_frame *traced = trace_at(trace, index);
    value payload;
    if (!right_kind(wanted, traced) || !right_addresses(wanted, traced)) {
        return false;
    }
    if (wanted->every_part) {
        frame_payload(&traced->bus.frame, &payload);
    } else if (!trace_message(trace, index, &payload)) {
        return false;
    }
    if (!right_data(wanted, &payload)) {
        return false;
    }
    save(wanted->spec, &traced->bus.frame, &payload, values);
    return wanted->spec->where == NULL || expression_number(wanted->spec->where, values) != 0;
}

/* A frame of a message that one alternative may yet match as a whole is left for that one. */
static bool awaits_rest(const pattern *wanted, const traced_frame *traced)
{
    const olcb_part part = frame_part(&traced->bus.frame);
    return !wanted->every_part && (part == OLCB_PART_FIRST || part == OLCB_PART_MIDDLE) &&
           right_kind(wanted, traced) && right_addresses(wanted, traced);
}

const pattern *patterns_match(const pattern *patterns, size_t count, const GArray *trace,
                              size_t index, const value_source *values)
{
    for (size_t i = 0; i < count && !trace_at(trace, index)->consumed; i++) {
        if (matches(&patterns[i], trace, index, values)) {
            return &patterns[i];
        }
        if (awaits_rest(&patterns[i], trace_at(trace, index))) {
            break;
        }
    }
    return NULL;
}

static void describe_data(const pattern *wanted, GString *text)
{
    if (wanted->data.length == 0) {
        g_string_append(text, wanted->spec->more_data ? "" : " with no data");
        return;
    }
    for (size_t i = 0; i < wanted->data.length; i++) {
        g_string_append(text, i == 0 ? " with " : ".");
        if (wanted->any_byte[i]) {
            g_string_append(text, "??");
        } else {
            g_string_append_printf(text, "%02X", wanted->data.bytes[i]);
        }
    }
    g_string_append(text, wanted->spec->more_data ? "..." : "");
}

static void describe(const pattern *wanted, GString *text)
{
    const frame_spec *spec = wanted->spec;
    const frame_shape shape = spec->type->shape;
    g_string_append(text, shape == SHAPE_ANY     ? "frame"
                          : shape == SHAPE_REPLY ? "reply"
                                                 : spec->type->name);
    if (spec->field != NULL) {
        const uint32_t field_mask = spec->type->field_mask;
        g_string_append_printf(text, " (%s 0x%03X)", spec->type->field,
                               (wanted->header & field_mask) >> __builtin_ctz(field_mask));
    }
    if (wanted->from != UNSPECIFIED) {
        g_string_append_printf(text, " from 0x%03X", (unsigned)wanted->from);
    }
    if (spec->from_proxy != 0) {
        g_string_append_printf(text, " from the proxy of %s", tester_names[spec->from_proxy - 1]);
    }
    if (wanted->to != UNSPECIFIED) {
        g_string_append_printf(text, " to 0x%03X", (unsigned)wanted->to);
    }
    if (spec->data != NULL) {
        describe_data(wanted, text);
    }
    g_string_append(text, spec->segment == 1 ? " on the second link" : "");
}

char *patterns_describe(const pattern *patterns, size_t count)
{
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < count; i++) {
        /* An alternative that only leads to a failure is not what was expected. */
        const step_list then = patterns[i].spec->then;
        if (count > 1 && then.count > 0 && then.items[0].kind == STEP_VERDICT &&
            then.items[0].verdict == VERDICT_FAIL) {
            continue;
        }
        g_string_append(text, text->len > 0 ? ", or " : "");
        describe(&patterns[i], text);
    }
    return g_string_free(text, FALSE);
}

char *describe_traced(const traced_frame *traced)
{
    GString *text = g_string_new(NULL);
    frame_describe(&traced->bus.frame, text);
    if ((traced->bus.frame.flags & OLCB_FRAME_STANDARD) == 0) {
        g_string_append_printf(text, " from 0x%03X", olcb_frame_source(&traced->bus.frame));
    }
    return g_string_free(text, FALSE);
}
