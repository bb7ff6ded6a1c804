#include "harness/commands/gateway/live_gateway.h"

#include <string.h>

/* Makes each wait longer than jitter on the link can make it look short. */
enum { REAL_TIME_MARGIN_US = 20000 };

/* After trouble on the link, a frame whose echo takes longer than this is taken as lost. */
#define ECHO_PATIENCE_US SECONDS(1)

typedef struct {
    olcb_link *stack;
    olcb_frame awaited; /* sent and not yet echoed, while the stack is `sending` */
    int64_t give_up_us;
} live_port;

typedef struct {
    bus_link *pair;
    gateway_device *device;
    live_port ports[OLCB_GATEWAY_SIDES];
} live_gateway;

static void send_frame(void *context, unsigned side, const olcb_frame *frame)
{
    live_gateway *gateway = context;
    gateway->ports[side].awaited = *frame;
    gateway->ports[side].give_up_us = TIME_NEVER;
    link_send(gateway->pair, (uint8_t)side, frame);
}

/* Returns when it is next needed. */
static int64_t serve(live_gateway *gateway)
{
    const int64_t now_us = link_now(gateway->pair);
    if (!gateway->pair->attached) {
        return TIME_NEVER;
    }
    for (live_port *port = gateway->ports; port != gateway->ports + OLCB_GATEWAY_SIDES; port++) {
        if (port->give_up_us <= now_us) {
            port->give_up_us = TIME_NEVER;
            olcb_link_transmit_error(port->stack);
            olcb_link_unsent(port->stack);
        }
    }
    const int64_t due_us = gateway_device_serve(gateway->device, now_us, send_frame, gateway);
    const int64_t give_up_us = MIN(gateway->ports[0].give_up_us, gateway->ports[1].give_up_us);
    return MIN(due_us, give_up_us);
}

static void take_frame(live_port *port, const bus_frame *passed, olcb_time now)
{
    const olcb_frame *frame = &passed->frame;
    if (passed->origin != ORIGIN_TESTER) {
        olcb_link_receive(port->stack, frame, now);
    } else if (frame->id == port->awaited.id && frame->length == port->awaited.length &&
               memcmp(frame->data, port->awaited.data, frame->length) == 0) {
        port->give_up_us = TIME_NEVER;
        olcb_link_sent(port->stack, now);
    }
}

/* False if a link has ended. */
static bool take_event(live_gateway *gateway, link_status status, const link_event *event)
{
    live_port *port = &gateway->ports[event->frame.segment];
    const int64_t now_us = link_now(gateway->pair);
    if (status == LINK_FRAME) {
        take_frame(port, &event->frame, (olcb_time)now_us);
    } else if (status == LINK_TROUBLE) {
        port->give_up_us = MIN(port->give_up_us, now_us + ECHO_PATIENCE_US);
    } else if (status == LINK_DETACHED || status == LINK_ATTACHED) {
        link_discard(gateway->pair);
        gateway_device_reset(gateway->device);
    } else {
        return status == LINK_TIMEOUT;
    }
    return true;
}

link_status live_gateway_run(bus_link *pair, const gateway_options *options, link_event *last)
{
    gateway_options tuned = *options;
    tuned.margin_us = REAL_TIME_MARGIN_US;
    g_autoptr(gateway_device) device = gateway_device_new(&tuned);
    live_gateway gateway = {.pair = pair, .device = device};
    for (unsigned side = 0; side < OLCB_GATEWAY_SIDES; side++) {
        gateway.ports[side] =
            (live_port){.stack = gateway_device_link(device, side), .give_up_us = TIME_NEVER};
    }
    link_status status;
    do {
        status = link_receive(pair, serve(&gateway), last);
    } while (take_event(&gateway, status, last));
    return status;
}
