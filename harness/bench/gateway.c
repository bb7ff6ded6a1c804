#include "harness/bench/gateway.h"

#include "harness/bench/inside.h"
#include "harness/bench/observations.h"
#include "harness/bench/testers.h"

#include <olcb/message.h>
#include <string.h>

typedef struct gateway_sides {
    bool under_test;
    bool nodeless;
    bool checks_crossed;               /* a far tester's CID came out on the first segment */
    olcb_alias named_by[TESTER_COUNT]; /* on the other segment, the last to give each one's ID */
    alias_roster rosters[MAX_SEGMENTS];
} gateway_sides;

gateway_sides *gateway_new(void)
{
    return g_new0(gateway_sides, 1);
}

void gateway_set_under_test(test_bench *bench, bool under_test)
{
    parts_of(bench)->gateway->under_test = under_test && bench_link(bench)->segments > 1;
}

bool gateway_under_test(const test_bench *bench)
{
    return parts_of(bench)->gateway->under_test;
}

bool gateway_is_nodeless(const test_bench *bench)
{
    return parts_of(bench)->gateway->nodeless;
}

bool gateway_is_bridge(const test_bench *bench)
{
    return parts_of(bench)->gateway->checks_crossed;
}

bool gateway_has_used(const test_bench *bench, olcb_alias alias)
{
    return parts_of(bench)->gateway->rosters[1].aliases[alias].phase != ALIAS_UNKNOWN;
}

olcb_alias gateway_proxy(const test_bench *bench, size_t tester_index)
{
    const gateway_sides *self = parts_of(bench)->gateway;
    const tester *subject = tester_at(bench, tester_index);
    const olcb_alias alias = self->named_by[tester_index];
    const roster_entry *entry = &self->rosters[1 - subject->segment].aliases[alias];
    return entry->phase == ALIAS_PERMITTED && entry->holder == subject->id ? alias : 0;
}

/* No gateway can spell a node's ID in its own CIDs before that node has given it. */
static bool repeats_first_check(const tester *subject, const olcb_frame *frame)
{
    return subject->state == TESTER_RESERVING && !subject->was_permitted &&
           olcb_frame_source(frame) == subject->alias &&
           olcb_frame_kind(frame) == olcb_cid_content(LAST_CID, subject->id);
}

void gateway_observe(test_bench *bench, traced_frame *traced)
{
    gateway_sides *self = parts_of(bench)->gateway;
    const bus_frame *bus = &traced->bus;
    const olcb_alias source = olcb_frame_source(&bus->frame);
    if (bench_link(bench)->segments < 2 || bus->origin != ORIGIN_BUS ||
        !olcb_frame_is_openlcb(&bus->frame) || source == 0) {
        return;
    }
    alias_roster *roster = &self->rosters[bus->segment];
    const bool was_permitted = roster->aliases[source].phase == ALIAS_PERMITTED;
    const olcb_node_id named = frame_names_sender(&bus->frame) ? frame_stated_node(&bus->frame) : 0;
    roster_take(roster, bus);
    const olcb_node_id sender = was_permitted || named != 0 ? roster->aliases[source].holder : 0;
    traced->by_dut |= bus->segment == 1;
    self->checks_crossed |=
        bus->segment == 0 && repeats_first_check(tester_at(bench, NEAR_TESTERS), &bus->frame);
    for (size_t i = 0; i < TESTER_COUNT; i++) {
        const tester *subject = tester_at(bench, i);
        if (subject->segment == bus->segment) {
            continue;
        }
        self->named_by[i] = named == subject->id ? source : self->named_by[i];
        /* A bridge that has just started carries frames from nodes that it has never heard of. */
        if ((sender == subject->id && source == self->named_by[i]) ||
            (source == subject->alias && self->checks_crossed)) {
            traced->proxy_of = (uint8_t)(i + 1);
        }
    }
    if (self->checks_crossed && traced->proxy_of != 0) {
        self->checks_crossed = source == tester_at(bench, traced->proxy_of - 1U)->alias;
    }
}

void gateway_power_up(test_bench *bench)
{
    gateway_sides *self = parts_of(bench)->gateway;
    if (bench_link(bench)->segments > 1) {
        memset(self->rosters, 0, sizeof self->rosters);
    }
}

bool gateway_accept_nodeless(test_bench *bench)
{
    if (bench_node(bench)->id != 0 || gateway_proxy(bench, 0) == 0) {
        return false;
    }
    parts_of(bench)->gateway->nodeless = true;
    device_settle(bench_device(bench), 0);
    device_set_protocols(bench_device(bench), 0);
    bench_note(bench, "The device forwards frames and has no node of its own, so only the gateway "
                      "scenarios apply.");
    return true;
}
