#include "harness/logs/text/prefix.h"

#include "harness/logs/scan.h"

#include <string.h>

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
    if (stamp.kind != STAMP_AMBIGUOUS || prefix->stamp.kind == STAMP_NONE) {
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
