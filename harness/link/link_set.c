#include "harness/link/link_set.h"

#include "harness/link/interrupt.h"
#include "harness/link/realtime.h"

#include <poll.h>

/* While a backlog is being delivered, the links still get a turn this often. */
enum { BUSY_TURN_US = 250 };

struct link_set {
    link_host *host;
    GPtrArray *links;
    GArray *watched; /* of struct pollfd */
    int64_t epoch_us;
    int64_t last_turn_us;
    int64_t last_frame_us;
    /* The deadline that has had its final read. Reading no further for it bounds a flood. */
    int64_t settled_deadline_us;
    realtime_event *delivered;
};

link_set *link_set_new_on(link_host *host)
{
    link_set *set = g_new0(link_set, 1);
    set->host = host;
    set->links = g_ptr_array_new();
    set->watched = g_array_new(FALSE, FALSE, sizeof(struct pollfd));
    set->epoch_us = set->host->now(set->host);
    set->settled_deadline_us = TIME_NEVER;
    return set;
}

link_set *link_set_new(void)
{
    return link_set_new_on(operating_system());
}

void link_set_free(link_set *set)
{
    g_ptr_array_unref(set->links);
    g_array_unref(set->watched);
    realtime_event_free(set->delivered);
    g_free(set);
}

void link_set_add(link_set *set, bus_link *link)
{
    g_assert(link_is_realtime(link));
    g_ptr_array_add(set->links, link);
}

void link_set_remove(link_set *set, bus_link *link)
{
    g_ptr_array_remove(set->links, link);
}

int64_t link_set_now(const link_set *set)
{
    return set->host->now(set->host) - set->epoch_us;
}

static void take_turn(link_set *set)
{
    for (guint i = 0; i < set->links->len; i++) {
        realtime_read(set->links->pdata[i]);
    }
    for (guint i = 0; i < set->links->len; i++) {
        realtime_write(set->links->pdata[i]);
    }
    set->last_turn_us = link_set_now(set);
}

static realtime_link *link_with_oldest_event(const link_set *set)
{
    realtime_link *oldest = NULL;
    int64_t oldest_us = TIME_NEVER;
    for (guint i = 0; i < set->links->len; i++) {
        realtime_link *link = set->links->pdata[i];
        const realtime_event *event = g_queue_peek_head(&link->events);
        if (event != NULL && event->frame.time_us < oldest_us) {
            oldest = link;
            oldest_us = event->frame.time_us;
        }
    }
    return oldest;
}

static void sleep_until_needed(link_set *set, int64_t deadline_us)
{
    const int64_t now = set->host->now(set->host);
    int64_t sleep_us = MIN(deadline_us - (now - set->epoch_us), MILLISECONDS(100));
    g_array_set_size(set->watched, 0);
    for (guint i = 0; i < set->links->len; i++) {
        const realtime_link *link = set->links->pdata[i];
        sleep_us = MIN(sleep_us, realtime_next_turn_us(link, now) - now);
        for (unsigned j = 0; j < REALTIME_WATCHED; j++) {
            const struct pollfd input = {.fd = link->watched[j], .events = POLLIN};
            if (input.fd >= 0 && link->end_detail == NULL) {
                g_array_append_val(set->watched, input);
            }
        }
    }
    if (sleep_us > 0) {
        set->host->sleep(set->host, (struct pollfd *)(void *)set->watched->data, set->watched->len,
                         sleep_us);
    }
}

static link_status deliver(link_set *set, realtime_link *link, link_event *event)
{
    realtime_event_free(set->delivered);
    set->delivered = g_queue_pop_head(&link->events);
    const link_status status = set->delivered->status;
    *event = (link_event){.frame = set->delivered->frame,
                          .detail = set->delivered->detail,
                          .unacknowledged = set->delivered->unacknowledged};
    const int64_t time_us = event->frame.time_us - set->epoch_us;
    event->frame.time_us = MAX(time_us, set->last_frame_us);
    event->frame.slack_us += event->frame.time_us - time_us;
    if (status == LINK_FRAME) {
        set->last_frame_us = event->frame.time_us;
    } else if (status == LINK_EXITED || status == LINK_LOST) {
        set->settled_deadline_us = TIME_NEVER;
    }
    return status;
}

/* Returns NULL at the deadline or on an interrupt. */
static realtime_link *await_event(link_set *set, int64_t deadline_us)
{
    for (;;) {
        const int64_t now = link_set_now(set);
        const bool overdue = now >= deadline_us;
        const bool turn_due =
            overdue ? set->settled_deadline_us != deadline_us
                    : now - set->last_turn_us >= BUSY_TURN_US || !link_with_oldest_event(set);
        if (turn_due) {
            take_turn(set);
        }
        set->settled_deadline_us = overdue ? deadline_us : TIME_NEVER;
        realtime_link *link = link_with_oldest_event(set);
        if (interrupt_requested()) {
            return NULL;
        }
        if (link != NULL || overdue) {
            return link;
        }
        sleep_until_needed(set, deadline_us);
    }
}

link_status link_set_receive(link_set *set, int64_t deadline_us, link_event *event,
                             bus_link **source)
{
    realtime_link *link = await_event(set, deadline_us);
    if (source != NULL) {
        *source = (bus_link *)link;
    }
    if (link != NULL) {
        return deliver(set, link, event);
    }
    set->settled_deadline_us = TIME_NEVER;
    const bool interrupted = interrupt_requested();
    *event = (link_event){.detail = interrupted ? "interrupted" : "timed out"};
    return interrupted ? LINK_INTERRUPTED : LINK_TIMEOUT;
}
