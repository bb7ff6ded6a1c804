/* Microseconds since power-up, from timer 1. */
#ifndef CLOCK_H
#define CLOCK_H

#include <olcb/link.h>

#define CLOCK_STEP_US 1000

/* Its interrupt also wakes the processor once a step. */
void clock_start(void);

olcb_time clock_now(void);

#endif
