/* What a scenario's expressions can know of the run. */
#include "harness/bench/gateway.h"
#include "harness/bench/recover.h"
#include "harness/bench/reset.h"
#include "harness/bench/testers.h"
#include "harness/play/player.h"

static void give_fact(void *context, fact which, value *result)
{
    const player *self = context;
    const test_bench *bench = self->bench;
    const device_node *node = bench_node(bench);
    if (which >= FACT_TESTER_PROXY) {
        value_set_number(result, gateway_proxy(bench, which - FACT_TESTER_PROXY), 2);
    } else if (which >= FACT_TESTER_ALIAS) {
        value_set_number(result, tester_at(bench, which - FACT_TESTER_ALIAS)->alias, 2);
    } else if (which >= FACT_TESTER_ID) {
        value_set_number(result, tester_at(bench, which - FACT_TESTER_ID)->id, OLCB_NODE_ID_BYTES);
    } else if (which == FACT_DUT_SPARE) {
        value_set_number(result, device_spare(bench_device(bench)), 2);
    } else if (which == FACT_STRANGER_ALIAS) {
        value_set_number(result, stranger_alias(bench), 2);
    } else {
        const struct {
            uint64_t number;
            size_t width;
        } facts[] = {
            [FACT_DUT_ID] = {node->id, OLCB_NODE_ID_BYTES},
            [FACT_DUT_ALIAS] = {self->resolving && self->sending ? self->alias_at_send
                                                                 : node->alias,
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
            [FACT_BENCH_CAN_RESET] = {reset_obstacle(bench) == NULL, 1},
            [FACT_BENCH_ERROR_FREE] = {bench_link(bench)->error_free, 1},
            [FACT_BENCH_VIRTUAL] = {bench_link(bench)->virtual_time, 1},
            [FACT_PROFILE_DUPLICATE_EVENT] = {bench_profile(bench)->duplicate_event, 1},
        };
        value_set_number(result, facts[which].number, facts[which].width);
    }
}

static bool is_unused(void *context, const value *alias_or_id)
{
    const test_bench *bench = ((const player *)context)->bench;
    const uint64_t number = value_number(alias_or_id);
    if (alias_or_id->length < OLCB_NODE_ID_BYTES) {
        return alias_unused(bench, number) && number != stranger_alias(bench);
    }
    return node_id_unused(bench, number);
}

value_source player_values(player *self, size_t variable_count)
{
    return (value_source){.fact = give_fact,
                          .unused = is_unused,
                          .context = self,
                          .variables = g_new0(value, variable_count + 1)};
}
