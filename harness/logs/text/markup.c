#include "harness/logs/text/markup.h"

#include "harness/logs/scan.h"
#include "harness/logs/stamp.h"

#include <string.h>

/* No replacement is longer than what it replaces. */
static const struct {
    const char *text;
    const char *plain;
} replacements[] = {{"\xC2\xA0", " "},
                    {"\xE2\x80\xAF", " "},
                    {"\xE2\x80\x87", " "},
                    {"\xE2\x80\x89", " "},
                    {"\xEF\xBB\xBF", ""},
                    {"\xE2\x80\x8B", ""},
                    {"\xE2\x80\xA6", "..."},
                    {"\xE2\x8B\xAE", "..."},
                    {"\xE2\x8B\xAF", "..."},
                    {"\xE2\x80\xA2\xE2\x80\xA2\xE2\x80\xA2", "..."},
                    {"\xE3\x80\x82\xE3\x80\x82\xE3\x80\x82", "..."},
                    {"\xC2\xB7\xC2\xB7\xC2\xB7", "..."},
                    {"\xE2\x80\x99", "'"},
                    {"\xE2\x80\x98", "'"},
                    {"\xE2\x80\x93", "-"},
                    {"\xE2\x80\x94", "-"},
                    {"\xE2\x80\x9C", "\""},
                    {"\xE2\x80\x9D", "\""},
                    {"&nbsp;", " "},
                    {"&#160;", " "},
                    {"&lt;", "<"},
                    {"&gt;", ">"},
                    {"&amp;", "&"},
                    {"&quot;", "\""},
                    {"&#39;", "'"},
                    {"&#91;", "["},
                    {"&#93;", "]"},
                    {"&#58;", ":"},
                    {"&hellip;", "..."},
                    {"\\r", " "},
                    {"\\n", " "},
                    {"\\t", " "},
                    {"^m", " "},
                    {"~~", ""},
                    {"*", ""},
                    {"|", " "},
                    {"\xA0", " "}};

static const char *scan_replaced(const char **at)
{
    for (size_t i = 0; i < G_N_ELEMENTS(replacements); i++) {
        if (**at == replacements[i].text[0] && scan_text(at, replacements[i].text)) {
            return replacements[i].plain;
        }
    }
    return NULL;
}

/* HTML's "<b>" and a forum's "[b]". Emphasis may stand inside a frame, so it leaves no blank. */
static const char *scan_tag(const char **at)
{
    static const char *const emphasis[] = {"b", "i", "u", "em", "strong", "mark", "span", "tt"};
    static const char *const blocks[] = {"br", "p",  "pre", "code", "div",
                                         "li", "td", "tr",  "cr",   "lf"};
    const char closing = **at == '<' ? '>' : ']';
    const char *name = *at + 1;
    scan_char(&name, '/');
    for (size_t i = 0; i < G_N_ELEMENTS(emphasis) + G_N_ELEMENTS(blocks); i++) {
        const bool block = i >= G_N_ELEMENTS(emphasis);
        const char *end = name;
        if (scan_text(&end, block ? blocks[i - G_N_ELEMENTS(emphasis)] : emphasis[i])) {
            scan_char(&end, ' ');
            scan_char(&end, '/');
            if (scan_char(&end, closing)) {
                *at = end;
                return block ? " " : "";
            }
        }
    }
    return NULL;
}

/* What to put for the markup at `*at`, or NULL if there is none. */
static const char *scan_markup(const char **at, char before)
{
    const char *const text = *at;
    switch (*text) {
    case '<':
    case '[':
        return scan_tag(at);
    case '`': /* but `candump -S` puts it between bytes */
        return scan_is_hex(before) && scan_is_hex(text[1]) ? NULL : (++*at, " ");
    case '_':
        return g_ascii_isalnum(before) && g_ascii_isalnum(text[1]) ? NULL : (++*at, "");
    case '\\':
        return g_ascii_ispunct(text[1]) ? (++*at, "") : scan_replaced(at);
    case '\x1B':
        if (scan_text(at, "\x1B[")) {
            *at += strspn(*at, "0123456789;");
            *at += **at != '\n';
            return "";
        }
        return NULL;
    default:
        return scan_replaced(at);
    }
}

