#include "harness/wire/gridconnect.h"

#include <glib.h>

enum { STANDARD_ID_MAX = 0x7FF, EXTENDED_ID_MAX = 0x1FFFFFFF, MAX_ID_DIGITS = 8 };

static char *put_hex(char *at, uint32_t value, unsigned digits)
{
    while (digits-- > 0) {
        *at++ = "0123456789ABCDEF"[(value >> (4 * digits)) & 0xFU];
    }
    return at;
}

static size_t format_with_header(const olcb_frame *frame, uint32_t header, unsigned digits,
                                 char *text)
{
    const bool remote = (frame->flags & OLCB_FRAME_REMOTE) != 0;
    char *at = text;
    *at++ = ':';
    *at++ = (frame->flags & OLCB_FRAME_STANDARD) != 0 ? 'S' : 'X';
    at = put_hex(at, header, digits);
    /* Common stacks drop a remote frame that has a length digit. */
    *at++ = remote ? 'R' : 'N';
    for (unsigned i = 0; !remote && i < frame->length && i < OLCB_FRAME_BYTES; i++) {
        at = put_hex(at, frame->data[i], 2);
    }
    *at++ = ';';
    *at = '\0';
    return (size_t)(at - text);
}

size_t gridconnect_format(const olcb_frame *frame, char text[GRIDCONNECT_SIZE])
{
    const bool standard = (frame->flags & OLCB_FRAME_STANDARD) != 0;
    return format_with_header(frame, frame->id, standard ? 3 : 8, text);
}

/* MERG adapters show the controller's ID registers: 11 bits, a gap with the IDE flag, 18 bits. */
size_t gridconnect_format_merg(const olcb_frame *frame, char text[GRIDCONNECT_SIZE])
{
    if ((frame->flags & OLCB_FRAME_STANDARD) != 0) {
        return format_with_header(frame, frame->id << 5, 4, text);
    }
    const uint32_t header = (frame->id >> 18) << 21 | 1U << 19 | (frame->id & 0x3FFFFU);
    return format_with_header(frame, header, 8, text);
}

static const char *parse_data(const char *at, const char *end, olcb_frame *frame)
{
    for (const char *digit = at; digit < end; digit++) {
        if (!g_ascii_isxdigit(*digit)) {
            return "the data is not hexadecimal";
        }
    }
    if ((end - at) % 2 != 0) {
        return "the data has an odd number of digits";
    }
    if (end - at > 2 * OLCB_FRAME_BYTES) {
        return "the data is longer than 8 bytes";
    }
    for (; at < end; at += 2) {
        frame->data[frame->length++] =
            (uint8_t)(g_ascii_xdigit_value(at[0]) << 4 | g_ascii_xdigit_value(at[1]));
    }
    return NULL;
}

static const char *parse_remote_length(const char *at, const char *end, olcb_frame *frame)
{
    frame->flags |= OLCB_FRAME_REMOTE;
    if (at == end) {
        return NULL;
    }
    if (end - at > 1 || *at < '0' || *at > '8') {
        return "a remote frame takes only a length of 0 to 8";
    }
    frame->length = (uint8_t)(*at - '0');
    return NULL;
}

/* Leaves the header in `frame->id` as it was written. */
static const char *parse_fields(const char *text, size_t length, olcb_frame *frame)
{
    *frame = (olcb_frame){0};
    if (length < 2 || text[0] != ':' || text[length - 1] != ';') {
        return "a frame runs from ':' to ';'";
    }
    const char kind = g_ascii_toupper(text[1]);
    if (kind != 'X' && kind != 'S') {
        return "':' must be followed by X or S";
    }
    frame->flags = kind == 'S' ? OLCB_FRAME_STANDARD : 0;
    const char *const header = text + 2;
    const char *const end = text + length - 1;
    const char *at = header;
    for (; g_ascii_isxdigit(*at); at++) {
        frame->id = frame->id << 4 | (uint32_t)g_ascii_xdigit_value(*at);
    }
    if (at == header || at - header > MAX_ID_DIGITS) {
        return "the header must have 1 to 8 hexadecimal digits";
    }
    switch (g_ascii_toupper(*at)) {
    case 'N':
        return parse_data(at + 1, end, frame);
    case 'R':
        return parse_remote_length(at + 1, end, frame);
    default:
        return "the header must be followed by N or R";
    }
}

static const char *check_header(const olcb_frame *frame)
{
    if ((frame->flags & OLCB_FRAME_STANDARD) != 0) {
        return frame->id > STANDARD_ID_MAX ? "the header does not fit in 11 bits" : NULL;
    }
    return frame->id > EXTENDED_ID_MAX ? "the header does not fit in 29 bits" : NULL;
}

const char *gridconnect_parse(const char *text, size_t length, olcb_frame *frame)
{
    const char *problem = parse_fields(text, length, frame);
    return problem != NULL ? problem : check_header(frame);
}

const char *gridconnect_parse_merg(const char *text, size_t length, olcb_frame *frame)
{
    const char *problem = parse_fields(text, length, frame);
    if (problem != NULL) {
        return problem;
    }
    if ((frame->flags & OLCB_FRAME_STANDARD) != 0) {
        frame->id >>= 5;
    } else {
        frame->id = (frame->id >> 21) << 18 | (frame->id & 0x3FFFFU);
    }
    return check_header(frame);
}
