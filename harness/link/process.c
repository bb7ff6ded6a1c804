#include "harness/link/process.h"

#include "harness/link/warden.h"
#include "reports/error.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum { QUOTED_LINES = 5 };

struct child_process {
    pid_t warden;
    int lifeline;
    int input;
    int output;
    bool ended;
    warden_record *record;
};

static void close_if_open(int descriptor)
{
    if (descriptor >= 0) {
        close(descriptor);
    }
}

/* `our_end` is 0 to read and 1 to write. */
static bool open_pipe(int our_end, int *ours, int *theirs)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) {
        return false;
    }
    *ours = ends[our_end];
    *theirs = ends[1 - our_end];
    return fcntl(*ours, F_SETFL, O_NONBLOCK) == 0;
}

static bool open_channels(child_process *process, process_stdio stdio, warden_orders *orders)
{
    int ends[2];
    void *shared = mmap(NULL, sizeof(warden_record), PROT_READ | PROT_WRITE,
                        MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    process->record = orders->record = shared == MAP_FAILED ? NULL : shared;
    if (shared == MAP_FAILED || socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
        return false;
    }
    process->lifeline = ends[0];
    orders->lifeline = ends[1];
    return stdio == PROCESS_APART || (open_pipe(1, &process->input, &orders->input) &&
                                      open_pipe(0, &process->output, &orders->output));
}

/* False if the warden has gone. */
static bool read_notice(const child_process *process)
{
    char notice = 0;
    return TEMP_FAILURE_RETRY(read(process->lifeline, &notice, 1)) == 1;
}

/* Returns 0 or an errno. */
static int launch(child_process *process, char **argv, process_stdio stdio)
{
    warden_orders orders = {.argv = argv, .input = -1, .output = -1, .lifeline = -1};
    process->warden = open_channels(process, stdio, &orders) ? fork() : -1;
    const int cause = errno;
    if (process->warden == 0) {
        warden_run(&orders);
        _exit(0);
    }
    close_if_open(orders.input);
    close_if_open(orders.output);
    close_if_open(orders.lifeline);
    if (process->warden < 0) {
        return cause;
    }
    read_notice(process);
    return process->record->start_errno;
}

child_process *process_start(const char *command, process_stdio stdio, GError **error)
{
    g_auto(GStrv) argv = NULL;
    g_autoptr(GError) split_error = NULL;
    if (!g_shell_parse_argv(command, NULL, &argv, &split_error)) {
        g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT, "cannot read the command '%s': %s", command,
                    split_error->message);
        return NULL;
    }
    /* A write to a child that has ended must be an error, not our end. */
    signal(SIGPIPE, SIG_IGN);
    child_process *process = g_new(child_process, 1);
    *process = (child_process){.lifeline = -1, .input = -1, .output = -1};
    const int cause = launch(process, argv, stdio);
    if (cause != 0) {
        g_set_error(error, LCCSPEC_ERROR, ERROR_BENCH, "cannot start '%s': %s", argv[0],
                    g_strerror(cause));
        process_stop(process);
        return NULL;
    }
    return process;
}

int process_stdin(const child_process *process)
{
    return process->input;
}

int process_stdout(const child_process *process)
{
    return process->output;
}

int process_end_descriptor(const child_process *process)
{
    return process->lifeline;
}

bool process_wait(child_process *process, int64_t timeout_us)
{
    const int64_t start = g_get_monotonic_time();
    int64_t left = MAX(timeout_us, 0);
    while (!process->ended && left >= 0) {
        struct pollfd notice = {.fd = process->lifeline, .events = POLLIN};
        const struct timespec timeout = {left / G_USEC_PER_SEC, left % G_USEC_PER_SEC * 1000};
        const int ready = ppoll(&notice, 1, &timeout, NULL);
        if (ready == 0) {
            break;
        }
        process->ended = ready > 0;
        if (process->ended && !read_notice(process)) {
            /* The warden was killed, and its death kills the child. */
            process->record->wait_status = W_EXITCODE(0, SIGKILL);
        }
        left = timeout_us - (g_get_monotonic_time() - start);
    }
    return process->ended;
}

bool process_succeeded(const child_process *process)
{
    return process->ended && process->record->wait_status == 0;
}

char *process_last_words(const child_process *process)
{
    const warden_record *record = process->record;
    GString *text = g_string_new(NULL);
    const size_t length = record->chatter_length;
    g_autoptr(GString) tail = g_string_new(NULL);
    for (size_t i = length - MIN(length, WARDEN_TAIL_SIZE); i < length; i++) {
        const char byte = record->chatter_tail[i % WARDEN_TAIL_SIZE];
        g_string_append_c(tail, g_ascii_iscntrl(byte) && byte != '\n' ? ' ' : byte);
    }
    g_autofree char *valid = g_utf8_make_valid(tail->str, -1);
    g_auto(GStrv) lines = g_strsplit(g_strstrip(valid), "\n", -1);
    const guint count = g_strv_length(lines);
    const char *separator = "";
    for (guint i = count - MIN(count, QUOTED_LINES); i < count; i++) {
        g_string_append_printf(text, "%s%s", separator, g_strstrip(lines[i]));
        separator = " | ";
    }
    return g_string_free(text, text->len == 0);
}

char *process_describe_end(child_process *process)
{
    GString *text = g_string_new(NULL);
    if (!process_wait(process, 0)) {
        g_string_append(text, "is still running");
    } else if (WIFSIGNALED(process->record->wait_status)) {
        const int number = WTERMSIG(process->record->wait_status);
        g_string_append_printf(text, "was killed by signal %d (%s)", number, g_strsignal(number));
    } else {
        g_string_append_printf(text, "exited with status %d",
                               WEXITSTATUS(process->record->wait_status));
    }
    g_autofree char *words = process_last_words(process);
    if (words != NULL) {
        g_string_append_printf(text, "; it last said: %s", words);
    }
    return g_string_free(text, FALSE);
}

void process_stop(child_process *process)
{
    if (process == NULL) {
        return;
    }
    close_if_open(process->input);
    close_if_open(process->lifeline);
    if (process->warden > 0) {
        /* Until the warden is reaped, its ID can name no other group. */
        siginfo_t end;
        if (TEMP_FAILURE_RETRY(waitid(P_PID, (id_t)process->warden, &end, WEXITED | WNOWAIT)) ==
            0) {
            kill(-process->warden, SIGKILL);
            waitpid(process->warden, NULL, 0);
        }
    }
    close_if_open(process->output);
    if (process->record != NULL) {
        munmap(process->record, sizeof *process->record);
    }
    g_free(process);
}
