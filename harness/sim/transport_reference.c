/* reference[:OPTION,...], the reference device and the tester on a simulated bus. */
#include "harness/sim/reference_options.h"
#include "harness/sim/sim_link.h"
#include "harness/sim/sim_node.h"

#include <string.h>

typedef struct {
    sim_link sim;
    reference_options options;
    sim_node *node;
} reference_link;

static void power_up(reference_link *self)
{
    sim_bus *bus = self->options.bits ? sim_bus_new_bits(self->sim.clock, self->options.xr)
                                      : sim_bus_new(self->sim.clock);
    sim_link_attach(&self->sim, 0, bus);
    self->node = sim_node_new(bus, &self->options.device);
}

static void power_down(reference_link *self)
{
    sim_node_free(self->node);
    sim_link_detach(&self->sim);
}

static bool reference_restart(bus_link *link, GError **error)
{
    (void)error;
    power_down((reference_link *)link);
    power_up((reference_link *)link);
    return true;
}

static bool reference_supports(bus_link *link, const char *feature)
{
    for (extension_kind kind = 0; kind < EXTENSION_KINDS; kind++) {
        if (strcmp(feature, extension_names[kind]) == 0) {
            return device_offers(&((reference_link *)link)->options.device, kind);
        }
    }
    return false;
}

static void reference_extend(bus_link *link, const char *line)
{
    reference_link *self = (reference_link *)link;
    extension request;
    if (extension_parse(line, &request) && device_offers(&self->options.device, request.kind)) {
        sim_node_extend(self->node, &request);
    }
}

static void reference_close(bus_link *link)
{
    reference_link *self = (reference_link *)link;
    power_down(self);
    sim_clock_free(self->sim.clock);
    g_clear_pointer(&self->options.device.memory, device_memory_free);
    g_free(self);
}

static bus_link *reference_open(const char *argument, GError **error)
{
    static const link_operations operations = {.send = sim_link_send,
                                               .receive = sim_link_receive,
                                               .now = sim_link_now,
                                               .restart = reference_restart,
                                               .supports = reference_supports,
                                               .extend = reference_extend,
                                               .close = reference_close};
    reference_options options;
    if (!reference_options_parse(argument, &options, error)) {
        return NULL;
    }
    reference_link *self = g_new0(reference_link, 1);
    sim_link_init(&self->sim, &operations, "reference", argument, 1);
    self->sim.link.exclusive = !options.xr;
    self->options = options;
    power_up(self);
    return &self->sim.link;
}

const link_transport transport_reference = {"reference", "reference[:OPTION,...]", reference_open};
