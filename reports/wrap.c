#include "reports/wrap.h"

#include <string.h>

static size_t width_of(const char *text, size_t length)
{
    size_t width = 0;
    for (const char *at = text; at < text + length; at = g_utf8_next_char(at)) {
        const gunichar character = g_utf8_get_char(at);
        if (character == '\033') {
            at += strcspn(at, "m");
        } else if (!g_unichar_iszerowidth(character)) {
            width += g_unichar_iswide(character) ? 2 : 1;
        }
    }
    return width;
}

static size_t last_line_start(const GString *text)
{
    const char *previous_end = memrchr(text->str, '\n', text->len);
    return previous_end != NULL ? (size_t)(previous_end - text->str) + 1 : 0;
}

void wrap_before(GString *text, size_t offset, size_t columns, size_t hang)
{
    const size_t start = last_line_start(text);
    if (columns == 0 || width_of(text->str + start, text->len - start) <= columns) {
        return;
    }
    g_autofree char *tail = g_strdup(text->str + offset);
    g_string_truncate(text, offset);
    wrap_last_line(text, columns, hang);
    g_string_append_printf(text, "\n%*s%s", (int)MIN(hang, columns / 2), "",
                           tail + strspn(tail, " "));
}

void wrap_last_line(GString *text, size_t columns, size_t hang)
{
    if (columns == 0) {
        return;
    }
    const size_t start = last_line_start(text);
    g_autofree char *line = g_strdup(text->str + start);
    const size_t indent = MIN(hang, columns / 2);
    size_t column = 0;
    g_string_truncate(text, start);
    for (const char *at = line; *at != '\0';) {
        const size_t spaces = strspn(at, " ");
        const char *word = at + spaces;
        const size_t length = strcspn(word, " ");
        const size_t width = width_of(word, length);
        size_t gap = length > 0 ? spaces : 0;
        if (column > indent && width > 0 && column + spaces + width > columns) {
            g_string_append_c(text, '\n');
            column = 0;
            /* A long word, such as a path, gives up some of the indent to fit. */
            gap = indent + width > columns ? MIN(indent, 2) : indent;
        }
        g_string_append_printf(text, "%*s%.*s", (int)gap, "", (int)length, word);
        column += gap + width;
        at = word + length;
    }
}
