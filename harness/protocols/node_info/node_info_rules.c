/* Simple Node Information: the form of the reply. */
#include "harness/protocols/protocols.h"

#include <string.h>

static const struct {
    const char *owner;
    unsigned strings;
    size_t limits[4];
    const char *version_rule;
    const char *length_rule;
} sections[] = {
    {"manufacturer", 4, {41, 41, 21, 21}, "SN-5.1-a", "SN-5.1-b"},
    {"user", 2, {63, 64}, "SN-5.1-c", "SN-5.1-d"},
};

static void check_reply(const check_argument *reply, const check_listener *listener)
{
    size_t at = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(sections) && at < reply->length; i++) {
        const uint8_t version = reply->bytes[at++];
        if (version != 1 && version != sections[i].strings) {
            g_autofree char *fault =
                g_strdup_printf("the %s's section has version %u", sections[i].owner, version);
            check_report(listener, sections[i].version_rule, fault);
            return;
        }
        check_report(listener, sections[i].version_rule, NULL);
        bool fits = true;
        for (unsigned string = 0; string < sections[i].strings && at <= reply->length; string++) {
            const size_t length = strnlen((const char *)reply->bytes + at, reply->length - at);
            fits &= length < sections[i].limits[string];
            at += length + 1;
        }
        if (!fits || at <= reply->length) {
            check_report(listener, sections[i].length_rule, fits ? NULL : "a string is too long");
        }
        if (i == 1 && at <= reply->length) {
            check_report(listener, "SN-5.1-e",
                         at == reply->length ? NULL : "bytes follow the last string");
            return;
        }
    }
    check_report(listener, "SN-5.1-e", "the reply ends before its last string does");
}

static const named_check checks[] = {
    {"node-information-is-well-formed", (const char *const[]){"reply", NULL},
     (const char *const[]){"SN-5.1-a", "SN-5.1-b", "SN-5.1-c", "SN-5.1-d", "SN-5.1-e", NULL},
     check_reply},
    {0},
};

const protocol_rules node_info_rules = {.standard = "SN", .checks = checks};
