#ifndef HARNESS_WIRE_WIRE_TIME_H
#define HARNESS_WIRE_WIRE_TIME_H

#include <olcb/frame.h>

enum { BUS_BIT_RATE = 125000, BIT_TIME_US = 8 };

/* How long `frame` holds a 125 kbit/s bus: its stuff bits and the intermission are included. */
int64_t wire_time_us(const olcb_frame *frame);

#endif
