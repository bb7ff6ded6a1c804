/* model:ADAPTER[,SETTING=N...][:DEVICE], a real transport in front of a model of an adapter, a
 * simulated bus and a device (docs/models.md). */
#include "harness/sim/model/lockstep_node.h"
#include "harness/sim/model/port.h"
#include "harness/sim/reference_options.h"
#include "harness/sim/sim_node.h"
#include "reports/error.h"

#include <string.h>

#define RELAY_DELAY_US MILLISECONDS(50)
#define POWER_OFF_US MILLISECONDS(500)
#define RUNNING_BEFORE_US SECONDS(30)

typedef struct {
    bus_link link;
    bus_link *transport;
    model_settings settings;
    model_port port;
    sim_clock *clock;
    sim_bus *bus;
    model_adapter *adapter;
    sim_timer off_timer, on_timer;
    char *command; /* of a lockstep program; NULL for the reference */
    GHashTable *features;
    lockstep_node *program;
    reference_options options;
    sim_node *reference;
    GError *failure; /* the program did not start */
} model_link;

static void switch_off(void *context)
{
    model_link *self = context;
    g_clear_pointer(&self->program, lockstep_node_free);
    g_clear_pointer(&self->reference, sim_node_free);
    adapter_set_node_powered(self->adapter, false);
}

static void switch_on(void *context)
{
    model_link *self = context;
    if (self->command == NULL) {
        self->reference = sim_node_new(self->bus, &self->options.device);
    } else if (self->failure == NULL) {
        self->program = lockstep_node_new(self->bus, self->command, self->features, &self->failure);
    }
    adapter_set_node_powered(self->adapter, true);
}

static void model_power_cycle(bus_link *link)
{
    model_link *self = (model_link *)link;
    const int64_t off_us = sim_clock_now(self->clock) + RELAY_DELAY_US;
    sim_timer_set(&self->off_timer, off_us);
    sim_timer_set(&self->on_timer, off_us + POWER_OFF_US);
}

static void model_send(bus_link *link, uint8_t segment, const olcb_frame *frame)
{
    link_send(((model_link *)link)->transport, segment, frame);
}

static link_status model_receive(bus_link *link, int64_t deadline_us, link_event *event)
{
    model_link *self = (model_link *)link;
    if (self->failure != NULL) {
        event->detail = self->failure->message;
        return LINK_LOST;
    }
    return link_receive(self->transport, deadline_us, event);
}

static int64_t model_now(const bus_link *link)
{
    return link_now(((const model_link *)link)->transport);
}

static void model_discard(bus_link *link)
{
    link_discard(((model_link *)link)->transport);
}

static void model_set_pace(bus_link *link, link_pace pace)
{
    link->pace = pace;
    link_set_pace(((model_link *)link)->transport, pace);
}

/* A real bench can have commands for actions, but causes no faults below the frame level. */
static bool model_supports(bus_link *link, const char *feature)
{
    return !g_str_has_prefix(feature, "fault ") &&
           g_hash_table_contains(((model_link *)link)->features, feature);
}

static void model_extend(bus_link *link, const char *line)
{
    model_link *self = (model_link *)link;
    extension request;
    if (self->program != NULL) {
        lockstep_node_extend(self->program, line);
    } else if (self->reference != NULL && extension_parse(line, &request)) {
        sim_node_extend(self->reference, &request);
    }
}

static void model_close(bus_link *link)
{
    model_link *self = (model_link *)link;
    link_close(self->transport);
    if (self->clock != NULL) {
        switch_off(self);
        sim_timer_set(&self->off_timer, TIME_NEVER);
        sim_timer_set(&self->on_timer, TIME_NEVER);
        adapter_free(self->adapter);
        sim_bus_free(self->bus);
        sim_clock_free(self->clock);
    }
    g_clear_pointer(&self->options.device.memory, device_memory_free);
    g_clear_error(&self->failure);
    g_hash_table_unref(self->features);
    g_free(self->command);
    g_free(self);
}

static const link_operations operations = {.send = model_send,
                                           .receive = model_receive,
                                           .now = model_now,
                                           .supports = model_supports,
                                           .extend = model_extend,
                                           .discard = model_discard,
                                           .power_cycle = model_power_cycle,
                                           .set_pace = model_set_pace,
                                           .close = model_close};

static bool choose_reference(model_link *self, const char *options, GError **error)
{
    if (!reference_options_parse(options, &self->options, error)) {
        return false;
    }
    if (self->options.bits) {
        g_set_error_literal(error, LCCSPEC_ERROR, ERROR_INPUT,
                            "model: has a bus of whole frames, so it takes neither bits nor xr");
        return false;
    }
    for (extension_kind kind = 0; kind < EXTENSION_KINDS; kind++) {
        if (device_offers(&self->options.device, kind)) {
            g_hash_table_add(self->features, g_strdup(extension_names[kind]));
        }
    }
    return true;
}

static bool choose_device(model_link *self, const char *device, GError **error)
{
    if (g_str_has_prefix(device, "lockstep:")) {
        self->command = g_strdup(device + strlen("lockstep:"));
        return true;
    }
    if (g_str_has_prefix(device, "reference:")) {
        return choose_reference(self, device + strlen("reference:"), error);
    }
    if (strcmp(device, "reference") == 0) {
        return choose_reference(self, "", error);
    }
    g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT,
                "model: '%s' is no device; use reference[:OPTION,...] or lockstep:COMMAND", device);
    return false;
}

/* The node has long been running, unless opening the port resets it. */
static void build_bench(model_link *self)
{
    self->clock = sim_clock_new();
    self->bus = sim_bus_new(self->clock);
    self->adapter = adapter_new(self->bus, &self->settings);
    self->off_timer = (sim_timer){.clock = self->clock, .fire = switch_off, .context = self};
    self->on_timer = (sim_timer){.clock = self->clock, .fire = switch_on, .context = self};
    switch_on(self);
    sim_clock_run(self->clock, RUNNING_BEFORE_US);
    if (self->settings.boot > 0) {
        switch_off(self);
        sim_timer_set(&self->on_timer, RUNNING_BEFORE_US + self->settings.boot);
    }
    self->transport = model_port_open(&self->port, self->clock, self->adapter, &self->settings);
}

static bus_link *model_open(const char *argument, GError **error)
{
    const size_t length = strcspn(argument, ":");
    g_autofree char *adapter = g_strndup(argument, length);
    model_link *self = g_new0(model_link, 1);
    g_autoptr(bus_link) link = &self->link;
    link->operations = &operations;
    self->features = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    if (!model_settings_parse(adapter, &self->settings, error) ||
        !choose_device(self, argument[length] == ':' ? argument + length + 1 : "reference",
                       error)) {
        return NULL;
    }
    build_bench(self);
    if (self->failure != NULL) {
        g_propagate_error(error, g_steal_pointer(&self->failure));
        return NULL;
    }
    *link = *self->transport;
    link->operations = &operations;
    link->description = g_strconcat("model:", argument, NULL);
    link->modelled = true;
    return g_steal_pointer(&link);
}

const link_transport transport_model = {"model", "model:ADAPTER[:DEVICE]", model_open};
