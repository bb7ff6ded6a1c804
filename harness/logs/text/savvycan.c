/* The CSV of SavvyCAN and GVRET, also as a spreadsheet saves it:
 *     Time Stamp,ID,Extended,Dir,Bus,LEN,D1,D2,D3,D4,D5,D6,D7,D8 */
#include "harness/logs/text/fields.h"

#include "harness/logs/scan.h"

#include <string.h>

static const capture_format savvycan = {"SavvyCAN CSV", MILLISECONDS(5), true};

/* A letter for each column, and a digit for each byte. The older form has no direction. */
static const char *const layouts[] = {"TIXdBL12345678", "TIXBL12345678"};
static const char separators[] = ",; \"\n";

enum { MAX_BUS = 255 };

typedef struct {
    uint32_t id;
    bool extended;
    bool has_bus;
    uint64_t bus;
    uint64_t length;
    unsigned bytes_seen; /* a bit for each */
    capture_record record;
} csv_row;

static void skip_quoting(const char **at)
{
    *at += strspn(*at, " \"");
}

static void skip_separator(const char **at)
{
    skip_quoting(at);
    *at += **at == ',' || **at == ';';
    skip_quoting(at);
}

/* Whole microseconds. With a point, a number may be seconds, or have been split into thousands. */
static bool scan_time(const char **at, time_stamp *stamp)
{
    const char *const point = *at + strspn(*at, "0123456789");
    const bool seconds = *point == '.' && strspn(point + 1, "0123456789") == 6;
    return scan_offset(at, seconds ? SECONDS(1) : 1, stamp);
}

static bool scan_column(const char **at, char column, csv_row *row)
{
    size_t digits = 0;
    switch (column) {
    case 'T':
        return scan_time(at, &row->record.stamp);
    case 'I':
        scan_text(at, "0x");
        digits = scan_hex(at, &row->id);
        return digits > 0 && digits <= 8;
    case 'X':
        row->extended = scan_text(at, "true");
        return row->extended || scan_text(at, "false");
    case 'd':
        return scan_direction_word(at, &row->record.mark);
    case 'B':
        row->has_bus = true;
        return scan_number_word(at, MAX_BUS, &row->bus);
    case 'L':
        return scan_number_word(at, 64, &row->length);
    case '?':
        *at += strcspn(*at, ",;\n");
        return true;
    default:
        /* A row may end after its last byte. */
        if (scan_byte_word(at, &row->record.frame.data[column - '1']) != 0) {
            row->bytes_seen |= 1U << (column - '1');
        }
        return true;
    }
}

static bool scan_row(const char **at, const char *columns, csv_row *row)
{
    const char *text = *at;
    *row = (csv_row){0};
    for (; *columns != '\0'; columns++) {
        const char *const start = text;
        if (!scan_column(&text, *columns, row) ||
            (text > start && strchr(separators, *text) == NULL)) {
            return false;
        }
        skip_separator(&text);
    }
    *at = text;
    return true;
}

static found_kind take_row(const char *end, const csv_row *row, text_context *context,
                           found_text *found)
{
    capture_record *record = &found->record;
    const unsigned length = (unsigned)MIN(row->length, OLCB_FRAME_BYTES);
    const unsigned needed = (1U << length) - 1;
    *record = row->record;
    if (!set_identifier(&record->frame, row->id, row->extended || row->id > 0x7FF)) {
        return found_damage(found, end, problem_identifier);
    }
    if ((row->bytes_seen & needed) != needed) {
        return found_damage(found, end, problem_data);
    }
    record->kind = row->length > OLCB_FRAME_BYTES ? RECORD_FOREIGN : RECORD_FRAME;
    record->frame.length = (uint8_t)length;
    memset(record->frame.data + length, 0, OLCB_FRAME_BYTES - length);
    if (row->has_bus) {
        set_bus(context, record, row->bus);
    }
    /* A lone digit at the very end may be half of a byte. */
    found->open_ended = *end == '\n' && scan_is_hex(end[-1]) && !scan_is_hex(end[-2]) &&
                        row->bytes_seen == needed && length > 0;
    return found_record(found, end, &savvycan);
}

static char scan_heading(const char **at)
{
    static const struct {
        const char *name;
        char column;
    } headings[] = {{"time stamp", 'T'}, {"time_stamp", 'T'}, {"timestamp", 'T'}, {"id", 'I'},
                    {"extended", 'X'},   {"dir", 'd'},        {"bus", 'B'},       {"len", 'L'}};
    for (size_t i = 0; i < G_N_ELEMENTS(headings); i++) {
        if (scan_text(at, headings[i].name)) {
            return headings[i].column;
        }
    }
    const char *const text = *at;
    if (g_ascii_tolower(text[0]) == 'd' && text[1] >= '1' && text[1] <= '8') {
        *at += 2;
        return text[1];
    }
    *at += strcspn(*at, ",;\n");
    /* The first heading may have words before it. */
    return *at - text >= 5 && g_ascii_strncasecmp(*at - 5, "stamp", 5) == 0 ? 'T' : '?';
}

static found_kind find_header(const char *at, text_context *context, found_text *found)
{
    char columns[MAX_COLUMNS + 1] = "";
    for (size_t count = 0; count < MAX_COLUMNS && *at != '\n' && !scan_is_digit(*at); count++) {
        columns[count] = scan_heading(&at);
        skip_separator(&at);
    }
    for (const char *needed = "IXL12345678"; *needed != '\0'; needed++) {
        if (strchr(columns, *needed) == NULL) {
            return FOUND_NOTHING;
        }
    }
    context->savvycan.announced = true;
    memcpy(context->savvycan.columns, columns, sizeof columns);
    return found_note(found, at);
}

/* The end of "3 487 200" or "3.4872E+06" is not the start of a row. */
static bool is_end_of_number(const char *at, const text_context *context)
{
    if (!context->prefix.has_words || context->prefix.stamp.kind == STAMP_OF_DAY ||
        at - context->line < 2 || strchr(" .,+'", at[-1]) == NULL) {
        return false;
    }
    const char *start = at - 1;
    while (start > context->line && scan_is_digit(start[-1])) {
        start--;
    }
    return at[-1] == '+' ||
           (start < at - 1 && (start == context->line || !g_ascii_isalpha(start[-1])));
}

found_kind find_savvycan(const char *at, text_context *context, found_text *found)
{
    const bool first = !context->prefix.has_words;
    const bool announced = context->savvycan.announced;
    csv_row row;
    if (!g_ascii_isalnum(*at)) {
        return FOUND_NOTHING;
    }
    if (first && g_ascii_isalpha(*at) && find_header(at, context, found) != FOUND_NOTHING) {
        return FOUND_NOTE;
    }
    const bool in_number = is_end_of_number(at, context);
    if (announced && !in_number && scan_row(&at, context->savvycan.columns, &row)) {
        return take_row(at, &row, context, found);
    }
    for (size_t i = 0; scan_is_digit(*at) && !in_number && i < G_N_ELEMENTS(layouts); i++) {
        if (scan_row(&at, layouts[i], &row)) {
            return take_row(at, &row, context, found);
        }
    }
    const char *rest = at;
    const bool like_row =
        scan_text(&rest, "true") || scan_text(&rest, "false") ||
        (first && scan_is_digit(*at) && strchr(",;", *scan_past_word(at)) != NULL);
    if (like_row && (announced || context->format == &savvycan)) {
        return found_damage(found, at + strcspn(at, "\n"),
                            "the row does not fit its columns; a spreadsheet may have taken an "
                            "identifier such as 170203E7 for a number");
    }
    return FOUND_NOTHING;
}
