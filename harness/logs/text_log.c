#include "harness/logs/readers.h"

#include "harness/logs/lines.h"
#include "harness/logs/log_line.h"
#include "harness/logs/scan.h"
#include "harness/wire/gridconnect.h"
#include "harness/wire/parts.h"

#include <string.h>

/* Other programs write candump's format too, so its times need not be the kernel's. JMRI stamps a
 * frame when its window gets round to it. */
static const capture_format candump = {"candump", MILLISECONDS(5)};
static const capture_format gridconnect = {"GridConnect", MILLISECONDS(5)};
static const capture_format openmrn_hub = {"OpenMRN hub", MILLISECONDS(5)};
static const capture_format jmri = {"JMRI monitor", MILLISECONDS(50)};

typedef struct {
    capture_sink *sink;
    const capture_format *format; /* of the last frame */
    gridconnect_prefix prefix;    /* of the last line with a GridConnect frame */
    uint64_t prefix_line;
    uint64_t comment_line;
} text_log;

static void take_record(text_log *log, const capture_format *format, const capture_record *record)
{
    log->format = format;
    sink_record(log->sink, format, record);
}

/* A writer that is killed stops anywhere, and "ID#DATA" does not say how long it should be. */
static bool is_cut_short(const text_log *log, const text_line *line, const capture_record *record)
{
    const capture_summary *summary = log->sink->summary;
    if (record->mark != MARK_NONE || memchr(line->text, '#', line->length) == NULL) {
        return false;
    }
    return (summary->frames > 0 && summary->marked[MARK_NONE] == 0) ||
           !frame_is_long_enough(&record->frame);
}

/* Undoes what terminals, browsers and mail add: colours, odd spaces, a joined file's mark. */
static void clean(text_line *line)
{
    char *kept = line->text;
    for (const char *at = line->text; at < line->text + line->length;) {
        if (g_ascii_isprint(*at)) {
            *kept++ = *at++;
        } else if (scan_text(&at, "\x1B[")) {
            at += strspn(at, "0123456789;");
            at += *at != '\n';
        } else if (scan_text(&at, "\xC2\xA0") || scan_text(&at, "\xE2\x80\xAF") ||
                   scan_text(&at, "\xA0") || scan_char(&at, '\t')) {
            *kept++ = ' ';
        } else if (!scan_text(&at, "\xEF\xBB\xBF") && !scan_text(&at, "\xE2\x80\x8B")) {
            *kept++ = (char)(*at == '\0' || *at == '\x1A' ? ' ' : *at);
            at++;
        }
    }
    line->length = (size_t)(kept - line->text);
    *kept = '\n';
}

static bool has_letters(const char *at, const char *end)
{
    while (at < end && !g_ascii_isalpha(*at)) {
        at++;
    }
    return at < end;
}

/* Debug text may share a port with frames, but a note may quote one. Where that is in doubt, the
 * frame is neither believed nor taken to be absent. */
static bool is_quoted(const text_log *log, const gridconnect_prefix *prefix, const char *after,
                      const char *end)
{
    if (log->format == &candump || log->format == &jmri) {
        return prefix->prose;
    }
    size_t length = 0;
    const bool lacks_time = prefix->stamp.kind == STAMP_NONE;
    return prefix->prose && lacks_time &&
           (log->prefix.stamp.kind != STAMP_NONE || (log->format != NULL && !log->prefix.prose) ||
            (gridconnect_find(after, end, &length) == NULL && has_letters(after, end)));
}

static void take_gridconnect_frame(text_log *log, const char *text, size_t length)
{
    capture_record record = {.stamp = log->prefix.stamp, .mark = log->prefix.mark};
    const char *problem = gridconnect_parse(text, length, &record.frame);
    if (problem == NULL) {
        take_record(log, log->prefix.from_hub ? &openmrn_hub : &gridconnect, &record);
    } else {
        sink_unreadable(log->sink, NULL, problem);
    }
}

