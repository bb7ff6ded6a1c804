#include "reports/text_file.h"

#include "reports/error.h"

#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

const char *text_encoding(const char *start, size_t length, size_t *mark)
{
    static const struct {
        const char *mark;
        size_t length;
        const char *encoding;
    } marks[] = {{"\xEF\xBB\xBF", 3, NULL},
                 {"\xFF\xFE\0\0", 4, "UTF-32LE"},
                 {"\0\0\xFE\xFF", 4, "UTF-32BE"},
                 {"\xFF\xFE", 2, "UTF-16LE"},
                 {"\xFE\xFF", 2, "UTF-16BE"}};
    /* With no mark, ASCII at the start shows the encoding by which of its bytes are zero. */
    static const char *const by_zeros[1U << TEXT_SIGNATURE_BYTES] = {
        [0x5] = "UTF-16LE", [0xA] = "UTF-16BE", [0x7] = "UTF-32LE", [0xE] = "UTF-32BE"};
    for (size_t i = 0; i < G_N_ELEMENTS(marks); i++) {
        if (length >= marks[i].length && memcmp(start, marks[i].mark, marks[i].length) == 0) {
            *mark = marks[i].length;
            return marks[i].encoding;
        }
    }
    *mark = 0;
    unsigned zeros = 0;
    for (size_t i = 0; length >= TEXT_SIGNATURE_BYTES && i < TEXT_SIGNATURE_BYTES; i++) {
        zeros = zeros << 1 | (start[i] == '\0' ? 1U : 0U);
    }
    return by_zeros[zeros];
}

const char *text_file_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

static bool read_bytes(const char *path, size_t limit, GString *bytes, GError **error)
{
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    int failure = file == NULL ? errno : 0;
    while (file != NULL && failure == 0 && !feof(file) && bytes->len <= limit) {
        char block[16384];
        g_string_append_len(bytes, block, (gssize)fread(block, 1, sizeof block, file));
        failure = ferror(file) ? errno : 0;
    }
    if (file != NULL && file != stdin) {
        fclose(file);
    }
    if (failure != 0) {
        g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT, "%s: %s", text_file_name(path),
                    g_strerror(failure));
    } else if (bytes->len > limit) {
        g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT, "%s: larger than the limit of %zu bytes",
                    text_file_name(path), limit);
    }
    return failure == 0 && bytes->len <= limit;
}

static void refuse_at(const char *path, const char *text, const char *place, GError **error)
{
    size_t line = 1;
    const char *line_start = text;
    for (const char *at = text; at < place; at++) {
        if (*at == '\n') {
            line++;
            line_start = at + 1;
        }
    }
    g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT, "%s:%zu:%ld: %s", text_file_name(path), line,
                g_utf8_strlen(line_start, place - line_start) + 1,
                *place == '\0' ? "a NUL character; this is not a text file"
                               : "not valid UTF-8; save the file as UTF-8");
}

char *text_read_file(const char *path, size_t limit, GError **error)
{
    g_autoptr(GString) bytes = g_string_new(NULL);
    if (!read_bytes(path, limit, bytes, error)) {
        return NULL;
    }
    size_t mark = 0;
    const char *encoding = text_encoding(bytes->str, bytes->len, &mark);
    gsize length = bytes->len - mark;
    g_autofree char *text = NULL;
    if (encoding == NULL) {
        text = g_memdup2(bytes->str + mark, length + 1);
    } else {
        const gsize size = length;
        gsize used = 0;
        text = g_convert(bytes->str + mark, (gssize)size, "UTF-8", encoding, &used, &length, NULL);
        if (text == NULL || used < size) {
            g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT, "%s: not valid %s at byte %zu",
                        text_file_name(path), encoding, mark + used);
            return NULL;
        }
    }
    const char *invalid = NULL;
    if (!g_utf8_validate_len(text, length, &invalid)) {
        refuse_at(path, text, invalid, error);
        return NULL;
    }
    return g_steal_pointer(&text);
}
