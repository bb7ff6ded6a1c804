#include "harness/commands/hub/hub.h"

#include "harness/bench/open_link.h"
#include "harness/commands/hub/door.h"
#include "harness/link/link_set.h"
#include "reports/error.h"

#include <poll.h>
#include <string.h>
#include <unistd.h>

struct hub {
    link_set *set;
    GPtrArray *links;
    GPtrArray *clients;
    int64_t next_complaint_us;
};

hub *hub_new(void)
{
    hub *self = g_new0(hub, 1);
    self->set = link_set_new();
    self->links = g_ptr_array_new_with_free_func((GDestroyNotify)link_close);
    self->clients = g_ptr_array_new();
    return self;
}

void hub_free(hub *self)
{
    link_set_free(self->set);
    g_ptr_array_unref(self->clients);
    g_ptr_array_unref(self->links);
    g_free(self);
}

/* A stderr that nobody reads must not stop the traffic. */
static void say(const bus_link *link, const char *news)
{
    struct pollfd room = {.fd = STDERR_FILENO, .events = POLLOUT};
    if (poll(&room, 1, 0) == 1) {
        g_printerr("%s: %s\n", link->description, news);
    }
}

static void add_link(hub *self, bus_link *link)
{
    link_make_relay(link);
    link_set_add(self->set, link);
    g_ptr_array_add(self->links, link);
}

bool hub_join(hub *self, const char *specification, GError **error)
{
    g_autoptr(bus_link) link = g_str_has_prefix(specification, "listen:")
                                   ? door_open(specification + strlen("listen:"), error)
                                   : link_open(specification, error);
    if (link == NULL) {
        return false;
    }
    if (!link_is_realtime(link)) {
        g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT,
                    "'%s' runs in virtual time, so a hub cannot join it; for the reference node "
                    "use 'exec:lccspec node'",
                    specification);
        return false;
    }
    add_link(self, g_steal_pointer(&link));
    return true;
}

static void forward(hub *self, const bus_link *source, const olcb_frame *frame)
{
    for (guint i = 0; i < self->links->len; i++) {
        if (self->links->pdata[i] != source) {
            link_send(self->links->pdata[i], 0, frame);
        }
    }
}

static void admit(hub *self, bus_link *source)
{
    bus_link *client = door_admit(source);
    if (client != NULL) {
        add_link(self, client);
        g_ptr_array_add(self->clients, client);
    }
}

/* False if `link` is not a client. */
static bool dismiss(hub *self, bus_link *link)
{
    if (!g_ptr_array_remove(self->clients, link)) {
        return false;
    }
    link_set_remove(self->set, link);
    g_ptr_array_remove(self->links, link);
    return true;
}

static void complain(hub *self, const bus_link *source, const char *trouble)
{
    const int64_t now = link_set_now(self->set);
    if (now >= self->next_complaint_us) {
        self->next_complaint_us = now + MILLISECONDS(100);
        say(source, trouble);
    }
}

bool hub_run(hub *self, GError **error)
{
    for (guint i = 0; i < self->links->len; i++) {
        const bus_link *link = self->links->pdata[i];
        say(link, link->attached ? "ready" : "waiting");
    }
    for (;;) {
        link_event event;
        bus_link *source = NULL;
        switch (link_set_receive(self->set, TIME_NEVER, &event, &source)) {
        case LINK_FRAME:
            forward(self, source, &event.frame.frame);
            break;
        case LINK_TROUBLE:
            complain(self, source, event.detail);
            break;
        case LINK_ATTACHED:
            admit(self, source);
            say(source, event.detail);
            break;
        case LINK_DETACHED:
            say(source, event.detail);
            break;
        case LINK_LOST:
            say(source, event.detail);
            if (!dismiss(self, source)) {
                return true;
            }
            break;
        case LINK_EXITED:
            g_set_error_literal(error, LCCSPEC_ERROR, ERROR_BENCH, event.detail);
            return false;
        case LINK_TIMEOUT:
        case LINK_INTERRUPTED:
            return true;
        }
    }
}
