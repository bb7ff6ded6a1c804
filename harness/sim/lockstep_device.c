#include "harness/sim/lockstep_device.h"

#include "harness/link/interrupt.h"
#include "harness/link/process.h"
#include "harness/wire/gridconnect.h"
#include "reports/error.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

enum { BUFFER_BYTES = 4096, QUOTED_BYTES = 60, POLL_SLICE_MS = 50, MOST_FEATURES = 1000 };
#define DEFAULT_PATIENCE_US SECONDS(5)
#define PATIENCE_VARIABLE "LCCSPEC_LOCKSTEP_TIMEOUT"

struct lockstep_device {
    child_process *process;
    int64_t patience_us;
    bool has_answered;
    const char *question;
    int64_t give_up_at;
    size_t start, end;
    char buffer[BUFFER_BYTES];
};

static bool read_patience(int64_t *patience_us, GError **error)
{
    const char *text = g_getenv(PATIENCE_VARIABLE);
    *patience_us = DEFAULT_PATIENCE_US;
    if (text == NULL || *text == '\0') {
        return true;
    }
    char *rest = NULL;
    const double seconds = g_ascii_strtod(text, &rest);
    if (*rest != '\0' || !(seconds > 0 && seconds <= 1e6)) {
        g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT,
                    PATIENCE_VARIABLE " is '%s'; give a positive number of seconds", text);
        return false;
    }
    *patience_us = (int64_t)(seconds * 1e6);
    return true;
}

lockstep_device *lockstep_device_start(const char *command, GError **error)
{
    int64_t patience_us = 0;
    if (!read_patience(&patience_us, error)) {
        return NULL;
    }
    child_process *process = process_start(command, PROCESS_PIPED, error);
    if (process == NULL) {
        return NULL;
    }
    lockstep_device *device = g_new0(lockstep_device, 1);
    device->process = process;
    device->patience_us = patience_us;
    return device;
}

void lockstep_device_stop(lockstep_device *device)
{
    process_stop(device->process);
    g_free(device);
}

const child_process *lockstep_device_program(const lockstep_device *device)
{
    return device->process;
}

static int64_t patience_us(const lockstep_device *device)
{
    return device->has_answered ? device->patience_us : 2 * device->patience_us;
}

static bool reject(const lockstep_device *device, const char *text, const char *cause,
                   GError **error)
{
    g_autofree char *start = g_strndup(text, QUOTED_BYTES);
    g_autofree char *quoted = g_strescape(start, "\"");
    g_set_error(error, LCCSPEC_ERROR, ERROR_BENCH,
                "the device broke the lockstep protocol: it answered '%s' with '%s%s': %s",
                device->question, quoted, strlen(text) > QUOTED_BYTES ? "..." : "", cause);
    return false;
}

static bool report_end(lockstep_device *device, GError **error)
{
    g_autofree char *how = process_wait(device->process, SECONDS(1))
                               ? process_describe_end(device->process)
                               : g_strdup("closed its standard output");
    g_set_error(error, LCCSPEC_ERROR, ERROR_BENCH, "before it answered '%s', the device %s",
                device->question, how);
    return false;
}

static bool still_patient(const lockstep_device *device, GError **error)
{
    if (interrupt_requested()) {
        g_set_error_literal(error, LCCSPEC_ERROR, ERROR_BENCH, "interrupted");
        return false;
    }
    if (g_get_monotonic_time() < device->give_up_at) {
        return true;
    }
    g_set_error(error, LCCSPEC_ERROR, ERROR_BENCH,
                "the device did not answer '%s' with 'idle' within %g s. It must flush its "
                "output; a real-time program needs exec:. " PATIENCE_VARIABLE
                "=SECONDS allows it longer",
                device->question, (double)patience_us(device) / 1e6);
    return false;
}

static bool await(lockstep_device *device, int descriptor, short events, GError **error)
{
    struct pollfd waited = {.fd = descriptor, .events = events};
    while (still_patient(device, error)) {
        if (poll(&waited, 1, POLL_SLICE_MS) > 0) {
            return true;
        }
        /* A child of the device may hold the pipe open after the device has gone. */
        if (process_wait(device->process, 0) && poll(&waited, 1, 0) == 0) {
            return report_end(device, error);
        }
    }
    return false;
}

/* A closed pipe is no error yet: what the device wrote before it went is still to be read. */
static bool write_question(lockstep_device *device, GError **error)
{
    const int descriptor = process_stdin(device->process);
    g_autofree char *line = g_strconcat(device->question, "\n", NULL);
    for (const char *rest = line; *rest != '\0';) {
        const ssize_t count = write(descriptor, rest, strlen(rest));
        if (count > 0) {
            rest += count;
        } else if (errno != EAGAIN && errno != EINTR) {
            break;
        } else if (!await(device, descriptor, POLLOUT, error)) {
            return false;
        }
    }
    return true;
}

