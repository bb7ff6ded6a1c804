/* The `node` step: which of the device's nodes `dut` means. */
#include "harness/bench/discover.h"
#include "harness/play/player.h"

static bool choose_by_claim(test_bench *bench, uint32_t flag)
{
    const olcb_node_id former = bench_node(bench)->id;
    g_autoptr(GArray) ids = bench_list_nodes(bench);
    for (size_t i = 0; i < ids->len && (bench_node(bench)->protocols & flag) == 0; i++) {
        bench_choose_node(bench, g_array_index(ids, olcb_node_id, i));
    }
    const bool found = (bench_node(bench)->protocols & flag) != 0;
    bench_choose_node(bench, found ? bench_node(bench)->id : former);
    return found;
}

flow play_node(player *self, const step *at)
{
    const olcb_node_id id = at->value != NULL ? expression_number(at->value, &self->values) : 0;
    if (self->values.error != NULL) {
        return FLOW_ENDED;
    }
    const bool chosen = at->value != NULL ? bench_choose_node(self->bench, id)
                                          : choose_by_claim(self->bench, protocol_flag(at->text));
    player_restart_clock(self);
    if (chosen) {
        return FLOW_ON;
    }
    if (at->value != NULL) {
        return player_skip(self, OBSERVED_UNTESTED,
                           "No node has the Node ID that the scenario names.");
    }
    return bench_link(self->bench)->exclusive
               ? player_skip(self, OBSERVED_ABSENT, "No node of the device claims this protocol.")
               : player_skip(self, OBSERVED_UNTESTED,
                             "The node does not claim this protocol, and a shared bus does not "
                             "show the device's others.");
}
