#include "harness/link/realtime.h"

#include "harness/wire/wire_time.h"

enum { MAX_EVENTS = 8192, MAX_OUTGOING = 65536 };

/* The longest sleep of a link that times frames by reading them, and so their usual slack. */
#define SLICE_US MILLISECONDS(1)
#define IDLE_SLICE_US MILLISECONDS(100)
/* Sends make up for a late wake-up, but for no more than this, so a stall ends in no burst. */
#define CATCH_UP_US MILLISECONDS(1)
/* A node that floods the bus must not keep the tester off it. */
#define MOST_YIELD_US MILLISECONDS(3)
#define EAGER_RETRY_US MILLISECONDS(5)
#define EAGER_PERIOD_US SECONDS(30)

void realtime_event_free(void *event)
{
    if (event != NULL) {
        g_free(((realtime_event *)event)->detail);
        g_free(event);
    }
}

static realtime_event *add_event(realtime_link *link, link_status status, char *detail)
{
    realtime_event *event = g_new0(realtime_event, 1);
    event->status = status;
    event->detail = detail;
    event->frame.time_us = realtime_now(link);
    g_queue_push_tail(&link->events, event);
    return event;
}

bool realtime_has_room(const realtime_link *link)
{
    return link->events.length < MAX_EVENTS;
}

void realtime_frame(realtime_link *link, const bus_frame *frame)
{
    bus_frame *added = &add_event(link, LINK_FRAME, NULL)->frame;
    *added = *frame;
    if (frame->origin == ORIGIN_BUS) {
        added->slack_us += line_queue_take(&link->input_line, frame, link->link.pace.character_ns);
        link->others_wire_us += wire_time_us(&frame->frame);
    }
}

void realtime_frame_read_now(realtime_link *link, const olcb_frame *frame, frame_origin origin)
{
    const int64_t now = realtime_now(link);
    realtime_frame(link, &(bus_frame){.frame = *frame,
                                      .time_us = now,
                                      .slack_us = now - link->empty_at_us,
                                      .origin = origin});
}

static void drop_outgoing(realtime_link *link)
{
    g_queue_clear_full(&link->outgoing, g_free);
    link->refused_since_us = 0;
    if (link->driver->abandon != NULL) {
        link->driver->abandon(link);
    }
}

void realtime_report(realtime_link *link, link_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *detail = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    const realtime_event *last = g_queue_peek_tail(&link->events);
    if (status == LINK_EXITED || status == LINK_LOST) {
        link->end_status = status;
        g_free(link->end_detail);
        link->end_detail = detail;
    } else if (status == LINK_TROUBLE && last != NULL && g_strcmp0(last->detail, detail) == 0) {
        g_free(detail);
    } else {
        add_event(link, status, detail);
    }
    if (status == LINK_ATTACHED) {
        link->link.attached = true;
    } else if (status == LINK_DETACHED || status == LINK_EXITED) {
        link->link.attached = false;
        link->detached_at_us = realtime_now(link);
        drop_outgoing(link);
    }
}

void realtime_report_unacknowledged(realtime_link *link, const char *detail)
{
    realtime_report(link, LINK_TROUBLE, "%s", detail);
    ((realtime_event *)g_queue_peek_tail(&link->events))->unacknowledged = true;
}

bool realtime_retry_due(realtime_link *link)
{
    const int64_t now = realtime_now(link);
    if (now < link->next_retry_us) {
        return false;
    }
    const bool eager = now - link->detached_at_us < EAGER_PERIOD_US;
    link->next_retry_us = now + (eager ? EAGER_RETRY_US : IDLE_SLICE_US);
    return true;
}

void realtime_read(realtime_link *link)
{
    if (link->end_detail != NULL) {
        return;
    }
    link->flooded = link->flooded && link->events.length > 0;
    const int64_t start = realtime_now(link);
    if (link->driver->read(link)) {
        link->empty_at_us = start;
    } else if (!link->flooded && !link->relay) {
        link->flooded = true;
        realtime_report(link, LINK_TROUBLE, "input floods in faster than any bus could carry it");
    }
}

static void on_refusal(realtime_link *link, int64_t now, const char *cause)
{
    if (link->refused_since_us == 0) {
        link->refused_since_us = now;
    }
    if (!link->link.attached) {
        drop_outgoing(link);
    } else if (now - link->refused_since_us >= SEND_TIMEOUT_US) {
        g_autofree char *detail =
            g_strdup_printf("%u frames could not be sent: %s", link->outgoing.length, cause);
        realtime_report_unacknowledged(link, detail);
        drop_outgoing(link);
    }
}

/* Others' frames take the bus too. Unless they are allowed for, ours pile up in an adapter that has
 * already echoed them. */
static int64_t interval_us(const realtime_link *link, const olcb_frame *frame)
{
    const link_pace *pace = &link->link.pace;
    const bool shares_bus = !link->relay && !link->link.error_free;
    const int64_t bus_us = wire_time_us(frame) + pace->gap_us +
                           (shares_bus ? MIN(link->others_wire_us, MOST_YIELD_US) : 0);
    return MAX(bus_us, MAX(link->line_time_us, line_time_us(frame, pace->character_ns)));
}

static void on_written(realtime_link *link, const olcb_frame *frame)
{
    link->refused_since_us = 0;
    if (!link->relay && !link->kernel_timed) {
        realtime_frame_read_now(link, frame, ORIGIN_TESTER);
    }
    if (!link->relay || link->physical) {
        link->next_send_us =
            MAX(link->next_send_us, realtime_now(link) - CATCH_UP_US) + interval_us(link, frame);
    }
    link->others_wire_us = 0;
}

