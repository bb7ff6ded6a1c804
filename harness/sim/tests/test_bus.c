#include "harness/sim/sim_node.h"
#include "harness/sim/tests/link_checks.h"
#include "harness/sim/xr_traffic.h"
#include "harness/wire/wire_time.h"

#include <inttypes.h>

enum { STATIONS = 5 };

typedef struct rig rig;

typedef struct {
    rig *rig;
    sim_station *station;
    unsigned received, transmitted, failed;
    olcb_bus_state worst_state, state;
    olcb_frame last;
    int64_t last_us;
} probe;

struct rig {
    sim_clock *clock;
    sim_bus *bus;
    probe probes[STATIONS];
    GString *trace;
};

static void note(probe *at, const char *what, const olcb_frame *frame)
{
    char text[GRIDCONNECT_SIZE];
    gridconnect_format(frame, text);
    at->last = *frame;
    at->last_us = sim_clock_now(at->rig->clock);
    g_string_append_printf(at->rig->trace, "%" PRId64 " %td %s %s\n", at->last_us,
                           at - at->rig->probes, what, text);
}

static void on_received(void *context, const olcb_frame *frame)
{
    ((probe *)context)->received++;
    note(context, "received", frame);
}

static void on_transmitted(void *context, const olcb_frame *frame)
{
    ((probe *)context)->transmitted++;
    note(context, "sent", frame);
}

static void on_failed(void *context, const olcb_frame *frame)
{
    ((probe *)context)->failed++;
    note(context, "failed", frame);
}

static void on_state(void *context, olcb_bus_state state)
{
    probe *at = context;
    at->state = state;
    at->worst_state = MAX(at->worst_state, state);
}

static const sim_handlers handlers = {on_received, on_transmitted, on_failed, on_state};

typedef enum { FRAMES, BITS, BITS_AND_XR } medium;

static rig *rig_new(medium kind)
{
    rig *self = g_new0(rig, 1);
    self->clock = sim_clock_new();
    self->bus = kind == FRAMES ? sim_bus_new(self->clock)
                               : sim_bus_new_bits(self->clock, kind == BITS_AND_XR);
    self->trace = g_string_new(NULL);
    for (probe *at = self->probes; at != self->probes + STATIONS; at++) {
        *at = (probe){.rig = self, .station = sim_bus_attach(self->bus, &handlers, at)};
    }
    return self;
}

