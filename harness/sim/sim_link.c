#include "harness/sim/sim_link.h"

#include "harness/link/interrupt.h"
#include "harness/wire/wire_time.h"

void sim_link_init(sim_link *self, const link_operations *operations, const char *scheme,
                   const char *argument, uint8_t segments)
{
    self->link =
        (bus_link){.operations = operations,
                   .description = g_strconcat(scheme, *argument != '\0' ? ":" : "", argument, NULL),
                   .bit_rate = BUS_BIT_RATE,
                   .segments = segments,
                   .virtual_time = true,
                   .exclusive = true,
                   .error_free = true};
    self->clock = sim_clock_new();
}

static void record(const tester_port *port, const olcb_frame *frame, frame_origin origin)
{
    sim_link *self = port->link;
    frame_queue_push(&self->passed, &(bus_frame){.frame = *frame,
                                                 .time_us = sim_clock_now(self->clock),
                                                 .origin = origin,
                                                 .segment = (uint8_t)(port - self->ports)});
}

static void on_received(void *context, const olcb_frame *frame)
{
    record(context, frame, ORIGIN_BUS);
}

static void on_transmitted(void *context, const olcb_frame *frame)
{
    record(context, frame, ORIGIN_TESTER);
}

void sim_link_attach(sim_link *self, size_t segment, sim_bus *bus)
{
    static const sim_handlers handlers = {.received = on_received, .transmitted = on_transmitted};
    self->buses[segment] = bus;
    self->ports[segment] =
        (tester_port){self, sim_bus_attach(bus, &handlers, &self->ports[segment])};
}

void sim_link_detach(sim_link *self)
{
    for (size_t i = 0; i < self->link.segments; i++) {
        sim_bus_free(self->buses[i]);
    }
    frame_queue_clear(&self->passed);
    self->clashes_reported = 0;
}

void sim_link_send(bus_link *link, uint8_t segment, const olcb_frame *frame)
{
    sim_station_send(((sim_link *)link)->ports[segment].station, frame);
}

/* When both send one header at once, neither hears the other, or both meet an error. */
static bool has_new_clash(sim_link *self)
{
    const uint64_t before = self->clashes_reported;
    self->clashes_reported = 0;
    for (size_t i = 0; i < self->link.segments; i++) {
        const sim_counts *counts = sim_bus_counts(self->buses[i]);
        self->clashes_reported += counts->merged + counts->conflicts;
    }
    return self->clashes_reported != before;
}

link_status sim_link_receive(bus_link *link, int64_t deadline_us, link_event *event)
{
    sim_link *self = (sim_link *)link;
    do {
        if (interrupt_requested()) {
            event->detail = "interrupted";
            return LINK_INTERRUPTED;
        }
        if (has_new_clash(self)) {
            event->detail = "the tester and the device sent the same header at the same time";
            return LINK_TROUBLE;
        }
        if (frame_queue_pop(&self->passed, &event->frame)) {
            return LINK_FRAME;
        }
    } while (sim_clock_step(self->clock, deadline_us));
    event->detail = "the device has nothing to send";
    return deadline_us == TIME_NEVER ? LINK_LOST : LINK_TIMEOUT;
}

int64_t sim_link_now(const bus_link *link)
{
    return sim_clock_now(((const sim_link *)link)->clock);
}
