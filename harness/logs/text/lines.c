#include "harness/logs/text/lines.h"

#include "harness/logs/capture.h"
#include "reports/text_file.h"

#include <errno.h>
#include <string.h>

/* UTF-16 grows by at most half on its way to UTF-8, so a block always fits after a whole line. */
enum { BLOCK_BYTES = 32768, BUFFER_BYTES = CAPTURE_MAX_LINE + 2 * BLOCK_BYTES };

struct line_reader {
    byte_input *input;
    GIConv converter;
    size_t unit; /* bytes in a code unit; 1 is UTF-8, which needs no converter */
    uint64_t lines_ended;
    size_t start;
    size_t end;
    size_t raw_length;
    bool after_return;
    bool drained;
    bool lent; /* the byte at `start` gave way to the '\n' after a LINE_PART */
    char lent_byte;
    char raw[BLOCK_BYTES];
    char buffer[BUFFER_BYTES + 1];
};

line_reader *line_reader_new(byte_input *input)
{
    line_reader *reader = g_new0(line_reader, 1);
    const char *encoding = text_encoding(input->head, input->head_length, &input->head_used);
    reader->input = input;
    reader->unit = 1;
    if (encoding != NULL) {
        reader->converter = g_iconv_open("UTF-8", encoding);
        if (reader->converter == (GIConv)-1) {
            input->failure = errno;
            reader->drained = true;
        } else {
            reader->unit = g_str_has_prefix(encoding, "UTF-16") ? 2 : 4;
        }
    }
    return reader;
}

void line_reader_free(line_reader *reader)
{
    if (reader->unit > 1) {
        g_iconv_close(reader->converter);
    }
    g_free(reader);
}

/* An invalid code unit becomes '?', which spoils its line and no other. */
static size_t convert(line_reader *reader, char *out)
{
    char *from = reader->raw;
    char *to = out;
    gsize left = reader->raw_length;
    gsize room = 2 * BLOCK_BYTES;
    while (g_iconv(reader->converter, &from, &left, &to, &room) == (gsize)-1 && errno == EILSEQ &&
           left >= reader->unit) {
        from += reader->unit;
        left -= reader->unit;
        *to++ = '?';
        room--;
    }
    memmove(reader->raw, from, left);
    reader->raw_length = left;
    return (size_t)(to - out);
}

static size_t unify_line_ends(line_reader *reader, char *text, size_t length)
{
    if (!reader->after_return && memchr(text, '\r', length) == NULL) {
        return length;
    }
    size_t kept = 0;
    for (size_t i = 0; i < length; i++) {
        const char byte = text[i];
        if (byte != '\n' || !reader->after_return) {
            text[kept++] = (char)(byte == '\r' ? '\n' : byte);
        }
        reader->after_return = byte == '\r';
    }
    return kept;
}

static void refill(line_reader *reader)
{
    reader->end -= reader->start;
    memmove(reader->buffer, reader->buffer + reader->start, reader->end);
    reader->start = 0;
    char *const free_space = reader->buffer + reader->end;
    char *const target = reader->unit == 1 ? free_space : reader->raw + reader->raw_length;
    size_t count = input_read(reader->input, target, BLOCK_BYTES - reader->raw_length);
    reader->drained = count == 0;
    if (reader->unit > 1) {
        reader->raw_length += count;
        count = convert(reader, free_space);
    }
    reader->end += unify_line_ends(reader, free_space, count);
}

static line_status hand_over(line_reader *reader, text_line *line, size_t length,
                             line_status status)
{
    line->length = length;
    reader->start += length;
    if (status == LINE_WHOLE) {
        reader->start++;
        reader->lines_ended++;
    } else {
        reader->lent = true;
        reader->lent_byte = line->text[length];
        line->text[length] = '\n';
    }
    return status;
}

line_status line_reader_next(line_reader *reader, text_line *line)
{
    if (reader->lent) {
        reader->buffer[reader->start] = reader->lent_byte;
        reader->lent = false;
    }
    line->number = reader->lines_ended + 1;
    for (;; refill(reader)) {
        const size_t held = reader->end - reader->start;
        const bool too_long = held > CAPTURE_MAX_LINE;
        line->text = reader->buffer + reader->start;
        const char *end = memchr(line->text, '\n', too_long ? CAPTURE_MAX_LINE + 1 : held);
        if (end != NULL) {
            return hand_over(reader, line, (size_t)(end - line->text), LINE_WHOLE);
        }
        if (held > 0 && line->text[0] == ':') {
            end = memrchr(line->text, ';', MIN(held, CAPTURE_MAX_LINE));
        }
        if (end != NULL) {
            return hand_over(reader, line, (size_t)(end + 1 - line->text), LINE_PART);
        }
        if (too_long) {
            /* A cut at a blank splits no character and no markup. */
            end = memrchr(line->text + CAPTURE_MAX_LINE / 2, ' ', CAPTURE_MAX_LINE / 2);
            return hand_over(reader, line,
                             end != NULL ? (size_t)(end - line->text) : CAPTURE_MAX_LINE,
                             LINE_PIECE);
        }
        if (reader->drained) {
            return held == 0 ? LINE_NONE : hand_over(reader, line, held, LINE_UNTERMINATED);
        }
    }
}
