/* Timers for protocols and applications. They fire in olcb_link_next(), even while the driver has a
 * frame or the controller is off the bus.
 *
 * Time:      linear in the number of timers that run.
 * Re-entry:  `fire` may queue work and start or stop any timer, but not call the driver functions.
 * Ownership: the link keeps a timer while it runs. Fields are for reading only.
 * Loss:      none. A timer is never early, and is late only if the driver is. Those that are due in
 *            one call fire in no set order. */
#ifndef OLCB_TIMER_H
#define OLCB_TIMER_H

#include <olcb/link.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct olcb_timer {
    olcb_link *link;
    const olcb_slot *slot;
    void (*fire)(void *context);
    void *context;
    bool running;
    bool counting; /* `since` is set */
    olcb_time since;
    olcb_time duration;
    struct olcb_timer *next;
} olcb_timer;

/* For a timer that is not running. It stops if the node in `slot` (may be NULL) is removed. */
void olcb_timer_init(olcb_timer *timer, olcb_link *link, const olcb_slot *slot,
                     void (*fire)(void *context), void *context);

/* It fires once, `duration` (at most an hour) after the olcb_link_next() that is running or else
 * comes next. One that runs starts over. */
void olcb_timer_start(olcb_timer *timer, olcb_time duration);

/* Does nothing if it is not running. */
void olcb_timer_stop(olcb_timer *timer);

#ifdef __cplusplus
}
#endif

#endif
