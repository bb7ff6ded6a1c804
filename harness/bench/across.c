#include "harness/bench/across.h"

#include "harness/bench/bench.h"
#include "harness/bench/discover.h"
#include "harness/bench/open_link.h"

#include <olcb/message.h>
#include <string.h>

static void follow_proxy(bench *owner, size_t index, traced_frame *traced)
{
    const tester *subject = &owner->testers[index];
    const olcb_frame *frame = &traced->bus.frame;
    const olcb_alias source = olcb_frame_source(frame);
    const olcb_node_id named = olcb_frame_announced_id(frame);
    olcb_alias *proxy = &owner->across.proxies[index];
    if (named == subject->id) {
        *proxy = source;
    } else if (named != 0 && *proxy == source) {
        *proxy = 0;
    }
    /* A bridge that has just started carries frames from nodes that it has never heard of. */
    if (*proxy == source || (source == subject->alias && across_is_bridge(owner))) {
        traced->proxy_of = (uint8_t)(index + 1);
    }
    if (*proxy == source && olcb_frame_is(frame, OLCB_CONTROL_AMR)) {
        *proxy = 0;
    }
}

/* No gateway can spell a node's ID in its own CIDs before that node has given it. */
static bool repeats_first_check(const tester *subject, const olcb_frame *frame)
{
    return subject->state == TESTER_RESERVING && !subject->was_permitted &&
           olcb_frame_source(frame) == subject->alias &&
           olcb_frame_kind(frame) == olcb_cid_content(4, subject->id);
}

void across_observe(bench *owner, traced_frame *traced)
{
    const bus_frame *bus = &traced->bus;
    const olcb_alias source = olcb_frame_source(&bus->frame);
    if (owner->link->segments < 2 || bus->origin != ORIGIN_BUS ||
        !olcb_frame_is_openlcb(&bus->frame) || source == 0) {
        return;
    }
    if (bus->segment == 1) {
        traced->by_dut = true;
        owner->across.far_aliases[source] = true;
    } else {
        owner->across.checks_crossed |=
            repeats_first_check(&owner->testers[NEAR_TESTERS], &bus->frame);
    }
    for (size_t i = 0; i < TESTER_COUNT; i++) {
        if (owner->testers[i].segment != bus->segment) {
            follow_proxy(owner, i, traced);
        }
    }
    if (owner->across.checks_crossed && traced->proxy_of != 0) {
        owner->across.checks_crossed = source == owner->testers[traced->proxy_of - 1].alias;
    }
}

void across_power_up(bench *owner)
{
    memset(owner->across.proxies, 0, sizeof owner->across.proxies);
    memset(owner->across.far_aliases, 0, sizeof owner->across.far_aliases);
}

bool across_is_bridge(const bench *owner)
{
    return owner->across.checks_crossed;
}

bool across_accept_nodeless(bench *owner)
{
    if (owner->device.id != 0 || owner->across.proxies[0] == 0) {
        return false;
    }
    owner->across.nodeless = true;
    owner->device.adopt_first = false;
    owner->device.protocols_known = true;
    bench_note(owner, "The device forwards frames and has no node of its own, so only the gateway "
                      "scenarios apply.");
    return true;
}

/* A proxy's aliases are the gateway's own work, and its messages are another node's. Whether it
 * answers AME is left to a scenario, since FT TN 2.6.2.3 can be read either way. Its CIDs
 * may spell any of the gateway's Node IDs. */
bool across_admits(const bench *owner, const monitor_finding *finding)
{
    const bus_frame *seen = finding->frame != NULL ? finding->frame : finding->cause;
    const bool of_own_node =
        (seen == NULL || seen->segment == 0) && !owner->across.nodeless &&
        (finding->node == owner->device.id || (finding->node == 0 && !owner->across.playing));
    if (owner->link->segments < 2 || of_own_node) {
        return true;
    }
    return owner->across.playing && !across_is_bridge(owner) &&
           requirement_has_prefix(finding->requirement, "FT") &&
           !requirement_has_prefix(finding->requirement, "FT-6.2.3") &&
           strcmp(finding->requirement, "FT-6.2.1-b") != 0;
}

bool across_is_evidence(const bench *owner, size_t segment)
{
    return segment == 0 && !owner->across.playing && !owner->across.nodeless;
}

bench *across_reference_bench(const bench *first)
{
    run_result *result = first->result;
    char *node_id = g_steal_pointer(&result->node_id);
    bench *owner = bench_new(link_open("reference-gateway", NULL), first->profile,
                             first->requirements, result, 0);
    reset_parse(NULL, &owner->reset, NULL);
    owner->across.playing = true;
    discover(owner, true, NULL);
    g_free(result->node_id);
    result->node_id = node_id;
    bench_note(owner, "The gateway scenarios ran on the reference gateway, on a bench of its own.");
    if (first->log != NULL) {
        bench_note(owner, "The log lacks that bench's frames; --dut reference-gateway gives them.");
    }
    return owner;
}
