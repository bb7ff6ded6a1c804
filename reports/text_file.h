/* Text as people save it: with a byte-order mark, in UTF-16 or UTF-32, with CRLF. */
#ifndef REPORTS_TEXT_FILE_H
#define REPORTS_TEXT_FILE_H

#include <glib.h>

enum { TEXT_SIGNATURE_BYTES = 4 };

/* The character set of a file that starts with these bytes, as iconv names it, or NULL for UTF-8.
 * Sets `mark` to the length of its byte-order mark. */
const char *text_encoding(const char *start, size_t length, size_t *mark);

/* What to call `path` in a message. */
const char *text_file_name(const char *path);

/* Reads `path` ("-" is stdin) as NUL-terminated UTF-8 with no byte-order mark. ERROR_INPUT, which
 * names the file and the place, if it is unreadable, not text, or larger than `limit` bytes. */
char *text_read_file(const char *path, size_t limit, GError **error);

#endif
