#include "harness/link/can_frame.h"
#include "harness/link/can_interface.h"
#include "harness/link/link_options.h"
#include "harness/link/realtime.h"
#include "harness/wire/wire_time.h"
#include "reports/error.h"

#include <errno.h>
#include <linux/can/error.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

/* Enough to keep the bus busy through a USB adapter. What the kernel holds cannot be taken back,
 * and would reach a device that is resetting in the middle of its login. */
enum { MAX_UNCONFIRMED = 3 };
enum { FRAMES_A_TURN = 8192 };

/* The bits of an error frame's ID that name a kind of error. */
enum { ERROR_CLASSES = 2 * CAN_ERR_RESTARTED - 1 };

/* After this long a frame is taken for lost rather than waiting, and sending is tried again. */
#define WRITE_OFF_US SECONDS(10)
/* The MCP2515's driver serves input first when one interrupt has both, so a reply can come just
 * before its request's echo. */
#define LATE_ECHO_US MILLISECONDS(3)
#define NO_ACK_HINT "is another node powered, and at the same bit rate?"

extern const link_transport transport_can;

typedef struct {
    realtime_link realtime;
    char *name;
    int socket;
    uint32_t drops;
    unsigned unconfirmed;
    int64_t written_us[MAX_UNCONFIRMED]; /* of those, oldest first */
    GQueue held;            /* bus_frame: input that a late echo may yet belong before */
    bool passive;           /* the controller last said that it is error-passive */
    int64_t progress_at_us; /* the last echo, or the write that had none before it to wait for */
    bool stuck;             /* the unconfirmed frames are overdue, and that has been reported */
    int64_t wall_offset_us; /* the wall clock less the monotonic one */
} can_link;

static void write_off_unconfirmed(can_link *self)
{
    self->unconfirmed = 0;
    self->stuck = false;
}

/* Moves the offset no further than it must, so that the gaps between frames stay exact. Returns by
 * how much. */
static int64_t follow_wall_clock(can_link *self)
{
    const int64_t old_offset_us = self->wall_offset_us;
    for (unsigned i = 0; i < 2; i++) {
        const int64_t before = realtime_now(&self->realtime);
        const int64_t wall = self->realtime.host->wall_time(self->realtime.host);
        const int64_t after = realtime_now(&self->realtime);
        self->wall_offset_us = CLAMP(self->wall_offset_us, wall - after - 1, wall - before + 1);
    }
    return ABS(self->wall_offset_us - old_offset_us);
}

static void use_adapter(can_link *self, const can_adapter *adapter)
{
    bus_link *link = &self->realtime.link;
    self->drops = 0;
    follow_wall_clock(self);
    write_off_unconfirmed(self);
    link->bit_rate = adapter->bit_rate;
    /* slcan, which is a serial line, knows no bit rate. */
    link->may_hide_queue = adapter->bit_rate == 0 && strcmp(adapter->driver, "vcan") != 0 &&
                           strcmp(adapter->driver, "vxcan") != 0;
    g_autofree char *rate =
        adapter->bit_rate == 0
            ? g_strdup("no known bit rate")
            : g_strdup_printf("%u bit/s%s", adapter->bit_rate,
                              adapter->bit_rate == BUS_BIT_RATE ? "" : ", but LCC uses 125000");
    g_free(link->description);
    link->description =
        g_strdup_printf("can:%s (%s, %s)", self->name,
                        *adapter->driver != '\0' ? adapter->driver : "unknown driver", rate);
}

static bool open_socket(can_link *self, GError **error)
{
    can_adapter adapter;
    self->socket = self->realtime.watched[0] = can_interface_open(self->name, &adapter, error);
    if (self->socket >= 0) {
        use_adapter(self, &adapter);
    }
    return self->socket >= 0;
}

static void close_socket(can_link *self)
{
    if (self->socket >= 0) {
        close(self->socket);
    }
    self->socket = self->realtime.watched[0] = -1;
}

static void note_drops(can_link *self, uint32_t total)
{
    if ((int32_t)(total - self->drops) > 0) {
        realtime_report(&self->realtime, LINK_TROUBLE,
                        "the kernel dropped %u frames from %s, because they were not read in time",
                        total - self->drops, self->name);
        self->drops = total;
        write_off_unconfirmed(self);
    }
}

/* Returns the kernel's time for the frame on the wall clock, or 0. */
static int64_t read_control(can_link *self, struct msghdr *message)
{
    struct timespec stamp = {0};
    for (struct cmsghdr *part = CMSG_FIRSTHDR(message); part; part = CMSG_NXTHDR(message, part)) {
        if (part->cmsg_type == SO_TIMESTAMPNS) {
            memcpy(&stamp, CMSG_DATA(part), sizeof stamp);
        } else if (part->cmsg_type == SO_RXQ_OVFL) {
            uint32_t total = 0;
            memcpy(&total, CMSG_DATA(part), sizeof total);
            note_drops(self, total);
        }
    }
    return SECONDS(stamp.tv_sec) + stamp.tv_nsec / 1000;
}

