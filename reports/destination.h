/* Writing a whole file, so that a reader sees the old one or the new one and never a part. */
#ifndef REPORTS_DESTINATION_H
#define REPORTS_DESTINATION_H

#include <glib.h>
#include <stdbool.h>

/* True for "-", and for any other name of the standard output. */
bool destination_is_stdout(const char *path);

/* True if writing both would lose one, or mix them. */
bool destinations_clash(const char *first, const char *second);

typedef struct {
    const char *suffix;    /* the usual one */
    const char *signature; /* how such a file starts */
} file_format;

/* Refuses a `path` that is one of `inputs` (const char *; "-" is stdin) by any name. It also
 * refuses one that a pattern has put there, as in `--html shard-*.json`: a file that has an input's
 * suffix, and neither the suffix nor the content of the `format` that is to be written. */
bool destination_spares(const char *path, file_format format, const GPtrArray *inputs,
                        GError **error);

/* Refuses what destination_write() could not write. Changes no file. */
bool destination_check(const char *path, GError **error);

/* A symbolic link is followed and kept. A device or a FIFO is written to as it is. */
bool destination_write(const char *path, const GString *content, GError **error);

#endif
