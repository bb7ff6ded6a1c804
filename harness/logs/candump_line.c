#include "harness/logs/log_line.h"

#include "harness/logs/scan.h"

#include <linux/can.h>
#include <net/if.h>
#include <string.h>

enum { STANDARD_DIGITS = 3, XL_DIGITS = 5, EXTENDED_DIGITS = 8 };

static const char bad_data[] = "the data is not 0 to 8 whole bytes in hexadecimal";
static const char bad_layout[] = "it is not laid out as candump writes a frame";

/* An identifier, then '#' or a length in brackets. */
static bool starts_frame(const char *at)
{
    uint32_t id = 0;
    const size_t digits = scan_hex(&at, &id);
    if (digits < STANDARD_DIGITS || *at == '#') {
        return digits >= STANDARD_DIGITS;
    }
    const char *const after_id = at;
    scan_blanks(&at);
    return at > after_id && (*at == '[' || *at == '{') && scan_is_hex(at[1]) &&
           (digits == STANDARD_DIGITS || digits >= EXTENDED_DIGITS - 1);
}

static bool holds_frame(const char *at)
{
    while (*at != '\n') {
        if (starts_frame(at)) {
            return true;
        }
        uint32_t ignored = 0;
        if (scan_hex(&at, &ignored) == 0) {
            at++;
        }
    }
    return false;
}

/* Tells "can0" and "vcan" from the first word of a note. */
static bool is_like_interface(const char *at)
{
    for (; !scan_ends_word(*at); at++) {
        if (scan_is_digit(*at) || scan_text(&at, "can")) {
            return true;
        }
    }
    return false;
}

/* Also a line that is cut short, or whose frame is past recognition. */
static bool looks_like_candump(const char *line)
{
    const char *at = line;
    time_stamp stamp;
    if (scan_char(&at, '(') && scan_stamp(&at, &stamp) && stamp.kind != STAMP_OF_DAY) {
        scan_char(&at, ')');
        scan_blanks(&at);
        if (*at == '\n' || is_like_interface(at)) {
            return true;
        }
    }
    return holds_frame(line);
}

static void scan_interface(const char **at, capture_record *record)
{
    const char *end = *at;
    while (*end > ' ' && *end < 0x7F && *end != '#') {
        end++;
    }
    if (scan_is_blank(*end) && end - *at < IFNAMSIZ && !starts_frame(*at)) {
        record->interface = *at;
        record->interface_length = (size_t)(end - *at);
        *at = end;
        scan_blanks(at);
    }
}

/* "TX - -" of `candump -x`. The last two are flags of CAN FD and CAN XL. */
static void scan_direction(const char **at, capture_record *record)
{
    if (scan_is_hex(**at)) {
        return;
    }
    record->mark = scan_word(at, "tx")   ? MARK_SENT
                   : scan_word(at, "rx") ? MARK_RECEIVED
                                         : MARK_NONE;
    scan_blanks(at);
    while (record->mark != MARK_NONE && **at != '\n' && scan_is_blank((*at)[1])) {
        ++*at;
        scan_blanks(at);
    }
}

static const char *take_identifier(uint32_t id, size_t digits, capture_record *record)
{
    record->frame.id = id & CAN_EFF_MASK;
    if (digits == STANDARD_DIGITS) {
        record->frame.flags = OLCB_FRAME_STANDARD;
        return id > CAN_SFF_MASK ? "the identifier does not fit in 11 bits" : NULL;
    }
    if (digits != EXTENDED_DIGITS) {
        return "the identifier has neither 3 nor 8 hexadecimal digits";
    }
    if ((id & CAN_ERR_FLAG) != 0) {
        record->kind = RECORD_ERROR_FRAME;
    }
    return id > (CAN_ERR_FLAG | CAN_ERR_MASK) ? "the identifier does not fit in 29 bits" : NULL;
}

/* A note may follow a frame, but not more data or a second frame. */
static const char *check_rest(const char *at)
{
    if (!scan_ends_word(*at)) {
        return bad_data;
    }
    scan_blanks(&at);
    if (*at == '\n' || *at == '#' || *at == '\'' || *at == '`') {
        return NULL;
    }
    const char *after_digits = at;
    uint32_t ignored = 0;
    if (scan_hex(&after_digits, &ignored) >= 2 && scan_ends_word(*after_digits) &&
        (after_digits - at) % 2 == 0) {
        return "more data follows the frame";
    }
    return holds_frame(at) ? "two frames are on one line" : NULL;
}

