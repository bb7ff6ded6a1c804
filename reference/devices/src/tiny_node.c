#include <devices/tiny_node.h>

void tiny_node_start(tiny_node *device, olcb_node_id id, olcb_time tick)
{
    device->config =
        (olcb_node_config){.id = id, .queue = device->queue, .queue_size = TINY_NODE_QUEUE};
    olcb_link_init(&device->link, id, &device->slot, 1, tick);
    olcb_node_init(&device->node, &device->link, &device->config);
}
