/* reference[:OPTION,...], the reference device and the tester on a simulated bus. */
#include "harness/link/interrupt.h"
#include "harness/link/link.h"
#include "harness/sim/frame_queue.h"
#include "harness/sim/sim_node.h"
#include "harness/wire/describe.h"
#include "harness/wire/wire_time.h"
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
    bus_link link;
    reference_options options;
    sim_clock *clock;
    sim_bus *bus;
    sim_station *tester;
    sim_node *node;
    frame_queue passed;
    uint64_t clashes_reported;
} reference_link;

static void record(reference_link *self, const olcb_frame *frame, frame_origin origin)
{
    const bus_frame passed = {
        .frame = *frame, .time_us = sim_clock_now(self->clock), .origin = origin};
    frame_queue_push(&self->passed, &passed);
}

static void on_received(void *context, const olcb_frame *frame)
{
    record(context, frame, ORIGIN_BUS);
}

static void on_transmitted(void *context, const olcb_frame *frame)
{
    record(context, frame, ORIGIN_TESTER);
}

static void power_up(reference_link *self)
{
    static const sim_handlers handlers = {.received = on_received, .transmitted = on_transmitted};
    self->bus = self->options.bits ? sim_bus_new_bits(self->clock, self->options.xr)
                                   : sim_bus_new(self->clock);
    self->tester = sim_bus_attach(self->bus, &handlers, self);
    self->node = sim_node_new(self->bus, &self->options.device);
    self->clashes_reported = 0;
}

static void power_down(reference_link *self)
{
    sim_node_free(self->node);
    sim_bus_free(self->bus);
    frame_queue_clear(&self->passed);
}

static void reference_send(bus_link *link, uint8_t segment, const olcb_frame *frame)
{
    (void)segment;
    sim_station_send(((reference_link *)link)->tester, frame);
}

/* When both send one header at once, neither hears the other, or both meet an error. */
static bool has_new_clash(reference_link *self)
{
    const sim_counts *counts = sim_bus_counts(self->bus);
    const uint64_t before = self->clashes_reported;
    self->clashes_reported = counts->merged + counts->conflicts;
    return self->clashes_reported != before;
}

static link_status reference_receive(bus_link *link, int64_t deadline_us, link_event *event)
{
    reference_link *self = (reference_link *)link;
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

static int64_t reference_now(const bus_link *link)
{
    return sim_clock_now(((const reference_link *)link)->clock);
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
    sim_clock_free(self->clock);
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
    static const link_operations operations = {.send = reference_send,
                                               .receive = reference_receive,
                                               .now = reference_now,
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
    self->link = (bus_link){
        .operations = &operations,
        .description = g_strconcat("reference", *argument != '\0' ? ":" : "", argument, NULL),
        .bit_rate = BUS_BIT_RATE,
        .segments = 1,
        .virtual_time = true,
        .exclusive = !options.xr,
        .error_free = true};
    self->options = options;
    self->clock = sim_clock_new();
    power_up(self);
    return &self->link;
}

const link_transport transport_reference = {"reference", "reference[:OPTION,...]", reference_open};
