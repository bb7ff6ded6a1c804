#include "harness/sim/bits/bit_bus.h"

#define NANOSECONDS_PER_SECOND INT64_C(1000000000)

typedef struct {
    can_controller *controller;
    can_xr_node *xr;
    bit_listener listener;
    void *context;
    can_events events;
} bus_port;

typedef struct {
    bit_fault fault;
    bool running;
    unsigned age; /* bits since the trigger */
} armed_fault;

struct bit_bus {
    GArray *ports;
    GArray *faults;
    bit_watcher watcher;
    void *watcher_context;
    int64_t now_ns;
    int64_t nominal_ns;
    int64_t data_ns;
    bool data_phase;
};

bit_bus *bit_bus_new(uint32_t nominal_rate, uint32_t data_rate)
{
    bit_bus *bus = g_new0(bit_bus, 1);
    bus->ports = g_array_new(FALSE, FALSE, sizeof(bus_port));
    bus->faults = g_array_new(FALSE, FALSE, sizeof(armed_fault));
    bus->nominal_ns = (NANOSECONDS_PER_SECOND + nominal_rate / 2) / nominal_rate;
    bus->data_ns = (NANOSECONDS_PER_SECOND + data_rate / 2) / data_rate;
    return bus;
}

void bit_bus_free(bit_bus *bus)
{
    if (bus != NULL) {
        g_array_unref(bus->ports);
        g_array_unref(bus->faults);
        g_free(bus);
    }
}

static bus_port *port_at(const bit_bus *bus, guint index)
{
    return &g_array_index(bus->ports, bus_port, index);
}

static armed_fault *fault_at(const bit_bus *bus, guint index)
{
    return &g_array_index(bus->faults, armed_fault, index);
}

void bit_bus_attach(bit_bus *bus, can_controller *controller, bit_listener listener, void *context)
{
    const bus_port port = {.controller = controller, .listener = listener, .context = context};
    g_array_append_val(bus->ports, port);
}

void bit_bus_attach_xr(bit_bus *bus, can_xr_node *node, bit_listener listener, void *context)
{
    bit_bus_attach(bus, node->controller, listener, context);
    port_at(bus, bus->ports->len - 1)->xr = node;
}

void bit_bus_detach(bit_bus *bus, const can_controller *controller)
{
    for (guint i = bus->ports->len; i-- > 0;) {
        if (port_at(bus, i)->controller == controller) {
            g_array_remove_index(bus->ports, i);
        }
    }
    for (guint i = bus->faults->len; i-- > 0;) {
        const bit_fault *fault = &fault_at(bus, i)->fault;
        if (fault->trigger == controller || fault->victim == controller) {
            g_array_remove_index(bus->faults, i);
        }
    }
}

void bit_bus_watch(bit_bus *bus, bit_watcher watcher, void *context)
{
    bus->watcher = watcher;
    bus->watcher_context = context;
}

void bit_bus_inject(bit_bus *bus, const bit_fault *fault)
{
    const armed_fault armed = {.fault = *fault};
    g_array_append_val(bus->faults, armed);
}

size_t bit_bus_fault_count(const bit_bus *bus)
{
    return bus->faults->len;
}

void bit_bus_clear_faults(bit_bus *bus)
{
    g_array_set_size(bus->faults, 0);
}

int64_t bit_bus_now_ns(const bit_bus *bus)
{
    return bus->now_ns;
}

static bool is_triggered(const bit_fault *fault)
{
    const can_controller *trigger = fault->trigger;
    if (trigger == NULL) {
        return true;
    }
    const bool stuff_bit =
        trigger->field < CAN_FIELD_CRC_DELIMITER && trigger->stream.stuff != CAN_STUFF_NONE;
    return trigger->field == fault->field && trigger->bit == fault->bit && !stuff_bit &&
           (trigger->sending || !fault->while_sending);
}