/* What follows the '#' of `candump -L`. */
static const char *parse_compact(const char *at, capture_record *record)
{
    olcb_frame *frame = &record->frame;
    if (*at == '#') {
        record->kind = RECORD_FOREIGN;
        return scan_is_hex(at[1]) ? NULL : bad_data;
    }
    if (*at == 'R' || *at == 'r') {
        frame->flags |= OLCB_FRAME_REMOTE;
        if (*++at >= '0' && *at <= '8') {
            frame->length = (uint8_t)(*at++ - '0');
        }
    } else {
        while (frame->length < OLCB_FRAME_BYTES && scan_byte(&at, &frame->data[frame->length])) {
            frame->length++;
            scan_char(&at, '.');
        }
    }
    if (frame->length == OLCB_FRAME_BYTES && at[0] == '_' && scan_is_hex(at[1])) {
        at += 2;
    }
    const char *mark = at;
    scan_blanks(&mark);
    const char letter = (char)(*mark | 0x20);
    if (mark > at && (letter == 't' || letter == 'r') && scan_ends_word(mark[1])) {
        record->mark = letter == 't' ? MARK_SENT : MARK_RECEIVED;
        at = mark + 1;
    }
    return check_rest(at);
}

/* Two hexadecimal digits, or the eight binary ones of `candump -i`. */
static bool scan_long_byte(const char **at, uint8_t *byte)
{
    uint32_t value = 0;
    const size_t digits = scan_hex(at, &value);
    if (digits != 8) {
        *byte = (uint8_t)value;
        return digits == 2;
    }
    *byte = 0;
    for (unsigned bit = 0; bit < 8; bit++) {
        *byte = (uint8_t)(*byte | ((value >> (4 * bit)) & 1U) << bit);
    }
    return (value & 0xEEEEEEEEU) == 0;
}

static const char *parse_long_data(const char *at, olcb_frame *frame)
{
    uint8_t bytes[OLCB_FRAME_BYTES];
    bool swapped = false; /* `candump -S` writes the last byte first, with '`' between */
    for (unsigned i = 0; i < frame->length; i++) {
        swapped = (i > 0 && scan_char(&at, '`')) || swapped;
        scan_blanks(&at);
        if (!scan_long_byte(&at, &bytes[i])) {
            return "the data is shorter than its length says, or not hexadecimal";
        }
    }
    for (unsigned i = 0; i < frame->length; i++) {
        frame->data[i] = bytes[swapped ? frame->length - 1 - i : i];
    }
    return check_rest(at);
}

/* What follows the identifier by default: "[2]  01 02", or "{F}" for a raw length code. */
static const char *parse_long(const char *at, capture_record *record)
{
    scan_blanks(&at);
    const bool raw_code = *at == '{';
    uint32_t length = 0;
    if (!scan_char(&at, '[') && !scan_char(&at, '{')) {
        return bad_layout;
    }
    const size_t digits = scan_hex(&at, &length);
    if (digits == 0 || !scan_char(&at, raw_code ? '}' : ']')) {
        return bad_layout;
    }
    if (digits > 1) {
        record->kind = RECORD_FOREIGN;
        return NULL;
    }
    if (length > OLCB_FRAME_BYTES && !raw_code) {
        return "the length is more than 8";
    }
    record->frame.length = (uint8_t)MIN(length, OLCB_FRAME_BYTES);
    const char *words = at;
    scan_blanks(&words);
    if (scan_word(&words, "remote")) {
        record->frame.flags |= OLCB_FRAME_REMOTE;
        return NULL;
    }
    return parse_long_data(at, &record->frame);
}

static const char *parse_fields(const char *at, capture_record *record)
{
    if (scan_char(&at, '(') && (!scan_stamp(&at, &record->stamp) || !scan_char(&at, ')'))) {
        return "the time cannot be read";
    }
    record->stamp.resolution_us = 0;
    scan_blanks(&at);
    scan_interface(&at, record);
    if (record->stamp.kind == STAMP_NONE && record->interface != NULL &&
        !is_like_interface(record->interface) && at[strcspn(at, "#\n")] == '#') {
        return bad_layout;
    }
    scan_direction(&at, record);
    uint32_t id = 0;
    const size_t digits = scan_hex(&at, &id);
    if (digits == XL_DIGITS && at[0] == '#' && scan_is_hex(at[1]) && scan_is_hex(at[2]) &&
        at[3] == ':') {
        record->kind = RECORD_FOREIGN;
        return NULL;
    }
    const char *problem = take_identifier(id, digits, record);
    if (problem != NULL) {
        return problem;
    }
    if (!scan_char(&at, '#')) {
        return parse_long(at, record);
    }
    /* candump never writes deltas in this form. */
    if (record->stamp.kind == STAMP_AMBIGUOUS) {
        record->stamp.kind = STAMP_ABSOLUTE;
    }
    return parse_compact(at, record);
}

bool candump_parse_line(const char *line, parsed_line *parsed)
{
    parsed->record = (capture_record){0};
    const char *problem = parse_fields(line, &parsed->record);
    if (problem != NULL && looks_like_candump(line)) {
        parsed->problem = problem;
    }
    return problem == NULL;
}
