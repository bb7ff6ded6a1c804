#include "harness/sim/sim_gateway.h"

typedef struct {
    sim_gateway *gateway;
    sim_station *station;
    olcb_link *link;
} port;

struct sim_gateway {
    gateway_device *device;
    port ports[OLCB_GATEWAY_SIDES];
    sim_timer timer;
};

static void withdraw(const port *at)
{
    sim_station_abort(at->station);
    if (sim_station_pending(at->station) == 0) {
        olcb_link_unsent(at->link);
    }
}

static void send_frame(void *context, unsigned side, const olcb_frame *frame)
{
    sim_station_send(((sim_gateway *)context)->ports[side].station, frame);
}

static void serve(void *context)
{
    sim_gateway *gateway = context;
    for (unsigned side = 0; side < OLCB_GATEWAY_SIDES; side++) {
        if (olcb_link_wants_abort(gateway->ports[side].link)) {
            withdraw(&gateway->ports[side]);
        }
    }
    const int64_t now_us = sim_clock_now(gateway->timer.clock);
    sim_timer_set(&gateway->timer,
                  gateway_device_serve(gateway->device, now_us, send_frame, gateway));
}

static olcb_time port_now(const port *at)
{
    return (olcb_time)sim_clock_now(at->gateway->timer.clock);
}

static void on_received(void *context, const olcb_frame *frame)
{
    const port *at = context;
    olcb_link_receive(at->link, frame, port_now(at));
    serve(at->gateway);
}

static void on_transmitted(void *context, const olcb_frame *frame)
{
    const port *at = context;
    (void)frame;
    olcb_link_sent(at->link, port_now(at));
    serve(at->gateway);
}

static void on_failed(void *context, const olcb_frame *frame)
{
    const port *at = context;
    (void)frame;
    olcb_link_transmit_error(at->link);
    withdraw(at);
    serve(at->gateway);
}

sim_gateway *sim_gateway_new(sim_bus *const buses[OLCB_GATEWAY_SIDES],
                             const gateway_options *options)
{
    static const sim_handlers handlers = {
        .received = on_received, .transmitted = on_transmitted, .failed = on_failed};
    sim_gateway *gateway = g_new(sim_gateway, 1);
    *gateway = (sim_gateway){
        .device = gateway_device_new(options),
        .timer = {.clock = sim_bus_clock(buses[0]), .fire = serve, .context = gateway}};
    for (unsigned side = 0; side < OLCB_GATEWAY_SIDES; side++) {
        port *at = &gateway->ports[side];
        *at = (port){gateway, sim_bus_attach(buses[side], &handlers, at),
                     gateway_device_link(gateway->device, side)};
    }
    serve(gateway);
    return gateway;
}

void sim_gateway_free(sim_gateway *gateway)
{
    sim_timer_set(&gateway->timer, TIME_NEVER);
    for (unsigned side = 0; side < OLCB_GATEWAY_SIDES; side++) {
        sim_station_detach(gateway->ports[side].station);
    }
    gateway_device_free(gateway->device);
    g_free(gateway);
}
