#include "harness/wire/content.h"

#include "harness/wire/message.h"
#include "harness/wire/words.h"
#include "reports/inert.h"

#include <string.h>

void content_bytes(const uint8_t *content, size_t length, GString *text)
{
    if (length > 0) {
        g_string_append(text, " [");
        append_bytes(text, content, length, ' ');
        g_string_append_c(text, ']');
    }
}

static void append_misfit(const uint8_t *content, size_t length, const char *missing, GString *text)
{
    content_bytes(content, length, text);
    g_string_append(text, length == 0 ? " (no " : " (not a whole ");
    g_string_append(text, missing);
    g_string_append_c(text, ')');
}

/* Appends the dotted identifier that starts `content`, if it is all there. */
static bool append_identifier(const uint8_t *content, size_t length, size_t size, const char *name,
                              GString *text)
{
    if (length < size) {
        append_misfit(content, length, name, text);
        return false;
    }
    g_string_append_c(text, ' ');
    append_bytes(text, content, size, '.');
    return true;
}

static void append_surplus(const uint8_t *content, size_t length, size_t used, GString *text)
{
    if (length > used) {
        g_string_append(text, " +");
        content_bytes(content + used, length - used, text);
    }
}

void content_node_id(const uint8_t *content, size_t length, GString *text)
{
    if (append_identifier(content, length, OLCB_NODE_ID_BYTES, "Node ID", text)) {
        append_surplus(content, length, OLCB_NODE_ID_BYTES, text);
    }
}

void content_optional_node_id(const uint8_t *content, size_t length, GString *text)
{
    if (length > 0) {
        content_node_id(content, length, text);
    }
}

static const char *well_known_event(olcb_event_id event)
{
    switch (event) {
    case UINT64_C(0x010000000000FFFF):
        return " (emergency off)";
    case UINT64_C(0x010000000000FFFE):
        return " (clear emergency off)";
    case UINT64_C(0x010000000000FFFD):
        return " (emergency stop)";
    case UINT64_C(0x010000000000FFFC):
        return " (clear emergency stop)";
    case UINT64_C(0x010000000000FFF8):
        return " (new log entry)";
    case UINT64_C(0x010000000000FE00):
        return " (ident button)";
    case OLCB_EVENT_DUPLICATE_NODE_ID:
        return " (duplicate Node ID)";
    case UINT64_C(0x0101000000000303):
        return " (is a train)";
    default:
        return NULL;
    }
}

void content_event(const uint8_t *content, size_t length, GString *text)
{
    if (append_identifier(content, length, OLCB_EVENT_ID_BYTES, "Event ID", text)) {
        const char *meaning = well_known_event(olcb_get_bytes(content, OLCB_EVENT_ID_BYTES));
        g_string_append(text, meaning != NULL ? meaning : "");
        append_surplus(content, length, OLCB_EVENT_ID_BYTES, text);
    }
}

/* The run of equal bits at the low end is the mask. */
void content_event_range(const uint8_t *content, size_t length, GString *text)
{
    if (append_identifier(content, length, OLCB_EVENT_ID_BYTES, "Event ID", text)) {
        const uint64_t range = olcb_get_bytes(content, OLCB_EVENT_ID_BYTES);
        unsigned bits = 1;
        while (bits < 64 && ((range >> bits) & 1U) == (range & 1U)) {
            bits++;
        }
        g_string_append_printf(text, " (2^%u events)", bits);
    }
}