bool bit_bus_is_quiet(const bit_bus *bus)
{
    for (guint i = 0; i < bus->ports->len; i++) {
        if (!can_controller_is_quiet(port_at(bus, i)->controller)) {
            return false;
        }
    }
    for (guint i = 0; i < bus->faults->len; i++) {
        if (fault_at(bus, i)->running || is_triggered(&fault_at(bus, i)->fault)) {
            return false;
        }
    }
    return true;
}

static void trigger_faults(bit_bus *bus)
{
    for (guint i = 0; i < bus->faults->len; i++) {
        armed_fault *armed = fault_at(bus, i);
        armed->running = armed->running || is_triggered(&armed->fault);
    }
}

/* Applies the faults of `victim` alone, or if that is NULL those of the whole bus. */
static can_level disturb(const bit_bus *bus, const can_controller *victim, can_level level)
{
    for (guint i = 0; i < bus->faults->len; i++) {
        const armed_fault *armed = fault_at(bus, i);
        const bit_fault *fault = &armed->fault;
        if (armed->running && armed->age >= fault->delay && fault->victim == victim) {
            const bool dominant = fault->effect == BIT_FAULT_INVERT
                                      ? level == CAN_RECESSIVE
                                      : fault->effect == BIT_FAULT_DOMINANT;
            level = dominant ? CAN_DOMINANT : CAN_RECESSIVE;
        }
    }
    return level;
}

static void age_faults(bit_bus *bus)
{
    for (guint i = bus->faults->len; i-- > 0;) {
        armed_fault *armed = fault_at(bus, i);
        if (!armed->running || armed->age++ < armed->fault.delay + armed->fault.extra_bits) {
            continue;
        }
        armed->running = false;
        armed->age = 0;
        if (armed->fault.repeats-- == 0) {
            g_array_remove_index(bus->faults, i);
        }
    }
}

static can_level drive_all(bit_bus *bus)
{
    unsigned level = CAN_RECESSIVE;
    for (guint i = 0; i < bus->ports->len; i++) {
        level &= can_controller_drive(port_at(bus, i)->controller);
    }
    trigger_faults(bus);
    return disturb(bus, NULL, (can_level)level);
}

static can_events sample_all(bit_bus *bus, can_level level)
{
    can_events events = 0;
    bool data_phase = false;
    for (guint i = 0; i < bus->ports->len; i++) {
        bus_port *port = port_at(bus, i);
        const can_level seen = disturb(bus, port->controller, level);
        port->events = port->xr != NULL ? can_xr_sample(port->xr, seen)
                                        : can_controller_sample(port->controller, seen);
        events |= port->events;
        data_phase = data_phase || (port->controller->data_phase && port->controller->sending);
    }
    bus->data_phase = data_phase;
    return events;
}

static int64_t bit_ns(const bit_bus *bus)
{
    return bus->data_phase ? bus->data_ns : bus->nominal_ns;
}

can_events bit_bus_step(bit_bus *bus)
{
    const can_level level = drive_all(bus);
    if (bus->watcher != NULL) {
        bus->watcher(bus->watcher_context, level);
    }
    const int64_t before_ns = bit_ns(bus);
    const can_events events = sample_all(bus, level);
    bus->now_ns += (before_ns * BIT_BUS_SAMPLE_POINT_PERCENT +
                    bit_ns(bus) * (100 - BIT_BUS_SAMPLE_POINT_PERCENT)) /
                   100;
    age_faults(bus);
    for (guint i = 0; events != 0 && i < bus->ports->len; i++) {
        const bus_port *port = port_at(bus, i);
        if (port->events != 0 && port->listener != NULL) {
            port->listener(port->context, port->events);
        }
    }
    return events;
}

can_events bit_bus_run(bit_bus *bus, int64_t deadline_ns)
{
    while (!bit_bus_is_quiet(bus)) {
        if (bus->now_ns + bus->nominal_ns > deadline_ns) {
            return 0;
        }
        const can_events events = bit_bus_step(bus);
        if (events != 0) {
            return events;
        }
    }
    bus->now_ns = MAX(bus->now_ns, deadline_ns);
    return 0;
}
