/* Where a result goes: the terminal, and the files that the user asked for. */
#ifndef REPORTS_OUTPUT_H
#define REPORTS_OUTPUT_H

#include "reports/render.h"

#include <stdio.h>

/* Each path is NULL if not wanted, or "-" for stdout. */
typedef struct {
    char *json;
    char *junit;
    char *html;
    gboolean verbose; /* of the terminal report */
} report_paths;

/* For a command's GOptionEntry table. */
// clang-format off
#define REPORT_OPTIONS(paths) \
    {"json", 0, 0, G_OPTION_ARG_FILENAME, &(paths).json, "Write the result as JSON", "FILE"}, \
    {"junit", 0, 0, G_OPTION_ARG_FILENAME, &(paths).junit, "Write JUnit XML", "FILE"}, \
    {"html", 0, 0, G_OPTION_ARG_FILENAME, &(paths).html, "Write an HTML report", "FILE"}, \
    {"verbose", 0, 0, G_OPTION_ARG_NONE, &(paths).verbose, "Print each requirement's verdict", NULL}
// clang-format on

void report_paths_clear(report_paths *paths);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(report_paths, report_paths_clear)

/* Refuses an unwritable path, so that no run is wasted; and a report, or a `log` that is not NULL,
 * that would overwrite another or one of `inputs` (const char *; "-" is stdin). Changes no file. */
bool report_paths_check(const report_paths *paths, const char *log, const GPtrArray *inputs,
                        GError **error);

/* Writes each file atomically, and tries them all even if one fails. */
bool report_write_files(const run_result *result, const report_paths *paths, GError **error);

/* stdout, or stderr if a report goes to stdout. */
FILE *report_terminal_stream(const report_paths *paths);

/* Colour on a TTY, unless NO_COLOR is set. As wide as COLUMNS says, or else as the TTY is; the
 * lines of a pipe or a file stay whole. */
terminal_style report_style(FILE *stream);

/* Prints the terminal report. */
void report_print(const run_result *result, const report_paths *paths, FILE *stream);

/* Says on stderr that scenario `number` of `total` starts, and how long the rest may take; a NULL
 * `id` ends the display. On a TTY it rewrites one line; elsewhere it prints at most one line a
 * second. */
void report_progress(size_t number, size_t total, const char *id);

#endif
