/* Goes through each line with every format's finder, and takes what they find. */
#include "harness/logs/readers.h"

#include "harness/logs/other_formats.h"
#include "harness/logs/scan.h"
#include "harness/logs/text/backlog.h"
#include "harness/logs/text/jmri_words.h"
#include "harness/logs/text/markup.h"
#include "harness/wire/parts.h"

#include <string.h>

/* No frame is longer, with its time and its mark. */
enum { LONGEST_FRAME_TEXT = 1024 };

/* The first that finds something wins, so those that read a whole row come first. */
static frame_finder *const finders[] = {find_gridconnect, find_peak,       find_vector,
                                        find_savvycan,    find_candump,    find_old_candump,
                                        find_jmri,        find_jmri_words, find_checker,
                                        find_arduino,     find_slcan,      find_unknown_layout};

/* The start of a frame, at the end of a line. */
typedef struct {
    GString *text; /* empty if there is none */
    line_prefix prefix;
    uint64_t place; /* its line, or that of the last frame that has come since */
    const char *problem;
} frame_start;

typedef struct {
    capture_sink *sink;
    text_context context;
    frame_backlog backlog;
    frame_start start;
    GString *unread;       /* the end of a piece of a very long line */
    line_prefix inherited; /* a time and a mark hold for a line's frames, until it gives others */
    uint64_t line_number;
    uint64_t finds; /* of frames, readable or not */
    bool line_has_frames;
    bool in_comment;
    bool unterminated;
} text_log;

static void take_unreadable(text_log *log, const char *problem)
{
    backlog_release(&log->backlog);
    sink_unreadable(log->sink, NULL, problem);
}

static void give_up_start(text_log *log)
{
    if (log->start.text->len > 0) {
        const uint64_t place = log->sink->place;
        log->sink->place = log->start.place;
        take_unreadable(log, log->start.problem);
        log->sink->place = place;
        g_string_truncate(log->start.text, 0);
    }
}

static void take_elision(text_log *log)
{
    give_up_start(log);
    backlog_release(&log->backlog);
    sink_elision(log->sink);
}

/* A writer that is killed stops anywhere, and "ID#DATA" does not say how long it should be. */
static bool is_cut_short(const text_log *log, const found_text *found)
{
    const capture_summary *summary = log->sink->summary;
    if (!log->unterminated || !found->open_ended || found->end[strspn(found->end, " ")] != '\n') {
        return false;
    }
    const bool lacks_mark = found->format == &format_candump && found->record.mark == MARK_NONE &&
                            summary->frames > 0 && summary->marked[MARK_NONE] == 0;
    return lacks_mark || !frame_is_long_enough(&found->record.frame);
}

static void take_record(text_log *log, found_text *found)
{
    text_context *context = &log->context;
    capture_record *record = &found->record;
    line_prefix *known = &log->inherited;
    /* A number in the words between two frames is not the second's time. */
    const stamp_kind kind = context->prefix.stamp.kind;
    if (kind != STAMP_NONE && (!log->line_has_frames || kind == known->stamp.kind)) {
        known->stamp = context->prefix.stamp;
    }
    if (context->prefix.mark != MARK_NONE) {
        known->mark = context->prefix.mark;
        known->socket_read = context->prefix.socket_read;
    }
    record->stamp = record->stamp.kind != STAMP_NONE ? record->stamp : known->stamp;
    record->mark = record->mark != MARK_NONE ? record->mark : known->mark;
    if (is_cut_short(log, found)) {
        take_unreadable(log, "the file ends in the middle of the frame");
        return;
    }
    context->format = found->format;
    context->had_time = record->stamp.kind != STAMP_NONE;
    context->had_interface = record->interface != NULL;
    /* A frame that names no bus is on the log's own, if that has only one. */
    const capture_summary *summary = log->sink->summary;
    if (record->interface == NULL && summary->interface_count == 1) {
        record->interface = summary->interfaces[0];
        record->interface_length = strlen(record->interface);
    }
    backlog_add(&log->backlog, found->format, record);
    for (size_t i = 0; i < found->further_count; i++) {
        record->frame = found->further[i];
        backlog_add(&log->backlog, found->format, record);
    }
}

