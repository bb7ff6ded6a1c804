#include "switches.h"

#include <stdlib.h>
#include <string.h>

#define AS_NAME(symbol, name) name,
static const char *const fault_names[] = {EACH_FAULT(AS_NAME)};
static const char *const freedom_names[] = {EACH_FREEDOM(AS_NAME)};

/* Some faults lie in code that only a node with a certain freedom runs. */
static const struct {
    const char *fault_prefix;
    const char *freedom;
} groundwork[] = {
    {"spare-", "spare-aliases=1"},
    {"reserved-alias-", "late-amd=300"},
    {"uninitialized-", "late-init=300"},
    {"simple-", "simple"},
    {"eir-", "error-reports"},
    {"datagram-ok-", "accepts-datagrams"},
    {"spaced-", "spaced-frames"},
    {"queued-", "slow=300"},
    {"range-", "event-ranges"},
    {"sibling-", "nodes=2"},
    {"plain-", "no-datagrams"},
    {"plain-", "no-info"},
    {"plain-", "no-events"},
    {"options-", "answers-options"},
    {"timed-", "assembly-times-out"},
    {"joined-", "acts-on-last-frame"},
    {"paced-", "paced-list=20"},
    {"reinitialized-", "init-after-new-alias"},
};

static const char *fault_arguments[NO_FAULT]; /* NULL for those that are off */
static const char *fault_argument = "";
static uint32_t fault_number;
static bool freedoms[FREEDOM_COUNT];
static uint32_t freedom_numbers[FREEDOM_COUNT];

static const char *argument_of(const char *text)
{
    const char *equals = strchr(text, '=');
    return equals != NULL ? equals + 1 : "";
}

/* A name that ends in '=' in the table needs a value. Returns `count` if there is no match. */
static size_t find(const char *const *names, size_t count, const char *text)
{
    size_t length = strlen(text) - strlen(argument_of(text));
    size_t i = 0;
    while (i < count && (strncmp(names[i], text, length) != 0 || names[i][length] != '\0')) {
        i++;
    }
    return i;
}

bool choose_freedom(const char *text)
{
    size_t found = find(freedom_names, FREEDOM_COUNT, text);
    if (found == FREEDOM_COUNT) {
        return false;
    }
    freedoms[found] = true;
    freedom_numbers[found] = (uint32_t)strtoul(argument_of(text), NULL, 0);
    return true;
}

bool choose_fault(const char *text)
{
    const fault_id fault = (fault_id)find(fault_names, NO_FAULT, text);
    if (fault == NO_FAULT) {
        return false;
    }
    fault_arguments[fault] = argument_of(text);
    for (size_t i = 0; i < sizeof groundwork / sizeof *groundwork; i++) {
        if (strncmp(text, groundwork[i].fault_prefix, strlen(groundwork[i].fault_prefix)) == 0) {
            choose_freedom(groundwork[i].freedom);
        }
    }
    return has_fault(fault);
}

bool has_fault(fault_id fault)
{
    if (fault_arguments[fault] != NULL && fault_arguments[fault] != fault_argument) {
        fault_argument = fault_arguments[fault];
        fault_number = (uint32_t)strtoul(fault_argument, NULL, 0);
    }
    return fault_arguments[fault] != NULL;
}

uint32_t fault_value(void)
{
    return fault_number;
}

olcb_node_id fault_node_id(void)
{
    return strtoull(fault_argument, NULL, 0);
}

static const char *control_kind(const olcb_frame *frame)
{
    static const char *const names[] = {"rid", "amd", "ame", "amr"};
    unsigned code = olcb_frame_variable(frame);
    if (olcb_frame_is_cid(frame)) {
        return "cid";
    }
    if (code >= OLCB_CONTROL_RID && code <= OLCB_CONTROL_AMR) {
        return names[code - OLCB_CONTROL_RID];
    }
    return code >= OLCB_CONTROL_EIR0 && code <= OLCB_CONTROL_EIR3 ? "eir" : "reserved";
}

static const char *message_kind(const olcb_frame *frame)
{
    static const char *const names[] = {"unknown",  "global",   "datagram", "datagram",
                                        "datagram", "datagram", "unknown",  "stream"};
    bool addressed = olcb_frame_format(frame) == OLCB_FORMAT_MESSAGE &&
                     (olcb_frame_variable(frame) & OLCB_MTI_ADDRESS_PRESENT) != 0;
    return addressed ? "addressed" : names[olcb_frame_format(frame)];
}

bool fault_names_frame(const olcb_frame *frame)
{
    if (strcmp(fault_argument, "any") == 0) {
        return true;
    }
    if (olcb_frame_is_control(frame)) {
        return strcmp(fault_argument, control_kind(frame)) == 0;
    }
    return strcmp(fault_argument, "message") == 0 ||
           strcmp(fault_argument, message_kind(frame)) == 0 ||
           (fault_number != 0 && fault_number == olcb_frame_mti(frame));
}

bool has_freedom(freedom_id freedom)
{
    return freedoms[freedom];
}

uint32_t freedom_value(freedom_id freedom)
{
    return freedom_numbers[freedom];
}
