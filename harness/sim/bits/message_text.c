#include "harness/sim/bits/message_text.h"

#include "harness/wire/words.h"

#include <string.h>

/* The digit after "##". */
enum { TEXT_BRS = 1, TEXT_ESI = 2 };
enum { BASE_ID_DIGITS = 3, EXTENDED_ID_DIGITS = 8 };

char *message_to_text(const can_message *message)
{
    const unsigned flags = message->flags;
    GString *text = g_string_new(NULL);
    append_hex(text, message->id,
               (flags & CAN_MESSAGE_EXTENDED) != 0 ? EXTENDED_ID_DIGITS : BASE_ID_DIGITS);
    g_string_append_c(text, '#');
    if ((flags & CAN_MESSAGE_FD) != 0) {
        g_string_append_printf(text, "#%d",
                               ((flags & CAN_MESSAGE_BRS) != 0 ? TEXT_BRS : 0) |
                                   ((flags & CAN_MESSAGE_ESI) != 0 ? TEXT_ESI : 0));
    } else if ((flags & CAN_MESSAGE_REMOTE) != 0) {
        g_string_append_c(text, 'R');
        append_hex(text, MIN(message->dlc, CAN_CLASSICAL_BYTES), message->dlc > 0 ? 1 : 0);
    }
    append_bytes(text, message->data, can_message_length(message), '\0');
    if ((flags & CAN_MESSAGE_FD) == 0 && message->dlc > CAN_CLASSICAL_BYTES) {
        g_string_append_printf(text, "_%X", message->dlc);
    }
    return g_string_free(text, FALSE);
}

const char *scan_hex_bytes(const char *text, uint8_t *bytes, size_t *count)
{
    for (*count = 0; *count < CAN_FD_BYTES; text += 2) {
        text += strspn(text, ". ");
        if (!g_ascii_isxdigit(text[0]) || !g_ascii_isxdigit(text[1])) {
            break;
        }
        bytes[(*count)++] =
            (uint8_t)(g_ascii_xdigit_value(text[0]) * 16 + g_ascii_xdigit_value(text[1]));
    }
    return text;
}

static const char *read_fd_body(const char *text, can_message *message)
{
    const int flags = g_ascii_xdigit_value(text[0]);
    if (flags < 0) {
        return "a digit of flags must follow '##': 0, or 1 to switch the bit rate";
    }
    message->flags |= CAN_MESSAGE_FD;
    message->flags |= (flags & TEXT_BRS) != 0 ? CAN_MESSAGE_BRS : 0;
    message->flags |= (flags & TEXT_ESI) != 0 ? CAN_MESSAGE_ESI : 0;
    size_t count = 0;
    const char *rest = scan_hex_bytes(text + 1, message->data, &count);
    message->dlc = can_code_of_length(count);
    return *rest == '\0' && can_message_length(message) == count
               ? NULL
               : "an FD frame has 0 to 8, 12, 16, 20, 24, 32, 48 or 64 bytes of two hex digits";
}

static const char *read_classical_body(const char *text, can_message *message)
{
    size_t count = 0;
    if (g_ascii_toupper(*text) == 'R') {
        message->flags |= CAN_MESSAGE_REMOTE;
        text++;
        count = g_ascii_isdigit(*text) ? (size_t)(*text++ - '0') : 0;
    } else {
        text = scan_hex_bytes(text, message->data, &count);
    }
    message->dlc = (uint8_t)count;
    if (count == CAN_CLASSICAL_BYTES && text[0] == '_' &&
        g_ascii_xdigit_value(text[1]) > CAN_CLASSICAL_BYTES) {
        message->dlc = (uint8_t)g_ascii_xdigit_value(text[1]);
        text += 2;
    }
    return *text == '\0' && count <= CAN_CLASSICAL_BYTES
               ? NULL
               : "a classical frame has up to 8 bytes of two hex digits, or R and a length";
}

const char *message_from_text(const char *text, can_message *message)
{
    const size_t digits = strspn(text, "0123456789ABCDEFabcdef");
    if ((digits != BASE_ID_DIGITS && digits != EXTENDED_ID_DIGITS) || text[digits] != '#') {
        return "a frame starts with 3 or 8 hex digits and '#', as in 123#11AA";
    }
    *message = (can_message){.id = (uint32_t)g_ascii_strtoull(text, NULL, 16),
                             .flags = digits == EXTENDED_ID_DIGITS ? CAN_MESSAGE_EXTENDED : 0};
    if (!can_message_is_valid(message)) {
        return "the highest identifiers are 7FF and 1FFFFFFF";
    }
    const char *body = text + digits + 1;
    return *body == '#' ? read_fd_body(body + 1, message) : read_classical_body(body, message);
}
