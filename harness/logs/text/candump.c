/* candump of can-utils, with any of its options. */
#include "harness/logs/text/finders.h"

#include "harness/logs/scan.h"

#include <linux/can.h>
#include <net/if.h>
#include <string.h>

enum { STANDARD_DIGITS = 3, XL_DIGITS = 5, EXTENDED_DIGITS = 8, LENGTH_DIGITS = 4 };

/* Other programs write candump's format too, so its times need not be the kernel's. */
const capture_format format_candump = {"candump", MILLISECONDS(5), false};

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
    if (at == after_id || (!scan_char(&at, '[') && !scan_char(&at, '{'))) {
        return false;
    }
    const size_t length_digits = scan_hex(&at, &id);
    return length_digits > 0 && length_digits <= LENGTH_DIGITS && !g_ascii_isalpha(*at) &&
           *at != ':' && (digits == STANDARD_DIGITS || digits >= EXTENDED_DIGITS - 1);
}

/* Tells "can0" and "vcan" from a word of a note. */
static bool is_like_interface(const char *at, size_t length)
{
    const char *const end = at + length;
    for (const char *text = at; text < end; text++) {
        if (scan_text(&text, "can")) {
            return text == end || scan_is_digit(end[-1]) || !g_ascii_isalpha(*text);
        }
    }
    return false;
}

