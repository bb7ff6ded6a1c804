#include "harness/link/connection.h"

#include "harness/link/link_options.h"
#include "reports/error.h"

#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <string.h>
#include <unistd.h>

enum { KEEPALIVE_SECONDS = 1, KEEPALIVE_PROBES = 10 };

extern const link_transport transport_listen;

/* Cuts `host` at its end, and returns the port; "" if the brackets are wrong. */
static const char *split_port(char **host)
{
    char *end = *host + strcspn(*host, ":");
    if (**host == '[') {
        end = strchr(++*host, ']');
        if (end == NULL) {
            return "";
        }
        *end++ = '\0';
    }
    if (*end != ':') {
        return *end == '\0' ? GRIDCONNECT_PORT : "";
    }
    *end = '\0';
    return end + 1;
}

static struct addrinfo *resolve(const char *target, guint64 lowest_port, GError **error)
{
    g_autofree char *copy = g_strdup(target);
    char *host = copy;
    const char *port = split_port(&host);
    if (*host == '\0' || !g_ascii_string_to_unsigned(port, 10, lowest_port, 65535, NULL, NULL)) {
        g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT,
                    "'%s' is not HOST:PORT with a port of 1 to 65535; put an IPv6 address in "
                    "brackets",
                    target);
        return NULL;
    }
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    struct addrinfo *addresses = NULL;
    const int failure = getaddrinfo(host, port, &hints, &addresses);
    if (failure != 0) {
        g_set_error(error, LCCSPEC_ERROR, ERROR_BENCH,
                    "cannot find the host '%s': %s; check the name or give its address", host,
                    gai_strerror(failure));
        return NULL;
    }
    return addresses;
}

struct addrinfo *connection_resolve(const char *target, GError **error)
{
    return resolve(target, 1, error);
}

static void set_option(int socket, int level, int name, int value)
{
    setsockopt(socket, level, name, &value, sizeof value);
}

static char *describe_address(const struct sockaddr_storage *address, socklen_t size)
{
    char host[NI_MAXHOST] = "";
    char port[NI_MAXSERV] = "";
    getnameinfo((const struct sockaddr *)address, size, host, sizeof host, port, sizeof port,
                NI_NUMERICHOST | NI_NUMERICSERV);
    return g_strdup_printf(address->ss_family == AF_INET6 ? "[%s]:%s" : "%s:%s", host, port);
}

/* Of a name with both kinds of address, clients use the IPv4 one. */
static const struct addrinfo *prefer_ipv4(const struct addrinfo *addresses)
{
    for (const struct addrinfo *address = addresses; address != NULL; address = address->ai_next) {
        if (address->ai_family == AF_INET) {
            return address;
        }
    }
    return addresses;
}

static int listen_at(const struct addrinfo *address, const char *target, GError **error)
{
    const int listener = socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (listener >= 0) {
        set_option(listener, SOL_SOCKET, SO_REUSEADDR, 1);
        if (bind(listener, address->ai_addr, address->ai_addrlen) == 0 &&
            listen(listener, SOMAXCONN) == 0) {
            return listener;
        }
    }
    g_set_error(error, LCCSPEC_ERROR, ERROR_BENCH, "cannot listen on %s: %s; %s", target,
                g_strerror(errno),
                errno == EADDRINUSE ? "if a hub is running there, join it with tcp:, or else "
                                      "choose another port"
                                    : "give an address of this machine and a port above 1023");
    close(listener);
    return -1;
}

int connection_listen(const char *argument, char **address, GError **error)
{
    bool always_waits = true;
    const link_option options[] = {{"wait", .flag = &always_waits}, {0}};
    g_autofree char *given = link_options_parse(&transport_listen, argument, options, error);
    if (given == NULL) {
        return -1;
    }
    g_autofree char *target = g_strconcat(strchr(given, ':') ? "" : "127.0.0.1:", given, NULL);
    struct addrinfo *addresses = resolve(target, 0, error);
    if (addresses == NULL) {
        return -1;
    }
    const int listener = listen_at(prefer_ipv4(addresses), target, error);
    freeaddrinfo(addresses);
    if (listener >= 0) {
        struct sockaddr_storage bound = {0};
        socklen_t size = sizeof bound;
        getsockname(listener, (struct sockaddr *)&bound, &size);
        *address = describe_address(&bound, size);
    }
    return listener;
}

int connection_accept(int listener, char **address)
{
    struct sockaddr_storage peer = {0};
    socklen_t size = sizeof peer;
    const int socket =
        accept4(listener, (struct sockaddr *)&peer, &size, SOCK_NONBLOCK | SOCK_CLOEXEC);
    if (socket >= 0) {
        *address = describe_address(&peer, size);
    }
    return socket;
}

void connection_adopt(stream_link *stream, int socket)
{
    set_option(socket, IPPROTO_TCP, TCP_NODELAY, 1);
    /* A device that lost power closes nothing, and we send nothing until it has logged in. */
    set_option(socket, SOL_SOCKET, SO_KEEPALIVE, 1);
    set_option(socket, IPPROTO_TCP, TCP_KEEPIDLE, KEEPALIVE_SECONDS);
    set_option(socket, IPPROTO_TCP, TCP_KEEPINTVL, KEEPALIVE_SECONDS);
    set_option(socket, IPPROTO_TCP, TCP_KEEPCNT, KEEPALIVE_PROBES);
    stream_use(stream, socket, socket);
}

stream_state connection_read(stream_link *stream)
{
    const stream_state state = stream_read(stream);
    /* A delayed acknowledgement would make a peer that uses Nagle's algorithm hold its next frame
     * for 40 ms. The kernel forgets this option, so it is set anew. */
    if (stream->input >= 0) {
        set_option(stream->input, IPPROTO_TCP, TCP_QUICKACK, 1);
    }
    return state;
}

void connection_close(stream_link *stream)
{
    if (stream->input >= 0) {
        close(stream->input);
    }
    stream_use(stream, -1, -1);
}