/* One frame a turn, so that input is drained before each. A relay has no echoes to order. */
void realtime_write(realtime_link *link)
{
    for (bool more = true; more && link->outgoing.length > 0; more = link->relay) {
        const int64_t now = realtime_now(link);
        if (now < link->next_send_us) {
            break;
        }
        const char *refusal = link->driver->write(link, g_queue_peek_head(&link->outgoing));
        if (refusal != NULL) {
            on_refusal(link, now, refusal);
            break;
        }
        g_autofree olcb_frame *frame = g_queue_pop_head(&link->outgoing);
        on_written(link, frame);
    }
    if (link->end_detail != NULL && link->outgoing.length == 0 && link->events.length == 0) {
        add_event(link, link->end_status, g_strdup(link->end_detail));
    }
}

int64_t realtime_next_turn_us(const realtime_link *link, int64_t now_us)
{
    const bool times_by_reading = !link->kernel_timed && !link->relay;
    int64_t turn = now_us + (times_by_reading || link->holds_input ? SLICE_US : IDLE_SLICE_US);
    if (!link->link.attached) {
        turn = MIN(turn, MAX(link->next_retry_us, now_us + EAGER_RETRY_US));
    }
    if (link->outgoing.length > 0) {
        turn = MIN(turn, link->refused_since_us != 0 ? now_us + SLICE_US : link->next_send_us);
    }
    return turn;
}

static void queue_frame(bus_link *base, uint8_t segment, const olcb_frame *frame)
{
    (void)segment;
    realtime_link *link = (realtime_link *)base;
    if (!base->attached) {
        return;
    }
    if (link->outgoing.length >= MAX_OUTGOING) {
        realtime_report(link, LINK_TROUBLE, "%u frames were dropped from a full send queue",
                        link->outgoing.length);
        drop_outgoing(link);
    }
    if (link->outgoing.length == 0) {
        const int64_t now = realtime_now(link);
        link->others_wire_us = now - link->next_send_us > MOST_YIELD_US ? 0 : link->others_wire_us;
        link->next_send_us = MAX(link->next_send_us, now);
    }
    g_queue_push_tail(&link->outgoing, g_memdup2(frame, sizeof *frame));
}

static link_status receive(bus_link *base, int64_t deadline_us, link_event *event)
{
    return link_set_receive(((realtime_link *)base)->alone, deadline_us, event, NULL);
}

static int64_t now(const bus_link *base)
{
    return link_set_now(((const realtime_link *)base)->alone);
}

static void discard(bus_link *base)
{
    drop_outgoing((realtime_link *)base);
}

static void set_pace(bus_link *base, link_pace pace)
{
    base->pace = pace;
}

static void forget(realtime_link *link)
{
    g_queue_clear_full(&link->outgoing, g_free);
    g_queue_clear_full(&link->events, realtime_event_free);
    g_clear_pointer(&link->end_detail, g_free);
}

static bool restart(bus_link *base, GError **error)
{
    realtime_link *link = (realtime_link *)base;
    drop_outgoing(link);
    forget(link);
    return link->driver->restart(link, error);
}

static const struct child_process *program(const bus_link *base)
{
    const realtime_link *link = (const realtime_link *)base;
    return link->driver->program != NULL ? link->driver->program(link) : NULL;
}

static void close_link(bus_link *base)
{
    realtime_link *link = (realtime_link *)base;
    if (link->driver->close != NULL) {
        link->driver->close(link);
    }
    forget(link);
    link_set_free(link->alone);
    g_free(link);
}

static const link_operations operations = {.send = queue_frame,
                                           .receive = receive,
                                           .now = now,
                                           .discard = discard,
                                           .set_pace = set_pace,
                                           .close = close_link};

static const link_operations restartable_operations = {.send = queue_frame,
                                                       .receive = receive,
                                                       .now = now,
                                                       .restart = restart,
                                                       .program = program,
                                                       .discard = discard,
                                                       .set_pace = set_pace,
                                                       .close = close_link};

bool link_is_realtime(const bus_link *link)
{
    return link->operations->receive == receive;
}

void link_make_relay(bus_link *link)
{
    ((realtime_link *)link)->relay = true;
}

void *realtime_new_on(link_host *host, size_t size, const realtime_driver *driver,
                      char *description)
{
    realtime_link *link = g_malloc0(size);
    link->link.operations = driver->restart != NULL ? &restartable_operations : &operations;
    link->link.description = description;
    link->link.limits = link_limits_within(MILLISECONDS(5));
    link->link.limits.loss = ASSUMED_LOSS;
    link->link.limits.stall_us = MILLISECONDS(100);
    link->link.longest_round_trip_us = MILLISECONDS(100);
    link->link.may_hide_queue = true;
    link->link.carries_text = true;
    link->link.segments = 1;
    link->driver = driver;
    link->host = host;
    link->watched[0] = link->watched[1] = -1;
    link->alone = link_set_new_on(host);
    link->empty_at_us = link->detached_at_us = realtime_now(link);
    link_set_add(link->alone, &link->link);
    return link;
}

void *realtime_new(size_t size, const realtime_driver *driver, char *description)
{
    return realtime_new_on(operating_system(), size, driver, description);
}
