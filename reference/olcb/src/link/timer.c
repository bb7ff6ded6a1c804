/* Waits and timers, on a clock that wraps around and whose readings may come out of order. */
#include "link_private.h"

#include <olcb/timer.h>

/* 0 once `duration` has surely passed. */
static olcb_time time_left(const olcb_link *link, olcb_time since, olcb_time duration)
{
    const olcb_time needed = duration + link->tick;
    const olcb_time still_to_come = since - link->now;
    if (still_to_come <= OLCB_CLOCK_DISORDER) { /* `since` is a later reading than `now` */
        return still_to_come + needed;
    }
    const olcb_time passed = link->now - since;
    return passed < needed ? needed - passed : 0;
}

void olcb_link_wake_within(olcb_link *link, olcb_time period)
{
    if (period < link->idle_time) {
        link->idle_time = period;
    }
}

bool olcb_link_elapsed(olcb_link *link, olcb_time since, olcb_time duration)
{
    const olcb_time left = time_left(link, since, duration);
    if (left > 0) {
        olcb_link_wake_within(link, left);
    }
    return left == 0;
}

void olcb_timer_init(olcb_timer *timer, olcb_link *link, const olcb_slot *slot,
                     void (*fire)(void *context), void *context)
{
    *timer = (olcb_timer){.link = link, .slot = slot, .fire = fire, .context = context};
}

void olcb_timer_start(olcb_timer *timer, olcb_time duration)
{
    if (!timer->running) {
        timer->running = true;
        timer->next = timer->link->timers;
        timer->link->timers = timer;
    }
    timer->counting = false; /* `link->now` may be old, if the link has been idle */
    timer->duration = duration;
}

void olcb_timer_stop(olcb_timer *timer)
{
    for (olcb_timer **place = &timer->link->timers; *place != NULL; place = &(*place)->next) {
        if (*place == timer) {
            *place = timer->next;
            break;
        }
    }
    timer->running = false;
}

void olcb_timers_stop_for(olcb_link *link, const olcb_slot *slot)
{
    for (olcb_timer *timer = link->timers; timer != NULL; timer = timer->next) {
        if (timer->slot == slot) {
            olcb_timer_stop(timer);
        }
    }
}

static olcb_timer *first_due(const olcb_link *link)
{
    for (olcb_timer *timer = link->timers; timer != NULL; timer = timer->next) {
        if (timer->counting && time_left(link, timer->since, timer->duration) == 0) {
            return timer;
        }
    }
    return NULL;
}

/* A timer that fires may change the list, so each search starts from its head. */
void olcb_timers_fire(olcb_link *link)
{
    for (olcb_timer *timer = first_due(link); timer != NULL; timer = first_due(link)) {
        olcb_timer_stop(timer);
        timer->fire(timer->context);
    }
}

void olcb_timers_count(olcb_link *link)
{
    for (olcb_timer *timer = link->timers; timer != NULL; timer = timer->next) {
        if (!timer->counting) {
            timer->counting = true;
            timer->since = link->now;
        }
        olcb_link_wake_within(link, time_left(link, timer->since, timer->duration));
    }
}