static void take_found(text_log *log, found_kind kind, const char *at, found_text *found)
{
    /* OlcbChecker's other lines may come between two reads of its socket. */
    if (!log->start.prefix.socket_read || found->format == &format_gridconnect ||
        kind == FOUND_START) {
        give_up_start(log);
    }
    log->start.place = log->sink->place;
    if (log->in_comment) {
        sink_pass_over(log->sink, &log->sink->summary->commented, "after a comment sign");
    } else if (kind == FOUND_RECORD) {
        take_record(log, found);
    } else if (kind == FOUND_START && found->end - at < LONGEST_FRAME_TEXT) {
        g_string_append_len(log->start.text, at, found->end - at);
        log->start.prefix = log->context.prefix;
        log->start.problem = found->problem;
    } else {
        take_unreadable(log, found->problem);
    }
    log->finds++;
    log->line_has_frames = true;
    log->context.prefix = (line_prefix){.socket_read = log->context.prefix.socket_read,
                                        .from_hub = log->context.prefix.from_hub};
}

static found_kind find(text_context *context, const char *at, found_text *found)
{
    if (!g_ascii_isalnum(*at) && strchr(":;!([<", *at) == NULL) {
        return FOUND_NOTHING;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(finders); i++) {
        *found = (found_text){0};
        const found_kind kind = finders[i](at, context, found);
        if (kind != FOUND_NOTHING) {
            return kind;
        }
    }
    return FOUND_NOTHING;
}

/* If the text at `at` is the rest of a frame that started on an earlier line, takes that frame and
 * returns what follows it. Otherwise returns `at`. */
static const char *finish_start(text_log *log, const char *at, const char *end)
{
    frame_start *start = &log->start;
    text_context *context = &log->context;
    g_autoptr(GString) joined = g_string_new(start->text->str);
    g_string_append(joined, joined->str[0] == ':' ? "" : " ");
    const size_t seam = joined->len;
    g_string_append_len(joined, at, MIN(end - at, LONGEST_FRAME_TEXT));
    g_string_append_c(joined, '\n');
    const char *const line = context->line;
    const line_prefix prefix = context->prefix;
    found_text found;
    context->line = joined->str;
    context->prefix = (line_prefix){0};
    const bool whole =
        find(context, joined->str, &found) == FOUND_RECORD && found.end > joined->str + seam;
    context->line = line;
    context->prefix = prefix.stamp.kind == STAMP_NONE && whole ? start->prefix : prefix;
    if (!whole) {
        give_up_start(log);
        return at;
    }
    g_string_truncate(start->text, 0);
    take_found(log, FOUND_RECORD, at, &found);
    return at + (found.end - (joined->str + seam));
}

static bool may_finish_start(const text_log *log, const char *at)
{
    const line_prefix *prefix = &log->context.prefix;
    if (log->start.text->len == 0 || log->start.place == log->sink->place || *at == ' ' ||
        *at == '>') {
        return false;
    }
    return !log->start.prefix.socket_read || (prefix->socket_read && at[-1] == ' ');
}

/* "# note" and "// note", at the start of a line or after a frame. */
static bool starts_comment(const text_log *log, const char *at)
{
    const text_context *context = &log->context;
    const bool after_frame = log->line_has_frames && at[1] == ' ';
    if ((context->prefix.has_words && !after_frame) ||
        (at > context->line && !strchr(" >;", at[-1]))) {
        return false;
    }
    /* "#12 :X..." numbers its lines. */
    return (at[0] == '#' && !scan_is_digit(at[1])) || (at[0] == '/' && at[1] == '/');
}

/* Takes the frames that start before `limit`. Returns where the text after the last one starts. */
static const char *take_frames(text_log *log, const char *at, const char *limit, const char *end)
{
    text_context *context = &log->context;
    const char *words = at;
    while (at < limit && !log->sink->stopped) {
        if (may_finish_start(log, at)) {
            const char *const rest = finish_start(log, at, end);
            words = rest > at ? rest : words;
            at = rest;
            continue;
        }
        log->in_comment = log->in_comment || starts_comment(log, at);
        found_text found;
        const found_kind kind = find(context, at, &found);
        if (kind == FOUND_NOTHING) {
            at = prefix_take(&context->prefix, context->line, at);
            continue;
        }
        if (kind != FOUND_NOTE) {
            if (markup_has_dots(words, at) && (log->line_has_frames || !context->prefix.has_words ||
                                               markup_is_elision(words, at))) {
                take_elision(log);
            }
            take_found(log, kind, at, &found);
        }
        context->prefix.has_words = context->prefix.has_words || kind == FOUND_NOTE;
        words = at = MAX(found.end, at + 1);
    }
    return MIN(words, end);
}

