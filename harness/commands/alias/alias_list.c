#include "harness/commands/alias/alias_list.h"

#include "harness/logs/capture.h"
#include "harness/logs/text/lines.h"
#include "harness/wire/describe.h"
#include "reports/error.h"
#include "reports/text_file.h"

#include <string.h>

/* Room for a range of three bytes, the largest that is assigned to one maker. */
enum { LARGEST_FILE = 512 << 20 };

typedef struct {
    olcb_node_id id;
    unsigned line;
    olcb_alias alias;
} entry;

static bool parse_entry(char *text, entry *parsed, GError **error)
{
    static const char separators[] = " \t,;";
    char *alias = text + strcspn(text, separators);
    if (*alias != '\0') {
        *alias++ = '\0';
        alias += strspn(alias, separators);
    }
    if (!node_id_parse(text, &parsed->id, error)) {
        return false;
    }
    const char *digits = g_ascii_strncasecmp(alias, "0x", 2) == 0 ? alias + 2 : alias;
    guint64 value = 0;
    if (!g_ascii_string_to_unsigned(digits, 16, 0, OLCB_ALIAS_MASK, &value, NULL)) {
        g_set_error_literal(error, LCCSPEC_ERROR, ERROR_INPUT,
                            "expected one hexadecimal alias up to 0xFFF after the Node ID");
        return false;
    }
    parsed->alias = (olcb_alias)value;
    return true;
}

static bool take_line(text_line *line, GArray *entries, GError **error)
{
    if (line->length >= CAPTURE_MAX_LINE / 2 || memchr(line->text, '\0', line->length) != NULL) {
        g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT,
                    "the line is not text, or is longer than the limit of %d bytes",
                    CAPTURE_MAX_LINE / 2 - 1);
        return false;
    }
    line->text[strcspn(line->text, "#\n")] = '\0';
    entry parsed = {.line = (unsigned)line->number};
    if (*g_strstrip(line->text) == '\0') {
        return true;
    }
    if (!parse_entry(line->text, &parsed, error)) {
        return false;
    }
    const entry *last = entries->len > 0 ? &g_array_index(entries, entry, entries->len - 1) : NULL;
    if (last == NULL || last->id != parsed.id || last->alias != parsed.alias) {
        g_array_append_val(entries, parsed);
    }
    return true;
}

/* Line by line, so that a file that is no list is refused at its first. */
static bool read_lines(byte_input *input, const char *name, GArray *entries, GError **error)
{
    g_autoptr(line_reader) reader = line_reader_new(input);
    text_line line;
    for (size_t size = 0; line_reader_next(reader, &line) != LINE_NONE;) {
        size += line.length + 1;
        if (size > LARGEST_FILE) {
            g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT, "%s: larger than the limit of %d bytes",
                        name, LARGEST_FILE);
            return false;
        }
        if (!take_line(&line, entries, error)) {
            g_prefix_error(error, "%s:%u: ", name, (unsigned)line.number);
            return false;
        }
    }
    if (input->failure != 0) {
        g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT, "%s: %s", name, g_strerror(input->failure));
    }
    return input->failure == 0;
}

static int by_id(gconstpointer one, gconstpointer other)
{
    const entry *a = one, *b = other;
    return (a->id > b->id) - (a->id < b->id);
}

bool alias_list_check(const char *path, neighbour_check *check, GError **error)
{
    const char *name = text_file_name(path);
    g_autoptr(GArray) entries = g_array_new(FALSE, FALSE, sizeof(entry));
    byte_input input;
    input_open(&input, path);
    const bool readable = read_lines(&input, name, entries, error);
    input_close(&input);
    if (!readable) {
        return false;
    }
    g_array_sort(entries, by_id);
    for (guint i = 0; i < entries->len; i++) {
        const entry *listed = &g_array_index(entries, entry, i);
        if (i == 0 || listed[-1].id != listed->id) {
            neighbour_check_add(check, listed->id, listed->alias);
        } else if (listed[-1].alias != listed->alias) {
            g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT,
                        "%s:%u: line %u gives this Node ID another first alias", name, listed->line,
                        listed[-1].line);
            return false;
        }
    }
    return true;
}
