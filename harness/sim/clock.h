/* A virtual clock, which jumps from one timer to the next. Any number of buses may share one. */
#ifndef HARNESS_SIM_CLOCK_H
#define HARNESS_SIM_CLOCK_H

#include "harness/wire/bus_frame.h"

#include <glib.h>

typedef struct sim_clock sim_clock;

/* The owner sets the first four members and zeroes the rest, and cancels it before freeing it. */
typedef struct {
    sim_clock *clock;
    void (*fire)(void *context);
    void *context;
    bool late; /* fires after the other timers of its instant; otherwise the first set is first */
    int64_t due_us;
    uint64_t order;
    GSequenceIter *place;
} sim_timer;

sim_clock *sim_clock_new(void);
void sim_clock_free(sim_clock *clock);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(sim_clock, sim_clock_free)

int64_t sim_clock_now(const sim_clock *clock);

/* Fires the next timer and returns true, if it is due by `deadline_us`. Otherwise moves on to the
 * deadline, unless that is TIME_NEVER. */
bool sim_clock_step(sim_clock *clock, int64_t deadline_us);

/* Fires every timer that is due by `deadline_us`. */
void sim_clock_run(sim_clock *clock, int64_t deadline_us);

/* A past time means now. TIME_NEVER cancels. */
void sim_timer_set(sim_timer *timer, int64_t due_us);

static inline bool sim_timer_is_set(const sim_timer *timer)
{
    return timer->place != NULL;
}

#endif
