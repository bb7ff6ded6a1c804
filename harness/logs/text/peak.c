/* PEAK's .trc, in every version. The columns have the letters of its $COLUMNS line. */
#include "harness/logs/text/fields.h"

#include "harness/logs/scan.h"

#include <linux/can/error.h>
#include <string.h>

static const capture_format peak = {"PEAK trace", MILLISECONDS(5), false};

/* Versions 1.0 to 1.3, 2.0 and 2.1. No row fits two of them, so an excerpt needs no header. */
static const char *const layouts[] = {"NOILD",   "NOdILD",    "NOBdILD",  "NOBdIRLD",
                                      "NOTIdlD", "NOTBIdRLD", "NOTIdRLD", "NOTBIdlD"};

/* The adapter's status, in the last byte of a warning. */
enum { STATUS_OVERRUN = 0x02, STATUS_BUS_OFF = 0x10, STATUS_QUEUE_OVERRUN = 0x40 };

typedef enum { ROW_FRAME, ROW_FLEXIBLE, ROW_STATUS, ROW_ERROR, ROW_OTHER } row_kind;

typedef struct {
    row_kind kind;
    uint64_t bus;
    bool has_bus;
    capture_record record;
} trace_row;

static bool scan_type(const char **at, trace_row *row)
{
    static const struct {
        const char *word;
        row_kind kind;
    } types[] = {{"dt", ROW_FRAME},    {"rr", ROW_FRAME},    {"fd", ROW_FLEXIBLE},
                 {"fb", ROW_FLEXIBLE}, {"fe", ROW_FLEXIBLE}, {"bi", ROW_FLEXIBLE},
                 {"xl", ROW_FLEXIBLE}, {"st", ROW_STATUS},   {"er", ROW_ERROR},
                 {"ec", ROW_OTHER},    {"ev", ROW_OTHER}};
    for (size_t i = 0; i < G_N_ELEMENTS(types); i++) {
        if (scan_word(at, types[i].word)) {
            row->kind = types[i].kind;
            row->record.frame.flags |= types[i].word[0] == 'r' ? OLCB_FRAME_REMOTE : 0;
            return true;
        }
    }
    return false;
}

/* Version 1 has the kind of a row that is no frame in place of its direction. */
static bool scan_direction(const char **at, trace_row *row)
{
    if (scan_word(at, "warng")) {
        row->kind = ROW_STATUS;
    } else if (scan_word(at, "error")) {
        row->kind = ROW_ERROR;
    } else {
        return scan_direction_word(at, &row->record.mark);
    }
    return true;
}

static bool scan_identifier(const char **at, trace_row *row)
{
    uint32_t id = 0;
    const size_t digits = scan_hex(at, &id);
    if (id == UINT32_MAX) {
        row->kind = ROW_STATUS;
        return true;
    }
    return (digits == 3 || digits == 4 || digits == 8) && scan_ends_word(**at) &&
           set_identifier(&row->record.frame, id, digits == 8);
}

static bool scan_column(const char **at, char column, trace_row *row)
{
    olcb_frame *frame = &row->record.frame;
    uint64_t number = 0;
    bool valid = false;
    scan_blanks(at);
    switch (column) {
    case 'N':
        valid = scan_number_word(at, UINT64_MAX, &number);
        scan_char(at, ')');
        return valid;
    case 'O':
        return scan_offset(at, MILLISECONDS(1), &row->record.stamp) && scan_ends_word(**at);
    case 'T':
        return scan_type(at, row);
    case 'B':
        row->has_bus = true;
        return scan_number_word(at, 16, &row->bus);
    case 'I':
        return scan_identifier(at, row);
    case 'd':
        return scan_direction(at, row);
    case 'R':
        return scan_char(at, '-') || scan_number_word(at, UINT8_MAX, &number);
    case 'L':
    case 'l':
        valid = scan_number_word(at, 15, &number);
        frame->length = (uint8_t)MIN(number, OLCB_FRAME_BYTES);
        return valid;
    case 'D':
        frame->flags |= scan_word(at, "rtr") ? OLCB_FRAME_REMOTE : 0;
        return (frame->flags & OLCB_FRAME_REMOTE) != 0 || scan_counted_bytes(at, frame);
    default:
        *at += strcspn(*at, " \n");
        return true;
    }
}

