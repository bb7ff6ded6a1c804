#include "reports/output.h"

#include "reports/destination.h"
#include "reports/inert.h"

#include <sys/ioctl.h>
#include <unistd.h>

enum { FORMATS = 3, DEFAULT_COLUMNS = 80 };

typedef struct {
    const char *path;
    file_format format;
    void (*render)(GString *out, const run_result *result);
} report_file;

/* Fills `files` with those that are wanted, and returns their number. */
static size_t wanted_files(const report_paths *paths, report_file files[FORMATS])
{
    const report_file all[FORMATS] = {{paths->json, {".json", "{"}, render_json},
                                      {paths->junit, {".xml", "<?xml"}, render_junit},
                                      {paths->html, {".html", "<!DOCTYPE html"}, render_html}};
    size_t count = 0;
    for (size_t i = 0; i < FORMATS; i++) {
        if (all[i].path != NULL) {
            files[count++] = all[i];
        }
    }
    return count;
}

void report_paths_clear(report_paths *paths)
{
    g_clear_pointer(&paths->json, g_free);
    g_clear_pointer(&paths->junit, g_free);
    g_clear_pointer(&paths->html, g_free);
}

bool report_paths_check(const report_paths *paths, const char *log, const GPtrArray *inputs,
                        GError **error)
{
    report_file files[FORMATS];
    const size_t count = wanted_files(paths, files);
    for (size_t i = 0; i < count; i++) {
        if (!destination_spares(files[i].path, files[i].format, inputs, error) ||
            !destination_check(files[i].path, error)) {
            return false;
        }
        for (size_t earlier = 0; earlier < i; earlier++) {
            if (destinations_clash(files[earlier].path, files[i].path)) {
                g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT, "two reports cannot both go to '%s'",
                            files[i].path);
                return false;
            }
        }
        if (log != NULL && destinations_clash(files[i].path, log)) {
            g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT,
                        "a report and the log cannot both go to '%s'", log);
            return false;
        }
    }
    return log == NULL || destination_spares(log, (file_format){".log", "("}, inputs, error);
}

bool report_write_files(const run_result *result, const report_paths *paths, GError **error)
{
    report_file files[FORMATS];
    const size_t count = wanted_files(paths, files);
    g_autoptr(GString) problems = g_string_new(NULL);
    for (size_t i = 0; i < count; i++) {
        g_autoptr(GString) content = g_string_new(NULL);
        g_autoptr(GError) problem = NULL;
        files[i].render(content, result);
        if (!destination_write(files[i].path, content, &problem)) {
            put_text(problems, "%s%s", problems->len > 0 ? "; " : "", problem->message);
        }
    }
    if (problems->len > 0) {
        g_set_error_literal(error, LCCSPEC_ERROR, ERROR_INPUT, problems->str);
    }
    return problems->len == 0;
}

FILE *report_terminal_stream(const report_paths *paths)
{
    report_file files[FORMATS];
    const size_t count = wanted_files(paths, files);
    for (size_t i = 0; i < count; i++) {
        if (destination_is_stdout(files[i].path)) {
            return stderr;
        }
    }
    return stdout;
}

static bool takes_escapes(FILE *stream)
{
    return isatty(fileno(stream)) && g_strcmp0(g_getenv("TERM"), "dumb") != 0;
}

/* 0 if it is no terminal. */
static size_t columns_of(FILE *stream)
{
    struct winsize size = {0};
    if (ioctl(fileno(stream), TIOCGWINSZ, &size) != 0) {
        return 0;
    }
    return size.ws_col > 0 ? size.ws_col : DEFAULT_COLUMNS;
}

terminal_style report_style(FILE *stream)
{
    const char *no_colour = g_getenv("NO_COLOR");
    const char *columns = g_getenv("COLUMNS");
    guint64 width = 0;
    if (columns == NULL || !g_ascii_string_to_unsigned(columns, 10, 1, G_MAXUINT16, &width, NULL)) {
        width = columns_of(stream);
    }
    return (terminal_style){.columns = (size_t)width,
                            .colour =
                                takes_escapes(stream) && (no_colour == NULL || *no_colour == '\0')};
}

void report_print(const run_result *result, const report_paths *paths, FILE *stream)
{
    g_autoptr(GString) text = g_string_new(NULL);
    terminal_style style = report_style(stream);
    style.verbose = paths->verbose;
    render_terminal(text, result, style);
    fputs(text->str, stream);
    fflush(stream);
}

/* Pads with spaces, so that a terminal that wants no colour gets no escapes at all. */
static void rewrite_line(const char *text)
{
    static int shown;
    const size_t columns = columns_of(stderr);
    const glong room = (glong)(columns > 0 ? columns : DEFAULT_COLUMNS) - 1;
    g_autofree char *cut = g_utf8_substring(text, 0, MIN(g_utf8_strlen(text, -1), room));
    fprintf(stderr, "\r%*s\r%s", shown, "", cut);
    shown = (int)g_utf8_strlen(cut, -1);
}

enum { FEWEST_TO_ESTIMATE = 5 };

/* Scenarios differ widely, so it waits for a few, and claims no precision. */
static void put_time_left(GString *line, gint64 elapsed_us, size_t number, size_t total)
{
    if (number <= FEWEST_TO_ESTIMATE || number > total || elapsed_us < G_USEC_PER_SEC) {
        return;
    }
    const double seconds =
        (double)elapsed_us / G_USEC_PER_SEC * (double)(total - number + 1) / (double)(number - 1);
    if (seconds < 90) {
        put_text(line, ", about %u s left", 5 * (unsigned)(seconds / 5 + 1));
    } else {
        put_text(line, ", about %u min left", (unsigned)(seconds / 60 + 0.5));
    }
}

void report_progress(size_t number, size_t total, const char *id)
{
    static gint64 last_line_us;
    static gint64 start_us;
    const gint64 now_us = g_get_monotonic_time();
    start_us = number <= 1 ? now_us : start_us;
    g_autoptr(GString) line = g_string_new(NULL);
    if (id != NULL) {
        put_text(line, "[%u/%u", (unsigned)number, (unsigned)total);
        put_time_left(line, now_us - start_us, number, total);
        put_text(line, "] %s", id);
    }
    if (takes_escapes(stderr)) {
        rewrite_line(line->str);
    } else if (id == NULL || last_line_us == 0) {
        last_line_us = id == NULL ? 0 : now_us;
    } else if (now_us - last_line_us >= G_USEC_PER_SEC) {
        fprintf(stderr, "%s\n", line->str);
        last_line_us = now_us;
    }
}
