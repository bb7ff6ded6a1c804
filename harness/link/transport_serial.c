#include "harness/link/link_options.h"
#include "harness/link/serial_port.h"
#include "harness/link/stream.h"
#include "reports/error.h"

#include <errno.h>
#include <string.h>

enum { DEFAULT_BAUD = 230400, LOWEST_BAUD = 9600, HIGHEST_BAUD = 4000000 };
enum { START_AND_DATA_BITS = 9 };

/* With more than this waiting in the driver, an echo would no longer say when a frame left. */
enum { MAX_BACKLOG_BYTES = 2 * GRIDCONNECT_SIZE };

extern const link_transport transport_serial;

static const char *const flow_names[] = {"none", "rtscts", "xonxoff"};

typedef struct {
    stream_link stream;
    char *path;
    serial_settings settings;
    int errors;
} serial_link;

static int64_t character_ns(const serial_settings *settings)
{
    return 1000 * SECONDS(START_AND_DATA_BITS + settings->stop_bits) / settings->baud;
}

static bool open_port(serial_link *self)
{
    const int port = serial_port_open(self->path, &self->settings);
    if (port >= 0) {
        stream_use(&self->stream, port, port);
        self->errors = serial_port_errors(port);
    }
    return port >= 0;
}

static void close_port(serial_link *self)
{
    if (self->stream.input >= 0) {
        serial_port_close(self->stream.input);
    }
    stream_use(&self->stream, -1, -1);
}

static void report_line_errors(serial_link *self)
{
    const int errors = serial_port_errors(self->stream.input);
    if (errors > self->errors) {
        realtime_report(&self->stream.realtime, LINK_TROUBLE,
                        "%s lost or garbled bytes; check the baud rate and the flow control",
                        self->path);
    }
    self->errors = errors;
}

static bool read_port(realtime_link *link)
{
    serial_link *self = (serial_link *)link;
    if (!link->link.attached) {
        if (!realtime_retry_due(link) || !open_port(self)) {
            return true;
        }
        realtime_report(link, LINK_ATTACHED, "%s is open", self->path);
    }
    const stream_state state = stream_read(&self->stream);
    report_line_errors(self);
    if (state == STREAM_CLOSED) {
        realtime_report(link, LINK_DETACHED, "%s went away", self->path);
        close_port(self);
    }
    return state != STREAM_FLOODED;
}

static const char *write_port(realtime_link *link, const olcb_frame *frame)
{
    serial_link *self = (serial_link *)link;
    if (serial_port_backlog(self->stream.output) > MAX_BACKLOG_BYTES ||
        stream_write(link, frame) != NULL) {
        return "the adapter takes no data; check flow=, and that the bus has another powered node";
    }
    link->line_time_us =
        (int64_t)self->stream.sent_length * character_ns(&self->settings) / 1000 + 1;
    return NULL;
}

static void close_serial(realtime_link *link)
{
    close_port((serial_link *)link);
    g_free(((serial_link *)link)->path);
}

static const realtime_driver driver = {
    .read = read_port, .write = write_port, .abandon = stream_abandon, .close = close_serial};

static bool read_number(const char *name, const char *text, guint64 lowest, guint64 highest,
                        guint64 *number, GError **error)
{
    if (text == NULL || g_ascii_string_to_unsigned(text, 10, lowest, highest, number, NULL)) {
        return true;
    }
    g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT,
                "serial: %s=%s is not a number from %" G_GUINT64_FORMAT " to %" G_GUINT64_FORMAT,
                name, text, lowest, highest);
    return false;
}

static bool read_flow(const char *text, serial_flow *flow, GError **error)
{
    for (size_t i = 0; i < G_N_ELEMENTS(flow_names); i++) {
        if (strcmp(text != NULL ? text : "none", flow_names[i]) == 0) {
            *flow = (serial_flow)i;
            return true;
        }
    }
    g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT,
                "serial: flow=%s is none of none, rtscts and xonxoff", text);
    return false;
}

