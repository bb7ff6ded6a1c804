/* The gateway of reference/devices, with its tables on the heap.
 * Its drivers are sim_gateway.c and live_gateway.c. */
#ifndef HARNESS_SIM_GATEWAY_DEVICE_H
#define HARNESS_SIM_GATEWAY_DEVICE_H

#include "harness/wire/bus_frame.h"

#include <glib.h>
#include <olcb/gateway.h>

/* In the same do-it-yourself range as the reference node. */
#define GATEWAY_DEFAULT_ID UINT64_C(0x02010D4C4701)

enum { GATEWAY_MAX_PROXIES = 2047, GATEWAY_NOTICES = OLCB_GATEWAY_DUPLICATE_ID + 1 };

typedef struct {
    olcb_node_id id;
    unsigned proxies; /* on each side, from 1 to GATEWAY_MAX_PROXIES */
    unsigned nodes;   /* of both sides together, at least 2 */
    uint16_t queue;   /* frames towards each side */
    unsigned interests;
    bool filters_events;
    bool filters_simple;
    uint32_t margin_us;                                                       /* on every wait */
    void (*notify)(void *context, olcb_gateway_notice notice, unsigned side); /* may be NULL */
    void *context;
} gateway_options;

/* With tables to suit that many proxies, and no filter. */
gateway_options gateway_default_options(unsigned proxies);

typedef struct gateway_device gateway_device;

/* It starts powered up. */
gateway_device *gateway_device_new(const gateway_options *options);
void gateway_device_free(gateway_device *device);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(gateway_device, gateway_device_free)

/* A power cycle. The frames that the driver holds are forgotten. */
void gateway_device_reset(gateway_device *device);

olcb_link *gateway_device_link(gateway_device *device, unsigned side);

/* Has `send` take each frame that is due, and returns when it is needed again, or TIME_NEVER.
 * Call it after anything has happened on either link. */
int64_t gateway_device_serve(gateway_device *device, int64_t now_us,
                             void (*send)(void *context, unsigned side, const olcb_frame *frame),
                             void *context);

#endif