void markup_remove(text_line *line)
{
    char *kept = line->text;
    for (const char *at = line->text; at < line->text + line->length;) {
        const bool plain = g_ascii_isalnum(*at) || *at == ' ';
        const char *put = plain ? NULL : scan_markup(&at, (char)(kept > line->text ? kept[-1] : 0));
        if (put == NULL) {
            *kept++ = (char)(g_ascii_iscntrl(*at) ? ' ' : *at);
            at++;
        }
        for (; put != NULL && *put != '\0'; put++) {
            *kept++ = *put;
        }
    }
    line->length = (size_t)(kept - line->text);
    *kept = '\n';
}

bool markup_has_dots(const char *start, const char *end)
{
    for (const char *at = start; end - at >= 3; at++) {
        const bool dots =
            memcmp(at, "...", 3) == 0 || (end - at >= 5 && memcmp(at, ". . .", 5) == 0);
        if (dots && (at == start || (!g_ascii_isalnum(at[-1]) && at[-1] != '.'))) {
            return true;
        }
    }
    return false;
}

static bool has_word(const char *start, const char *end, const char *const *words)
{
    for (const char *at = start; at < end; at++) {
        if (at > start && g_ascii_isalpha(at[-1])) {
            continue;
        }
        for (const char *const *word = words; *word != NULL; word++) {
            const char *after = at;
            if (scan_text(&after, *word) && !g_ascii_isalpha(*after)) {
                return true;
            }
        }
    }
    return false;
}

/* The colon of a column of dots, the "--" of grep, the "@@" of diff, and a pair of scissors. */
static bool is_cut_sign(const char *start, const char *end)
{
    const char *sign = start + strspn(start, " >");
    const char *scissors = sign + strspn(sign, "- ");
    if (scan_text(&scissors, "8<") || scan_text(&scissors, ">8") || scan_text(&sign, "@@ -")) {
        return true;
    }
    return (scan_char(&sign, ':') || scan_text(&sign, "--")) && sign + strspn(sign, " ") >= end;
}

/* `set_off` if it stands in brackets or dashes. */
static bool says_frames_are_left_out(const char *first, const char *end, bool set_off)
{
    static const char *const verbs[] = {"snip",    "snipped", "omitted", "skipped",
                                        "removed", "deleted", "cut",     "truncated",
                                        "elided",  "trimmed", "more",    NULL};
    static const char *const nouns[] = {"lines", "frames", "messages", NULL};
    static const char *const phrases[] = {
        "and so on",        "more of the same", "more of these",
        "similar lines",    "identical lines",  "message repeated",
        "output truncated", "log truncated",    NULL};
    static const char *const asides[] = {"later", "skipping", "repeats", "repeated", NULL};
    static const char *const openings[] = {"snip", "etc", NULL};
    const bool trails_off = g_strstr_len(first, end - first, "...") != NULL;
    return has_word(first, first + 1, openings) || has_word(first, end, phrases) ||
           (has_word(first, end, verbs) && has_word(first, end, nouns)) ||
           (set_off && has_word(first, first + 1, verbs)) ||
           ((set_off || trails_off) && has_word(first, end, asides));
}

/* Past the time that a logger puts before every line, if dots follow it. */
static const char *past_time(const char *start)
{
    const char *at = start + strspn(start, " >[(");
    time_stamp stamp;
    if (!scan_stamp(&at, &stamp)) {
        return start;
    }
    at += strspn(at, " :])->");
    return *at == '.' && at[strspn(at, ". ")] == '\n' && markup_has_dots(at, strchr(at, '\n'))
               ? at
               : start;
}

bool markup_is_elision(const char *start, const char *end)
{
    /* The header of a PEAK trace draws its columns with dashes and dots. */
    if (start[strspn(start, " >")] == ';' && start + strspn(start, " >;.") < end) {
        return false;
    }
    if (is_cut_sign(start, end)) {
        return true;
    }
    const char *first = past_time(start);
    bool bracketed = false;
    size_t dots = 0;
    for (; first < end && !g_ascii_isalnum(*first); first++) {
        bracketed = bracketed || strchr("[(<-", *first) != NULL;
        dots += *first == '.';
    }
    if (dots >= 2 || first == end) {
        return dots > 0;
    }
    return (bracketed && markup_has_dots(start, end) && !scan_is_digit(*first)) ||
           says_frames_are_left_out(first, end, bracketed);
}