static const char *error_meaning(uint16_t code)
{
    static const struct {
        uint16_t code;
        uint16_t mask;
        const char *meaning;
    } errors[] = {
        {0x0000, 0xFFFF, "no cause given"},
        {0x1020, 0xFFF0, "permanent: source not permitted"},
        {0x1030, 0xFFF0, "permanent: not found"},
        {0x1041, 0xFFFF, "permanent: unknown subcommand"},
        {0x1042, 0xFFFF, "permanent: unknown command or type"},
        {0x1043, 0xFFFF, "permanent: unknown MTI"},
        {0x1040, 0xFFF0, "permanent: not implemented"},
        {0x1080, 0xFFF0, "permanent: invalid arguments"},
        {0x1000, 0xF000, "permanent"},
        {0x2011, 0xFFFF, "temporary: no last frame in time"},
        {0x2010, 0xFFF0, "temporary: timeout"},
        {0x2020, 0xFFF0, "temporary: busy"},
        {0x2041, 0xFFFF, "temporary: no first frame"},
        {0x2042, 0xFFFF, "temporary: first frame too soon"},
        {0x2040, 0xFFF0, "temporary: out of order"},
        {0x2080, 0xFFF0, "temporary: transfer error"},
        {0x2000, 0xF000, "temporary"},
        {0x8000, 0xFFF0, "accepted"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(errors); i++) {
        if ((code & errors[i].mask) == errors[i].code) {
            return errors[i].meaning;
        }
    }
    return "undefined";
}

static bool append_error(const uint8_t *content, size_t length, GString *text)
{
    if (length < 2) {
        append_misfit(content, length, "error code", text);
        return false;
    }
    const uint16_t code = (uint16_t)olcb_get_bytes(content, 2);
    g_string_append(text, ": error 0x");
    append_hex(text, code, 4);
    g_string_append(text, " (");
    g_string_append(text, error_meaning(code));
    g_string_append_c(text, ')');
    return true;
}

void content_error(const uint8_t *content, size_t length, GString *text)
{
    if (append_error(content, length, text)) {
        append_surplus(content, length, 2, text);
    }
}

void content_error_and_mti(const uint8_t *content, size_t length, GString *text)
{
    if (!append_error(content, length, text)) {
        return;
    }
    if (length < 4) {
        append_misfit(content + 2, length - 2, "MTI", text);
        return;
    }
    g_string_append(text, " for ");
    message_append_name((uint16_t)olcb_get_bytes(content + 2, 2), text);
    append_surplus(content, length, 4, text);
}

void content_protocols(const uint8_t *content, size_t length, GString *text)
{
    // clang-format off
    static const char *const names[] = {
        "Simple", "Datagram", "Stream", "Memory Configuration", "Reservation", "Events",
        "Identification", "Teach/Learn", "Remote Button", "ACDI", "Display", "Node Information",
        "CDI", "Train Control", "FDI", NULL, NULL, "Function Configuration", "Firmware Upgrade",
        "Firmware Upgrade Active"};
    // clang-format on
    const char *separator = ": ";
    bool reserved = false;
    for (size_t bit = 0; bit < 8 * length; bit++) {
        if ((content[bit / 8] & (0x80U >> (bit % 8))) == 0) {
            continue;
        }
        if (bit >= G_N_ELEMENTS(names) || names[bit] == NULL) {
            reserved = true;
            continue;
        }
        g_string_append(text, separator);
        g_string_append(text, names[bit]);
        separator = ", ";
    }
    if (reserved) {
        g_string_append(text, separator);
        g_string_append(text, "reserved bits");
    } else if (separator[0] == ':') {
        g_string_append(text, length == 0 ? " (no flags)" : ": none");
    }
}

/* A version byte and four strings, then a version byte and two. */
void content_node_information(const uint8_t *content, size_t length, GString *text)
{
    static const char *const labels[] = {": manufacturer \"", ", model \"", ", hardware \"",
                                         ", software \"",     ", name \"",  ", description \""};
    size_t used = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(labels); i++) {
        const size_t start = used + (i == 0 || i == 4 ? 1 : 0);
        const uint8_t *end = start < length ? memchr(content + start, 0, length - start) : NULL;
        if (end == NULL) {
            content_bytes(content + used, length - used, text);
            return;
        }
        used = (size_t)(end - content) + 1;
        g_string_append(text, labels[i]);
        inert_append(text, (const char *)content + start);
        g_string_append_c(text, '"');
    }
    append_surplus(content, length, used, text);
}

void content_datagram_flags(const uint8_t *content, size_t length, GString *text)
{
    if (length == 0) {
        return;
    }
    if ((content[0] & 0x80U) != 0) {
        g_string_append(text, ": reply pending");
    }
    if ((content[0] & 0x0FU) != 0) {
        g_string_append_printf(text, " (within %u s)", 1U << (content[0] & 0x0FU));
    }
    if ((content[0] & 0x70U) != 0) {
        g_string_append(text, " (reserved bits)");
    }
    append_surplus(content, length, 1, text);
}

void content_stream_setup(const uint8_t *content, size_t length, GString *text)
{
    if (length < 2) {
        append_misfit(content, length, "buffer size", text);
        return;
    }
    g_string_append_printf(text, ": buffer %u", (unsigned)olcb_get_bytes(content, 2));
    append_surplus(content, length, 2, text);
}
