#include "node.h"

#include <stdio.h>
#include <stdlib.h>

static void list_features(void)
{
    puts("feature action address\nfeature action verify\nfeature action release\n"
         "feature action terminate\n"
         "feature action info\nfeature actor\n"
         "feature fault overload\nfeature fault tx-error\nfeature fault state");
    if (!LEGAL(NO_DATAGRAMS)) {
        puts("feature action datagram");
    }
    if (!LEGAL(NO_EVENTS) && !LEGAL(ONLY_CONSUMES)) {
        puts("feature action produce\nfeature action produce-payload");
    }
}

/* What follows `words` on the line, or NULL if the line starts otherwise. */
static const char *after(const char *line, const char *words)
{
    return strncmp(line, words, strlen(words)) == 0 ? line + strlen(words) : NULL;
}

static void add_errand(node *self, errand_kind kind, const char *arguments)
{
    uint8_t data[DATAGRAM_BYTES];
    char *hex = NULL;
    olcb_node_id peer = strtoull(arguments, &hex, 16);
    size_t length = parse_hex_bytes(hex + strspn(hex, " "), data, sizeof data);
    errand_add(self, kind, peer, data, length);
}

static void act(node *self, const char *action)
{
    if (after(action, "address ") != NULL) {
        add_errand(self, ERRAND_ADDRESS, after(action, "address "));
    } else if (after(action, "datagram ") != NULL) {
        add_errand(self, ERRAND_DATAGRAM, after(action, "datagram "));
    } else if (after(action, "info ") != NULL) {
        add_errand(self, ERRAND_INFO, after(action, "info "));
    } else if (!self->permitted || !self->initialized || self->silent) {
        return;
    } else if (strcmp(action, "verify") == 0) {
        post_global(self, OLCB_MTI_VERIFY_NODE_GLOBAL, 0, 0, 0);
    } else if (after(action, "terminate ") != NULL) {
        add_errand(self, ERRAND_TERMINATE, after(action, "terminate "));
    } else if (strcmp(action, "release") == 0) {
        link_release(self, false);
    } else if (after(action, "produce") != NULL) {
        event_produce(self, strcmp(action, "produce-payload") == 0);
    }
}

static void suffer(const char *fault)
{
    if (strcmp(fault, "overload") == 0) {
        controller_plan_overload();
    } else if (after(fault, "tx-error ") != NULL) {
        char *slash = NULL;
        uint32_t header = (uint32_t)strtoul(after(fault, "tx-error "), &slash, 16);
        controller_plan_error(header, *slash == '/' ? (uint32_t)strtoul(slash + 1, NULL, 16) : ~0U);
    } else if (strcmp(fault, "state active") == 0) {
        controller_enter(CAN_ACTIVE);
    } else if (strcmp(fault, "state passive") == 0) {
        controller_enter(CAN_PASSIVE);
    } else if (strcmp(fault, "state bus-off") == 0) {
        controller_enter(CAN_BUS_OFF);
    }
}

void extension_handle(const char *line)
{
    static olcb_node_id actor;
    if (strcmp(line, "features") == 0) {
        list_features();
    } else if (after(line, "actor ") != NULL) {
        actor = strtoull(after(line, "actor "), NULL, 16);
    } else if (after(line, "action ") != NULL) {
        act(device_node_with_id(actor), after(line, "action "));
    } else if (after(line, "fault ") != NULL) {
        suffer(after(line, "fault "));
    }
}
