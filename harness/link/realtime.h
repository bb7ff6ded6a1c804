/* What the real-time transports share: the queues, the pacing and the bookkeeping of time.
 * Times here are the host's. Nothing here waits; link_set.h does. */
#ifndef HARNESS_LINK_REALTIME_H
#define HARNESS_LINK_REALTIME_H

#include "harness/link/host.h"
#include "harness/link/line_queue.h"
#include "harness/link/link_set.h"

/* How long a frame may be refused, or go unconfirmed, before it counts as lost. */
#define SEND_TIMEOUT_US SECONDS(2)

/* Adapters and hubs drop a frame now and then, and do not say so. */
#define ASSUMED_LOSS 0.001

enum { REALTIME_WATCHED = 2 };

typedef struct realtime_link realtime_link;

typedef struct {
    /* Reports what has arrived, or tries to attach. False if it had to leave input unread. */
    bool (*read)(realtime_link *link);
    /* Returns NULL once the frame is written, or why not yet. It is then offered again. */
    const char *(*write)(realtime_link *link, const olcb_frame *frame);
    /* Optional. The frame that write() last refused will not be offered again. */
    void (*abandon)(realtime_link *link);
    /* Optional. Replaces the device. */
    bool (*restart)(realtime_link *link, GError **error);
    /* Optional. The device's program, or NULL. */
    const struct child_process *(*program)(const realtime_link *link);
    /* Optional. Releases what the transport holds, but not `link` itself. */
    void (*close)(realtime_link *link);
} realtime_driver;

typedef struct {
    link_status status;
    bus_frame frame; /* its time is set whatever the status */
    char *detail;
    bool unacknowledged;
} realtime_event;

/* Each real-time transport's own state starts with this. */
struct realtime_link {
    bus_link link;
    const realtime_driver *driver;
    link_host *host;

    /* The transport sets these. */
    int watched[REALTIME_WATCHED]; /* input on them calls for read(); -1 for none */
    bool kernel_timed;             /* read() reports the echoes, and knows when frames came */
    bool physical;                 /* a real bus is behind it, so even a relay must be paced */
    bool holds_input;              /* read() has kept frames back, and needs another turn soon */

    bool relay;
    GQueue events;   /* of realtime_event */
    GQueue outgoing; /* of olcb_frame */
    int64_t empty_at_us;
    int64_t next_send_us;
    int64_t refused_since_us;
    int64_t detached_at_us;
    int64_t next_retry_us;
    int64_t line_time_us;   /* write() may set it: how long the frame holds a line to the bus */
    int64_t others_wire_us; /* the bus time of what was received since the last write */
    line_queue input_line;
    bool flooded;
    link_status end_status;
    char *end_detail; /* NULL until the link ends */
    link_set *alone;
};

/* Allocates `size` zeroed bytes that start with a detached link, and takes `description`. */
void *realtime_new(size_t size, const realtime_driver *driver, char *description);
void *realtime_new_on(link_host *host, size_t size, const realtime_driver *driver,
                      char *description);

static inline int64_t realtime_now(const realtime_link *link)
{
    return link->host->now(link->host);
}

/* For transports. */
bool realtime_has_room(const realtime_link *link);
void realtime_frame(realtime_link *link, const bus_frame *frame);
void realtime_frame_read_now(realtime_link *link, const olcb_frame *frame, frame_origin origin);
/* Keeps `attached` in step. LINK_EXITED and LINK_LOST end the link: they are reported for ever,
 * once both queues are empty. */
void realtime_report(realtime_link *link, link_status status, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
/* Reports LINK_TROUBLE that a bus with no other node on it would explain. */
void realtime_report_unacknowledged(realtime_link *link, const char *detail);
/* Spaces out the attempts to attach: closely at first, so as not to miss a login. */
bool realtime_retry_due(realtime_link *link);

/* For link_set. */
void realtime_read(realtime_link *link);
void realtime_write(realtime_link *link);
int64_t realtime_next_turn_us(const realtime_link *link, int64_t now_us);
void realtime_event_free(void *event);

#endif