static void scan_interface(const char **at, capture_record *record)
{
    const char *end = *at;
    while (*end > ' ' && *end < 0x7F && *end != '#' && end - *at < IFNAMSIZ) {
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

/* A note or another frame may follow a frame, but not more data. */
static const char *check_rest(const char *at)
{
    if (*at == '\n') {
        return NULL;
    }
    if (g_ascii_isalnum(*at) || strchr("#?_`", *at) != NULL) {
        return bad_data;
    }
    scan_blanks(&at);
    const char *after_digits = at;
    uint32_t ignored = 0;
    if (scan_hex(&after_digits, &ignored) >= 2 && scan_ends_word(*after_digits) &&
        (after_digits - at) % 2 == 0 && !starts_frame(at)) {
        return "more data follows the frame";
    }
    return NULL;
}

/* What follows the '#' of `candump -L`. */
static const char *parse_compact(const char *at, capture_record *record, const char **end)
{
    olcb_frame *frame = &record->frame;
    if (*at == '#') {
        record->kind = RECORD_FOREIGN;
        *end = scan_past_word(at + 1);
        return scan_is_hex(at[1]) ? NULL : bad_data;
    }
    if (*at == 'R' || *at == 'r') {
        frame->flags |= OLCB_FRAME_REMOTE;
        if (*++at >= '0' && *at <= '8') {
            frame->length = (uint8_t)(*at++ - '0');
        }
    } else {
        uint8_t length = 0;
        for (; length < OLCB_FRAME_BYTES && scan_byte(&at, &frame->data[length]); length++) {
            if (*at == '.') {
                at++;
            }
        }
        frame->length = length;
    }
    if (frame->length == OLCB_FRAME_BYTES && at[0] == '_' && scan_is_hex(at[1])) {
        at += 2;
    }
    const char *mark = at;
    scan_blanks(&mark);
    const char letter = (char)(*mark | 0x20);
    if (mark > at && (letter == 't' || letter == 'r') && !g_ascii_isalnum(mark[1]) &&
        mark[1] != ':') {
        record->mark = letter == 't' ? MARK_SENT : MARK_RECEIVED;
        at = mark + 1;
    }
    *end = at;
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

static const char *parse_long_data(const char *at, olcb_frame *frame, const char **end)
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
    /* `candump -a` adds the bytes as text, which may look like anything. */
    const char *text = at;
    scan_blanks(&text);
    const bool quoted = *text == '\'' && strcspn(text, "\n") >= frame->length + 2U &&
                        text[frame->length + 1] == '\'';
    *end = quoted ? text + frame->length + 2 : at;
    return check_rest(at);
}

/* What follows the identifier by default: "[2]  01 02", or "{F}" for a raw length code. */
static const char *parse_long(const char *at, capture_record *record, const char **end)
{
    scan_blanks(&at);
    const bool raw_code = *at == '{';
    uint32_t length = 0;
    if (!scan_char(&at, '[') && !scan_char(&at, '{')) {
        return bad_layout;
    }
    const size_t digits = scan_hex(&at, &length);
    if (digits == 0 || digits > LENGTH_DIGITS || !scan_char(&at, raw_code ? '}' : ']')) {
        return bad_layout;
    }
    *end = at;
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
    return parse_long_data(at, &record->frame, end);
}

/* What follows the time and the interface. `*end` is where the reading stopped. */
static const char *parse_frame(const char *at, capture_record *record, const char **end)
{
    uint32_t id = 0;
    const size_t digits = scan_hex(&at, &id);
    *end = at;
    if (digits == XL_DIGITS && at[0] == '#' && scan_is_hex(at[1]) && scan_is_hex(at[2]) &&
        at[3] == ':') {
        record->kind = RECORD_FOREIGN;
        *end = at + strcspn(at, " \n");
        return NULL;
    }
    const char *problem = take_identifier(id, digits, record);
    if (problem != NULL) {
        return problem;
    }
    if (!scan_char(&at, '#')) {
        return parse_long(at, record, end);
    }
    /* candump never writes deltas in this form. */
    if (record->stamp.kind == STAMP_AMBIGUOUS) {
        record->stamp.kind = STAMP_ABSOLUTE;
    }
    return parse_compact(at, record, end);
}

/* "(1767621787.120345) can0 " */
static bool scan_time_and_interface(const char **at, capture_record *record)
{
    if (!scan_char(at, '(') || !scan_stamp(at, &record->stamp) || !scan_char(at, ')')) {
        return false;
    }
    record->stamp.resolution_us = 0;
    scan_blanks(at);
    scan_interface(at, record);
    return true;
}

/* In "receive: 19490123#", the first word is no interface. */
static capture_mark mark_in_place_of_interface(const capture_record *record)
{
    const char *const word = record->interface;
    if (word == NULL || scan_is_digit(word[record->interface_length - 1])) {
        return MARK_NONE;
    }
    const char *const start = word + (*word == '[');
    return mark_of_word(start, (size_t)(scan_past_word(start) - start));
}

bool candump_parse_line(const char *line, capture_record *record)
{
    /* To copy this takes a third of the time that the compiler's way of clearing does. */
    static const capture_record empty;
    *record = empty;
    scan_blanks(&line);
    if (!scan_time_and_interface(&line, record) || record->interface == NULL ||
        !g_ascii_isalnum(record->interface[record->interface_length - 1]) ||
        mark_in_place_of_interface(record) != MARK_NONE) {
        return false;
    }
    scan_direction(&line, record);
    if (parse_frame(line, record, &line) != NULL) {
        return false;
    }
    scan_blanks(&line);
    return *line == '\n';
}

static found_kind take_frame(const char *at, found_text *found)
{
    const char *end = at;
    const char *problem = parse_frame(at, &found->record, &end);
    if (problem != NULL) {
        return found_damage(found, end + strcspn(end, " \n"), problem);
    }
    found->open_ended = *scan_past_word(at) == '#' && found->record.mark == MARK_NONE;
    return found_record(found, end, &format_candump);
}

static found_kind find_timed(const char *at, const text_context *context, found_text *found)
{
    capture_record *record = &found->record;
    if (!scan_time_and_interface(&at, record)) {
        return FOUND_NOTHING;
    }
    const capture_mark mark = mark_in_place_of_interface(record);
    record->interface = mark == MARK_NONE ? record->interface : NULL;
    record->interface_length = mark == MARK_NONE ? record->interface_length : 0;
    scan_direction(&at, record);
    record->mark = mark == MARK_NONE ? record->mark : mark;
    if (starts_frame(at)) {
        return take_frame(at, found);
    }
    /* The line may be cut short, or its frame be past recognition. */
    const char *const name = record->interface != NULL ? record->interface : at;
    const bool named = is_like_interface(name, strcspn(name, " \n")) ||
                       (context->format == &format_candump && context->had_interface &&
                        scan_is_digit(scan_past_word(name)[-1]));
    const bool other_notation = *at == ':' || *at == '<' || *at == '[';
    return record->stamp.kind != STAMP_OF_DAY && (*name == '\n' || named) && !other_notation
               ? found_damage(found, at + strcspn(at, " \n"), bad_layout)
               : FOUND_NOTHING;
}

/* True if a frame here is what is left of a line like those before it. */
static bool has_lost_its_start(const char *at, const text_context *context,
                               const capture_record *record)
{
    while (at > context->line && at[-1] == ' ') {
        at--;
    }
    const bool after_time = at > context->line && at[-1] == ')' && context->had_time;
    return context->format == &format_candump &&
           (after_time || (context->had_interface && record->interface == NULL));
}

static found_kind find_untimed(const char *start, const text_context *context, found_text *found)
{
    capture_record *record = &found->record;
    const char *at = start;
    if (start > context->line && start[-1] == '/') { /* ".../issues/123#comment" */
        return FOUND_NOTHING;
    }
    scan_interface(&at, record);
    if (record->interface != NULL) {
        /* An interface of any name is known by the two blanks that candump puts on each side. */
        const size_t length = record->interface_length;
        const bool laid_out = !context->prefix.has_words && at - start > (ptrdiff_t)length + 1 &&
                              start[length - 1] != ':' && at[strcspn(at, "#[{\n")] != '#' &&
                              g_ascii_isalpha(*start);
        if (mark_in_place_of_interface(record) != MARK_NONE ||
            (!laid_out && !is_like_interface(start, length))) {
            return FOUND_NOTHING;
        }
        scan_direction(&at, record);
    }
    if (!starts_frame(at)) {
        return FOUND_NOTHING;
    }
    const found_kind kind = take_frame(at, found);
    /* Three digits and a '#' in the middle of a note are as likely a reference to something. */
    const bool doubtful = (record->frame.flags & OLCB_FRAME_STANDARD) != 0 &&
                          record->interface == NULL && context->prefix.has_words &&
                          !context->prefix.ends_in_time && context->prefix.mark == MARK_NONE;
    return kind == FOUND_RECORD && (doubtful || has_lost_its_start(start, context, record))
               ? found_damage(found, found->end, bad_layout)
               : kind;
}

found_kind find_candump(const char *at, text_context *context, found_text *found)
{
    if (*at == '(') {
        return find_timed(at, context, found);
    }
    return g_ascii_isalnum(*at) ? find_untimed(at, context, found) : FOUND_NOTHING;
}
