#include <devices/gateway.h>

bool reference_gateway_start(reference_gateway *device, const reference_gateway_config *config)
{
    device->node_config = (olcb_node_config){
        .id = config->id, .queue = device->node_queue, .queue_size = GATEWAY_NODE_QUEUE};
    device->config = config->tables;
    device->config.node = &device->node;
    for (unsigned side = 0; side < OLCB_GATEWAY_SIDES; side++) {
        device->config.sides[side].link = &device->links[side];
        olcb_link_init(&device->links[side], config->id, config->slots[side], config->slot_count,
                       config->tick);
    }
    return olcb_node_init(&device->node, &device->links[0], &device->node_config) &&
           olcb_gateway_init(&device->gateway, &device->config);
}
