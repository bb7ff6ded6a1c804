/* Three nodes that have nothing to do with OpenLCB, and fill one CAN XR frame between them. */
#ifndef HARNESS_SIM_XR_TRAFFIC_H
#define HARNESS_SIM_XR_TRAFFIC_H

#include "harness/sim/bits/bit_bus.h"

/* A standard ID, which outranks every OpenLCB frame. The period divides no timer of OpenLCB. */
enum { XR_TRAFFIC_ID = 0x2C5, XR_TRAFFIC_PERIOD_US = 37000 };

typedef struct xr_traffic xr_traffic;

/* Free it with g_free(), after `wire`. */
xr_traffic *xr_traffic_new(bit_bus *wire);

/* Starts a transaction on an idle bus. Each responder fills one of its two bytes: the first with
 * `value`, the second with its complement. */
void xr_traffic_start(xr_traffic *traffic, uint8_t value);

/* Once the bus is idle again: withdraws it, and says whether it got through. */
bool xr_traffic_end(xr_traffic *traffic);

#endif
