#include "harness/sim/device.h"

#include <devices/full_node.h>
#include <devices/small_node.h>

static const olcb_node_info info = {.manufacturer = "lccspec",
                                    .model = "Reference node",
                                    .hardware_version = "none",
                                    .software_version = LCCSPEC_VERSION,
                                    .name = "Reference",
                                    .description = "A known-good peer"};

struct reference_device {
    device_options options;
    int64_t due_us;
    full_node_config config;
    union { /* by `options.size` */
        full_node full;
        small_node small;
        tiny_node tiny;
    };
};

static bool load_seed(void *context, olcb_seed *seed)
{
    const device_options *options = context;
    return options->memory != NULL && device_memory_load(options->memory, options->id, seed);
}

static void save_seed(void *context, olcb_seed seed)
{
    const device_options *options = context;
    if (options->memory != NULL) {
        device_memory_save(options->memory, options->id, seed);
    }
}

void device_reset(reference_device *device)
{
    const device_options *options = &device->options;
    device->due_us = TIME_NEVER;
    if (options->size == DEVICE_TINY) {
        tiny_node_start(&device->tiny, options->id, options->margin_us);
    } else if (options->size == DEVICE_SMALL) {
        small_node_start(&device->small, options->id, options->margin_us, &info);
    } else {
        full_node_start(&device->full, &device->config);
    }
}

reference_device *device_new(const device_options *options)
{
    reference_device *device = g_new(reference_device, 1);
    const size_t nodes = 1U + options->virtual_nodes;
    device->options = *options;
    device->config = (full_node_config){.id = options->id,
                                        .simple = options->simple,
                                        .minimal = options->minimal,
                                        .tick = options->margin_us,
                                        .info = &info,
                                        .members = g_new(full_node_member, nodes),
                                        .member_count = nodes,
                                        .slots = g_new(olcb_slot, nodes + options->spares),
                                        .slot_count = nodes + options->spares,
                                        .load_seed = load_seed,
                                        .save_seed = save_seed,
                                        .context = &device->options};
    device_reset(device);
    return device;
}

void device_free(reference_device *device)
{
    g_free(device->config.slots);
    g_free(device->config.members);
    g_free(device);
}

olcb_link *device_link(reference_device *device)
{
    if (device->options.size == DEVICE_TINY) {
        return &device->tiny.link;
    }
    return device->options.size == DEVICE_SMALL ? &device->small.base.link : &device->full.link;
}

static bool next_frame(reference_device *device, olcb_frame *frame, olcb_time now)
{
    if (device->options.size == DEVICE_FULL) {
        return full_node_next(&device->full, frame, now);
    }
    const bool has_frame = olcb_link_next(device_link(device), frame, now);
    if (device->options.size == DEVICE_SMALL && device->small.receiver.restart_due) {
        device_reset(device);
        return olcb_link_next(device_link(device), frame, now);
    }
    return has_frame;
}

bool device_next(reference_device *device, olcb_frame *frame, int64_t now_us)
{
    const bool has_frame = next_frame(device, frame, (olcb_time)now_us);
    const olcb_time idle_us = olcb_link_idle_time(device_link(device));
    device->due_us = idle_us == OLCB_NEVER ? TIME_NEVER : now_us + idle_us;
    return has_frame;
}

int64_t device_due(const reference_device *device)
{
    return device->due_us;
}

bool device_offers(const device_options *options, extension_kind kind)
{
    if (kind == FAULT_OVERLOAD || kind == FAULT_TX_ERROR || kind == FAULT_STATE) {
        return true;
    }
    if (options->size != DEVICE_FULL) {
        return options->size == DEVICE_SMALL && kind == ACTION_PRODUCE;
    }
    return !options->minimal || kind < ACTION_DATAGRAM;
}

void device_act(reference_device *device, const extension *action)
{
    static const full_node_action_kind kinds[EXTENSION_KINDS] = {
        [ACTION_ADDRESS] = FULL_NODE_INQUIRE,
        [ACTION_VERIFY] = FULL_NODE_VERIFY,
        [ACTION_RELEASE] = FULL_NODE_RELEASE,
        [ACTION_TERMINATE] = FULL_NODE_TERMINATE,
        [ACTION_DATAGRAM] = FULL_NODE_SEND_DATAGRAM,
        [ACTION_INFO] = FULL_NODE_ASK_INFO,
        [ACTION_PRODUCE] = FULL_NODE_PRODUCE,
        [ACTION_PRODUCE_PAYLOAD] = FULL_NODE_PRODUCE_PAYLOAD};
    if (device->options.size == DEVICE_FULL) {
        full_node_act(&device->full, &(full_node_action){kinds[action->kind], action->id,
                                                         action->bytes, action->length});
    } else if (device->options.size == DEVICE_SMALL) {
        small_node_poll_input(&device->small, !device->small.input);
    }
}
