/* 100 reference nodes on each side of the gateway, each with the alias of one on the other side. */
#include "harness/commands/gateway/tests/layout.h"
#include "harness/protocols/protocols.h"
#include "harness/sim/sim_node.h"
#include "test_main.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { NODES = 100, PROXIES = 128, ROUNDS = 3, ALIASES = OLCB_ALIAS_MASK + 1 };

typedef struct {
    GString *sent;     /* by this side's nodes, for the other side */
    GString *received; /* from the other side's */
    olcb_alias aliases[NODES];
    unsigned events;
    unsigned datagrams;
    unsigned replies;
} ledger;

/* The same bit in two 12-bit parts leaves the first alias as it is. */
static olcb_node_id node_id(unsigned side, unsigned index)
{
    return (UINT64_C(0x02010D300001) + index) ^ (side == 1 ? 0x400400 : 0);
}

static bool lives_on(olcb_node_id id, unsigned side)
{
    return id >= node_id(side, 0) && id <= node_id(side, NODES - 1);
}

/* A frame in terms of Node IDs, which must read the same on both sides. */
static void write_down(GString *text, const olcb_frame *frame, const olcb_node_id *ids)
{
    const olcb_message content = olcb_fragment_content(frame);
    g_string_append_printf(text, "%012" PRIX64 " %012" PRIX64 " %04X %d ", ids[content.source],
                           ids[content.destination], content.mti, olcb_fragment_part(frame));
    for (size_t i = 0; i < content.length; i++) {
        g_string_append_printf(text, "%02X", content.data[i]);
    }
    g_string_append_c(text, '\n');
}

static void count_arrival(ledger *book, const olcb_frame *frame)
{
    const uint16_t mti = olcb_frame_mti(frame);
    book->events += mti == OLCB_MTI_EVENT_REPORT || mti == OLCB_MTI_EVENT_PAYLOAD_LAST;
    book->datagrams += mti == OLCB_MTI_DATAGRAM && olcb_part_ends(olcb_fragment_part(frame));
    book->replies += mti == OLCB_MTI_DATAGRAM_RECEIVED_OK || mti == OLCB_MTI_DATAGRAM_REJECTED;
}

/* A message goes into the books whole, at its last frame. */
static ledger read_books(const layout *net, unsigned side, int64_t since_us)
{
    ledger book = {.sent = g_string_new(NULL), .received = g_string_new(NULL)};
    g_autofree olcb_node_id *ids = g_new0(olcb_node_id, ALIASES);
    GString *open[2][NODES][OLCB_PRIORITIES] = {{{NULL}}}; /* MN 7.3.7 lets messages nest */
    for (size_t i = 0; i < net->sides[side].heard->len; i++) {
        const olcb_frame *frame = &layout_heard(net, side, i)->frame;
        const olcb_alias source = olcb_frame_source(frame);
        if (olcb_frame_is(frame, OLCB_CONTROL_AMD)) {
            ids[source] = olcb_frame_node_id(frame);
        }
        const olcb_node_id id = ids[source];
        const unsigned home = lives_on(id, 1) ? 1 : 0;
        if (lives_on(id, side)) {
            book.aliases[id - node_id(side, 0)] = source;
        }
        if (olcb_frame_is_control(frame) || !lives_on(id, home) ||
            layout_heard(net, side, i)->time_us < since_us) {
            continue;
        }
        const unsigned priority = olcb_mti_priority(olcb_frame_mti(frame));
        GString **message = &open[home][id - node_id(home, 0)][priority];
        *message = *message != NULL ? *message : g_string_new(NULL);
        write_down(*message, frame, ids);
        if (home != side) {
            count_arrival(&book, frame);
        }
        if (olcb_part_ends(olcb_fragment_part(frame))) {
            g_autoptr(GString) whole = g_steal_pointer(message);
            g_string_append(home == side ? book.sent : book.received, whole->str);
        }
    }
    return book;
}

static void on_finding(const monitor_finding *finding, void *context)
{
    printf("%s at %" PRId64 " us: %s\n", finding->requirement, finding->time_us, finding->message);
    ++*(unsigned *)context;
}

static unsigned count_findings(const layout *net, unsigned side)
{
    unsigned findings = 0;
    g_autoptr(bus_monitor) monitor = monitor_new(&(monitor_options){.protocols = all_protocols,
                                                                    .edition = 2024,
                                                                    .error_free = true,
                                                                    .on_finding = on_finding,
                                                                    .context = &findings});
    monitor_notify(monitor, NOTICE_POWER_UP, 0);
    for (size_t i = 0; i < net->sides[side].heard->len; i++) {
        monitor_frame(monitor, layout_heard(net, side, i));
    }
    monitor_finish(monitor, sim_clock_now(net->clock));
    return findings;
}

