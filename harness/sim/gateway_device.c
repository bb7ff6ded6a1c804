#include "harness/sim/gateway_device.h"

#include <devices/gateway.h>

struct gateway_device {
    reference_gateway_config config;
    reference_gateway gateway;
};

gateway_options gateway_default_options(unsigned proxies)
{
    return (gateway_options){.id = GATEWAY_DEFAULT_ID,
                             .proxies = proxies,
                             .nodes = 64 + 4 * proxies,
                             .queue = 8192,
                             .interests = 8192};
}

void gateway_device_reset(gateway_device *device)
{
    reference_gateway_start(&device->gateway, &device->config);
}

gateway_device *gateway_device_new(const gateway_options *options)
{
    gateway_device *device = g_new0(gateway_device, 1);
    device->config =
        (reference_gateway_config){.id = options->id,
                                   .tick = options->margin_us,
                                   .slot_count = options->proxies + 1,
                                   .tables = {.nodes = g_new(olcb_gateway_node, options->nodes + 1),
                                              .nodes_size = options->nodes + 1,
                                              .notify = options->notify,
                                              .context = options->context}};
    for (unsigned side = 0; side < OLCB_GATEWAY_SIDES; side++) {
        device->config.slots[side] = g_new(olcb_slot, device->config.slot_count);
        device->config.tables.sides[side] = (olcb_gateway_side_config){
            .queue = g_new(olcb_gateway_frame, options->queue),
            .queue_size = options->queue,
            .interests =
                options->filters_events ? g_new(olcb_gateway_interest, options->interests) : NULL,
            .interests_size = options->interests,
            .filters_simple = options->filters_simple};
    }
    gateway_device_reset(device);
    return device;
}

void gateway_device_free(gateway_device *device)
{
    for (unsigned side = 0; side < OLCB_GATEWAY_SIDES; side++) {
        g_free(device->config.slots[side]);
        g_free(device->config.tables.sides[side].queue);
        g_free(device->config.tables.sides[side].interests);
    }
    g_free(device->config.tables.nodes);
    g_free(device);
}

olcb_link *gateway_device_link(gateway_device *device, unsigned side)
{
    return &device->gateway.links[side];
}

int64_t gateway_device_serve(gateway_device *device, int64_t now_us,
                             void (*send)(void *context, unsigned side, const olcb_frame *frame),
                             void *context)
{
    int64_t due_us = TIME_NEVER;
    for (unsigned side = 0; side < OLCB_GATEWAY_SIDES; side++) {
        olcb_link *link = gateway_device_link(device, side);
        olcb_frame frame;
        if (olcb_link_next(link, &frame, (olcb_time)now_us)) {
            send(context, side, &frame);
        } else if (olcb_link_idle_time(link) != OLCB_NEVER) {
            due_us = MIN(due_us, now_us + olcb_link_idle_time(link));
        }
    }
    return due_us;
}
