#include "harness/wire/content.h"

#include "harness/wire/words.h"
#include "reports/inert.h"

enum {
    PROTOCOL_FLAG_BYTES = 3,
    ADDRESS_BYTES = 4,
    IMPLIED_SPACE_BITS = 0x03,
    IMPLIED_SPACES = 0xFC
};

void append_raw_content(GString *text, const uint8_t *content, size_t length)
{
    if (length > 0) {
        g_string_append(text, " [");
        append_bytes(text, content, length, ' ');
        g_string_append_c(text, ']');
    }
}

void append_mti_name(GString *text, uint16_t mti)
{
    const message_type *type = message_type_of_mti(mti);
    if (type != NULL) {
        g_string_append(text, type->title);
    } else {
        g_string_append(text, "MTI 0x");
        append_hex(text, mti, mti > 0xFFF ? 4 : 3);
    }
}

static void append_remark(GString *text, const char *remark)
{
    if (remark != NULL) {
        g_string_append_printf(text, " (%s)", remark);
    }
}

/* The run of equal bits at the low end is the mask. */
static void append_range_size(GString *text, olcb_event_id range)
{
    unsigned bits = 1;
    while (bits < 64 && ((range >> bits) & 1U) == (range & 1U)) {
        bits++;
    }
    g_string_append_printf(text, " (2^%u events)", bits);
}

static void append_protocols(GString *text, const uint8_t *bytes, size_t length)
{
    uint32_t flags = 0;
    bool reserved = false;
    for (size_t i = 0; i < length; i++) {
        if (i < PROTOCOL_FLAG_BYTES) {
            flags |= (uint32_t)bytes[i] << 8 * (PROTOCOL_FLAG_BYTES - 1 - i);
        } else {
            reserved |= bytes[i] != 0;
        }
    }
    const char *separator = ": ";
    if (flags == 0 && !reserved) {
        g_string_append(text, ": none");
    }
    for (const protocol_flag_entry *const *entry = protocol_flags(); *entry != NULL; entry++) {
        if ((flags & (*entry)->flag) != 0) {
            g_string_append_printf(text, "%s%s", separator, (*entry)->title);
            flags &= ~(*entry)->flag;
            separator = ", ";
        }
    }
    if (flags != 0 || reserved) {
        g_string_append_printf(text, "%sreserved bits", separator);
    }
}

static void append_reply_flags(GString *text, uint8_t flags)
{
    if ((flags & 0x80U) != 0) {
        g_string_append(text, ": reply pending");
    }
    if ((flags & 0x0FU) != 0) {
        g_string_append_printf(text, " (within %u s)", 1U << (flags & 0x0FU));
    }
    append_remark(text, (flags & 0x70U) != 0 ? "reserved bits" : NULL);
}

/* The command before the address may imply the space. */
static void append_memory_address(GString *text, const uint8_t *bytes, size_t length)
{
    const unsigned space = length > ADDRESS_BYTES
                               ? bytes[ADDRESS_BYTES]
                               : IMPLIED_SPACES + (bytes[-1] & IMPLIED_SPACE_BITS);
    g_string_append_printf(text, ", space 0x%02X at 0x%X", space,
                           (unsigned)olcb_get_bytes(bytes, ADDRESS_BYTES));
}

static void append_field(GString *text, const message_field *field, const uint8_t *bytes,
                         size_t length, bool first)
{
    const uint64_t number = olcb_get_bytes(bytes, MIN(length, sizeof number));
    switch (field->kind) {
    case FIELD_NODE_ID:
    case FIELD_EVENT_ID:
    case FIELD_EVENT_RANGE:
        g_string_append_c(text, ' ');
        append_bytes(text, bytes, length, '.');
        if (field->kind == FIELD_EVENT_ID) {
            append_remark(text, event_meaning(number));
        } else if (field->kind == FIELD_EVENT_RANGE) {
            append_range_size(text, number);
        }
        break;
    case FIELD_ERROR_CODE: {
        const char *meaning = error_code_meaning((uint16_t)number);
        g_string_append_printf(text, ": error 0x%04X", (unsigned)number);
        append_remark(text, meaning != NULL ? meaning : "undefined");
        break;
    }
    case FIELD_MTI:
        g_string_append(text, " for ");
        append_mti_name(text, (uint16_t)number);
        break;
    case FIELD_REPLY_FLAGS:
        append_reply_flags(text, bytes[0]);
        break;
    case FIELD_MEMORY_ADDRESS:
        append_memory_address(text, bytes, length);
        break;
    case FIELD_PROTOCOLS:
        append_protocols(text, bytes, length);
        break;
    case FIELD_NUMBER:
        g_string_append_printf(text, "%c %s %" G_GUINT64_FORMAT, first ? ':' : ',', field->label,
                               number);
        break;
    case FIELD_TEXT:
        g_string_append_printf(text, "%c %s \"", first ? ':' : ',', field->label);
        inert_append(text, (const char *)bytes);
        g_string_append_c(text, '"');
        break;
    case FIELD_BYTES:
        append_raw_content(text, bytes, length);
        break;
    }
}

static void append_misfit(GString *text, const message_field *field, const uint8_t *rest,
                          size_t length)
{
    static const char *const names[FIELD_BYTES + 1] = {[FIELD_NODE_ID] = "Node ID",
                                                       [FIELD_EVENT_ID] = "Event ID",
                                                       [FIELD_EVENT_RANGE] = "Event ID",
                                                       [FIELD_ERROR_CODE] = "error code",
                                                       [FIELD_MTI] = "MTI",
                                                       [FIELD_PROTOCOLS] = "flags",
                                                       [FIELD_MEMORY_ADDRESS] = "address"};
    append_raw_content(text, rest, length);
    if (length > 0 || !field->optional) {
        g_autofree char *name = g_strdelimit(g_strdup(field->name), "-", ' ');
        g_string_append_printf(text, " (%s %s)", length == 0 ? "no" : "not a whole",
                               names[field->kind] != NULL ? names[field->kind] : name);
    }
}

void append_content(GString *text, const message_type *type, const uint8_t *content, size_t length)
{
    if (type == NULL) {
        append_raw_content(text, content, length);
        return;
    }
    if (type->prefix_length > 0) {
        g_string_append_printf(text, ": %s", type->title);
    } else if (type->mti == OLCB_MTI_DATAGRAM && length == 0) {
        append_remark(text, "empty");
    }
    field_span span = {0, type->prefix_length};
    size_t shown = type->prefix_length;
    for (size_t i = 0; i < type->fields.count; i++) {
        const message_field *field = &type->fields.items[i];
        if (!field_next(field, content, length, &span)) {
            append_misfit(text, field, content + shown, length - shown);
            return;
        }
        const bool needs_label = field->kind == FIELD_NUMBER || field->kind == FIELD_TEXT;
        if (field->kind != FIELD_BYTES && (!needs_label || field->label != NULL)) {
            append_field(text, field, content + span.offset, span.length, shown == 0);
            shown = span.offset + span.length;
        }
    }
    if (shown < length && shown > 0 && type->prefix_length == 0) {
        g_string_append(text, " +");
    }
    append_raw_content(text, content + shown, length - shown);
}
