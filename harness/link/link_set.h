/* Waits on several real-time links at once, on one clock. */
#ifndef HARNESS_LINK_LINK_SET_H
#define HARNESS_LINK_LINK_SET_H

#include "harness/link/link.h"

struct link_host;
typedef struct link_set link_set;

/* True for the links that a set or a pair takes. */
bool link_is_realtime(const bus_link *link);

/* For a real-time link that only passes frames on: its sends get no echo, and are paced only
 * towards a real bus. It sleeps more, so `slack_us` is wide. */
void link_make_relay(bus_link *link);

/* A set does not own its links. Send with link_send(), but receive only through the set. */
link_set *link_set_new(void);
link_set *link_set_new_on(struct link_host *host);
void link_set_free(link_set *set);
void link_set_add(link_set *set, bus_link *link);
void link_set_remove(link_set *set, bus_link *link);

/* Microseconds since the set was made. */
int64_t link_set_now(const link_set *set);

/* As link_receive(), oldest event first. Unless `source` is NULL it gets the event's link, which is
 * NULL for LINK_TIMEOUT and LINK_INTERRUPTED. */
link_status link_set_receive(link_set *set, int64_t deadline_us, link_event *event,
                             bus_link **source);

/* Two real-time links as segments 0 and 1 of one, which takes them over. The `segment` of an
 * event's frame is set whatever the status. */
bus_link *link_pair(bus_link *first, bus_link *second);

#endif