/* Rows that are no frames leave out columns, so they are read only as far as their bus. */
static bool scan_row(const char **at, const char *columns, trace_row *row)
{
    const char *text = *at;
    *row = (trace_row){0};
    for (; *columns != '\0' && (row->kind == ROW_FRAME || *columns == 'B'); columns++) {
        if (!scan_column(&text, *columns, row) && row->kind != ROW_OTHER) {
            return false;
        }
    }
    *at = text;
    return true;
}

static uint8_t scan_status(const char **at)
{
    uint8_t status = 0;
    for (unsigned bytes = 0; bytes < 4 && **at != '\n';) {
        const size_t digits = scan_byte_word(at, &status);
        bytes += digits == 2;
        if (digits == 0) {
            scan_blanks(at);
            *at += strcspn(*at, " \n");
        }
    }
    return status;
}

static found_kind take_row(const char *at, const trace_row *row, text_context *context,
                           found_text *found)
{
    found->record = row->record;
    const uint8_t status = row->kind == ROW_STATUS ? scan_status(&at) : 0;
    if (row->kind == ROW_OTHER || (row->kind == ROW_STATUS && status == 0)) {
        return found_note(found, at);
    }
    if (row->kind == ROW_FLEXIBLE) {
        found->record.kind = RECORD_FOREIGN;
    } else if (row->kind != ROW_FRAME) {
        set_bus_error(&found->record, (status & STATUS_BUS_OFF) != 0 ? CAN_ERR_BUSOFF : 0,
                      (status & (STATUS_OVERRUN | STATUS_QUEUE_OVERRUN)) != 0);
    }
    if (row->has_bus) {
        set_bus(context, &found->record, row->bus);
    }
    while (row->kind != ROW_FRAME && *at != '\n') {
        at++;
    }
    return found_record(found, at, &peak);
}

static found_kind find_header(const char *at, text_context *context, found_text *found)
{
    if (scan_text(&at, ";$fileversion")) {
        context->peak.columns[0] = '\0';
    } else if (scan_text(&at, ";$columns")) {
        size_t count = 0;
        for (; *at != '\n' && *at != ';' && !scan_is_digit(*at) && count < MAX_COLUMNS; at++) {
            if (g_ascii_isalpha(*at)) {
                context->peak.columns[count++] = *at;
            }
        }
        const char *const columns = context->peak.columns;
        context->peak.columns[count] = '\0';
        const bool usable = strchr(columns, 'I') != NULL && strpbrk(columns, "Ll") != NULL &&
                            g_str_has_suffix(columns, "D");
        context->peak.columns[usable ? count : 0] = '\0';
    } else {
        return FOUND_NOTHING;
    }
    context->peak.announced = true;
    return found_note(found, at);
}

/* Outside a trace, a row must show more than two numbers: "1) 31.4" or "1 31.4 DT". */
static bool starts_like_row(const char *at)
{
    trace_row row = {0};
    const char *number = scan_past_word(at);
    return scan_row(&at, *number == ')' ? "NO" : "NOT", &row) &&
           (*number == ')' || row.record.stamp.resolution_us < MILLISECONDS(1));
}

found_kind find_peak(const char *at, text_context *context, found_text *found)
{
    if (*at == ';') {
        return find_header(at, context, found);
    }
    const bool expected = context->peak.announced || context->format == &peak;
    const char *const stated = context->peak.columns;
    trace_row row;
    if (stated[0] != '\0' && scan_row(&at, stated, &row)) {
        return take_row(at, &row, context, found);
    }
    if (!scan_is_digit(*at)) {
        return FOUND_NOTHING;
    }
    for (size_t i = 0; stated[0] == '\0' && i < G_N_ELEMENTS(layouts); i++) {
        if (starts_like_row(at) && scan_row(&at, layouts[i], &row)) {
            return take_row(at, &row, context, found);
        }
    }
    const char *rest = at;
    if (expected && !context->prefix.has_words && scan_row(&rest, "NO", &row)) {
        return found_damage(found, rest + strcspn(rest, "\n"), "the row does not fit its columns");
    }
    return FOUND_NOTHING;
}
