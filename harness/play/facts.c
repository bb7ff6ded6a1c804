/* What a scenario's expressions can know of the run. */
#include "harness/bench/delivery.h"
#include "harness/bench/discover.h"
#include "harness/bench/gateway.h"
#include "harness/bench/recover.h"
#include "harness/bench/reset.h"
#include "harness/bench/testers.h"
#include "harness/play/player.h"

static GBytes *list_nodes(const test_bench *bench)
{
    g_autoptr(GArray) ids = bench_list_nodes(bench);
    GByteArray *joined = g_byte_array_new();
    for (size_t i = 0; i < ids->len; i++) {
        g_autoptr(GBytes) id =
            value_of_number(g_array_index(ids, olcb_node_id, i), OLCB_NODE_ID_BYTES);
        value_append_to(joined, id);
    }
    return g_byte_array_free_to_bytes(joined);
}

static GBytes *give_fact(void *context, fact which)
{
    player *self = context;
    const test_bench *bench = self->bench;
    const device_node *node = bench_node(bench);
    if (which >= FACT_TESTER_PROXY) {
        return value_of_number(gateway_proxy(bench, which - FACT_TESTER_PROXY), 2);
    }
    if (which >= FACT_TESTER_ALIAS) {
        return value_of_number(tester_at(bench, which - FACT_TESTER_ALIAS)->alias, 2);
    }
    if (which >= FACT_TESTER_ID) {
        return value_of_number(tester_at(bench, which - FACT_TESTER_ID)->id, OLCB_NODE_ID_BYTES);
    }
    if (which == FACT_DUT_SPARE || which == FACT_STRANGER_ALIAS) {
        return value_of_number(
            which == FACT_DUT_SPARE ? device_spare(bench_device(bench)) : stranger_alias(bench), 2);
    }
    if (which == FACT_DUT_NODES) {
        return list_nodes(bench);
    }
    if (which == FACT_BENCH_LAST_FRAME && self->sending) {
        player_anchor(self);
    }
    const struct {
        uint64_t number;
        size_t width;
    } facts[] = {
        [FACT_DUT_ID] = {node->id, OLCB_NODE_ID_BYTES},
        [FACT_DUT_ALIAS] = {self->resolving && self->sending ? self->alias_at_send : node->alias,
                            2},
        [FACT_DUT_OLD_ALIAS] = {node->old_alias, 2},
        [FACT_DUT_TENTATIVE] = {node->tentative, 2},
        [FACT_DUT_KEEPS_SPARES] = {recover_habits(bench)->keeps_spares, 1},
        [FACT_DUT_PERMITTED] = {node->permitted, 1},
        [FACT_DUT_INITIALIZED] = {node->announced, 1},
        [FACT_DUT_PROTOCOLS] = {node->protocols, 3},
        [FACT_DUT_REPORTED_DUPLICATE] = {node->reported_duplicate, 1},
        [FACT_DUT_BRIDGE] = {gateway_is_bridge(bench), 1},
        [FACT_STRANGER_ID] = {STRANGER_ID, OLCB_NODE_ID_BYTES},
        [FACT_BENCH_THOROUGH] = {bench_link(bench)->virtual_time || bench_profile(bench)->thorough,
                                 1},
        [FACT_BENCH_CAN_RESET] = {reset_obstacle(bench) == NULL, 1},
        [FACT_BENCH_ERROR_FREE] = {bench_link(bench)->error_free, 1},
        [FACT_BENCH_VIRTUAL] = {bench_link(bench)->virtual_time, 1},
        [FACT_BENCH_FILLS_BUS] = {delivery_fills_bus(bench), 1},
        [FACT_BENCH_NOW] = {(uint64_t)bench_now(bench), sizeof(int64_t)},
        [FACT_BENCH_LAST_FRAME] = {(uint64_t)self->anchor_us, sizeof(int64_t)},
        [FACT_BENCH_TOLERANCE] = {(uint64_t)bench_tolerance_us(bench), sizeof(int64_t)},
        [FACT_BENCH_EFFORT] = {bench_link(bench)->ticks + bench_trace(bench)->len, sizeof(int64_t)},
        [FACT_PROFILE_DUPLICATE_EVENT] = {bench_profile(bench)->duplicate_event, 1},
    };
    return value_of_number(facts[which].number, facts[which].width);
}

static bool is_unused(void *context, GBytes *alias_or_id)
{
    const test_bench *bench = ((const player *)context)->bench;
    const uint64_t number = value_number(alias_or_id);
    if (g_bytes_get_size(alias_or_id) < OLCB_NODE_ID_BYTES) {
        return alias_unused(bench, number) && number != stranger_alias(bench);
    }
    return node_id_unused(bench, number);
}

value_source player_values(player *self, size_t variable_count)
{
    return (value_source){.fact = give_fact,
                          .unused = is_unused,
                          .context = self,
                          .variables = g_new0(GBytes *, variable_count + 1)};
}

int64_t player_duration(player *self, const step *at, duration given)
{
    if (given.computed == NULL) {
        return given.us == WITHIN_BOOT ? MAX(bench_boot_time_us(self->bench), SECONDS(10))
                                       : given.us;
    }
    const uint64_t us = expression_number(given.computed, &self->values);
    if (us > (uint64_t)LONGEST_WAIT_US) {
        value_source_fail(&self->values, at->place, "the time is below zero or above an hour");
    }
    return self->values.error == NULL ? (int64_t)us : 0;
}

flow player_report_error(player *self, flow outcome)
{
    if (self->values.error == NULL) {
        return outcome;
    }
    g_autofree char *message = yaml_locate(self->values.error_place, self->values.error);
    observe(self->bench, player_blame(self, NULL, NULL), OBSERVED_UNCLEAR, "%s", message);
    self->values.error = NULL;
    return FLOW_ENDED;
}