static bool take_gridconnect(text_log *log, const char *start, const char *end)
{
    size_t length = 0;
    const char *at = gridconnect_find(start, end, &length);
    if (at == NULL) {
        return false;
    }
    do {
        gridconnect_prefix prefix;
        gridconnect_parse_prefix(start, at, &prefix);
        const bool first = log->prefix_line != log->sink->place;
        if (first && is_quoted(log, &prefix, at + length, end)) {
            sink_unreadable(log->sink, NULL, "a frame stands among other words");
            break;
        }
        /* A line's time and mark hold for all its frames, until it gives others. */
        if (first || prefix.stamp.kind == log->prefix.stamp.kind) {
            prefix.mark = first || prefix.mark != MARK_NONE ? prefix.mark : log->prefix.mark;
            log->prefix = prefix;
            log->prefix_line = log->sink->place;
        }
        take_gridconnect_frame(log, at, length);
        start = at + length;
        at = gridconnect_find(start, end, &length);
    } while (at != NULL && memchr(start, '#', (size_t)(at - start)) == NULL);
    return true;
}

/* What is left of a GridConnect frame that has lost its start. */
static bool has_frame_tail(const char *start, const char *end)
{
    const char *at = memchr(start, ';', (size_t)(end - start));
    size_t digits = 0;
    bool has_kind = false;
    for (; at != NULL && at > start && (scan_is_hex(at[-1]) || (at[-1] | 0x20) == 'n'); at--) {
        digits += scan_is_digit(at[-1]);
        has_kind = has_kind || !scan_is_hex(at[-1]);
    }
    return digits >= 3 && (has_kind || at == start);
}

static void take_any_line(text_log *log, text_line *line, line_status status)
{
    clean(line);
    const char *const end = line->text + line->length;
    const char *start = line->text + strspn(line->text, " >");
    if (*start == '#' || (start[0] == '/' && start[1] == '/') ||
        log->comment_line == line->number) {
        log->comment_line = line->number;
        return;
    }
    parsed_line parsed = {0};
    if (candump_parse_line(start, &parsed)) {
        if (status == LINE_UNTERMINATED && is_cut_short(log, line, &parsed.record)) {
            sink_unreadable(log->sink, NULL, "the file ends in the middle of the frame");
        } else {
            take_record(log, &candump, &parsed.record);
        }
    } else if (jmri_parse_line(start, &parsed)) {
        take_record(log, &jmri, &parsed.record);
    } else if (scan_text(&start, "dropcount:")) {
        /* One socket may serve every interface, whichever the line names. */
        sink_loss(log->sink, NULL, "candump dropped frames");
    } else if (take_gridconnect(log, start, end)) {
        return;
    } else if (parsed.problem != NULL) {
        sink_unreadable(log->sink, NULL, parsed.problem);
    } else if (has_frame_tail(start, end)) {
        sink_unreadable(log->sink, NULL, "a GridConnect frame starts with \":X\" or \":S\"");
    }
}

static void take_line(text_log *log, text_line *line, line_status status)
{
    if (log->format == &candump && status == LINE_WHOLE) {
        const char *start = line->text;
        parsed_line parsed;
        scan_blanks(&start);
        if (*start == '(' && candump_parse_line(start, &parsed)) {
            sink_record(log->sink, &candump, &parsed.record);
            return;
        }
    }
    take_any_line(log, line, status);
}

void text_log_read(byte_input *input, capture_sink *sink)
{
    g_autoptr(line_reader) reader = line_reader_new(input);
    text_log log = {.sink = sink};
    text_line line;
    line_status status = LINE_NONE;
    sink->summary->unit = "line";
    while (!sink->stopped && (status = line_reader_next(reader, &line)) != LINE_NONE) {
        sink->place = line.number;
        if (status == LINE_TOO_LONG ||
            (status == LINE_PART && line.text[0] != ':' &&
             gridconnect_find(line.text, line.text + line.length, &(size_t){0}) == NULL)) {
            sink_refuse(sink, "longer than the limit of %d bytes; is this a capture?",
                        CAPTURE_MAX_LINE);
        } else {
            take_line(&log, &line, status);
        }
    }
}
