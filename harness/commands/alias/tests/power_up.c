/* Powers up many reference nodes at one instant on the simulated bus, under the monitor.
 * Usage: power_up COUNT serial|random, for Node IDs in a row or scattered. */
#include "harness/protocols/protocols.h"
#include "harness/sim/sim_node.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { MOST_NODES = 4000, FINDINGS_SHOWN = 10, GIVE_UP_SECONDS = 600 };

/* All that is known of the nodes comes from the wire. */
typedef struct {
    sim_clock *clock;
    bus_monitor *monitor;
    GHashTable *initialized; /* Node ID to the alias that it has now */
    uint64_t frames;
    int64_t last_frame_us;
    unsigned resets, findings;
} witness;

static void on_finding(const monitor_finding *finding, void *context)
{
    witness *seen = context;
    if (seen->findings++ < FINDINGS_SHOWN) {
        printf("%s at %" PRId64 " us: %s\n", finding->requirement, finding->time_us,
               finding->message);
    }
}

static void on_frame(void *context, const olcb_frame *frame)
{
    witness *seen = context;
    const olcb_node_id id = olcb_frame_node_id(frame);
    seen->last_frame_us = sim_clock_now(seen->clock);
    monitor_frame(seen->monitor, &(bus_frame){.frame = *frame,
                                              .time_us = seen->last_frame_us,
                                              .number = ++seen->frames,
                                              .origin = ORIGIN_BUS});
    if (olcb_frame_mti(frame) == OLCB_MTI_INITIALIZATION_COMPLETE) {
        g_hash_table_insert(seen->initialized, g_memdup2(&id, sizeof id),
                            GUINT_TO_POINTER(olcb_frame_source(frame)));
    } else if (olcb_frame_is(frame, OLCB_CONTROL_AMR)) {
        g_hash_table_remove(seen->initialized, &id);
        seen->resets++;
    }
}

static guint count_distinct_aliases(GHashTable *initialized)
{
    g_autoptr(GHashTable) aliases = g_hash_table_new(NULL, NULL);
    GHashTableIter nodes;
    gpointer alias = NULL;
    g_hash_table_iter_init(&nodes, initialized);
    while (g_hash_table_iter_next(&nodes, NULL, &alias)) {
        g_hash_table_add(aliases, alias);
    }
    return g_hash_table_size(aliases);
}

static GPtrArray *power_up(sim_bus *bus, guint count, bool scattered)
{
    GPtrArray *nodes = g_ptr_array_new_with_free_func((GDestroyNotify)sim_node_free);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    olcb_node_id id = UINT64_C(0x02010D000000);
    for (guint i = 0; i < count; i++) {
        id += scattered ? (uint32_t)g_rand_int_range(random, 1, 8000) : 1;
        g_ptr_array_add(nodes, sim_node_new(bus, &(device_options){.id = id, .minimal = true}));
    }
    return nodes;
}

int main(int argc, char **argv)
{
    static const sim_handlers handlers = {.received = on_frame};
    guint64 count = 0;
    if (argc != 3 || !g_ascii_string_to_unsigned(argv[1], 10, 1, MOST_NODES, &count, NULL)) {
        fputs("Usage: power_up COUNT serial|random\n", stderr);
        return 2;
    }
    g_autoptr(sim_clock) clock = sim_clock_new();
    g_autoptr(sim_bus) bus = sim_bus_new(clock);
    g_autoptr(GHashTable) initialized =
        g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
    witness seen = {.clock = clock, .initialized = initialized};
    g_autoptr(bus_monitor) monitor = monitor_new(&(monitor_options){.protocols = all_protocols,
                                                                    .edition = 2024,
                                                                    .error_free = true,
                                                                    .on_finding = on_finding,
                                                                    .context = &seen});
    seen.monitor = monitor;
    monitor_notify(monitor, NOTICE_POWER_UP, 0);
    sim_bus_attach(bus, &handlers, &seen);
    g_autoptr(GPtrArray) nodes = power_up(bus, (guint)count, strcmp(argv[2], "random") == 0);
    sim_clock_run(clock, SECONDS(GIVE_UP_SECONDS));
    monitor_advance(monitor, sim_clock_now(clock));

    const guint distinct = count_distinct_aliases(initialized);
    const bool at_rest = !sim_clock_step(clock, TIME_NEVER);
    printf("%4u nodes, %s IDs: %u aliases, settled in %.3f s, %" PRIu64
           " frames, %u AMR, %u findings\n",
           nodes->len, argv[2], distinct, (double)seen.last_frame_us / 1e6, seen.frames,
           seen.resets, seen.findings);
    return at_rest && distinct == count && seen.findings == 0 ? 0 : 1;
}
