#include "harness/commands/gateway/tests/layout.h"

static void on_received(void *context, const olcb_frame *frame)
{
    const segment *side = context;
    const bus_frame heard = {.frame = *frame,
                             .time_us = sim_clock_now(sim_bus_clock(side->bus)),
                             .number = side->heard->len + 1,
                             .origin = ORIGIN_BUS};
    g_array_append_val(side->heard, heard);
}

static void on_notice(void *context, olcb_gateway_notice notice, unsigned side)
{
    (void)side;
    ((layout *)context)->notices[notice]++;
}

layout *layout_new(void)
{
    static const sim_handlers handlers = {.received = on_received};
    layout *self = g_new0(layout, 1);
    self->clock = sim_clock_new();
    for (segment *side = self->sides; side != self->sides + OLCB_GATEWAY_SIDES; side++) {
        side->bus = sim_bus_new(self->clock);
        side->station = sim_bus_attach(side->bus, &handlers, side);
        side->heard = g_array_new(FALSE, FALSE, sizeof(bus_frame));
    }
    return self;
}

void layout_free(layout *self)
{
    sim_gateway_free(self->gateway);
    for (segment *side = self->sides; side != self->sides + OLCB_GATEWAY_SIDES; side++) {
        sim_bus_free(side->bus);
        g_array_unref(side->heard);
    }
    sim_clock_free(self->clock);
    g_free(self);
}

void layout_add_gateway(layout *self, gateway_options options)
{
    options.notify = on_notice;
    options.context = self;
    self->gateway =
        sim_gateway_new((sim_bus *[]){self->sides[0].bus, self->sides[1].bus}, &options);
}

void layout_run(layout *self, int64_t duration_us)
{
    sim_clock_run(self->clock, sim_clock_now(self->clock) + duration_us);
}
