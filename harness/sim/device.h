/* A node of reference/devices, with its storage on the heap and the extensions as its actions.
 * Its drivers are sim_node.c, lockstep_node.c and live_node.c. Times may have any origin. */
#ifndef HARNESS_SIM_DEVICE_H
#define HARNESS_SIM_DEVICE_H

#include "harness/sim/device_options.h"
#include "harness/sim/extension.h"
#include "harness/wire/bus_frame.h"

typedef struct reference_device reference_device;

/* It starts powered up. */
reference_device *device_new(const device_options *options);
void device_free(reference_device *device);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(reference_device, device_free)

/* A power cycle. A frame that the driver holds is forgotten. */
void device_reset(reference_device *device);

/* For the other driver functions of olcb/link.h. */
olcb_link *device_link(reference_device *device);

/* olcb_link_next() for the whole application. Call it after anything else, and at `due_us`. */
bool device_next(reference_device *device, olcb_frame *frame, int64_t now_us);

/* When device_next() is needed again, or TIME_NEVER. */
int64_t device_due(const reference_device *device);

bool device_offers(const device_options *options, extension_kind kind);

/* Has each of its nodes start an action that it offers. Faults are the driver's. */
void device_act(reference_device *device, const extension *action);

#endif
