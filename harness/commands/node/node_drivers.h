/* The two ways in which `lccspec node` runs the reference device. */
#ifndef HARNESS_COMMANDS_NODE_NODE_DRIVERS_H
#define HARNESS_COMMANDS_NODE_NODE_DRIVERS_H

#include "harness/link/link.h"
#include "harness/sim/device.h"

/* Speaks the lockstep protocol on stdin and stdout until the input ends. False if a write fails. */
bool lockstep_node_run(const device_options *options);

/* Runs until the link ends or we are interrupted, and returns which. `cause` is the link's. */
link_status live_node_run(bus_link *link, const device_options *options, const char **cause);

#endif
