/* reference-gateway[:OPTION,...], the reference gateway between two simulated buses. */
#include "harness/sim/sim_gateway.h"
#include "harness/sim/sim_link.h"
#include "reports/error.h"

#include <string.h>

/* Enough for the testers, and few enough that a crowd of nodes has to share them. */
enum { DEFAULT_PROXIES = 8 };

typedef struct {
    sim_link sim;
    gateway_options options;
    sim_gateway *gateway;
} gateway_link;

static void power_up(gateway_link *self)
{
    for (size_t i = 0; i < MAX_SEGMENTS; i++) {
        sim_link_attach(&self->sim, i, sim_bus_new(self->sim.clock));
    }
    self->gateway = sim_gateway_new(self->sim.buses, &self->options);
}

static void power_down(gateway_link *self)
{
    sim_gateway_free(self->gateway);
    sim_link_detach(&self->sim);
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
    sim_clock_free(self->sim.clock);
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
    static const link_operations operations = {.send = sim_link_send,
                                               .receive = sim_link_receive,
                                               .now = sim_link_now,
                                               .restart = gateway_restart,
                                               .close = gateway_close};
    gateway_options options;
    if (!parse_options(argument, &options, error)) {
        return NULL;
    }
    gateway_link *self = g_new0(gateway_link, 1);
    sim_link_init(&self->sim, &operations, "reference-gateway", argument, MAX_SEGMENTS);
    self->options = options;
    power_up(self);
    return &self->sim.link;
}

const link_transport transport_reference_gateway = {"reference-gateway",
                                                    "reference-gateway[:OPTION,...]", gateway_open};
