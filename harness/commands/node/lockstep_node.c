#include "harness/commands/node/node_drivers.h"

#include <lccspec/lockstep.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

/* The adapter serves one device a program, and its calls carry no context. */
static struct {
    reference_device *device;
    olcb_link *link;
    bool spoiling;
    extension spoil;
} node;

static void receive(const lccspec_frame *arrived)
{
    olcb_frame frame = {.id = arrived->id, .length = arrived->length};
    frame.flags = (uint8_t)((arrived->standard ? OLCB_FRAME_STANDARD : 0) |
                            (arrived->remote ? OLCB_FRAME_REMOTE : 0));
    memcpy(frame.data, arrived->data, sizeof frame.data);
    if (node.link->bus_state != OLCB_BUS_OFF) {
        olcb_link_receive(node.link, &frame, (olcb_time)lccspec_now_us());
    }
}

static uint64_t advance(uint64_t now_us)
{
    olcb_frame frame;
    if (node.link->bus_state == OLCB_BUS_OFF) {
        return LCCSPEC_NEVER;
    }
    while (device_next(node.device, &frame, (int64_t)now_us)) {
        if (node.spoiling && ((frame.id ^ node.spoil.header) & node.spoil.mask) == 0) {
            node.spoiling = false;
            olcb_link_transmit_error(node.link);
            olcb_link_unsent(node.link);
        } else {
            lccspec_send(frame.id, frame.data, frame.length);
            olcb_link_sent(node.link, (olcb_time)now_us);
        }
    }
    const int64_t due_us = device_due(node.device);
    return due_us == TIME_NEVER ? LCCSPEC_NEVER : (uint64_t)due_us;
}

/* An overload frame only delays the next frame, and a controller does not report it. */
static void extend(const char *line)
{
    extension request;
    if (!extension_parse(line, &request) || request.kind == FAULT_OVERLOAD) {
        return;
    }
    if (request.kind == FAULT_TX_ERROR) {
        node.spoiling = true;
        node.spoil = request;
    } else if (request.kind == FAULT_STATE) {
        olcb_link_bus_state(node.link, request.state);
    } else {
        device_act(node.device, &request);
    }
}

static void end_input(int signal_number)
{
    (void)signal_number;
    close(STDIN_FILENO);
}

bool lockstep_node_run(const device_options *options)
{
    const struct sigaction on_stop = {.sa_handler = end_input};
    sigaction(SIGINT, &on_stop, NULL);
    sigaction(SIGTERM, &on_stop, NULL);
    const char *features[EXTENSION_KINDS + 1] = {NULL};
    size_t count = 0;
    for (extension_kind kind = 0; kind < EXTENSION_KINDS; kind++) {
        if (device_offers(options, kind)) {
            features[count++] = extension_names[kind];
        }
    }
    node.device = device_new(options);
    node.link = device_link(node.device);
    const lccspec_device calls = {
        .receive = receive, .advance = advance, .features = features, .extension = extend};
    const int status = lccspec_serve(&calls);
    g_clear_pointer(&node.device, device_free);
    return status == 0;
}
