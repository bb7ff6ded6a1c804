#include "harness/sim/extension.h"

#include <glib.h>
#include <string.h>

const char *const extension_names[EXTENSION_KINDS] = {[ACTION_ADDRESS] = "action address",
                                                      [ACTION_VERIFY] = "action verify",
                                                      [ACTION_RELEASE] = "action release",
                                                      [ACTION_TERMINATE] = "action terminate",
                                                      [FAULT_OVERLOAD] = "fault overload",
                                                      [FAULT_TX_ERROR] = "fault tx-error",
                                                      [FAULT_STATE] = "fault state",
                                                      [ACTION_DATAGRAM] = "action datagram",
                                                      [ACTION_INFO] = "action info",
                                                      [ACTION_PRODUCE] = "action produce",
                                                      [ACTION_PRODUCE_PAYLOAD] =
                                                          "action produce-payload"};

/* Reads `separator` and then `digits` hex digits, and moves `at` past them. */
static bool take_hex(const char **at, const char *separator, size_t digits, uint64_t *value)
{
    const char *text = *at + strspn(*at, separator);
    *value = 0;
    for (size_t i = 0; i < digits; i++) {
        if (!g_ascii_isxdigit(text[i])) {
            return false;
        }
        *value = *value << 4 | (uint64_t)g_ascii_xdigit_value(text[i]);
    }
    *at = text + digits;
    return true;
}

static bool take_datagram(const char **at, extension *parsed)
{
    uint64_t byte = 0;
    if (!take_hex(at, " ", 12, &parsed->id)) {
        return false;
    }
    while (parsed->length < OLCB_DATAGRAM_BYTES && take_hex(at, " ", 2, &byte)) {
        parsed->bytes[parsed->length++] = (uint8_t)byte;
    }
    return true;
}

static bool take_filter(const char **at, extension *parsed)
{
    uint64_t header = 0;
    uint64_t mask = 0;
    const bool valid = take_hex(at, " ", 8, &header) && take_hex(at, "/", 8, &mask);
    parsed->header = (uint32_t)header;
    parsed->mask = (uint32_t)mask;
    return valid;
}

static bool take_state(const char **at, extension *parsed)
{
    static const char *const names[] = {[OLCB_BUS_ACTIVE] = " active",
                                        [OLCB_BUS_PASSIVE] = " passive",
                                        [OLCB_BUS_OFF] = " bus-off"};
    for (size_t state = 0; state < G_N_ELEMENTS(names); state++) {
        if (g_str_has_prefix(*at, names[state])) {
            parsed->state = (olcb_bus_state)state;
            *at += strlen(names[state]);
            return true;
        }
    }
    return false;
}

static bool take_arguments(const char **at, extension *parsed)
{
    switch (parsed->kind) {
    case ACTION_ADDRESS:
    case ACTION_INFO:
    case ACTION_TERMINATE:
        return take_hex(at, " ", 12, &parsed->id);
    case ACTION_DATAGRAM:
        return take_datagram(at, parsed);
    case FAULT_TX_ERROR:
        return take_filter(at, parsed);
    case FAULT_STATE:
        return take_state(at, parsed);
    default:
        return true;
    }
}

bool extension_parse(const char *line, extension *parsed)
{
    for (extension_kind kind = 0; kind < EXTENSION_KINDS; kind++) {
        if (g_str_has_prefix(line, extension_names[kind])) {
            const char *at = line + strlen(extension_names[kind]);
            *parsed = (extension){.kind = kind};
            if (take_arguments(&at, parsed) && at[strspn(at, " ")] == '\0') {
                return true;
            }
        }
    }
    return false;
}
