#include "harness/link/connection.h"

#include <unistd.h>

typedef struct {
    stream_link stream;
    int listener;
} listen_link;

static void hang_up(listen_link *self, const char *cause)
{
    realtime_report(&self->stream.realtime, LINK_DETACHED, "the client's connection ended: %s",
                    cause);
    connection_close(&self->stream);
}

static bool read_client(listen_link *self)
{
    if (!self->stream.realtime.link.attached) {
        return true;
    }
    const stream_state state = connection_read(&self->stream);
    if (state == STREAM_CLOSED) {
        hang_up(self, stream_end_cause(&self->stream));
    }
    return state != STREAM_FLOODED;
}

/* The newest client wins: a device that was reset calls again without having hung up. */
static bool read_and_accept(realtime_link *link)
{
    listen_link *self = (listen_link *)link;
    bool drained = read_client(self);
    while (realtime_has_room(link)) {
        g_autofree char *address = NULL;
        const int client = connection_accept(self->listener, &address);
        if (client < 0) {
            return drained;
        }
        if (link->link.attached) {
            hang_up(self, "a new client took its place");
        }
        connection_adopt(&self->stream, client);
        realtime_report(link, LINK_ATTACHED, "%s connected", address);
        drained = read_client(self);
    }
    return false;
}

static void close_sockets(realtime_link *link)
{
    listen_link *self = (listen_link *)link;
    connection_close(&self->stream);
    close(self->listener);
}

static const realtime_driver driver = {.read = read_and_accept,
                                       .write = stream_write,
                                       .abandon = stream_abandon,
                                       .close = close_sockets};

static bus_link *open_listen(const char *argument, GError **error)
{
    g_autofree char *address = NULL;
    const int listener = connection_listen(argument, &address, error);
    if (listener < 0) {
        return NULL;
    }
    listen_link *self = realtime_new(sizeof *self, &driver, g_strconcat("listen:", address, NULL));
    stream_use(&self->stream, -1, -1);
    self->stream.realtime.link.limits.stall_us = NETWORK_STALL_US;
    self->listener = self->stream.realtime.watched[1] = listener;
    return &self->stream.realtime.link;
}

const link_transport transport_listen = {"listen", "listen:[HOST:]PORT", open_listen};
