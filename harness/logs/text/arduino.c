/* The debug prints of the Arduino library, which differ with the CAN driver:
 *     frame_in: [19828b52] 03 e7        [19828B52](2) 3 E7
 *     getmesg:19828B52 3 E7             >>>19828B52:2:03E7 */
#include "harness/logs/text/fields.h"

#include "harness/logs/scan.h"

#include <string.h>

enum { HEADER_DIGITS = 8, NO_LENGTH = 99 };

static const capture_format arduino = {"Arduino library", MILLISECONDS(5), true};
static const char unclear_data[] = "the data is not 0 to 8 bytes in hexadecimal, set apart";

/* In "03 E7 12 ms" the last number is no byte. */
static bool is_unit(const char *at)
{
    scan_blanks(&at);
    return (scan_text(&at, "ms") || scan_text(&at, "us") || scan_text(&at, "bytes")) &&
           !g_ascii_isalnum(*at);
}

/* "- 03 E7", "data: 03 E7" or "[3, 231]" after a header: the frame is not an empty one. */
static bool has_data_set_off(const char *at)
{
    static const char signs[] = " -=>:,;([{\"'";
    uint8_t byte = 0;
    at += strspn(at, signs);
    if (scan_text(&at, "data") || scan_text(&at, "bytes") || scan_text(&at, "payload") ||
        scan_text(&at, "length") || scan_text(&at, "len") || scan_text(&at, "dlc")) {
        at += strspn(at, signs);
        return scan_is_hex(*at);
    }
    const bool is_number = scan_is_digit(*at);
    return scan_byte_word(&at, &byte) > (is_number ? 0 : 1) && !is_unit(at);
}

/* Print() leaves out leading zeros. Among padded bytes, or before a note, a lone digit may as well
 * be a cut or a word. */
static found_kind take_bytes(const char *at, uint64_t length, found_text *found)
{
    olcb_frame *frame = &found->record.frame;
    bool padded = false;
    bool unpadded = false;
    uint8_t byte = 0;
    for (size_t digits = 0; (digits = scan_byte_word(&at, &byte)) != 0; scan_char(&at, ',')) {
        if (frame->length == OLCB_FRAME_BYTES) {
            return found_damage(found, at, unclear_data);
        }
        frame->data[frame->length++] = byte;
        padded = padded || (digits == 2 && byte < 0x10);
        unpadded = unpadded || digits == 1;
    }
    const char *rest = at;
    scan_blanks(&rest);
    const char *after_digits = rest;
    const char *after_time = rest;
    uint32_t ignored = 0;
    time_stamp stamp;
    const bool more_data = scan_hex(&after_digits, &ignored) > 0 &&
                           (scan_is_digit(*rest) || !g_ascii_isalpha(*after_digits)) &&
                           (!scan_stamp(&after_time, &stamp) || stamp.kind == STAMP_AMBIGUOUS);
    const bool may_be_word = unpadded && length == NO_LENGTH && g_ascii_isalpha(*rest) &&
                             frame->data[frame->length - 1] == 0xA;
    const bool miscounted =
        length == NO_LENGTH && (frame->length == 0 ? has_data_set_off(rest) : is_unit(rest));
    if (more_data || may_be_word || miscounted || (padded && unpadded)) {
        return found_damage(found, at, unclear_data);
    }
    if (length != NO_LENGTH && length != frame->length) {
        return found_damage(found, at, problem_data);
    }
    found->open_ended = true;
    return found_record(found, at, &arduino);
}

/* A number in brackets may also count milliseconds, or name a port or a process. */
static bool is_header(const char *digits, const char *rest, uint32_t id, const line_prefix *prefix)
{
    uint64_t ignored = 0;
    uint8_t byte = 0;
    const bool decimal = scan_decimal(&digits, &ignored) == HEADER_DIGITS;
    scan_blanks(&rest);
    if (*rest == ':' && g_ascii_isalpha(rest[1])) {
        return false;
    }
    if (prefix->mark != MARK_NONE) {
        return true;
    }
    return is_like_openlcb_header(id) &&
           (!decimal || !g_ascii_isalpha(*rest) || scan_byte_word(&rest, &byte) == 2);
}

static found_kind find_bracketed(const char *at, const text_context *context, found_text *found)
{
    const bool like_port = scan_text(&at, "0x");
    const char *const digits = at;
    uint32_t id = 0;
    const size_t count = scan_hex(&at, &id);
    if (count < HEADER_DIGITS - 1 || count > HEADER_DIGITS || !scan_char(&at, ']') ||
        (like_port && !is_like_openlcb_header(id)) ||
        !is_header(digits, at, id, &context->prefix)) {
        return FOUND_NOTHING;
    }
    if (!set_identifier(&found->record.frame, id, true)) {
        return found_damage(found, at, problem_identifier);
    }
    const char *counted = at;
    uint64_t length = NO_LENGTH;
    scan_blanks(&counted);
    if ((*counted == '(' || *counted == '[') && scan_is_digit(counted[1]) &&
        (counted[2] == ')' || counted[2] == ']')) {
        length = (uint64_t)(counted[1] - '0');
        at = counted + 3;
    }
    scan_char(&at, ':');
    return take_bytes(at, length, found);
}

static found_kind find_labelled(const char *at, found_text *found)
{
    const bool sent = scan_text(&at, "send_message:");
    if (!sent && !scan_text(&at, "getmesg:")) {
        return FOUND_NOTHING;
    }
    uint32_t id = 0;
    scan_blanks(&at);
    const size_t digits = scan_hex(&at, &id);
    if (digits < HEADER_DIGITS - 1) {
        return FOUND_NOTHING;
    }
    found->record.mark = sent ? MARK_SENT : MARK_RECEIVED;
    return digits <= HEADER_DIGITS && set_identifier(&found->record.frame, id, true)
               ? take_bytes(at, NO_LENGTH, found)
               : found_damage(found, at, problem_identifier);
}

static found_kind find_with_colons(const char *at, const text_context *context, found_text *found)
{
    olcb_frame *frame = &found->record.frame;
    const char before = (char)(at > context->line ? at[-1] : ' ');
    uint32_t id = 0;
    if (scan_hex(&at, &id) != HEADER_DIGITS || at[0] != ':' || at[1] < '0' || at[1] > '8' ||
        at[2] != ':' || !set_identifier(frame, id, true)) {
        return FOUND_NOTHING;
    }
    const unsigned length = (unsigned)(at[1] - '0');
    at += 3;
    while (frame->length < length && scan_byte(&at, &frame->data[frame->length])) {
        frame->length++;
    }
    found->record.mark = before == '>' ? MARK_SENT : before == '<' ? MARK_RECEIVED : MARK_NONE;
    return frame->length == length && !g_ascii_isalnum(*at)
               ? found_record(found, at, &arduino)
               : found_damage(found, scan_past_word(at), problem_data);
}

found_kind find_arduino(const char *at, text_context *context, found_text *found)
{
    if (*at == '[') {
        return find_bracketed(at + 1, context, found);
    }
    return scan_is_digit(*at) ? find_with_colons(at, context, found) : find_labelled(at, found);
}