static bool read_line_end(const char *text, bool *none, GError **error)
{
    *none = g_strcmp0(text, "none") == 0;
    if (text == NULL || *none || strcmp(text, "lf") == 0) {
        return true;
    }
    g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT, "serial: line-end=%s is neither lf nor none",
                text);
    return false;
}

static bool read_argument(serial_link *self, const char *argument, bool *wait, GError **error)
{
    g_autofree char *baud_text = NULL;
    g_autofree char *stop_text = NULL;
    g_autofree char *flow_text = NULL;
    g_autofree char *end_text = NULL;
    const link_option options[] = {{"baud", .value = &baud_text},
                                   {"flow", .value = &flow_text},
                                   {"stop", .value = &stop_text},
                                   {"line-end", .value = &end_text},
                                   {"doubled", .flag = &self->stream.doubled},
                                   {"merg", .flag = &self->stream.merg},
                                   {"wait", .flag = wait},
                                   {0}};
    guint64 baud = DEFAULT_BAUD;
    guint64 stop_bits = 1;
    self->path = link_options_parse(&transport_serial, argument, options, error);
    const bool valid = self->path != NULL &&
                       read_number("baud", baud_text, LOWEST_BAUD, HIGHEST_BAUD, &baud, error) &&
                       read_number("stop", stop_text, 1, 2, &stop_bits, error) &&
                       read_flow(flow_text, &self->settings.flow, error) &&
                       read_line_end(end_text, &self->stream.no_line_end, error);
    self->settings.baud = (uint32_t)baud;
    self->settings.stop_bits = (uint8_t)stop_bits;
    return valid;
}

static const char *remedy(int cause)
{
    switch (cause) {
    case EACCES:
        return "join the group that owns it (usually dialout) and log in again";
    case EBUSY:
        return "close the program that is using it, such as JMRI, or share it with 'lccspec hub'";
    case ENOTTY:
        return "it is not a serial port; those are listed in /dev/serial/by-id";
    default:
        return "plug the adapter in and look for its name in /dev/serial/by-id";
    }
}

static bus_link *open_serial(const char *argument, GError **error)
{
    serial_link *self = realtime_new(sizeof *self, &driver, NULL);
    g_autoptr(bus_link) link = &self->stream.realtime.link;
    bool wait = false;
    stream_use(&self->stream, -1, -1);
    self->stream.realtime.physical = true;
    if (!read_argument(self, argument, &wait, error)) {
        return NULL;
    }
    link->pace.character_ns = character_ns(&self->settings);
    link->attached = open_port(self);
    if (link->attached) {
        serial_port_drop_input(self->stream.input);
    } else if (!wait || errno == ENOTTY) {
        g_set_error(error, LCCSPEC_ERROR, ERROR_BENCH, "cannot open %s: %s; %s", self->path,
                    g_strerror(errno), remedy(errno));
        return NULL;
    }
    link->description = g_strdup_printf(
        "serial:%s (%u baud, 8N%u, flow control %s%s%s%s)", self->path, self->settings.baud,
        self->settings.stop_bits, flow_names[self->settings.flow],
        self->stream.doubled ? ", doubled" : "", self->stream.merg ? ", MERG headers" : "",
        self->stream.no_line_end ? ", no line end" : "");
    return g_steal_pointer(&link);
}

bus_link *serial_link_on(link_host *host, const char *name, uint32_t baud)
{
    serial_link *self =
        realtime_new_on(host, sizeof *self, &driver, g_strdup_printf("%u baud", baud));
    stream_use(&self->stream, -1, -1);
    self->path = g_strdup(name);
    self->settings = (serial_settings){.baud = baud, .stop_bits = 1};
    self->stream.realtime.physical = true;
    self->stream.realtime.link.pace.character_ns = character_ns(&self->settings);
    self->stream.realtime.link.attached = true;
    return &self->stream.realtime.link;
}

const link_transport transport_serial = {"serial", "serial:PATH[,baud=N]", open_serial};
