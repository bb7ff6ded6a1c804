/* The reference gateway on real-time links. */
#ifndef HARNESS_COMMANDS_GATEWAY_LIVE_GATEWAY_H
#define HARNESS_COMMANDS_GATEWAY_LIVE_GATEWAY_H

#include "harness/link/link.h"
#include "harness/sim/gateway_device.h"

/* `pair` has two segments. Runs until either ends or we are interrupted, and returns which;
 * `last` then has the cause and the segment. */
link_status live_gateway_run(bus_link *pair, const gateway_options *options, link_event *last);

#endif