static void begin_line(text_log *log, const char *text)
{
    text_context *context = &log->context;
    const line_prefix last = context->prefix;
    const bool last_had_frames = log->line_has_frames;
    const char *first = text + strspn(text, " >");
    /* One read of OlcbChecker's socket may return several lines. */
    const bool same_read = last_had_frames && log->inherited.socket_read && *first == ':';
    /* A wrapped line may leave a frame's time behind, or carry its words over. If no time came
     * before its frames, though, the time at its end is not the next frame's. */
    const bool wrapped_time = last_had_frames && context->had_time && last.ends_in_time &&
                              last.stamp.kind == STAMP_OF_DAY;
    context->jmri.described = context->jmri.described && last_had_frames && !last.has_words;
    context->prefix = (line_prefix){.socket_read = same_read};
    if (!same_read) {
        log->inherited = (line_prefix){.stamp = wrapped_time ? last.stamp : (time_stamp){0}};
    }
    log->line_has_frames = false;
    log->in_comment = false;
}

/* What a line says after its last frame, or without one. */
static void take_note(text_log *log, const char *at, const char *end)
{
    const char *word = at + strspn(at, " >");
    const char *const other = log->sink->summary->frames == 0 ? other_text_format(word) : NULL;
    if (other != NULL) {
        sink_refuse(log->sink, "%s", other);
    } else if (g_strstr_len(at, end - at, "DROPCOUNT:") != NULL || scan_text(&word, "dropcount:")) {
        /* One socket may serve every interface, whichever the line names. */
        give_up_start(log);
        backlog_release(&log->backlog);
        sink_loss(log->sink, NULL, "candump dropped frames");
    } else if (log->line_has_frames ? !log->context.prefix.has_words && markup_has_dots(at, end)
                                    : markup_is_elision(at, end)) {
        take_elision(log);
    }
}

static void take_text(text_log *log, text_line *line, line_status status)
{
    markup_remove(line);
    GString *const unread = log->unread;
    const char *text = line->text;
    const char *end = text + line->length;
    if (unread->len > 0) {
        g_string_append_len(unread, text, (gssize)line->length + 1);
        text = unread->str;
        end = text + unread->len - 1;
    }
    if (log->line_number != line->number) {
        log->line_number = line->number;
        begin_line(log, text);
    }
    log->context.line = text;
    log->unterminated = status == LINE_UNTERMINATED;
    if (status != LINE_PIECE) {
        take_note(log, take_frames(log, text, end, end), end);
        g_string_truncate(unread, 0);
        return;
    }
    /* A frame near the end of a piece may go on in the next, so it waits for that. */
    const uint64_t finds = log->finds;
    const char *rest = take_frames(log, text, end - MIN(end - text, LONGEST_FRAME_TEXT), end);
    if (log->finds == finds || end - rest > CAPTURE_MAX_LINE) {
        sink_refuse(log->sink,
                    "longer than the limit of %d bytes with no frame; is this a capture?",
                    CAPTURE_MAX_LINE);
    }
    log->context.prefix = (line_prefix){0};
    g_autofree char *kept = g_strndup(rest, (size_t)(end - rest));
    g_string_assign(unread, kept);
}

/* Nearly every line of a long recording takes this way. */
static bool take_plain_candump(text_log *log, const text_line *line)
{
    capture_record record;
    if (log->context.format != &format_candump || log->line_number == line->number ||
        log->start.text->len > 0 || log->backlog.released < log->backlog.added ||
        !candump_parse_line(line->text, &record)) {
        return false;
    }
    sink_record(log->sink, &format_candump, &record);
    return true;
}

void text_log_read(byte_input *input, capture_sink *sink)
{
    g_autoptr(line_reader) reader = line_reader_new(input);
    g_autoptr(GString) start = g_string_new(NULL);
    g_autoptr(GString) unread = g_string_new(NULL);
    g_autofree text_log *log = g_new0(text_log, 1);
    log->sink = log->backlog.sink = sink;
    log->start.text = start;
    log->unread = unread;
    text_line line;
    line_status status = LINE_NONE;
    sink->summary->unit = "line";
    while (!sink->stopped && (status = line_reader_next(reader, &line)) != LINE_NONE) {
        sink->place = line.number;
        if (status != LINE_WHOLE || !take_plain_candump(log, &line)) {
            take_text(log, &line, status);
        }
    }
    give_up_start(log);
    backlog_release(&log->backlog);
    g_clear_pointer(&log->context.jmri.names, jmri_names_free);
}
