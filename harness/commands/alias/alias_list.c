#include "harness/commands/alias/alias_list.h"

#include "harness/wire/describe.h"
#include "reports/error.h"
#include "reports/text_file.h"

#include <string.h>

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

static bool parse_lines(char *text, const char *name, GArray *entries, GError **error)
{
    for (entry parsed = {.line = 1}; *text != '\0'; parsed.line++) {
        char *line = text;
        text += strcspn(text, "\n");
        if (*text != '\0') {
            *text++ = '\0';
        }
        line[strcspn(line, "#")] = '\0';
        if (*g_strstrip(line) == '\0') {
            continue;
        }
        if (!parse_entry(line, &parsed, error)) {
            g_prefix_error(error, "%s:%u: ", name, parsed.line);
            return false;
        }
        g_array_append_val(entries, parsed);
    }
    return true;
}

static int by_id(gconstpointer one, gconstpointer other)
{
    const entry *a = one, *b = other;
    return (a->id > b->id) - (a->id < b->id);
}

bool alias_list_check(const char *path, neighbour_check *check, GError **error)
{
    const char *name = text_file_name(path);
    g_autofree char *text = text_read_file(path, LARGEST_FILE, error);
    g_autoptr(GArray) entries = g_array_new(FALSE, FALSE, sizeof(entry));
    if (text == NULL || !parse_lines(text, name, entries, error)) {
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
