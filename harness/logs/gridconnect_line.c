#include "harness/logs/log_line.h"

#include "harness/logs/scan.h"

#include <string.h>

/* Keeps words such as ":see" and ":Sent" from passing for damaged frames. */
enum { MIN_HEADER_DIGITS = 3 };

static bool is_frame_like(const char *start, const char *stop)
{
    const char *at = start + 2;
    uint32_t header = 0;
    const char kind = g_ascii_toupper(start[1]);
    if (kind != 'X' && kind != 'S') {
        return false;
    }
    return (stop[-1] == ';' && (kind == 'X' || scan_is_digit(*at))) ||
           (scan_hex(&at, &header) >= MIN_HEADER_DIGITS && scan_is_digit(start[2])) ||
           (kind == 'X' && scan_is_digit(start[2]));
}

const char *gridconnect_find(const char *at, const char *end, size_t *length)
{
    while ((at = memchr(at, ':', (size_t)(end - at))) != NULL) {
        const char *stop = at + 1;
        while (stop < end && *stop != ':' && stop[-1] != ';') {
            stop++;
        }
        if (stop - at > 2 && is_frame_like(at, stop)) {
            *length = (size_t)(stop - at);
            return at;
        }
        at = stop;
    }
    return NULL;
}

static capture_mark scan_mark(const char **at)
{
    static const struct {
        const char *word;
        capture_mark mark;
    } words[] = {{"t", MARK_SENT},      {"tx", MARK_SENT},           {"s", MARK_SENT},
                 {"sent", MARK_SENT},   {"send", MARK_SENT},         {"r", MARK_RECEIVED},
                 {"rx", MARK_RECEIVED}, {"received", MARK_RECEIVED}, {"recv", MARK_RECEIVED}};
    for (size_t i = 0; i < G_N_ELEMENTS(words); i++) {
        const char *text = *at;
        if (scan_text(&text, words[i].word) && !g_ascii_isalnum(*text)) {
            *at = text;
            return words[i].mark;
        }
    }
    return MARK_NONE;
}

void gridconnect_parse_prefix(const char *line, const char *frame, gridconnect_prefix *prefix)
{
    *prefix = (gridconnect_prefix){0};
    for (const char *at = line; at < frame;) {
        time_stamp stamp;
        capture_mark mark = MARK_NONE;
        uint32_t port = 0;
        if (scan_text(&at, "[0x") || scan_text(&at, "[(nil)")) {
            scan_hex(&at, &port);
            prefix->from_hub = true;
        } else if (!g_ascii_isalnum(*at)) {
            at++;
        } else if (scan_stamp(&at, &stamp)) {
            /* A date such as 05.01.2026 starts like a number of seconds; a clock follows it. */
            if (prefix->stamp.kind == STAMP_NONE || prefix->stamp.kind == STAMP_AMBIGUOUS) {
                prefix->stamp = stamp;
            }
        } else if ((mark = scan_mark(&at)) != MARK_NONE) {
            prefix->mark = mark;
        } else {
            for (; g_ascii_isalnum(*at); at++) {
                prefix->prose = prefix->prose || g_ascii_isalpha(*at);
            }
        }
    }
}
