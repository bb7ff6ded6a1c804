#include "harness/play/pattern.h"

#include "harness/wire/describe.h"

static void resolve_data(const frame_spec *spec, value_source *values, pattern *out)
{
    out->data = g_byte_array_new();
    out->is_any = g_byte_array_new();
    for (size_t i = 0; i < spec->data_count; i++) {
        const data_item *item = &spec->data[i];
        g_autoptr(GBytes) bytes = item->bytes != NULL ? expression_evaluate(item->bytes, values)
                                                      : value_of_number(0, item->any_count);
        if (out->data->len + g_bytes_get_size(bytes) > MAX_MESSAGE_BYTES) {
            value_source_fail(values, spec->place,
                              "the data is longer than a received message can be");
            return;
        }
        value_append_to(out->data, bytes);
        const uint8_t is_any = item->bytes == NULL;
        while (out->is_any->len < out->data->len) {
            g_byte_array_append(out->is_any, &is_any, 1);
        }
    }
}

static int resolve_number(const expression *given, uint64_t mask, value_source *values)
{
    return given != NULL ? (int)(expression_number(given, values) & mask) : UNSPECIFIED;
}

static void resolve(const frame_spec *spec, value_source *values, pattern *out)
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
    out->from =
        spec->from_proxy == 0 ? resolve_number(spec->from, OLCB_ALIAS_MASK, values) : UNSPECIFIED;
    out->to = resolve_number(spec->to, OLCB_ALIAS_MASK, values);
    out->variant = resolve_number(spec->variant, UINT16_MAX, values);
    if (spec->data != NULL) {
        resolve_data(spec, values, out);
    }
    if (spec->fields != NULL) {
        out->fields = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
        for (size_t i = 0; i < type->message->fields.count; i++) {
            const expression *given = spec->fields[i];
            g_ptr_array_add(out->fields, given != NULL ? expression_evaluate(given, values) : NULL);
        }
    }
}

static void clear_pattern(void *entry)
{
    pattern *self = entry;
    g_clear_pointer(&self->data, g_byte_array_unref);
    g_clear_pointer(&self->is_any, g_byte_array_unref);
    g_clear_pointer(&self->fields, g_ptr_array_unref);
}

static bool uses_fields(const frame_spec *spec)
{
    bool uses = spec->fields != NULL || frame_type_prefix_length(spec->type) > 0;
    for (size_t i = 0; i < spec->save_count; i++) {
        uses |= spec->saves[i].part == SAVE_FIELD;
    }
    return uses;
}

