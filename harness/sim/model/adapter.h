/* All that lies between the host's port and a simulated bus: delays, queues, echoes and mishaps. */
#ifndef HARNESS_SIM_MODEL_ADAPTER_H
#define HARNESS_SIM_MODEL_ADAPTER_H

#include "harness/sim/bus.h"
#include "harness/sim/model/settings.h"

typedef struct model_adapter model_adapter;

/* `settings` must outlive it. Free it before its bus. */
model_adapter *adapter_new(sim_bus *bus, const model_settings *settings);
void adapter_free(model_adapter *adapter);

/* The host opens the port. What passed until now is not delivered. */
void adapter_open(model_adapter *adapter);

/* The node was switched on or off. Without it, nothing acknowledges a frame. */
void adapter_set_node_powered(model_adapter *adapter, bool powered);

/* False if the host must try again later. */
bool adapter_write(model_adapter *adapter, const olcb_frame *frame);

/* When the host gets its next input, as far as is known by now; or TIME_NEVER. */
int64_t adapter_next_input_us(const model_adapter *adapter);

/* False if no input has come yet. An echo is ORIGIN_TESTER. An error frame is ORIGIN_UNKNOWN, with
 * the ID and data of linux/can/error.h. */
bool adapter_read(model_adapter *adapter, bus_frame *input);

/* How late the host wakes from a sleep. */
int64_t adapter_oversleep_us(model_adapter *adapter);

#endif
