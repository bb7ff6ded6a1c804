/* The reference gateway as a station of two simulated buses that share a clock. */
#ifndef HARNESS_SIM_SIM_GATEWAY_H
#define HARNESS_SIM_SIM_GATEWAY_H

#include "harness/sim/bus.h"
#include "harness/sim/gateway_device.h"

typedef struct sim_gateway sim_gateway;

/* It powers up at once. Free it before its buses. */
sim_gateway *sim_gateway_new(sim_bus *const buses[OLCB_GATEWAY_SIDES],
                             const gateway_options *options);
void sim_gateway_free(sim_gateway *gateway);

#endif