static bool read_more(lockstep_device *device, GError **error)
{
    const int descriptor = process_stdout(device->process);
    device->end -= device->start;
    memmove(device->buffer, device->buffer + device->start, device->end);
    device->start = 0;
    if (device->end == BUFFER_BYTES - 1) {
        return reject(device, device->buffer, "the line is too long", error);
    }
    if (!await(device, descriptor, POLLIN, error)) {
        return false;
    }
    const ssize_t count =
        read(descriptor, device->buffer + device->end, BUFFER_BYTES - 1 - device->end);
    if (count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR)) {
        return report_end(device, error);
    }
    device->end += (size_t)MAX(count, 0);
    device->buffer[device->end] = '\0';
    return true;
}

/* The next line, stripped; valid until the next call. */
static char *read_line(lockstep_device *device, GError **error)
{
    for (;;) {
        char *line = device->buffer + device->start;
        char *end = memchr(line, '\n', device->end - device->start);
        if (end != NULL) {
            *end = '\0';
            device->start += (size_t)(end - line) + 1;
            if (line + strlen(line) != end) {
                reject(device, line, "a NUL byte follows", error);
                return NULL;
            }
            return g_strstrip(line);
        }
        if (!read_more(device, error)) {
            return NULL;
        }
    }
}

/* What follows `word` in `line`, or NULL if the line starts with another word. */
static const char *after_word(const char *line, const char *word)
{
    const size_t length = strlen(word);
    if (g_ascii_strncasecmp(line, word, length) != 0 || g_ascii_isgraph(line[length])) {
        return NULL;
    }
    return line + length + strspn(line + length, " \t");
}

static const char *take_idle(const char *argument, lockstep_answer *answer)
{
    guint64 time = 0;
    if (*argument == '\0') {
        answer->idle_until = LOCKSTEP_EVERY_MILLISECOND;
    } else if (g_ascii_strcasecmp(argument, "never") == 0) {
        answer->idle_until = TIME_NEVER;
    } else if (g_ascii_string_to_unsigned(argument, 10, 0, G_MAXUINT64, &time, NULL)) {
        answer->idle_until = time > TIME_NEVER / 2 ? TIME_NEVER : (int64_t)time;
    } else {
        return "'idle' takes a whole number of microseconds, 'never' or nothing";
    }
    return NULL;
}

static const char *take_line(const char *line, lockstep_answer *answer)
{
    const char *feature = after_word(line, "feature");
    if (feature != NULL) {
        g_hash_table_add(answer->features, g_ascii_strdown(feature, -1));
        return g_hash_table_size(answer->features) > MOST_FEATURES ? "too many features" : NULL;
    }
    if (*line != ':') {
        return *line == '\0' ? NULL : "expected a frame or 'idle'; other output belongs on stderr";
    }
    if (answer->frames->len >= LOCKSTEP_MOST_FRAMES) {
        return "it floods the bus and never says 'idle'";
    }
    olcb_frame frame;
    const char *cause = gridconnect_parse(line, strlen(line), &frame);
    if (cause == NULL) {
        g_array_append_val(answer->frames, frame);
    }
    return cause;
}

/* Output after `idle` would count as the next answer, and so get the wrong time. */
static bool check_nothing_follows(const lockstep_device *device, GError **error)
{
    const char *rest = device->buffer + device->start;
    rest += strspn(rest, " \t\r\n");
    if (*rest == '\0') {
        return true;
    }
    g_autofree char *line = g_strndup(rest, strcspn(rest, "\r\n"));
    return reject(device, line, "nothing may follow 'idle'", error);
}

bool lockstep_device_ask(lockstep_device *device, const char *line, lockstep_answer *answer,
                         GError **error)
{
    device->question = line;
    device->give_up_at = g_get_monotonic_time() + patience_us(device);
    if (!write_question(device, error)) {
        return false;
    }
    for (const char *reply; (reply = read_line(device, error)) != NULL;) {
        const char *idle = after_word(reply, "idle");
        const char *cause = idle != NULL ? take_idle(idle, answer) : take_line(reply, answer);
        if (cause != NULL) {
            return reject(device, reply, cause, error);
        }
        if (idle != NULL) {
            device->has_answered = true;
            return check_nothing_follows(device, error);
        }
    }
    return false;
}