/* Every node produces an event and sends a datagram across, ten of each side at one instant. */
static void exchange(layout *net, sim_node *nodes[][NODES], unsigned round)
{
    for (unsigned i = 0; i < NODES; i++) {
        for (unsigned side = 0; side < OLCB_GATEWAY_SIDES; side++) {
            extension datagram = {.kind = ACTION_DATAGRAM,
                                  .id = node_id(1 - side, (i + 37 * round) % NODES)};
            datagram.length = (uint8_t)(1 + (i + round) % 72);
            memset(datagram.bytes, (int)(0x80 + i), datagram.length);
            sim_node_extend(nodes[side][i], &datagram);
            sim_node_extend(nodes[side][i],
                            &(extension){.kind = (i + round) % 3 == 0 ? ACTION_PRODUCE_PAYLOAD
                                                                      : ACTION_PRODUCE});
        }
        layout_run(net, i % 10 == 9 ? MILLISECONDS(300) : 0);
    }
}

static void clear_books(const ledger *books)
{
    for (unsigned side = 0; side < OLCB_GATEWAY_SIDES; side++) {
        g_string_free(books[side].sent, TRUE);
        g_string_free(books[side].received, TRUE);
    }
}

static int compare_sources(const void *one, const void *other, void *unused)
{
    (void)unused;
    return strncmp(*(char *const *)one, *(char *const *)other, (size_t)2 * OLCB_NODE_ID_BYTES);
}

static GStrv by_source(const GString *text)
{
    GStrv lines = g_strsplit(text->str, "\n", -1);
    g_qsort_with_data(lines, (int)g_strv_length(lines), sizeof *lines, compare_sources, NULL);
    return lines;
}

/* While the pool is still being reserved, only each node's own order holds. */
static void check_start_up(const layout *net)
{
    const ledger books[] = {read_books(net, 0, 0), read_books(net, 1, 0)};
    for (unsigned side = 0; side < OLCB_GATEWAY_SIDES; side++) {
        g_auto(GStrv) sent = by_source(books[side].sent);
        g_auto(GStrv) received = by_source(books[1 - side].received);
        CU_ASSERT(g_strv_equal((const char *const *)sent, (const char *const *)received));
    }
    clear_books(books);
}

static void check_books(const layout *net, int64_t since_us)
{
    const ledger books[] = {read_books(net, 0, since_us), read_books(net, 1, since_us)};
    unsigned clashes = 0;
    for (size_t i = 0; i < NODES; i++) {
        clashes += books[0].aliases[i] == books[1].aliases[i];
    }
    CU_ASSERT(clashes >= 90);
    for (unsigned side = 0; side < OLCB_GATEWAY_SIDES; side++) {
        CU_ASSERT_STRING_EQUAL(books[side].received->str, books[1 - side].sent->str);
        CU_ASSERT_EQUAL(books[side].events, ROUNDS * NODES);
        CU_ASSERT_EQUAL(books[side].datagrams, ROUNDS * NODES);
        CU_ASSERT_EQUAL(books[side].replies, ROUNDS * NODES);
    }
    clear_books(books);
    for (size_t notice = 0; notice < GATEWAY_NOTICES; notice++) {
        CU_ASSERT_EQUAL(net->notices[notice], 0);
    }
}

static layout *play(bool gateway_is_late)
{
    layout *net = layout_new();
    sim_node *nodes[OLCB_GATEWAY_SIDES][NODES];
    if (!gateway_is_late) {
        layout_add_gateway(net, gateway_default_options(PROXIES));
    }
    for (unsigned i = 0; i < OLCB_GATEWAY_SIDES * NODES; i++) {
        const unsigned side = i / NODES;
        nodes[side][i % NODES] =
            sim_node_new(net->sides[side].bus, &(device_options){.id = node_id(side, i % NODES)});
    }
    layout_run(net, SECONDS(5));
    if (gateway_is_late) {
        layout_add_gateway(net, gateway_default_options(PROXIES));
        layout_run(net, SECONDS(5));
    }
    for (unsigned round = 0; round < ROUNDS; round++) {
        exchange(net, nodes, round);
    }
    layout_run(net, SECONDS(5));
    check_books(net, SECONDS(5));
    for (unsigned i = 0; i < OLCB_GATEWAY_SIDES * NODES; i++) {
        sim_node_free(nodes[i / NODES][i % NODES]);
    }
    return net;
}

static void all_power_up_at_once(void)
{
    g_autoptr(layout) net = play(false);
    check_start_up(net);
    CU_ASSERT_EQUAL(count_findings(net, 0), 0);
    CU_ASSERT_EQUAL(count_findings(net, 1), 0);
}

/* No monitor here: to one segment's, a proxy for a node that is already running skips its
 * Initialization Complete. */
static void the_gateway_joins_running_segments(void)
{
    layout_free(play(true));
}

const CU_TestInfo test_cases[] = {TEST_CASE(all_power_up_at_once),
                                  TEST_CASE(the_gateway_joins_running_segments), CU_TEST_INFO_NULL};
