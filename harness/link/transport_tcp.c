#include "harness/link/connection.h"
#include "harness/link/link_options.h"
#include "reports/error.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

enum { FIRST_CALL_TIMEOUT_MS = 5000 };

/* The kernel repeats an unanswered call ever more rarely; a device that is booting needs better. */
#define REDIAL_US SECONDS(1)

extern const link_transport transport_tcp;

typedef struct {
    stream_link stream;
    char *target;
    struct addrinfo *addresses;
    const struct addrinfo *next_address;
    int call; /* a socket that is still connecting, or -1 */
    int64_t called_at_us;
} tcp_link;

/* Returns 0 or an errno. */
static int dial(tcp_link *self)
{
    const struct addrinfo *address = self->next_address;
    self->next_address = address->ai_next != NULL ? address->ai_next : self->addresses;
    self->called_at_us = g_get_monotonic_time();
    self->call = socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (self->call < 0) {
        return errno;
    }
    const int reuse = 1;
    setsockopt(self->call, SOL_SOCKET, SO_REUSEADDR, &reuse, sizeof reuse);
    const bool begun =
        connect(self->call, address->ai_addr, address->ai_addrlen) == 0 || errno == EINPROGRESS;
    return begun ? 0 : errno;
}

static void end_call(tcp_link *self)
{
    if (self->call >= 0) {
        close(self->call);
    }
    self->call = -1;
}

/* Calling a free local port often enough gets that very port as the caller's. */
static bool reached_itself(int socket)
{
    struct sockaddr_storage ours = {0};
    struct sockaddr_storage theirs = {0};
    socklen_t size = sizeof ours;
    return getsockname(socket, (struct sockaddr *)&ours, &size) == 0 &&
           getpeername(socket, (struct sockaddr *)&theirs, &size) == 0 &&
           memcmp(&ours, &theirs, size) == 0;
}

/* Returns 0 once the stream has the connection, ETIMEDOUT if the call goes on, or its errno. */
static int await_answer(tcp_link *self, int timeout_ms)
{
    struct pollfd answer = {.fd = self->call, .events = POLLOUT};
    if (poll(&answer, 1, timeout_ms) <= 0) {
        return ETIMEDOUT;
    }
    int failure = 0;
    socklen_t size = sizeof failure;
    getsockopt(self->call, SOL_SOCKET, SO_ERROR, &failure, &size);
    if (failure == 0 && reached_itself(self->call)) {
        failure = ECONNREFUSED;
    }
    if (failure == 0) {
        connection_adopt(&self->stream, self->call);
        self->call = -1;
    }
    return failure;
}

static void reconnect(tcp_link *self)
{
    realtime_link *link = &self->stream.realtime;
    if (self->call < 0 && !realtime_retry_due(link)) {
        return;
    }
    int failure = self->call < 0 ? dial(self) : 0;
    failure = failure != 0 ? failure : await_answer(self, 0);
    if (failure == 0) {
        realtime_report(link, LINK_ATTACHED, "connected to %s", self->target);
    } else if (failure != ETIMEDOUT || g_get_monotonic_time() - self->called_at_us > REDIAL_US) {
        end_call(self);
    }
}

static bool read_server(realtime_link *link)
{
    tcp_link *self = (tcp_link *)link;
    if (!link->link.attached) {
        reconnect(self);
    }
    const stream_state state =
        link->link.attached ? connection_read(&self->stream) : STREAM_DRAINED;
    if (state == STREAM_CLOSED) {
        realtime_report(link, LINK_DETACHED, "the connection to %s ended: %s", self->target,
                        stream_end_cause(&self->stream));
        connection_close(&self->stream);
    }
    return state != STREAM_FLOODED;
}

static void close_sockets(realtime_link *link)
{
    tcp_link *self = (tcp_link *)link;
    end_call(self);
    connection_close(&self->stream);
    g_clear_pointer(&self->addresses, freeaddrinfo);
    g_free(self->target);
}

static const realtime_driver driver = {
    .read = read_server, .write = stream_write, .abandon = stream_abandon, .close = close_sockets};

static bool connect_now(tcp_link *self, GError **error)
{
    int failure = 0;
    do {
        failure = dial(self);
        failure = failure != 0 ? failure : await_answer(self, FIRST_CALL_TIMEOUT_MS);
        end_call(self);
    } while (failure != 0 && self->next_address != self->addresses);
    if (failure != 0) {
        g_set_error(error, LCCSPEC_ERROR, ERROR_BENCH,
                    "cannot connect to %s: %s; start the hub or device first, or use tcp:%s,wait",
                    self->target, g_strerror(failure), self->target);
    }
    self->stream.realtime.link.attached = failure == 0;
    return failure == 0;
}

static bus_link *open_tcp(const char *argument, GError **error)
{
    bool wait = false;
    const link_option options[] = {{"wait", .flag = &wait}, {0}};
    g_autofree char *target = link_options_parse(&transport_tcp, argument, options, error);
    struct addrinfo *addresses = target != NULL ? connection_resolve(target, error) : NULL;
    if (addresses == NULL) {
        return NULL;
    }
    tcp_link *self = realtime_new(sizeof *self, &driver, g_strconcat("tcp:", target, NULL));
    g_autoptr(bus_link) link = &self->stream.realtime.link;
    stream_use(&self->stream, -1, -1);
    self->target = g_steal_pointer(&target);
    self->next_address = self->addresses = addresses;
    self->call = -1;
    link->limits.stall_us = NETWORK_STALL_US;
    return wait || connect_now(self, error) ? g_steal_pointer(&link) : NULL;
}

bus_link *tcp_link_on(link_host *host, const char *name)
{
    tcp_link *self = realtime_new_on(host, sizeof *self, &driver, g_strdup("TCP"));
    stream_use(&self->stream, -1, -1);
    self->target = g_strdup(name);
    self->call = -1;
    self->stream.realtime.link.limits.stall_us = NETWORK_STALL_US;
    self->stream.realtime.link.attached = true;
    return &self->stream.realtime.link;
}

const link_transport transport_tcp = {"tcp", "tcp:HOST[:PORT]", open_tcp};