static void rig_free(rig *self)
{
    sim_bus_free(self->bus);
    sim_clock_free(self->clock);
    g_string_free(self->trace, TRUE);
    g_free(self);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(rig, rig_free)

static int64_t send(rig *self, size_t station, const char *text)
{
    const olcb_frame frame = frame_of(text);
    sim_station_send(self->probes[station].station, &frame);
    return wire_time_us(&frame);
}

static void the_lowest_arbitration_field_goes_first(void)
{
    /* All but the last have the base ID 0x400. */
    const char *const by_rank[] = {":S400N;", ":S400R;", ":X10000001N;", ":X10000001R;", ":S401N;"};
    for (medium kind = FRAMES; kind <= BITS; kind++) {
        g_autoptr(rig) test = rig_new(kind);
        int64_t durations_us[STATIONS];
        for (size_t i = STATIONS; i-- > 0;) {
            durations_us[i] = send(test, i, by_rank[i]);
        }
        for (size_t i = 0; i < STATIONS; i++) {
            const int64_t end_us = sim_clock_now(test->clock) + durations_us[i];
            sim_clock_run(test->clock, end_us);
            CU_ASSERT_EQUAL(test->probes[i].transmitted, 1);
            CU_ASSERT_EQUAL(test->probes[i].received, i);
            CU_ASSERT_EQUAL(test->probes[i].last_us, end_us);
        }
    }
}

static olcb_frame random_frame(GRand *random, uint32_t station)
{
    const uint32_t flags = g_rand_boolean(random) ? 0 : g_rand_int(random) % 4;
    const uint32_t id_mask = (flags & OLCB_FRAME_STANDARD) != 0 ? 0x7F8 : 0x1FFFFFF8;
    olcb_frame frame = {.id = (g_rand_int(random) & id_mask) | station,
                        .flags = (uint8_t)flags,
                        .length = (uint8_t)(g_rand_int(random) % 9)};
    for (size_t i = 0; i < frame.length; i++) {
        frame.data[i] = g_rand_boolean(random) ? 0 : (uint8_t)g_rand_int(random);
    }
    return frame;
}

static rig *run_random_traffic(medium kind, uint32_t seed)
{
    rig *test = rig_new(kind);
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    for (unsigned step = 0; step < 300; step++) {
        const uint32_t index = g_rand_int(random) % STATIONS;
        const uint32_t dice = g_rand_int(random) % 40;
        const olcb_frame frame = random_frame(random, index);
        sim_station *station = test->probes[index].station;
        if (dice == 0) {
            sim_station_abort(station);
        } else if (dice == 1) {
            sim_station_spoil(station, 0, 0);
        } else if (dice == 2) {
            sim_bus_overload(test->bus);
        }
        sim_station_send(station, &frame);
        sim_clock_run(test->clock, sim_clock_now(test->clock) + g_rand_int_range(random, 0, 1600));
    }
    sim_clock_run(test->clock, TIME_NEVER);
    return test;
}

static void frames_and_bits_agree_on_order_and_time(void)
{
    sim_counts total = {0};
    for (uint32_t seed = 1; seed <= 20; seed++) {
        g_autoptr(rig) frames = run_random_traffic(FRAMES, seed);
        g_autoptr(rig) bits = run_random_traffic(BITS, seed);
        const sim_counts *counts = sim_bus_counts(bits->bus);
        CU_ASSERT_STRING_EQUAL(frames->trace->str, bits->trace->str);
        CU_ASSERT_EQUAL(memcmp(sim_bus_counts(frames->bus), counts, sizeof *counts), 0);
        total.frames += counts->frames;
        total.injected += counts->injected;
        total.overloads += counts->overloads;
    }
    CU_ASSERT(total.frames > 5000 && total.injected > 50 && total.overloads > 50);
}

static void equal_headers_with_no_data_merge(void)
{
    for (medium kind = FRAMES; kind <= BITS; kind++) {
        g_autoptr(rig) test = rig_new(kind);
        send(test, 0, ":X17020123N;");
        send(test, 1, ":X17020123N;");
        sim_clock_run(test->clock, TIME_NEVER);
        for (size_t i = 0; i < 2; i++) {
            CU_ASSERT_EQUAL(test->probes[i].transmitted, 1);
            CU_ASSERT_EQUAL(test->probes[i].received + test->probes[i].failed, 0);
        }
        CU_ASSERT_EQUAL(test->probes[2].received, 1);
        CU_ASSERT_EQUAL(sim_bus_counts(test->bus)->merged, 1);
    }
}

static void equal_headers_with_different_data_cause_errors(void)
{
    for (medium kind = FRAMES; kind <= BITS; kind++) {
        g_autoptr(rig) test = rig_new(kind);
        send(test, 0, ":X10701123N02010D000002;");
        send(test, 1, ":X10701123N02010D000001;");
        sim_clock_run(test->clock, TIME_NEVER);
        CU_ASSERT(test->probes[0].failed >= 17 && test->probes[1].failed == 16);
        CU_ASSERT_EQUAL(sim_bus_counts(test->bus)->conflicts, test->probes[0].failed);
        CU_ASSERT_EQUAL(test->probes[2].received, 2);
        CU_ASSERT_EQUAL(test->probes[2].last.data[5], 2);
        CU_ASSERT(kind == FRAMES || test->probes[0].worst_state == OLCB_BUS_PASSIVE);
    }
}

static void repeated_errors_lead_to_bus_off_and_back(void)
{
    g_autoptr(rig) test = rig_new(BITS);
    probe *victim = &test->probes[0];
    send(test, 0, ":X19490123N;");
    while (victim->worst_state != OLCB_BUS_OFF && victim->failed < 40) {
        sim_station_spoil(victim->station, 0, 0);
        for (const unsigned before = victim->failed; victim->failed == before;) {
            CU_ASSERT_FATAL(sim_clock_step(test->clock, TIME_NEVER));
        }
    }
    const int64_t off_us = sim_clock_now(test->clock);
    sim_clock_run(test->clock, TIME_NEVER);
    CU_ASSERT_EQUAL(victim->failed, 32);
    CU_ASSERT(victim->state == OLCB_BUS_ACTIVE && victim->transmitted == 1);
    CU_ASSERT(victim->last_us - off_us > 128 * 11 * BIT_TIME_US);
}

static void a_station_that_is_off_or_late_takes_no_part(void)
{
    for (medium kind = FRAMES; kind <= BITS; kind++) {
        g_autoptr(rig) test = rig_new(kind);
        probe *late = &test->probes[2];
        sim_station_force_state(test->probes[0].station, OLCB_BUS_OFF);
        send(test, 0, ":X10702111N;");
        send(test, 1, ":X19490222N;");
        sim_clock_run(test->clock, 100);
        sim_station_detach(late->station);
        late->station = sim_bus_attach(test->bus, &handlers, late);
        sim_clock_run(test->clock, SECONDS(1));
        CU_ASSERT_EQUAL(test->probes[0].received + test->probes[0].transmitted, 0);
        CU_ASSERT_EQUAL(late->received, 0);
        sim_station_force_state(test->probes[0].station, OLCB_BUS_PASSIVE);
        sim_clock_run(test->clock, TIME_NEVER);
        CU_ASSERT_EQUAL(test->probes[1].last.id, 0x10702111);
    }
}

static void xr_responders_fill_a_frame_and_yield_their_id(void)
{
    g_autoptr(rig) test = rig_new(BITS_AND_XR);
    send(test, 0, ":S2C5NFFFF;");
    sim_clock_run(test->clock, 3 * XR_TRAFFIC_PERIOD_US + 1000);
    CU_ASSERT(g_pattern_match_simple("* 1 received :S2C5NFFFF;* 1 received :S2C5N00FF;*"
                                     " 1 received :S2C5N03FC;*",
                                     test->trace->str));
    CU_ASSERT_EQUAL(test->probes[1].received, 5);
    CU_ASSERT_EQUAL(test->probes[0].failed, 0);
}

/* Counts the AMD frames of each alias, less its AMR frames. */
static void count_definitions(void *context, const olcb_frame *frame)
{
    int *definitions = (int *)context + olcb_frame_source(frame);
    *definitions += olcb_frame_is(frame, OLCB_CONTROL_AMD) - olcb_frame_is(frame, OLCB_CONTROL_AMR);
}

/* Powers up the nodes at one bit, and checks that each ends with an alias of its own. */
static sim_counts log_in_together(medium kind, const olcb_node_id *ids, size_t count)
{
    static const sim_handlers counting = {.received = count_definitions};
    g_autofree int *definitions = g_new0(int, OLCB_ALIAS_MASK + 1);
    g_autoptr(sim_clock) clock = sim_clock_new();
    g_autoptr(sim_bus) bus = kind == FRAMES ? sim_bus_new(clock) : sim_bus_new_bits(clock, false);
    g_autoptr(GPtrArray) nodes = g_ptr_array_new_with_free_func((GDestroyNotify)sim_node_free);
    sim_bus_attach(bus, &counting, definitions);
    for (size_t i = 0; i < count; i++) {
        g_ptr_array_add(nodes, sim_node_new(bus, &(device_options){.id = ids[i], .minimal = true}));
    }
    sim_clock_run(clock, SECONDS(600));
    size_t aliases = 0;
    for (size_t alias = 0; alias <= OLCB_ALIAS_MASK; alias++) {
        aliases += definitions[alias] == 1;
    }
    CU_ASSERT_EQUAL(aliases, count);
    return *sim_bus_counts(bus);
}

static void two_nodes_that_start_one_alias_at_one_bit_cause_no_error_and_one_yields(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    uint64_t merged = 0;
    for (unsigned round = 0; round < 120; round++) {
        /* The same change to two of the four parts keeps the first alias. */
        const olcb_node_id change = (olcb_node_id)g_rand_int_range(random, 1, 0x1000);
        const unsigned low = round % 3;
        const unsigned high = (unsigned)g_rand_int_range(random, (int)low + 1, 4);
        const olcb_node_id id = (olcb_node_id)g_rand_int(random) << 16 ^ g_rand_int(random);
        const olcb_node_id ids[] = {id, id ^ change << 12 * low ^ change << 12 * high};
        const sim_counts counts = log_in_together(BITS, ids, 2);
        CU_ASSERT_EQUAL(counts.conflicts, 0);
        /* Their CID frames merge up to the first part in which the IDs differ. */
        CU_ASSERT_EQUAL(counts.merged, 3 - high);
        merged += counts.merged;
    }
    CU_ASSERT(merged > 20);
}

static void a_crowd_logs_in_together(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    olcb_node_id ids[400];
    for (size_t i = 0; i < G_N_ELEMENTS(ids); i++) {
        ids[i] = UINT64_C(0x020100000000) | g_rand_int(random);
    }
    CU_ASSERT_EQUAL(log_in_together(FRAMES, ids, G_N_ELEMENTS(ids)).conflicts, 0);
}

static void forward(void *context, const olcb_frame *frame)
{
    sim_station_send(context, frame);
}

static void two_buses_share_a_clock(void)
{
    static const sim_handlers forwarding = {.received = forward};
    static const sim_handlers deaf = {0};
    g_autoptr(rig) far = rig_new(BITS);
    g_autoptr(sim_bus) near = sim_bus_new(far->clock);
    const olcb_frame frame = frame_of(":X19490123N;");
    sim_bus_attach(near, &forwarding, far->probes[0].station);
    sim_station_send(sim_bus_attach(near, &deaf, NULL), &frame);
    sim_clock_run(far->clock, TIME_NEVER);
    CU_ASSERT_EQUAL(far->probes[1].last_us, 2 * wire_time_us(&frame));
}

const CU_TestInfo test_cases[] = {
    TEST_CASE(the_lowest_arbitration_field_goes_first),
    TEST_CASE(frames_and_bits_agree_on_order_and_time),
    TEST_CASE(equal_headers_with_no_data_merge),
    TEST_CASE(equal_headers_with_different_data_cause_errors),
    TEST_CASE(repeated_errors_lead_to_bus_off_and_back),
    TEST_CASE(a_station_that_is_off_or_late_takes_no_part),
    TEST_CASE(xr_responders_fill_a_frame_and_yield_their_id),
    TEST_CASE(two_nodes_that_start_one_alias_at_one_bit_cause_no_error_and_one_yields),
    TEST_CASE(a_crowd_logs_in_together),
    TEST_CASE(two_buses_share_a_clock),
    CU_TEST_INFO_NULL};
