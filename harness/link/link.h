/* One interface to every bus, real or simulated. The engine reads time only from here. */
#ifndef HARNESS_LINK_LINK_H
#define HARNESS_LINK_LINK_H

#include "harness/link/link_limits.h"
#include "harness/wire/bus_frame.h"

#include <glib.h>

typedef struct bus_link bus_link;

typedef enum {
    LINK_FRAME,      /* a frame passed: another's, or the echo of one of ours */
    LINK_TIMEOUT,    /* the deadline came, and every earlier frame has been delivered */
    LINK_TROUBLE,    /* frames may have been lost, or the bus had errors; the link goes on */
    LINK_DETACHED,   /* the connection or port went away; the link awaits it and drops sends */
    LINK_ATTACHED,   /* it is back, or came for the first time */
    LINK_EXITED,     /* the device's program ended or broke the protocol, until link_restart() */
    LINK_LOST,       /* the link is gone for good */
    LINK_INTERRUPTED /* SIGINT or SIGTERM */
} link_status;

typedef struct {
    bus_frame frame;     /* for LINK_FRAME; `number` is left to the caller */
    const char *detail;  /* otherwise the cause, for people; valid until the next call */
    bool unacknowledged; /* for LINK_TROUBLE: it may be only that no node takes our frames */
} link_event;

/* What makes a link slower than the bus. */
typedef struct {
    int64_t character_ns; /* a serial line on the way takes this for a character of GridConnect */
    int64_t gap_us;       /* the adapter needs this between two frames */
} link_pace;

typedef struct {
    /* Queues a frame and does not wait. Frames leave in order, no faster than a 125 kbit/s bus
     * carries them. Each returns through receive() as ORIGIN_TESTER, before any reply to it. */
    void (*send)(bus_link *link, uint8_t segment, const olcb_frame *frame);
    /* Returns by `deadline_us`, however much the other end sends. Frame times never decrease. */
    link_status (*receive)(bus_link *link, int64_t deadline_us, link_event *event);
    /* Microseconds since the link was opened, across restarts. */
    int64_t (*now)(const bus_link *link);
    /* Optional. Power-cycles the device; nothing queued before it is delivered after it. */
    bool (*restart)(bus_link *link, GError **error);
    /* Optional. `feature` is an extension line's first two words, such as "fault overload". */
    bool (*supports)(bus_link *link, const char *feature);
    /* Optional. Carries out an extension line (docs/lockstep.md) now. */
    void (*extend)(bus_link *link, const char *line);
    /* Optional. Drops the frames that are still queued for sending; they get no echo. */
    void (*discard)(bus_link *link);
    /* Optional. Switches the device off and on again, as a relay would: it runs on for a moment,
     * and only its login shows when it is back. */
    void (*power_cycle)(bus_link *link);
    /* Optional. Sends no faster than this, and allows for input that has queued for the line. */
    void (*set_pace)(bus_link *link, link_pace pace);
    /* Optional. The device's program, or NULL while there is none. */
    const struct child_process *(*program)(const bus_link *link);
    void (*close)(bus_link *link);
} link_operations;

/* Each transport's own state starts with this. */
struct bus_link {
    const link_operations *operations;
    char *description;  /* for reports: transport, adapter, bit rate; freed by link_close() */
    link_limits limits; /* what is assumed of such a link; the bench measures the rest */
    link_pace pace;
    uint64_t ticks; /* how often it has had to tell a program the time */

    /* The longest that such a link could explain; 0 if it is not measured. */
    int64_t longest_round_trip_us;

    uint32_t bit_rate;   /* 0 if unknown or if there is none */
    uint8_t segments;    /* 1, or 2 around a gateway */
    bool may_hide_queue; /* its echoes do not show a slow line or adapter further on */
    bool carries_text;   /* a relay on the way may not know remote frames */
    bool virtual_time;   /* waiting costs nothing */
    bool modelled;       /* its clock is simulated, but the engine treats it as a real one */
    bool exclusive;      /* every ORIGIN_BUS frame is the device's */
    bool error_free;     /* it has no bus errors but those asked for through extend() */
    bool attached;       /* the other end is there now; sends are dropped while it is not */
};

/* Each transport_NAME.c, in link/ or sim/, defines one, called transport_NAME. */
typedef struct {
    const char *scheme;                                      /* "can" in "can:can0" */
    const char *usage;                                       /* "can:IFACE" */
    bus_link *(*open)(const char *argument, GError **error); /* "" if there is no argument */
} link_transport;

void link_close(bus_link *link);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(bus_link, link_close)

static inline void link_send(bus_link *link, uint8_t segment, const olcb_frame *frame)
{
    link->operations->send(link, segment, frame);
}

static inline link_status link_receive(bus_link *link, int64_t deadline_us, link_event *event)
{
    return link->operations->receive(link, deadline_us, event);
}

static inline int64_t link_now(const bus_link *link)
{
    return link->operations->now(link);
}

/* Its clock must then be kept from running ahead of real programs. */
static inline bool link_clock_is_simulated(const bus_link *link)
{
    return link->virtual_time || link->modelled;
}

static inline void link_discard(bus_link *link)
{
    if (link->operations->discard != NULL) {
        link->operations->discard(link);
    }
}

static inline void link_set_pace(bus_link *link, link_pace pace)
{
    if (link->operations->set_pace != NULL) {
        link->operations->set_pace(link, pace);
    }
}

static inline bool link_supports(bus_link *link, const char *feature)
{
    return link->operations->supports != NULL && link->operations->supports(link, feature);
}

#endif
