#include "harness/logs/text/prefix.h"

#include "harness/logs/scan.h"

#include <string.h>

enum { LONGEST_TIME_FIELD = 6 };

static bool is_among(const char *word, size_t length, const char *const *choices)
{
    for (; *choices != NULL; choices++) {
        if (**choices == g_ascii_tolower(*word) && strlen(*choices) == length &&
            g_ascii_strncasecmp(word, *choices, length) == 0) {
            return true;
        }
    }
    return false;
}

capture_mark mark_of_word(const char *word, size_t length)
{
    static const char *const sent[] = {"t",    "tx",       "txd",      "s",        "sr",
                                       "sl",   "snd",      "send",     "sends",    "sending",
                                       "out",  "outgoing", "outbound", "transmit", "transmitted",
                                       "xmit", "write",    "wrote",    "sent",     NULL};
    static const char *const received[] = {
        "r",       "rx",      "rxd",      "rr",       "rl",        "rcv", "rcvd",
        "recv",    "receive", "received", "receives", "receiving", "in",  "incoming",
        "inbound", "read",    "got",      "getmesg",  NULL};
    return is_among(word, length, sent)       ? MARK_SENT
           : is_among(word, length, received) ? MARK_RECEIVED
                                              : MARK_NONE;
}

/* "00:11:" before "22:33:44:55" makes that the end of a hardware address. */
static bool follows_two_bytes(const char *line, const char *at)
{
    return at - line >= 6 && at[-1] == ':' && scan_is_hex(at[-2]) && scan_is_hex(at[-3]) &&
           at[-4] == ':' && scan_is_hex(at[-5]) && scan_is_hex(at[-6]);
}

/* Of two times before a frame, the later is taken unless it is the coarser, as an uptime is. */
static bool is_better(const time_stamp *later, const time_stamp *earlier)
{
    if (earlier->kind == STAMP_NONE || later->kind == STAMP_AMBIGUOUS) {
        return earlier->kind == STAMP_NONE;
    }
    return earlier->kind == STAMP_AMBIGUOUS || later->resolution_us <= earlier->resolution_us;
}

static bool take_stamp(line_prefix *prefix, const char *line, const char **at)
{
    const char *end = *at;
    time_stamp stamp;
    if (!scan_stamp(&end, &stamp)) {
        return false;
    }
    /* Node IDs, addresses and dates such as 05.01.2026 start like a number of seconds. */
    const bool dotted = (*at > line && (*at)[-1] == '.') ||
                        ((*end == '.' || *end == ':') && g_ascii_isxdigit(end[1]));
    if (stamp.kind == STAMP_AMBIGUOUS && dotted) {
        return false;
    }
    /* A hardware address starts like a time of day, and so does a line number of `grep -n`. */
    const char *field = end + 1;
    uint32_t ignored = 0;
    const size_t digits = *end == '.' || *end == ':' ? scan_hex(&field, &ignored) : 0;
    const bool runs_on = digits > 0 && digits <= LONGEST_TIME_FIELD && !g_ascii_isalnum(*field);
    if (stamp.kind == STAMP_OF_DAY && (runs_on || follows_two_bytes(line, *at))) {
        return false;
    }
    if (is_better(&stamp, &prefix->stamp)) {
        prefix->stamp = stamp;
        prefix->ends_in_time = true;
    }
    *at = end;
    return true;
}

/* Where line ends were lost, a time of day may be stuck to the word before it. */
static const char *end_of_word(const char *word)
{
    const char *const end = scan_past_word(word);
    if (*end != ':' || end - word <= 2) {
        return end;
    }
    const char *clock = end - 2;
    time_stamp stamp;
    return scan_stamp(&clock, &stamp) && stamp.kind == STAMP_OF_DAY ? end - 2 : end;
}

static void take_word(line_prefix *prefix, const char *word, size_t length)
{
    const capture_mark mark = mark_of_word(word, length);
    /* In "sent in reply", the small word says nothing. */
    const bool weak = is_among(word, length, (const char *const[]){"in", "out", NULL});
    if (mark != MARK_NONE && (!weak || prefix->mark == MARK_NONE)) {
        prefix->mark = mark;
        prefix->socket_read = is_among(word, length, (const char *const[]){"rr", NULL});
    }
}

const char *prefix_take(line_prefix *prefix, const char *line, const char *at)
{
    if (*at == '[' && (scan_text(&at, "[0x") || scan_text(&at, "[(nil)"))) {
        uint32_t port = 0;
        scan_hex(&at, &port);
        prefix->from_hub = true;
        return at;
    }
    if (!g_ascii_isalnum(*at)) {
        return at + 1;
    }
    prefix->has_words = true;
    prefix->ends_in_time = false;
    if (scan_is_digit(*at) && take_stamp(prefix, line, &at)) {
        return at;
    }
    const char *const end = end_of_word(at);
    const bool after_apostrophe = at - line >= 2 && at[-1] == '\'' && g_ascii_isalpha(at[-2]);
    if (!after_apostrophe) {
        take_word(prefix, at, (size_t)(end - at));
    }
    return end;
}
