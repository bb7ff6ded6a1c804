/* Unique Identifiers: what a Node ID shows by its value. */
#include "harness/protocols/events/events.h"
#include "harness/protocols/protocols.h"

#define RULE_TABLE "harness/protocols/identifiers/rules.def"
#include "harness/monitor/define_rules.h"

enum { GROUP_LOCOMOTIVE = 0x06, GROUP_RFID = 0x07, GROUP_LEASED = 0x08, GROUP_LAST = 0x0A };
enum { FIRST_DRAFT_GROUP = 0x10, LAST_DRAFT_GROUP = 0x1F };

static const char no_locomotive[] = "the Node ID is a reserved one of the locomotive range";

static const struct {
    olcb_node_id first;
    olcb_node_id last;
} locomotives[] = {
    {0x060000000000, 0x0600000000FF},                                   /* DC */
    {0x060100000000, 0x06010000007F},                                   /* DCC */
    {0x06010000C000, 0x06010000E7FF}, {0x060200000001, 0x060200000063}, /* TMCC */
    {0x06020000C000, 0x06020000E70F}, {0x060300000001, 0x060300000050}, /* Motorola */
};

static unsigned group_of(olcb_node_id id)
{
    return (unsigned)(id >> 40);
}

static bool is_locomotive(olcb_node_id id)
{
    for (size_t i = 0; i < G_N_ELEMENTS(locomotives); i++) {
        if (id >= locomotives[i].first && id <= locomotives[i].last) {
            return true;
        }
    }
    return false;
}

static void judge_node_id(alias_record *alias, olcb_node_id id)
{
    const unsigned group = group_of(id);
    if (!require_that(alias, &rule_id_not_zero, id != 0, "the Node ID is zero") ||
        !require_that(alias, &rule_id_not_reserved, group != 0x00 && group != 0xFF,
                      "the Node ID looks like memory that was never written")) {
        return;
    }
    if (group >= FIRST_DRAFT_GROUP && group <= LAST_DRAFT_GROUP) {
        report_breach(alias, (breach){.rule = &rule_id_allocated, .advice = true},
                      "only a draft allocates the range of this Node ID");
    } else {
        require_that(alias, &rule_id_allocated, group <= GROUP_LAST,
                     "the Node ID is in a range that has not been allocated");
    }
    require_that(alias, &rule_id_not_well_known, id != 0x010000000000 && id != 0x010100000000,
                 "the Node ID is one of those kept for events");
    require_that(alias, &rule_id_not_nmra, id >> 24 != 0x0201EE && id >> 24 != 0x0900EE,
                 "the Node ID is in a range that the NMRA has reserved");
    if (group == GROUP_LOCOMOTIVE) {
        require_that(alias, &rule_id_locomotive, is_locomotive(id), no_locomotive);
    }
    if (group == GROUP_RFID) {
        report_breach(alias, (breach){.rule = &rule_id_not_rfid, .advice = true},
                      "the Node ID is in the range kept for RFID and NFC");
    } else {
        report_held(alias, &rule_id_not_rfid);
    }
    report_concern(alias, &rule_id_locomotive, group == GROUP_LOCOMOTIVE);
    report_concern(alias, &rule_locomotive_events, group == GROUP_LOCOMOTIVE);
    report_concern(alias, &rule_leased_events, group == GROUP_LEASED);
}

static void judge_event_source(const sighting *seen)
{
    const message_view *message = &seen->message->view;
    const node_history *node = message_identifies_events(message) ? history_of(seen->sender) : NULL;
    const unsigned group = node != NULL ? group_of(node->id) : 0;
    if (seen->judged && (group == GROUP_LOCOMOTIVE || group == GROUP_LEASED)) {
        require_that(seen->sender,
                     group == GROUP_LEASED ? &rule_leased_events : &rule_locomotive_events,
                     olcb_get_bytes(message->content, OLCB_NODE_ID_BYTES) != node->id,
                     "the Event ID is made from the node's own ID");
    }
}

static void check_locomotive(const check_argument *id, const check_listener *listener)
{
    const bool valid =
        id->length == OLCB_NODE_ID_BYTES && is_locomotive(olcb_get_bytes(id->bytes, id->length));
    check_report(listener, rule_id_locomotive.requirement, valid ? NULL : no_locomotive);
}

static const named_check checks[] = {
    {"node-id-is-a-locomotive", (const char *const[]){"id", NULL},
     (const char *const[]){"UI-5.8-a", NULL}, check_locomotive},
    {0},
};

const protocol_rules identifiers_rules = {.standard = "UI",
                                          .also_gets = "EV",
                                          .rules = rules,
                                          .checks = checks,
                                          .on_message = judge_event_source,
                                          .on_node_id = judge_node_id};
