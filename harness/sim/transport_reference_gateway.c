/* reference-gateway[:OPTION,...], the reference gateway between two simulated buses. */
#include "harness/link/interrupt.h"
#include "harness/link/link.h"
#include "harness/sim/frame_queue.h"
#include "harness/sim/sim_gateway.h"
#include "harness/wire/wire_time.h"
#include "reports/error.h"

#include <string.h>

/* Enough for the testers, and few enough that a crowd of nodes has to share them. */
enum { DEFAULT_PROXIES = 8 };

typedef struct gateway_link gateway_link;

typedef struct {
    gateway_link *owner;
    sim_station *station;
} tester_port;

struct gateway_link {
    bus_link link;
    gateway_options options;
    sim_clock *clock;
    sim_bus *buses[MAX_SEGMENTS];
    tester_port ports[MAX_SEGMENTS];
    sim_gateway *gateway;
    frame_queue passed;
};

static void record(const tester_port *port, const olcb_frame *frame, frame_origin origin)
{
    gateway_link *self = port->owner;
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

static void power_up(gateway_link *self)
{
    static const sim_handlers handlers = {.received = on_received, .transmitted = on_transmitted};
    for (unsigned i = 0; i < MAX_SEGMENTS; i++) {
        self->buses[i] = sim_bus_new(self->clock);
        self->ports[i] =
            (tester_port){self, sim_bus_attach(self->buses[i], &handlers, &self->ports[i])};
    }
    self->gateway = sim_gateway_new(self->buses, &self->options);
}

static void power_down(gateway_link *self)
{
    sim_gateway_free(self->gateway);
    for (unsigned i = 0; i < MAX_SEGMENTS; i++) {
        sim_bus_free(self->buses[i]);
    }
    frame_queue_clear(&self->passed);
}

static void gateway_send(bus_link *link, uint8_t segment, const olcb_frame *frame)
{
    sim_station_send(((gateway_link *)link)->ports[segment].station, frame);
}

/* When both send one header at once, neither hears the other, or both meet an error. */
static uint64_t count_clashes(const gateway_link *self)
{
    uint64_t clashes = 0;
    for (unsigned i = 0; i < MAX_SEGMENTS; i++) {
        const sim_counts *counts = sim_bus_counts(self->buses[i]);
        clashes += counts->merged + counts->conflicts;
    }
    return clashes;
}

static link_status gateway_receive(bus_link *link, int64_t deadline_us, link_event *event)
{
    gateway_link *self = (gateway_link *)link;
    const uint64_t clashes = count_clashes(self);
    while (!interrupt_requested() && count_clashes(self) == clashes) {
        if (frame_queue_pop(&self->passed, &event->frame)) {
            return LINK_FRAME;
        }
        if (!sim_clock_step(self->clock, deadline_us)) {
            event->detail = "the gateway has nothing to send";
            return deadline_us == TIME_NEVER ? LINK_LOST : LINK_TIMEOUT;
        }
    }
    const bool interrupted = interrupt_requested();
    event->detail = interrupted ? "interrupted"
                                : "a tester and the gateway sent the same header at the same time";
    return interrupted ? LINK_INTERRUPTED : LINK_TROUBLE;
}

static int64_t gateway_now(const bus_link *link)
{
    return sim_clock_now(((const gateway_link *)link)->clock);
}

static bool gateway_restart(bus_link *link, GError **error)
{
    (void)error;
    power_down((gateway_link *)link);
    power_up((gateway_link *)link);
    return true;
}

static void gateway_close(bus_link *link)
{
    gateway_link *self = (gateway_link *)link;
    power_down(self);
    sim_clock_free(self->clock);
    g_free(self);
}

static bool parse_options(const char *argument, gateway_options *options, GError **error)
{
    g_auto(GStrv) words = g_strsplit(argument, ",", -1);
    guint64 proxies = DEFAULT_PROXIES;
    for (char **word = words; *word != NULL; word++) {
        const bool known =
            g_str_has_prefix(*word, "proxies=")
                ? g_ascii_string_to_unsigned(*word + strlen("proxies="), 10, 1, GATEWAY_MAX_PROXIES,
                                             &proxies, NULL)
                : strcmp(*word, "filter-events") == 0 || strcmp(*word, "filter-simple") == 0;
        if (!known) {
            g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT,
                        "'%s' is no option of the reference gateway; it takes proxies=N (1 to %d), "
                        "filter-events and filter-simple",
                        *word, GATEWAY_MAX_PROXIES);
            return false;
        }
    }
    *options = gateway_default_options((unsigned)proxies);
    options->filters_events = g_strv_contains((const char *const *)words, "filter-events");
    options->filters_simple = g_strv_contains((const char *const *)words, "filter-simple");
    return true;
}

static bus_link *gateway_open(const char *argument, GError **error)
{
    static const link_operations operations = {.send = gateway_send,
                                               .receive = gateway_receive,
                                               .now = gateway_now,
                                               .restart = gateway_restart,
                                               .close = gateway_close};
    gateway_options options;
    if (!parse_options(argument, &options, error)) {
        return NULL;
    }
    gateway_link *self = g_new0(gateway_link, 1);
    self->link = (bus_link){.operations = &operations,
                            .description = g_strconcat(
                                "reference-gateway", *argument != '\0' ? ":" : "", argument, NULL),
                            .bit_rate = BUS_BIT_RATE,
                            .segments = MAX_SEGMENTS,
                            .virtual_time = true,
                            .exclusive = true,
                            .error_free = true};
    self->options = options;
    self->clock = sim_clock_new();
    power_up(self);
    return &self->link;
}

const link_transport transport_reference_gateway = {"reference-gateway",
                                                    "reference-gateway[:OPTION,...]", gateway_open};