GArray *patterns_resolve(const step *at, value_source *values)
{
    GArray *patterns = g_array_sized_new(FALSE, FALSE, sizeof(pattern), (guint)at->frame_count);
    g_array_set_clear_func(patterns, clear_pattern);
    for (const frame_spec *spec = at->frames; spec < at->frames + at->frame_count; spec++) {
        const bool by_fields = uses_fields(spec);
        pattern resolved = {.policy = by_fields ? JOIN_UNMARKED_TOO : JOIN_AS_MARKED,
                            .every_part =
                                spec->part != UNSPECIFIED || !frame_type_splits(spec->type) ||
                                (at->kind == STEP_FORBID && spec->data == NULL && !by_fields)};
        resolve(spec, values, &resolved);
        g_array_append_val(patterns, resolved);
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

static bool right_prefix(const pattern *wanted, GBytes *content)
{
    const message_type *message = wanted->spec->type->message;
    const size_t prefix_length = frame_type_prefix_length(wanted->spec->type);
    if (prefix_length == 0 || g_bytes_get_size(content) < prefix_length) {
        return prefix_length == 0;
    }
    const uint64_t variant =
        olcb_get_bytes(g_bytes_get_data(content, NULL), prefix_length) ^ message->prefix;
    return wanted->variant != UNSPECIFIED ? variant == (uint64_t)wanted->variant
                                          : (variant & ~(uint64_t)message->variants) == 0;
}

static GBytes *after_prefix(const frame_spec *spec, GBytes *content)
{
    const size_t prefix_length = frame_type_prefix_length(spec->type);
    return g_bytes_new_from_bytes(content, prefix_length,
                                  g_bytes_get_size(content) - prefix_length);
}

static bool right_data(const pattern *wanted, GBytes *content)
{
    if (wanted->data == NULL) {
        return true;
    }
    g_autoptr(GBytes) data = after_prefix(wanted->spec, content);
    size_t length = 0;
    const uint8_t *bytes = g_bytes_get_data(data, &length);
    bool same = wanted->spec->more_data ? length >= wanted->data->len : length == wanted->data->len;
    for (size_t i = 0; same && i < wanted->data->len; i++) {
        same = wanted->is_any->data[i] != 0 || wanted->data->data[i] == bytes[i];
    }
    return same;
}

/* As much of `field` as `content` has; of a text, without its null. */
static GBytes *field_of(const message_type *message, const message_field *field, GBytes *content,
                        bool *whole)
{
    size_t length = 0;
    const uint8_t *bytes = g_bytes_get_data(content, &length);
    field_span span = {0, message->prefix_length};
    for (const message_field *next = message->fields.items; next <= field; next++) {
        *whole = field_next(next, bytes, length, &span);
    }
    return g_bytes_new_from_bytes(content, span.offset,
                                  span.length - (*whole && field->kind == FIELD_TEXT ? 1 : 0));
}

static bool right_fields(const pattern *wanted, GBytes *content)
{
    const message_type *message = wanted->spec->type->message;
    bool same = true;
    for (size_t i = 0; wanted->fields != NULL && i < wanted->fields->len && same; i++) {
        const message_field *field = &message->fields.items[i];
        GBytes *given = wanted->fields->pdata[i];
        if (given != NULL) {
            g_autoptr(GBytes) found = field_of(message, field, content, &same);
            same = same && (field_holds_number(field) ? values_equal(found, given)
                                                      : g_bytes_equal(found, given));
        }
    }
    return same;
}

static GBytes *value_to_save(const frame_spec *spec, const saved_value *save, const bus_frame *last,
                             GBytes *content)
{
    bool whole = false;
    switch (save->part) {
    case SAVE_FROM:
        return value_of_number(olcb_frame_source(&last->frame), 2);
    case SAVE_TO:
        return value_of_number(olcb_frame_destination(&last->frame), 2);
    case SAVE_HEADER:
        return value_of_number(last->frame.id, sizeof last->frame.id);
    case SAVE_MTI:
        return value_of_number(olcb_frame_mti(&last->frame), 2);
    case SAVE_TIME:
        return value_of_number((uint64_t)last->time_us, sizeof last->time_us);
    case SAVE_DATA:
        return after_prefix(spec, content);
    default:
        return field_of(spec->type->message, save->field, content, &whole);
    }
}

static message_end content_at(const pattern *wanted, message_log *log, size_t index)
{
    message_view view;
    const bool of_message = frame_view(&trace_at(log->trace, index)->bus.frame, &view);
    if (wanted->every_part || !of_message) {
        return (message_end){.content = g_bytes_new(view.content, view.length)};
    }
    message_end end = message_log_at(log, index, wanted->policy);
    end.content = end.content != NULL ? g_bytes_ref(end.content) : NULL;
    return end;
}

static bool matches(const pattern *wanted, const bus_frame *last, GBytes *content,
                    value_source *values)
{
    const frame_spec *spec = wanted->spec;
    if (!right_prefix(wanted, content) || !right_data(wanted, content) ||
        !right_fields(wanted, content)) {
        return false;
    }
    for (const saved_value *save = spec->saves;
         save != NULL && save < spec->saves + spec->save_count; save++) {
        value_source_set(values, save->variable, value_to_save(spec, save, last, content));
    }
    return (spec->where == NULL || expression_number(spec->where, values) != 0) &&
           values->error == NULL;
}

const pattern *patterns_match(const GArray *patterns, message_log *log, size_t index,
                              value_source *values)
{
    for (size_t i = 0; i < patterns->len && !trace_at(log->trace, index)->consumed; i++) {
        const pattern *wanted = pattern_at(patterns, i);
        const traced_frame *traced = trace_at(log->trace, index);
        if (!right_kind(wanted, traced) || !right_addresses(wanted, traced)) {
            continue;
        }
        const message_end end = content_at(wanted, log, index);
        g_autoptr(GBytes) content = end.content;
        if (content != NULL && matches(wanted, &traced->bus, content, values)) {
            return wanted;
        }
        /* A frame of a message that this pattern may yet match as a whole is left for it. */
        if (end.unfinished) {
            break;
        }
    }
    return NULL;
}

/* `is_any` may be NULL. */
static void describe_bytes(const uint8_t *bytes, const uint8_t *is_any, size_t length,
                           GString *text)
{
    for (size_t i = 0; i < length; i++) {
        g_string_append(text, i == 0 ? " " : ".");
        if (is_any != NULL && is_any[i] != 0) {
            g_string_append(text, "??");
        } else {
            g_string_append_printf(text, "%02X", bytes[i]);
        }
    }
}

static void describe_content(const pattern *wanted, GString *text)
{
    if (wanted->data != NULL && wanted->data->len == 0) {
        g_string_append(text, wanted->spec->more_data ? "" : " with no data");
    } else if (wanted->data != NULL) {
        g_string_append(text, " with");
        describe_bytes(wanted->data->data, wanted->is_any->data, wanted->data->len, text);
        g_string_append(text, wanted->spec->more_data ? "..." : "");
    }
    for (size_t i = 0; wanted->fields != NULL && i < wanted->fields->len; i++) {
        GBytes *given = wanted->fields->pdata[i];
        if (given != NULL) {
            g_string_append_printf(text, " with %s",
                                   wanted->spec->type->message->fields.items[i].name);
            describe_bytes(g_bytes_get_data(given, NULL), NULL, g_bytes_get_size(given), text);
        }
    }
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
    describe_content(wanted, text);
    g_string_append(text, spec->segment == 1 ? " on the second link" : "");
}

char *patterns_describe(const pattern *patterns, size_t count)
{
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < count; i++) {
        if (count == 1 || !patterns[i].spec->unwanted) {
            g_string_append(text, text->len > 0 ? ", or " : "");
            describe(&patterns[i], text);
        }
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
