#include "harness/link/process.h"
#include "harness/link/stream.h"
#include "reports/error.h"

/* A program's pipes close a moment before its exit status can be had. */
#define EXIT_STATUS_WAIT_US SECONDS(1)

typedef struct {
    stream_link stream;
    char *command;
    child_process *process;
} exec_link;

static void report_end(exec_link *self)
{
    const bool ended = process_wait(self->process, EXIT_STATUS_WAIT_US);
    const char *closed =
        self->stream.failure == 0 ? "closed its stdout and " : "closed its stdin and ";
    g_autofree char *end = process_describe_end(self->process);
    realtime_report(&self->stream.realtime, LINK_EXITED, "'%s' %s%s", self->command,
                    ended ? "" : closed, end);
}

static bool read_output(realtime_link *link)
{
    exec_link *self = (exec_link *)link;
    /* Asked first, so that its last frames are read. A grandchild may keep the pipe open. */
    const bool ended = process_wait(self->process, 0);
    const stream_state state = stream_read(&self->stream);
    if (state == STREAM_CLOSED || (ended && realtime_has_room(link))) {
        report_end(self);
    }
    return state != STREAM_FLOODED;
}

static bool start(realtime_link *link, GError **error)
{
    exec_link *self = (exec_link *)link;
    process_stop(self->process);
    link->empty_at_us = g_get_monotonic_time();
    self->process = process_start(self->command, PROCESS_PIPED, error);
    if (self->process == NULL) {
        realtime_report(link, LINK_EXITED, "'%s' did not start", self->command);
        return false;
    }
    stream_use(&self->stream, process_stdout(self->process), process_stdin(self->process));
    link->watched[1] = process_end_descriptor(self->process);
    link->link.attached = true;
    return true;
}

static void stop(realtime_link *link)
{
    exec_link *self = (exec_link *)link;
    process_stop(self->process);
    g_free(self->command);
}

static const child_process *program(const realtime_link *link)
{
    return ((const exec_link *)link)->process;
}

static const realtime_driver driver = {.read = read_output,
                                       .write = stream_write,
                                       .abandon = stream_abandon,
                                       .restart = start,
                                       .program = program,
                                       .close = stop};

static bus_link *open_exec(const char *command, GError **error)
{
    if (*command == '\0') {
        g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT, "exec: needs a command, as in exec:./node");
        return NULL;
    }
    exec_link *self = realtime_new(sizeof *self, &driver, g_strconcat("exec:", command, NULL));
    g_autoptr(bus_link) link = &self->stream.realtime.link;
    self->command = g_strdup(command);
    link->exclusive = true;
    link->error_free = true;
    link->limits.loss = 0;
    link->may_hide_queue = false;
    return start(&self->stream.realtime, error) ? g_steal_pointer(&link) : NULL;
}

const link_transport transport_exec = {"exec", "exec:COMMAND", open_exec};
