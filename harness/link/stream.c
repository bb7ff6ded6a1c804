#include "harness/link/stream.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

enum { CHUNK_BYTES = 4096, CHUNKS_A_TURN = 64, LINE_SIZE = 2 * GRIDCONNECT_SIZE };

void stream_use(stream_link *stream, int input, int output)
{
    /* A write after the other end has gone must be an error, not our end. */
    signal(SIGPIPE, SIG_IGN);
    stream->input = stream->realtime.watched[0] = input;
    stream->output = output;
    stream->failure = 0;
    stream->partial_length = 0;
    stream->written = 0;
}

/* Tells a damaged frame from debug text that happens to hold a colon. */
static bool resembles_frame(const char *text)
{
    const char kind = g_ascii_toupper(text[1]);
    if (kind != 'X' && kind != 'S') {
        return false;
    }
    const size_t digits = strspn(text + 2, "0123456789ABCDEFabcdef");
    const char after = text[2 + digits];
    return digits >= 3 || (digits > 0 && (after == 'N' || after == 'R'));
}

static void finish_frame(stream_link *stream)
{
    const size_t length = stream->partial_length;
    stream->partial[length] = '\0';
    stream->partial_length = 0;
    olcb_frame frame;
    const char *problem = stream->merg ? gridconnect_parse_merg(stream->partial, length, &frame)
                                       : gridconnect_parse(stream->partial, length, &frame);
    if (problem == NULL) {
        realtime_frame_read_now(&stream->realtime, &frame, ORIGIN_BUS);
    } else if (resembles_frame(stream->partial)) {
        g_autofree char *quoted = g_strescape(stream->partial, NULL);
        realtime_report(&stream->realtime, LINK_TROUBLE, "cannot read the frame '%s': %s", quoted,
                        problem);
    }
}

static void take_byte(stream_link *stream, char byte)
{
    if (stream->partial_length > 0 && (byte == ':' || byte == '\n' || byte == '\r')) {
        finish_frame(stream);
    }
    if (stream->partial_length > 0 || byte == ':') {
        stream->partial[stream->partial_length++] = byte;
        if (byte == ';' || stream->partial_length == sizeof stream->partial - 1) {
            finish_frame(stream);
        }
    }
}

/* Sets errno as a non-blocking call would. */
static bool would_block(const stream_link *stream, int descriptor, short events)
{
    struct pollfd ready = {.fd = descriptor, .events = events};
    if (!stream->may_block || TEMP_FAILURE_RETRY(poll(&ready, 1, 0)) != 0) {
        return false;
    }
    errno = EAGAIN;
    return true;
}

stream_state stream_read(stream_link *stream)
{
    link_host *host = stream->realtime.host;
    for (unsigned chunk = 0; chunk < CHUNKS_A_TURN && realtime_has_room(&stream->realtime);
         chunk++) {
        char text[CHUNK_BYTES];
        const ssize_t count = would_block(stream, stream->input, POLLIN)
                                  ? -1
                                  : host->read(host, stream->input, text, sizeof text);
        if (count < 0 && errno == EAGAIN) {
            return stream->failure == 0 ? STREAM_DRAINED : STREAM_CLOSED;
        }
        if (count <= 0) {
            stream->failure = count < 0 ? errno : 0;
            return STREAM_CLOSED;
        }
        for (ssize_t i = 0; i < count; i++) {
            take_byte(stream, text[i]);
        }
    }
    return stream->failure == 0 ? STREAM_FLOODED : STREAM_CLOSED;
}

const char *stream_end_cause(const stream_link *stream)
{
    return stream->failure == 0 ? "closed by the other end" : g_strerror(stream->failure);
}

static size_t format_line(const stream_link *stream, const olcb_frame *frame, char line[LINE_SIZE])
{
    size_t length =
        stream->merg ? gridconnect_format_merg(frame, line) : gridconnect_format(frame, line);
    if (stream->doubled) {
        line[0] = '!';
        for (size_t i = length; i-- > 0;) {
            line[2 * i] = line[2 * i + 1] = line[i];
        }
        length *= 2;
    }
    if (!stream->no_line_end) {
        line[length++] = '\n';
    }
    return length;
}

const char *stream_write(realtime_link *link, const olcb_frame *frame)
{
    stream_link *stream = (stream_link *)link;
    char line[LINE_SIZE];
    stream->sent_length = format_line(stream, frame, line);
    const ssize_t count =
        would_block(stream, stream->output, POLLOUT)
            ? -1
            : link->host->write(link->host, stream->output, line + stream->written,
                                stream->sent_length - stream->written);
    if (count < 0 && errno != EAGAIN && errno != EINTR) {
        stream->failure = errno;
        return g_strerror(errno);
    }
    stream->written += (size_t)MAX(count, 0);
    if (stream->written < stream->sent_length) {
        return "the other end is not reading";
    }
    stream->written = 0;
    return NULL;
}

void stream_abandon(realtime_link *link)
{
    ((stream_link *)link)->written = 0;
}
