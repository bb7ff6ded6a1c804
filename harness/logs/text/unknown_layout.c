/* What looks like a frame and fits no format. It is counted, so that no frame goes missing unseen.
 */
#include "harness/logs/text/fields.h"

#include "harness/logs/scan.h"

#include <string.h>

enum { HEADER_DIGITS = 8, MIN_TAIL_DIGITS = 3, MOST_WORDS_BETWEEN = 6 };

/* What is left of a GridConnect frame that has lost its start: "490123N;", "X19490123N". */
static bool is_gridconnect_tail(const char *at, const char *end, const line_prefix *prefix)
{
    const bool has_start = g_ascii_toupper(*at) == 'X' || g_ascii_toupper(*at) == 'S';
    size_t digits = 0;
    size_t letters = 0;
    bool has_kind = false;
    for (at += has_start; at < end; at++) {
        if (!scan_is_hex(*at) && (has_kind || g_ascii_toupper(*at) != 'N')) {
            return false;
        }
        digits += scan_is_digit(*at);
        letters += g_ascii_isalpha(*at);
        has_kind = has_kind || !scan_is_hex(*at);
    }
    if (digits < MIN_TAIL_DIGITS || *end != ';') {
        return digits >= MIN_TAIL_DIGITS && has_kind && digits + letters > HEADER_DIGITS;
    }
    /* A plain number before more text is a column of a table. */
    return has_kind || (!prefix->has_words && (letters > 0 || end[1] == '\n'));
}

/* "03E7": two to eight bytes with nothing between them. */
static bool is_packed_data(const char *at)
{
    const size_t digits = strspn(at, "0123456789abcdefABCDEF");
    return digits >= 4 && digits / 2 <= OLCB_FRAME_BYTES && digits % 2 == 0 &&
           (at[digits] == '\n' || strchr(" ,;)]\"", at[digits]) != NULL);
}

/* A header with a length or data soon after it, or with nothing but a direction beside it. */
static bool is_header_with_data(const char *at, const line_prefix *prefix)
{
    uint32_t id = 0;
    scan_text(&at, "0x");
    /* Eight decimal digits may as well count milliseconds. */
    const bool has_letters = strspn(at, "0123456789") < HEADER_DIGITS;
    if (scan_hex(&at, &id) != HEADER_DIGITS || !is_like_openlcb_header(id)) {
        return false;
    }
    scan_text(&at, "x");
    if (g_ascii_isalnum(*at) || *at == '.') {
        return false;
    }
    for (unsigned words = 0; words <= MOST_WORDS_BETWEEN; words++) {
        at += strspn(at, " ,;:=[]()\"-");
        if (*at == '\n') {
            return words == 0 && (prefix->mark != MARK_NONE || (has_letters && !prefix->has_words));
        }
        if (words == 0 && has_letters && is_packed_data(at)) {
            return true;
        }
        const char *bytes = at;
        if (scan_text(&bytes, "len") || scan_text(&bytes, "dlc") || scan_text(&bytes, "dl:") ||
            scan_text(&bytes, "data:") || scan_text(&bytes, "data=")) {
            return true;
        }
        uint8_t byte = 0;
        if (scan_byte_word(&bytes, &byte) == 2 && strchr(" ,;", *bytes++) != NULL &&
            scan_byte_word(&bytes, &byte) == 2) {
            return true;
        }
        at = scan_past_word(at);
    }
    return false;
}

found_kind find_unknown_layout(const char *at, text_context *context, found_text *found)
{
    if (!g_ascii_isalnum(*at)) {
        return FOUND_NOTHING;
    }
    const char *const end = scan_past_word(at);
    if (is_gridconnect_tail(at, end, &context->prefix)) {
        return found_damage(found, end, "a GridConnect frame starts with \":X\" or \":S\"");
    }
    if (is_header_with_data(at, &context->prefix)) {
        context->jmri.described = true;
        return found_damage(found, end, "it is laid out as no format that lccspec reads");
    }
    return FOUND_NOTHING;
}
