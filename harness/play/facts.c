/* What a scenario's expressions can know of the run. */
#include "harness/play/player.h"

static void give_fact(void *context, fact which, value *result)
{
    const bench *owner = context;
    const device_tracker *device = &owner->device;
    if (which >= FACT_TESTER_PROXY) {
        value_set_number(result, owner->across.proxies[which - FACT_TESTER_PROXY], 2);
    } else if (which >= FACT_TESTER_ALIAS) {
        value_set_number(result, owner->testers[which - FACT_TESTER_ALIAS].alias, 2);
    } else if (which >= FACT_TESTER_ID) {
        value_set_number(result, owner->testers[which - FACT_TESTER_ID].id, OLCB_NODE_ID_BYTES);
    } else if (which == FACT_DUT_SPARE) {
        value_set_number(result, device_spare(device), 2);
    } else if (which == FACT_STRANGER_ALIAS) {
        value_set_number(result, stranger_alias(owner), 2);
    } else {
        const struct {
            uint64_t number;
            size_t width;
        } facts[] = {
            [FACT_DUT_ID] = {device->id, OLCB_NODE_ID_BYTES},
            [FACT_DUT_ALIAS] = {device->alias, 2},
            [FACT_DUT_OLD_ALIAS] = {device->old_alias, 2},
            [FACT_DUT_TENTATIVE] = {device->tentative, 2},
            [FACT_DUT_KEEPS_SPARES] = {owner->ways.keeps_spares, 1},
            [FACT_DUT_PERMITTED] = {device->permitted, 1},
            [FACT_DUT_INITIALIZED] = {device->announced, 1},
            [FACT_DUT_PROTOCOLS] = {device->protocols, 3},
            [FACT_DUT_REPORTED_DUPLICATE] = {device->reported_duplicate, 1},
            [FACT_DUT_BRIDGE] = {across_is_bridge(owner), 1},
            [FACT_STRANGER_ID] = {STRANGER_ID, OLCB_NODE_ID_BYTES},
            [FACT_BENCH_CAN_RESET] = {reset_obstacle(owner) == NULL, 1},
            [FACT_BENCH_ERROR_FREE] = {owner->link->error_free, 1},
            [FACT_BENCH_VIRTUAL] = {owner->link->virtual_time, 1},
            [FACT_PROFILE_DUPLICATE_EVENT] = {owner->profile->duplicate_event, 1},
        };
        value_set_number(result, facts[which].number, facts[which].width);
    }
}

static bool is_unused(void *context, const value *alias_or_id)
{
    const bench *owner = context;
    const uint64_t number = value_number(alias_or_id);
    if (alias_or_id->length < OLCB_NODE_ID_BYTES) {
        return alias_unused(owner, number) && number != stranger_alias(owner);
    }
    bool unused = number != 0;
    for (size_t alias = 0; alias < ALIAS_COUNT; alias++) {
        unused &= owner->device.aliases[alias].owner != number;
    }
    for (size_t i = 0; i < TESTER_COUNT; i++) {
        unused &= owner->testers[i].id != number;
    }
    return unused;
}

value_source bench_values(bench *owner, size_t variable_count)
{
    return (value_source){.fact = give_fact,
                          .unused = is_unused,
                          .context = owner,
                          .variables = g_new0(value, variable_count + 1)};
}
