/* Measures how coarse a log's clock really is. Many programs print milliseconds from a clock that
 * moves 16 or 47 of them at a time. The first events of each recording are held back for that. */
#ifndef HARNESS_LOGS_CLOCK_STEPS_H
#define HARNESS_LOGS_CLOCK_STEPS_H

#include "harness/logs/capture.h"

enum { CLOCK_SAMPLE_EVENTS = 2048 };

/* The error to allow for in the difference of two of these events' times; 0 if they show none. */
int64_t clock_step_us(const capture_event *events, size_t count);

#endif