static void release_input(can_link *self, int64_t before_us)
{
    while (self->held.length > 0 &&
           ((bus_frame *)g_queue_peek_head(&self->held))->time_us < before_us) {
        g_autofree bus_frame *frame = g_queue_pop_head(&self->held);
        realtime_frame(&self->realtime, frame);
    }
    self->realtime.holds_input = self->held.length > 0;
}

static void on_error_frame(can_link *self, const struct can_frame *raw)
{
    const bool of_controller = (raw->can_id & ERROR_CLASSES) == CAN_ERR_CRTL;
    const uint8_t state = of_controller ? raw->data[1] : 0;
    const uint8_t warning = CAN_ERR_CRTL_RX_WARNING | CAN_ERR_CRTL_TX_WARNING;
    const uint8_t passive = CAN_ERR_CRTL_RX_PASSIVE | CAN_ERR_CRTL_TX_PASSIVE;
    /* candleLight 2.0 names no state when an error count is back at zero. */
    if (of_controller &&
        (state == CAN_ERR_CRTL_UNSPEC || (self->passive && (state & ~warning) == 0))) {
        self->passive = false;
        return;
    }
    self->passive = of_controller ? (state & passive) != 0 : self->passive;
    g_autofree char *fault = can_interface_describe_error(self->name, raw);
    release_input(self, TIME_NEVER);
    if (fault != NULL && ((raw->can_id & CAN_ERR_ACK) != 0 ||
                          (state & (CAN_ERR_CRTL_TX_WARNING | CAN_ERR_CRTL_TX_PASSIVE)) != 0)) {
        realtime_report_unacknowledged(&self->realtime, fault);
    } else if (fault != NULL) {
        realtime_report(&self->realtime, LINK_TROUBLE, "%s", fault);
    }
    if ((raw->can_id & CAN_ERR_RESTARTED) != 0) {
        write_off_unconfirmed(self);
    }
}

/* It goes before any input that came just ahead of it and late enough to be its reply. */
static void on_echo(can_link *self, bus_frame *echo)
{
    const int64_t reply_from_us = self->written_us[0] + wire_time_us(&echo->frame);
    release_input(self, MAX(reply_from_us, echo->time_us - LATE_ECHO_US));
    const bus_frame *reply = g_queue_peek_head(&self->held);
    echo->time_us = reply != NULL ? MIN(reply->time_us, echo->time_us) : echo->time_us;
    if (!self->realtime.relay) {
        realtime_frame(&self->realtime, echo);
    }
    release_input(self, TIME_NEVER);
    memmove(self->written_us, self->written_us + 1,
            sizeof self->written_us - sizeof *self->written_us);
    self->unconfirmed -= self->unconfirmed > 0 ? 1 : 0;
    self->progress_at_us = realtime_now(&self->realtime);
    self->stuck = false;
}

static void on_frame(can_link *self, const struct can_frame *raw, bool ours, int64_t wall_us)
{
    const int64_t now = realtime_now(&self->realtime);
    bus_frame frame = {.frame = can_frame_from_kernel(raw),
                       .time_us = wall_us != 0 ? MIN(wall_us - self->wall_offset_us, now) : now,
                       .slack_us = wall_us != 0 ? 0 : now - self->realtime.empty_at_us,
                       .origin = ours ? ORIGIN_TESTER : ORIGIN_BUS};
    if (ours) {
        on_echo(self, &frame);
        return;
    }
    g_queue_push_tail(&self->held, g_memdup2(&frame, sizeof frame));
    release_input(self, self->unconfirmed > 0 && !self->realtime.relay
                            ? frame.time_us - LATE_ECHO_US
                            : TIME_NEVER);
}

/* Returns 0 or an errno. */
static int read_one(can_link *self)
{
    struct can_frame raw;
    struct iovec buffer = {&raw, sizeof raw};
    _Alignas(struct cmsghdr) char
        control[CMSG_SPACE(sizeof(struct timespec)) + CMSG_SPACE(sizeof(uint32_t))];
    struct msghdr message = {.msg_iov = &buffer,
                             .msg_iovlen = 1,
                             .msg_control = control,
                             .msg_controllen = sizeof control};
    if (self->realtime.host->receive_message(self->realtime.host, self->socket, &message) < 0) {
        return errno;
    }
    const int64_t wall_us = read_control(self, &message);
    if ((raw.can_id & CAN_ERR_FLAG) != 0) {
        on_error_frame(self, &raw);
    } else {
        /* Not MSG_DONTROUTE, which a device that is a program on this host has too. */
        on_frame(self, &raw, (message.msg_flags & MSG_CONFIRM) != 0, wall_us);
    }
    return 0;
}

