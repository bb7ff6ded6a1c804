/* A model adapter as the operating system shows it: a CAN socket, or a stream of text. */
#ifndef HARNESS_SIM_MODEL_PORT_H
#define HARNESS_SIM_MODEL_PORT_H

#include "harness/link/host.h"
#include "harness/sim/model/adapter.h"

typedef struct {
    link_host host;
    sim_clock *clock;
    model_adapter *adapter;
    port_kind kind;
} model_port;

/* Opens the real transport for such an adapter. `port` must outlive the link. */
bus_link *model_port_open(model_port *port, sim_clock *clock, model_adapter *adapter,
                          const model_settings *settings);

#endif
