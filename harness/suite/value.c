#include "harness/suite/value.h"

#include <olcb/frame.h>
#include <string.h>

GBytes *value_of_number(uint64_t number, size_t width)
{
    while (width < sizeof number && number >> (8 * width) != 0) {
        width++;
    }
    uint8_t *bytes = g_malloc0(width + 1);
    const size_t count = MIN(width, sizeof number);
    olcb_put_bytes(bytes + width - count, count, number);
    return g_bytes_new_take(bytes, width);
}

uint64_t value_number(GBytes *value)
{
    size_t length = 0;
    const uint8_t *bytes = g_bytes_get_data(value, &length);
    const size_t count = MIN(length, sizeof(uint64_t));
    return count > 0 ? olcb_get_bytes(bytes + length - count, count) : 0;
}

bool values_equal(GBytes *left, GBytes *right)
{
    if (MAX(g_bytes_get_size(left), g_bytes_get_size(right)) <= sizeof(uint64_t)) {
        return value_number(left) == value_number(right);
    }
    return g_bytes_equal(left, right);
}

void value_append_to(GByteArray *bytes, GBytes *value)
{
    g_byte_array_append(bytes, g_bytes_get_data(value, NULL), (guint)g_bytes_get_size(value));
}

GBytes *value_in_field(GBytes *value, const message_field *field, size_t width)
{
    g_autoptr(GBytes) laid = NULL;
    if (field->kind == FIELD_TEXT) {
        GByteArray *text = g_byte_array_new();
        value_append_to(text, value);
        laid = g_byte_array_free_to_bytes(g_byte_array_append(text, (const uint8_t *)"", 1));
    } else if (!field_holds_number(field) || g_bytes_get_size(value) > sizeof(uint64_t)) {
        laid = g_bytes_ref(value);
    } else {
        laid = value_of_number(value_number(value), width);
    }
    return g_bytes_get_size(laid) <= width ? g_steal_pointer(&laid) : NULL;
}
