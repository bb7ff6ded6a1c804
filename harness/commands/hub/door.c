#include "harness/commands/hub/door.h"

#include "harness/link/connection.h"

#include <errno.h>
#include <unistd.h>

/* The kernel would otherwise keep minutes of stale traffic for a client that has stopped reading.
 */
enum { CLIENT_BUFFER_BYTES = 65536 };

typedef struct {
    realtime_link realtime;
    int listener;
    GQueue clients;
} door_link;

static bool read_client(realtime_link *link)
{
    stream_link *stream = (stream_link *)link;
    const stream_state state = connection_read(stream);
    if (state == STREAM_CLOSED) {
        link_discard(&link->link);
        link->link.attached = false;
        realtime_report(link, LINK_LOST, "%s", stream_end_cause(stream));
    }
    return state != STREAM_FLOODED;
}

static void close_client(realtime_link *link)
{
    connection_close((stream_link *)link);
}

static const realtime_driver client_driver = {
    .read = read_client, .write = stream_write, .abandon = stream_abandon, .close = close_client};

static bool accept_clients(realtime_link *link)
{
    door_link *door = (door_link *)link;
    char *address = NULL;
    for (int socket = 0; (socket = connection_accept(door->listener, &address)) >= 0;) {
        stream_link *client = realtime_new(sizeof *client, &client_driver, address);
        const int buffer_bytes = CLIENT_BUFFER_BYTES;
        setsockopt(socket, SOL_SOCKET, SO_SNDBUF, &buffer_bytes, sizeof buffer_bytes);
        connection_adopt(client, socket);
        client->realtime.link.attached = true;
        g_queue_push_tail(&door->clients, client);
        realtime_report(link, LINK_ATTACHED, "%s connected", address);
    }
    /* Out of descriptors, the listener stays readable: watching it would spin. */
    link->watched[0] = errno == EAGAIN ? door->listener : -1;
    return true;
}

static void close_door(realtime_link *link)
{
    door_link *door = (door_link *)link;
    g_queue_clear_full(&door->clients, (GDestroyNotify)link_close);
    close(door->listener);
}

static const char *swallow(realtime_link *link, const olcb_frame *frame)
{
    (void)link;
    (void)frame;
    return NULL;
}

static const realtime_driver door_driver = {
    .read = accept_clients, .write = swallow, .close = close_door};

bus_link *door_open(const char *argument, GError **error)
{
    g_autofree char *address = NULL;
    const int listener = connection_listen(argument, &address, error);
    if (listener < 0) {
        return NULL;
    }
    door_link *door =
        realtime_new(sizeof *door, &door_driver, g_strconcat("listen:", address, NULL));
    door->listener = listener;
    door->realtime.link.attached = true;
    return &door->realtime.link;
}

bus_link *door_admit(bus_link *link)
{
    door_link *door = (door_link *)link;
    return door->realtime.driver == &door_driver ? g_queue_pop_head(&door->clients) : NULL;
}
