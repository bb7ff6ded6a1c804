/* Splits a stream in any Unicode encoding into UTF-8 lines that end in LF, CRLF or CR. */
#ifndef HARNESS_LOGS_TEXT_LINES_H
#define HARNESS_LOGS_TEXT_LINES_H

#include "harness/logs/input.h"

#include <glib.h>
#include <stdint.h>

typedef struct line_reader line_reader;

typedef enum {
    LINE_WHOLE,
    LINE_PART,         /* GridConnect needs no line ends, so it is handed over up to a ';' */
    LINE_UNTERMINATED, /* the last, which may have been cut short */
    LINE_PIECE,        /* of a line that is too long to hold; more of it follows */
    LINE_NONE
} line_status;

typedef struct {
    char *text; /* followed by '\n', which `length` leaves out; the caller may change it */
    size_t length;
    uint64_t number;
} text_line;

line_reader *line_reader_new(byte_input *input);
void line_reader_free(line_reader *reader);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(line_reader, line_reader_free)

/* The line holds until the next call. */
line_status line_reader_next(line_reader *reader, text_line *line);

#endif
