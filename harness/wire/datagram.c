#include "harness/wire/content.h"

#include <olcb/frame.h>

enum { MEMORY_CONFIGURATION = 0x20, SPACE_BITS = 0x03, ADDRESS_END = 6 };

/* The commands that carry an address. Their low two bits choose the space. */
static const char *const memory_access[0x80] = {
    [0x00] = "write",
    [0x08] = "write under mask",
    [0x10] = "write done",
    [0x18] = "write failed",
    [0x20] = "write stream",
    [0x30] = "write stream reply",
    [0x38] = "write stream failed",
    [0x40] = "read",
    [0x50] = "read reply",
    [0x58] = "read failed",
    [0x60] = "read stream",
    [0x70] = "read stream reply",
    [0x78] = "read stream failed",
};

static const char *const memory_command[0x100] = {
    [0x80] = "get options",   [0x82] = "options",       [0x84] = "get space information",
    [0x86] = "no such space", [0x87] = "space present", [0x88] = "lock",
    [0x8A] = "lock reply",    [0x8C] = "get unique ID", [0x8D] = "unique ID reply",
    [0xA0] = "unfreeze",      [0xA1] = "freeze",        [0xA8] = "update complete",
    [0xA9] = "restart",       [0xAA] = "factory reset",
};

/* Returns how many bytes it has put into words. */
static size_t append_memory_configuration(const uint8_t *content, size_t length, GString *text)
{
    const unsigned command = content[1];
    const unsigned space_bits = command & SPACE_BITS;
    const size_t used = space_bits == 0 ? ADDRESS_END + 1 : ADDRESS_END;
    if (memory_command[command] != NULL) {
        g_string_append(text, ": Memory Configuration, ");
        g_string_append(text, memory_command[command]);
        return 2;
    }
    if (command >= G_N_ELEMENTS(memory_access) || memory_access[command - space_bits] == NULL ||
        length < used) {
        return 0;
    }
    g_string_append_printf(text, ": Memory Configuration, %s, space 0x%02X at 0x%X",
                           memory_access[command - space_bits],
                           space_bits == 0 ? content[ADDRESS_END] : 0xFCU + space_bits,
                           (unsigned)olcb_get_bytes(content + 2, 4));
    return used;
}

void content_datagram(const uint8_t *content, size_t length, GString *text)
{
    size_t used = 0;
    if (length == 0) {
        g_string_append(text, " (empty)");
    } else if (length >= 2 && content[0] == MEMORY_CONFIGURATION) {
        used = append_memory_configuration(content, length, text);
    }
    content_bytes(content + used, length - used, text);
}
