#include "harness/wire/words.h"

void append_hex(GString *text, uint64_t value, unsigned digits)
{
    while (digits-- > 0) {
        g_string_append_c(text, "0123456789ABCDEF"[(value >> (4 * digits)) & 0xFU]);
    }
}

void append_bytes(GString *text, const uint8_t *bytes, size_t count, char separator)
{
    for (size_t i = 0; i < count; i++) {
        if (i > 0 && separator != '\0') {
            g_string_append_c(text, separator);
        }
        append_hex(text, bytes[i], 2);
    }
}

void append_node_id(GString *text, olcb_node_id id)
{
    uint8_t bytes[OLCB_NODE_ID_BYTES];
    olcb_put_bytes(bytes, sizeof bytes, id);
    append_bytes(text, bytes, sizeof bytes, '.');
}
