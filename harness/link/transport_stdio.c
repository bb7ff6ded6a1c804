#include "harness/link/stream.h"
#include "reports/error.h"

#include <unistd.h>

static bool read_input(realtime_link *link)
{
    stream_link *stream = (stream_link *)link;
    const stream_state state = stream_read(stream);
    if (state == STREAM_CLOSED) {
        realtime_report(link, LINK_LOST, "%s",
                        stream->failure == 0 ? "end of input" : stream_end_cause(stream));
    }
    return state != STREAM_FLOODED;
}

/* Replies still go out after the end of input, unless nobody is left to read them. */
static const char *write_output(realtime_link *link, const olcb_frame *frame)
{
    const char *refusal = stream_write(link, frame);
    if (((stream_link *)link)->failure != 0) {
        link->link.attached = false;
    }
    return refusal;
}

static const realtime_driver driver = {
    .read = read_input, .write = write_output, .abandon = stream_abandon};

static bus_link *open_stdio(const char *argument, GError **error)
{
    if (*argument != '\0') {
        g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT, "the link 'stdio' takes no argument");
        return NULL;
    }
    stream_link *stream = realtime_new(sizeof *stream, &driver, g_strdup("stdio"));
    stream_use(stream, STDIN_FILENO, STDOUT_FILENO);
    stream->may_block = true;
    stream->realtime.link.attached = true;
    stream->realtime.link.error_free = true;
    stream->realtime.link.limits.loss = 0;
    return &stream->realtime.link;
}

const link_transport transport_stdio = {"stdio", "stdio", open_stdio};