static void check_confirmations(can_link *self, int64_t drained_at_us)
{
    const int64_t waited_us = self->unconfirmed > 0 ? drained_at_us - self->progress_at_us : 0;
    if (waited_us >= SEND_TIMEOUT_US && !self->stuck) {
        self->stuck = true;
        g_autofree char *detail = g_strdup_printf("%u frames have not got onto %s; " NO_ACK_HINT,
                                                  self->unconfirmed, self->name);
        realtime_report_unacknowledged(&self->realtime, detail);
        link_discard(&self->realtime.link);
    } else if (waited_us >= WRITE_OFF_US) {
        write_off_unconfirmed(self);
    }
}

static bool read_socket(realtime_link *link)
{
    can_link *self = (can_link *)link;
    if (!link->link.attached) {
        if (realtime_retry_due(link) && open_socket(self, NULL)) {
            realtime_report(link, LINK_ATTACHED, "%s is up", link->link.description);
        }
        return true;
    }
    const int64_t start = realtime_now(&self->realtime);
    if (follow_wall_clock(self) > link->link.limits.jitter_us) {
        realtime_report(link, LINK_TROUBLE,
                        "the system clock was set, so frame times may be wrong");
    }
    int failure = 0;
    for (unsigned i = 0; failure == 0 && i < FRAMES_A_TURN && realtime_has_room(link); i++) {
        failure = read_one(self);
    }
    if (failure == EAGAIN) {
        release_input(self, start - LATE_ECHO_US);
        /* SO_RXQ_OVFL tells of drops only with the next frame, and none may come. */
        note_drops(self, self->socket >= 0 ? can_interface_drops(self->socket) : 0);
        check_confirmations(self, start);
    } else if (failure != 0) {
        release_input(self, TIME_NEVER);
        realtime_report(link, LINK_DETACHED, "%s %s", self->name,
                        failure == ENETDOWN ? "went down" : "went away");
        close_socket(self);
    }
    return failure != 0;
}

static const char *write_socket(realtime_link *link, const olcb_frame *frame)
{
    can_link *self = (can_link *)link;
    if (self->stuck || self->unconfirmed >= MAX_UNCONFIRMED) {
        return "earlier frames are still waiting for the bus; " NO_ACK_HINT;
    }
    const struct can_frame raw = can_frame_to_kernel(frame);
    self->written_us[self->unconfirmed] = realtime_now(link);
    if (link->host->write(link->host, self->socket, &raw, sizeof raw) < 0) {
        return errno == ENOBUFS || errno == EAGAIN
                   ? "the interface's queue stays full; " NO_ACK_HINT
                   : g_strerror(errno);
    }
    if (self->unconfirmed++ == 0) {
        self->progress_at_us = realtime_now(&self->realtime);
    }
    return NULL;
}

static void close_can(realtime_link *link)
{
    close_socket((can_link *)link);
    g_queue_clear_full(&((can_link *)link)->held, g_free);
    g_free(((can_link *)link)->name);
}

static const realtime_driver driver = {
    .read = read_socket, .write = write_socket, .close = close_can};

static can_link *can_link_new(link_host *host, const char *name)
{
    can_link *self = realtime_new_on(host, sizeof *self, &driver, g_strconcat("can:", name, NULL));
    bus_link *link = &self->realtime.link;
    self->name = g_strdup(name);
    self->socket = -1;
    self->realtime.kernel_timed = true;
    self->realtime.physical = true;
    link->limits = link_limits_within(MILLISECONDS(1));
    link->limits.loss = ASSUMED_LOSS;
    link->limits.stall_us = MILLISECONDS(20);
    link->longest_round_trip_us = MILLISECONDS(20);
    link->carries_text = false;
    return self;
}

bus_link *can_link_on(link_host *host, const char *name, const can_adapter *adapter)
{
    can_link *self = can_link_new(host, name);
    use_adapter(self, adapter);
    self->realtime.link.attached = true;
    return &self->realtime.link;
}

static bus_link *open_can(const char *argument, GError **error)
{
    bool wait = false;
    const link_option options[] = {{"wait", .flag = &wait}, {0}};
    g_autofree char *name = link_options_parse(&transport_can, argument, options, error);
    if (name == NULL) {
        return NULL;
    }
    can_link *self = can_link_new(operating_system(), name);
    g_autoptr(bus_link) link = &self->realtime.link;
    link->attached = open_socket(self, wait ? NULL : error);
    if (link->bit_rate != 0 && link->bit_rate != BUS_BIT_RATE) {
        g_printerr("lccspec: %s runs at %u bit/s, but LCC uses %d; take it down and run "
                   "'sudo ip link set %s up type can bitrate %d'\n",
                   name, link->bit_rate, BUS_BIT_RATE, name, BUS_BIT_RATE);
    }
    return link->attached || wait ? g_steal_pointer(&link) : NULL;
}

const link_transport transport_can = {"can", "can:IFACE", open_can};
