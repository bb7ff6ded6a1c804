#include "harness/commands/xr/value_text.h"

#include "harness/sim/bits/message_text.h"
#include "harness/wire/words.h"

#include <inttypes.h>
#include <string.h>

enum { MOST_BITS = 8 * CAN_FD_BYTES };

static void append_bits(can_xr_value *value, uint64_t number, unsigned width)
{
    while (width-- > 0) {
        can_set_bit(value->bits, value->size++, (can_level)((number >> width) & 1));
    }
}

/* "0x" or "0b", then digits that '_' may part. */
static bool parse_digits(const char *text, can_xr_value *value)
{
    const bool hex = g_ascii_strncasecmp(text, "0x", 2) == 0;
    if (!hex && g_ascii_strncasecmp(text, "0b", 2) != 0) {
        return false;
    }
    const unsigned width = hex ? 4 : 1;
    for (const char *at = text + 2; *at != '\0'; at++) {
        const int digit = g_ascii_xdigit_value(*at);
        if (digit >= 0 && digit >> width == 0 && value->size < MOST_BITS) {
            append_bits(value, (uint64_t)digit, width);
        } else if (*at != '_') {
            return false;
        }
    }
    return value->size > 0;
}

static can_xr_value read_number(const yaml_node *node, const char *text, unsigned size)
{
    can_xr_value written = {0};
    guint64 decimal = 0;
    if (g_ascii_string_to_unsigned(text, 10, 0, G_MAXUINT64, &decimal, NULL)) {
        append_bits(&written, decimal, 64);
    } else if (!parse_digits(text, &written)) {
        yaml_fail(node, "expected a number such as 291, 0x123 or 0b101, not '%.80s'", text);
    }
    can_xr_value value = {.size = (uint16_t)size};
    for (unsigned power = 0; power < written.size; power++) {
        const can_level bit = can_get_bit(written.bits, written.size - 1U - power);
        if (power < size) {
            can_set_bit(value.bits, size - 1 - power, bit);
        } else if (bit != 0) {
            yaml_fail(node, "%.80s does not fit in %u bits", text, size);
        }
    }
    return value;
}

static can_xr_value read_bytes(const yaml_node *node, const char *text)
{
    can_xr_value value = {0};
    size_t count = 0;
    const char *digits = g_ascii_strncasecmp(text, "0x", 2) == 0 ? text + 2 : text;
    if (*scan_hex_bytes(digits, value.bits, &count) != '\0' || count == 0) {
        yaml_fail(node, "expected hexadecimal bytes such as 01.2A, or 'empty', not '%.80s'", text);
    }
    value.size = (uint16_t)(8 * count);
    return value;
}

can_xr_value xr_value_read(const yaml_node *node, xr_spelling spelling, unsigned size)
{
    const char *text = yaml_text(node, "");
    can_xr_value value = {0};
    if (spelling == XR_SPELL_NUMBER) {
        return read_number(node, text, size);
    }
    if (g_ascii_strcasecmp(text, "empty") == 0) {
        return value;
    }
    if (spelling == XR_SPELL_BYTES) {
        return read_bytes(node, text);
    }
    if (!parse_digits(text, &value)) {
        yaml_fail(node, "expected a key such as 0b0110 or 0x6, or 'empty', not '%.80s'", text);
    }
    return value;
}

static void append_number(GString *text, const can_xr_value *value)
{
    uint64_t low_bits = 0;
    unsigned digit = 0;
    g_autoptr(GString) hex = g_string_new("0x");
    for (unsigned i = 0; i < value->size; i++) {
        low_bits = low_bits << 1 | can_get_bit(value->bits, i);
        digit = digit << 1 | can_get_bit(value->bits, i);
        if ((value->size - 1U - i) % 4 == 0) {
            append_hex(hex, digit, 1);
        }
    }
    if (value->size > 64) {
        g_string_append(text, hex->str);
    } else if (value->size > 3) {
        g_string_append_printf(text, "%" PRIu64 " (%s)", low_bits, hex->str);
    } else {
        g_string_append_printf(text, "%" PRIu64, low_bits);
    }
}

void xr_value_append(GString *text, const can_xr_value *value, xr_spelling spelling)
{
    if (value->size == 0) {
        g_string_append(text, "empty");
    } else if (spelling == XR_SPELL_NUMBER) {
        append_number(text, value);
    } else if (spelling == XR_SPELL_BYTES) {
        append_bytes(text, value->bits, value->size / 8U, '.');
    } else {
        g_string_append(text, "0b");
        for (unsigned i = 0; i < value->size; i++) {
            append_hex(text, can_get_bit(value->bits, i), 1);
        }
    }
}

const char *xr_content_word(can_xr_content content)
{
    if (content == CAN_XR_MINISLOT) {
        return "minislot";
    }
    return content == CAN_XR_DEFERRED ? "deferred" : "unreached";
}

xr_spelling xr_spelling_of(const xr_slot *slot, size_t node)
{
    if (slot->layout.kind == CAN_XR_DYNAMIC) {
        return XR_SPELL_BYTES;
    }
    return xr_makes_key(slot, node) ? XR_SPELL_KEY : XR_SPELL_NUMBER;
}

GString *xr_next_item(GString *list)
{
    return g_string_append(list, list->len > 0 ? ", then " : "");
}
