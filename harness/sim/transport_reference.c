/* reference[:OPTION,...], the reference device and the tester on a simulated bus. */
#include "harness/sim/sim_link.h"
#include "harness/sim/sim_node.h"
#include "harness/wire/describe.h"
#include "reports/error.h"

#include <string.h>

enum { USUAL_SPARES = 2 };

typedef struct {
    device_options device;
    const char *nodes; /* read last, since it depends on the ID */
    bool saved;
    bool bits;
    bool xr;
} reference_options;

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

static bool parse_option(const char *word, reference_options *options, GError **error)
{
    if (g_str_has_prefix(word, "id=")) {
        return node_id_parse(word + strlen("id="), &options->device.id, error);
    }
    if (g_str_has_prefix(word, "spares=")) {
        return device_options_set_spares(&options->device, word + strlen("spares="), error);
    }
    if (g_str_has_prefix(word, "nodes=")) {
        options->nodes = word + strlen("nodes=");
    } else if (strcmp(word, "spares") == 0) {
        options->device.spares = USUAL_SPARES;
    } else if (strcmp(word, "saved") == 0) {
        options->saved = true;
    } else if (strcmp(word, "simple") == 0) {
        options->device.simple = true;
    } else if (strcmp(word, "minimal") == 0) {
        options->device.minimal = true;
    } else if (strcmp(word, "small") == 0) {
        options->device.size = DEVICE_SMALL;
    } else if (strcmp(word, "tiny") == 0) {
        options->device.size = DEVICE_TINY;
    } else if (strcmp(word, "bits") == 0) {
        options->bits = true;
    } else if (strcmp(word, "xr") == 0) {
        options->bits = options->xr = true;
    } else {
        g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT,
                    "'%s' is no option of the reference link; it takes id=ID, simple, minimal, "
                    "nodes=N, spares[=N], saved, small, tiny, bits and xr",
                    word);
        return false;
    }
    return true;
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
    reference_options options = {.device.id = DEVICE_DEFAULT_ID};
    g_auto(GStrv) words = g_strsplit(argument, ",", -1);
    for (char **word = words; *word != NULL; word++) {
        if (!parse_option(*word, &options, error)) {
            return NULL;
        }
    }
    if (options.nodes != NULL && !device_options_set_nodes(&options.device, options.nodes, error)) {
        return NULL;
    }
    const device_options *device = &options.device;
    if (device->size != DEVICE_FULL && (device->simple || device->minimal || options.saved ||
                                        device->virtual_nodes > 0 || device->spares > 0)) {
        g_set_error_literal(error, LCCSPEC_ERROR, ERROR_INPUT,
                            "small and tiny are fixed builds; they take only id=ID, bits and xr");
        return NULL;
    }
    options.nodes = NULL;
    options.device.memory = options.saved ? device_memory_new() : NULL;
    reference_link *self = g_new0(reference_link, 1);
    sim_link_init(&self->sim, &operations, "reference", argument, 1);
    self->sim.link.exclusive = !options.xr;
    self->options = options;
    power_up(self);
    return &self->sim.link;
}

const link_transport transport_reference = {"reference", "reference[:OPTION,...]", reference_open};
