#include "harness/bench/open_link.h"

#include "harness/link/link_set.h"
#include "reports/error.h"

#include <string.h>

bus_link *link_open(const char *specification, GError **error)
{
    const size_t length = strcspn(specification, ":");
    const char *argument = specification + length + (specification[length] == ':' ? 1 : 0);
    g_autoptr(GString) known = g_string_new(NULL);
    for (const link_transport *const *entry = link_transports; *entry != NULL; entry++) {
        const link_transport *transport = *entry;
        if (strlen(transport->scheme) == length &&
            strncmp(transport->scheme, specification, length) == 0) {
            return transport->open(argument, error);
        }
        g_string_append_printf(known, "%s%s", known->len > 0 ? ", " : "", transport->usage);
    }
    g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT, "unknown link '%s'; use one of %s",
                specification, known->str);
    return NULL;
}

static bus_link *open_real_time(const char *specification, GError **error)
{
    g_autoptr(bus_link) link = link_open(specification, error);
    if (link != NULL && !link_is_realtime(link)) {
        g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT,
                    "'%s' runs in virtual time; both links of a gateway must run in real time",
                    specification);
        return NULL;
    }
    return g_steal_pointer(&link);
}

bus_link *link_open_pair(const char *first, const char *second, GError **error)
{
    if (strcmp(first, second) == 0 && !g_str_has_prefix(first, "exec:")) {
        g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT,
                    "both links are '%s'; a gateway joins two different segments", first);
        return NULL;
    }
    g_autoptr(bus_link) one = open_real_time(first, error);
    bus_link *other = one != NULL ? open_real_time(second, error) : NULL;
    return other != NULL ? link_pair(g_steal_pointer(&one), other) : NULL;
}
