/* The rules of the monitor and of its protocols, and how often each has held. */
#include "harness/monitor/state.h"

#define RULE_TABLE "harness/monitor/rules.def"
#include "harness/monitor/define_rules.h"

static void add_rules(GPtrArray *all, const monitor_rule *const *table)
{
    for (; table != NULL && *table != NULL; table++) {
        g_ptr_array_add(all, (gpointer)*table);
    }
}

GPtrArray *monitor_rules(const protocol_rules *const *protocols)
{
    GPtrArray *all = g_ptr_array_new();
    add_rules(all, rules);
    for (; *protocols != NULL; protocols++) {
        add_rules(all, (*protocols)->rules);
    }
    return all;
}

const monitor_rule *monitor_rule_for(const protocol_rules *const *protocols,
                                     const char *requirement)
{
    g_autoptr(GPtrArray) all = monitor_rules(protocols);
    for (guint i = 0; i < all->len; i++) {
        const monitor_rule *rule = all->pdata[i];
        if (g_str_equal(rule->requirement, requirement)) {
            return rule;
        }
    }
    return NULL;
}

/* A quarter of the time for a reply, or of the reservation's wait, is too much. */
bool tolerance_is_too_wide(const monitor_rule *rule, int64_t tolerance_us)
{
    return tolerance_us > (rule->long_limit ? REPLY_LIMIT_US : RESERVATION_WAIT_US) / 4;
}

/* A link's steady delay moves CID4 and RID alike. */
int64_t tolerance_for(const bus_monitor *monitor, const monitor_rule *rule)
{
    const monitor_options *options = &monitor->options;
    return rule == &rule_reservation_wait && options->jitter_us > 0 ? options->jitter_us
                                                                    : options->tolerance_us;
}

/* Each frame keeps several rules, and a GHashTable would be too slow for that. */
rule_tally *tally_of(bus_monitor *monitor, const monitor_rule *rule)
{
    size_t slot = (uintptr_t)rule / sizeof *rule % TALLY_SLOTS;
    while (G_UNLIKELY(monitor->tallies[slot].rule != rule)) {
        if (monitor->tallies[slot].rule == NULL) {
            monitor->tallies[slot].rule = rule;
        } else {
            slot = (slot + 1) % TALLY_SLOTS;
        }
    }
    return &monitor->tallies[slot];
}

void report_held(const alias_record *alias, const monitor_rule *rule)
{
    tally_of(alias->monitor, rule)->held += alias->judged;
}

void report_held_by(const alias_record *alias, const monitor_rule *rule, int64_t margin_us)
{
    const int64_t tolerance_us = tolerance_for(alias->monitor, rule);
    if (margin_us >= tolerance_us || !tolerance_is_too_wide(rule, tolerance_us)) {
        report_held(alias, rule);
    }
}

void report_concern(const alias_record *alias, const monitor_rule *rule, bool concerned)
{
    rule_tally *tally = tally_of(alias->monitor, rule);
    tally->concerns_one |= alias->judged && concerned;
    tally->spares_one |= alias->judged && !concerned;
}

uint64_t monitor_times_held(bus_monitor *monitor, const char *requirement)
{
    for (guint i = 0; i < monitor->rules->len; i++) {
        const monitor_rule *rule = monitor->rules->pdata[i];
        if (g_str_equal(rule->requirement, requirement)) {
            return tally_of(monitor, rule)->held_earlier;
        }
    }
    return 0;
}

void monitor_take_evidence(bus_monitor *monitor,
                           void (*held)(const char *requirement, uint64_t times, void *context),
                           void *context)
{
    for (guint i = 0; i < monitor->rules->len; i++) {
        rule_tally *tally = tally_of(monitor, monitor->rules->pdata[i]);
        if (!tally->broken && (tally->held > 0 || (tally->spares_one && !tally->concerns_one))) {
            held(tally->rule->requirement, tally->held, context);
        }
        *tally =
            (rule_tally){.rule = tally->rule, .held_earlier = tally->held_earlier + tally->held};
    }
}
