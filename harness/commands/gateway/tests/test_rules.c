/* What the reference gateway chooses to do where the standards leave it free, and when it is full.
 * Node N has alias N. Nodes below FAR are on the first segment. */
#include "harness/commands/gateway/tests/layout.h"
#include "test_main.h"

#include <olcb/events.h>

enum { NEAR = 0x101, FAR = 0x201 };
enum { EVENT = OLCB_KIND_MESSAGE + OLCB_MTI_EVENT_REPORT };

#define ID(node) (UINT64_C(0x02010D200000) + (node))
#define ANY_DATA UINT64_MAX

static unsigned home(unsigned node)
{
    return node >= FAR ? 1 : 0;
}

static void put(layout *net, unsigned node, unsigned kind, size_t length, uint64_t data)
{
    olcb_frame frame;
    olcb_control_frame(&frame, (uint16_t)kind, (olcb_alias)node, 0);
    olcb_frame_append(&frame, length, data);
    sim_station_send(net->sides[home(node)].station, &frame);
}

static void say(layout *net, unsigned node, unsigned kind, size_t length, uint64_t data)
{
    put(net, node, kind, length, data);
    layout_run(net, MILLISECONDS(10));
}

static void announce(layout *net, unsigned node, uint16_t mti)
{
    say(net, node, OLCB_KIND_MESSAGE + mti, 6, ID(node));
}

static unsigned datagram(unsigned format, olcb_alias to)
{
    return (8 + format) << 12 | to;
}

/* The place in what `side` heard of the last such frame, counting from 1; 0 if there is none. */
static size_t find(const layout *net, unsigned side, unsigned kind, uint64_t data)
{
    for (size_t place = net->sides[side].heard->len; place > 0; place--) {
        const olcb_frame *frame = &layout_heard(net, side, place - 1)->frame;
        if (olcb_frame_kind(frame) == kind &&
            (data == ANY_DATA || olcb_get_bytes(frame->data, frame->length) == data)) {
            return place;
        }
    }
    return 0;
}

static olcb_alias source_at(const layout *net, unsigned side, size_t place)
{
    return place > 0 ? olcb_frame_source(&layout_heard(net, side, place - 1)->frame) : 0;
}

static olcb_alias proxy(const layout *net, unsigned node)
{
    const unsigned side = 1 - home(node);
    const size_t defined = find(net, side, OLCB_CONTROL_AMD, ID(node));
    return defined > find(net, side, OLCB_CONTROL_AMR, ID(node)) ? source_at(net, side, defined)
                                                                 : 0;
}

static bool crosses(layout *net, unsigned node, unsigned kind, uint64_t event)
{
    const size_t before = net->sides[1 - home(node)].heard->len;
    say(net, node, kind, 8, event);
    return find(net, 1 - home(node), kind, event) > before;
}

static bool rejected(const layout *net, unsigned node, uint16_t error)
{
    return find(net, home(node), OLCB_KIND_MESSAGE + OLCB_MTI_DATAGRAM_REJECTED,
                node << 16 | error) > 0;
}

static layout *start(gateway_options options)
{
    layout *net = layout_new();
    layout_add_gateway(net, options);
    layout_run(net, SECONDS(1));
    announce(net, NEAR, OLCB_MTI_INITIALIZATION_COMPLETE);
    announce(net, FAR, OLCB_MTI_INITIALIZATION_COMPLETE);
    return net;
}

static void a_proxy_comes_and_goes_with_its_node(void)
{
    g_autoptr(layout) net = start(gateway_default_options(4));
    say(net, FAR + 1, OLCB_CONTROL_AMD, 6, ID(FAR + 1));
    CU_ASSERT_NOT_EQUAL(proxy(net, FAR + 1), 0);
    put(net, FAR + 1, EVENT, 8, 1);
    say(net, FAR + 1, OLCB_CONTROL_AMR, 6, ID(FAR + 1));
    CU_ASSERT(find(net, 0, EVENT, 1) > 0);
    CU_ASSERT(find(net, 0, EVENT, 1) < find(net, 0, OLCB_CONTROL_AMR, ID(FAR + 1)));
}

static void a_global_enquiry_retires_only_the_nodes_that_do_not_answer(void)
{
    g_autoptr(layout) net = start(gateway_default_options(4));
    announce(net, FAR + 1, OLCB_MTI_VERIFIED_NODE);
    say(net, FAR + 2, OLCB_CONTROL_AME, 0, 0);
    say(net, FAR, EVENT, 8, 1);
    say(net, NEAR, datagram(OLCB_FORMAT_DATAGRAM_ONLY, proxy(net, FAR)), 1, 7);
    CU_ASSERT_EQUAL(find(net, 1, datagram(OLCB_FORMAT_DATAGRAM_ONLY, FAR), 7), 0);
    say(net, FAR, OLCB_CONTROL_AMD, 6, ID(FAR));
    CU_ASSERT(find(net, 1, datagram(OLCB_FORMAT_DATAGRAM_ONLY, FAR), 7) > 0);
    CU_ASSERT_EQUAL(source_at(net, 0, find(net, 0, EVENT, 1)), proxy(net, FAR));
    layout_run(net, SECONDS(4));
    CU_ASSERT_EQUAL(find(net, 0, OLCB_CONTROL_AMR, ID(FAR)), 0);
    CU_ASSERT_EQUAL(proxy(net, FAR + 1), 0);
}

static void an_unknown_sender_is_asked_and_keeps_its_place(void)
{
    g_autoptr(layout) net = start(gateway_default_options(4));
    say(net, FAR + 1, EVENT, 8, 1);
    say(net, FAR, EVENT, 8, 2);
    CU_ASSERT(find(net, 1, OLCB_KIND_MESSAGE + OLCB_MTI_VERIFY_NODE_ADDRESSED, FAR + 1) > 0);
    announce(net, FAR + 1, OLCB_MTI_VERIFIED_NODE);
    CU_ASSERT_EQUAL(source_at(net, 0, find(net, 0, EVENT, 1)), proxy(net, FAR + 1));
    CU_ASSERT(find(net, 0, EVENT, 1) > 0 && find(net, 0, EVENT, 1) < find(net, 0, EVENT, 2));
}

static void a_sender_that_gives_no_id_holds_up_others_only_briefly(void)
{
    g_autoptr(layout) net = start(gateway_default_options(4));
    say(net, FAR + 1, EVENT, 8, 1);
    say(net, FAR + 2, EVENT, 8, 1);
    say(net, FAR + 2, OLCB_CONTROL_AMR, 6, ID(FAR + 2));
    say(net, FAR, EVENT, 8, 2);
    layout_run(net, OLCB_GATEWAY_ORDER_WAIT);
    CU_ASSERT(find(net, 0, EVENT, 2) > 0);
    layout_run(net, SECONDS(3));
    CU_ASSERT_EQUAL(find(net, 0, EVENT, 1), 0);
    CU_ASSERT_EQUAL(net->notices[OLCB_GATEWAY_UNDELIVERABLE], 2);
}

static void a_message_starts_again_when_its_proxy_collides(void)
{
    g_autoptr(layout) net = start(gateway_default_options(4));
    const olcb_alias old = proxy(net, NEAR);
    for (unsigned i = 0; i < 9; i++) {
        put(net, NEAR, datagram(3U + (i > 0) + (i == 8), proxy(net, FAR)), 8, i);
    }
    while (find(net, 1, datagram(OLCB_FORMAT_DATAGRAM_MIDDLE, FAR), 2) == 0) {
        CU_ASSERT_FATAL(sim_clock_step(net->clock, SECONDS(2)));
    }
    olcb_frame intruder;
    olcb_control_frame(&intruder, OLCB_CONTROL_RID, old, 0);
    sim_station_send(net->sides[1].station, &intruder);
    layout_run(net, MILLISECONDS(300));
    const size_t first = find(net, 1, datagram(OLCB_FORMAT_DATAGRAM_FIRST, FAR), 0);
    CU_ASSERT_NOT_EQUAL(proxy(net, NEAR), old);
    CU_ASSERT_EQUAL(source_at(net, 1, first), proxy(net, NEAR));
    CU_ASSERT_EQUAL(find(net, 1, datagram(OLCB_FORMAT_DATAGRAM_LAST, FAR), 8), first + 8);
}

static void a_node_may_move_and_an_alias_change_hands(void)
{
    g_autoptr(layout) net = start(gateway_default_options(4));
    say(net, FAR + 1, OLCB_CONTROL_AMD, 6, ID(NEAR));
    say(net, FAR, OLCB_CONTROL_AMD, 6, ID(FAR + 2));
    layout_run(net, MILLISECONDS(300));
    CU_ASSERT_EQUAL(proxy(net, NEAR), 0);
    CU_ASSERT(find(net, 0, OLCB_CONTROL_AMD, ID(NEAR)) > 0);
    CU_ASSERT_EQUAL(proxy(net, FAR), 0);
    CU_ASSERT_NOT_EQUAL(proxy(net, FAR + 2), 0);
    say(net, FAR + 3, OLCB_CONTROL_AMD, 6, GATEWAY_DEFAULT_ID);
    CU_ASSERT_EQUAL(net->notices[OLCB_GATEWAY_DUPLICATE_ID], 1);
}

static void a_full_pool_spares_a_proxy_that_awaits_a_reply(void)
{
    g_autoptr(layout) net = start(gateway_default_options(1));
    const olcb_alias shared = proxy(net, FAR);
    say(net, FAR, datagram(OLCB_FORMAT_DATAGRAM_ONLY, proxy(net, NEAR)), 1, 7);
    announce(net, FAR + 1, OLCB_MTI_VERIFIED_NODE);
    layout_run(net, MILLISECONDS(700));
    CU_ASSERT_EQUAL(proxy(net, FAR), shared);
    layout_run(net, MILLISECONDS(200));
    CU_ASSERT_EQUAL(proxy(net, FAR + 1), shared);
    CU_ASSERT_EQUAL(net->notices[OLCB_GATEWAY_POOL_FULL], 1);
    const size_t reset = find(net, 0, OLCB_CONTROL_AMR, ID(FAR));
    CU_ASSERT_FATAL(reset > 0);
    CU_ASSERT(layout_heard(net, 0, reset)->time_us - layout_heard(net, 0, reset - 1)->time_us >=
              MILLISECONDS(100));
    say(net, NEAR, OLCB_CONTROL_AME, 6, ID(FAR));
    layout_run(net, MILLISECONDS(200));
    CU_ASSERT_EQUAL(proxy(net, FAR), shared);
}

static void a_full_table_forgets_the_idlest_node_and_finds_it_again(void)
{
    gateway_options options = gateway_default_options(4);
    options.nodes = 2;
    g_autoptr(layout) net = start(options);
    announce(net, FAR + 1, OLCB_MTI_VERIFIED_NODE);
    CU_ASSERT_EQUAL(net->notices[OLCB_GATEWAY_NODES_FULL], 1);
    CU_ASSERT_EQUAL(proxy(net, NEAR), 0);
    say(net, NEAR, EVENT, 8, 1);
    announce(net, NEAR, OLCB_MTI_VERIFIED_NODE);
    layout_run(net, MILLISECONDS(300));
    CU_ASSERT(proxy(net, NEAR) != 0 &&
              source_at(net, 1, find(net, 1, EVENT, 1)) == proxy(net, NEAR));
    for (unsigned i = 2; i < 5; i++) {
        say(net, FAR + i, EVENT, 8, i);
    }
    announce(net, FAR + 5, OLCB_MTI_VERIFIED_NODE);
    CU_ASSERT_EQUAL(net->notices[OLCB_GATEWAY_QUEUE_FULL], 2);
}

static void a_full_queue_passes_no_part_of_a_datagram_and_rejects_it(void)
{
    gateway_options options = gateway_default_options(4);
    options.queue = 2;
    g_autoptr(layout) net = start(options);
    for (unsigned format = OLCB_FORMAT_DATAGRAM_FIRST; format <= OLCB_FORMAT_DATAGRAM_LAST;
         format++) {
        say(net, NEAR, datagram(format, proxy(net, FAR)), 8, format);
    }
    CU_ASSERT_EQUAL(find(net, 1, datagram(OLCB_FORMAT_DATAGRAM_FIRST, FAR), ANY_DATA), 0);
    CU_ASSERT(rejected(net, NEAR, OLCB_ERROR_BUSY));
    CU_ASSERT_EQUAL(net->notices[OLCB_GATEWAY_QUEUE_FULL], 1);
    CU_ASSERT(crosses(net, NEAR, EVENT, 1));
}

static void broken_datagrams_are_rejected_and_hold_up_nothing(void)
{
    g_autoptr(layout) net = start(gateway_default_options(4));
    const olcb_alias to = proxy(net, FAR);
    say(net, NEAR, datagram(OLCB_FORMAT_DATAGRAM_LAST, to), 1, 1);
    CU_ASSERT(rejected(net, NEAR, OLCB_ERROR_NO_START_FRAME));
    say(net, NEAR, datagram(OLCB_FORMAT_DATAGRAM_FIRST, to), 8, 2);
    say(net, NEAR, datagram(OLCB_FORMAT_DATAGRAM_FIRST, to), 8, 3);
    CU_ASSERT(rejected(net, NEAR, OLCB_ERROR_EARLY_START_FRAME));
    CU_ASSERT(crosses(net, NEAR, EVENT, 1));
    layout_run(net, SECONDS(4));
    CU_ASSERT_EQUAL(net->notices[OLCB_GATEWAY_BROKEN_MESSAGE], 3);
    CU_ASSERT_EQUAL(find(net, 1, datagram(OLCB_FORMAT_DATAGRAM_FIRST, FAR), ANY_DATA), 0);
}

static void events_are_filtered_once_the_consumers_are_known(void)
{
    const unsigned identified = OLCB_KIND_MESSAGE + OLCB_MTI_CONSUMER_IDENTIFIED_INVALID;
    gateway_options options = gateway_default_options(4);
    options.filters_events = true;
    options.interests = 2;
    g_autoptr(layout) net = start(options);
    CU_ASSERT(find(net, 1, OLCB_KIND_MESSAGE + OLCB_MTI_IDENTIFY_EVENTS_GLOBAL, 0) > 0);
    CU_ASSERT(crosses(net, NEAR, EVENT, 1));
    layout_run(net, SECONDS(3));
    CU_ASSERT_FALSE(crosses(net, NEAR, EVENT, 1));
    CU_ASSERT(crosses(net, NEAR, EVENT, UINT64_C(0x010000000000FFFD)));
    say(net, FAR, identified, 8, 1);
    say(net, FAR, identified, 8, 1);
    say(net, FAR, OLCB_KIND_MESSAGE + OLCB_MTI_CONSUMER_RANGE_IDENTIFIED, 8,
        olcb_event_range(0x100, 4));
    CU_ASSERT(crosses(net, NEAR, EVENT, 1) && crosses(net, NEAR, EVENT, 0x10F));
    CU_ASSERT_FALSE(crosses(net, NEAR, EVENT, 0x110) || crosses(net, FAR, EVENT, 1));
    say(net, NEAR, OLCB_KIND_MESSAGE + OLCB_MTI_EVENT_PAYLOAD_FIRST, 8, 2);
    CU_ASSERT_FALSE(crosses(net, NEAR, OLCB_KIND_MESSAGE + OLCB_MTI_EVENT_PAYLOAD_LAST, 1));
    say(net, FAR, identified, 8, 3);
    CU_ASSERT_EQUAL(net->notices[OLCB_GATEWAY_INTERESTS_FULL], 1);
    CU_ASSERT(crosses(net, NEAR, EVENT, 3) && crosses(net, NEAR, EVENT, 0x110));
}

static void a_segment_is_simple_only_while_all_its_nodes_are(void)
{
    const unsigned full = OLCB_KIND_MESSAGE + OLCB_MTI_PRODUCER_IDENTIFIED_VALID;
    gateway_options options = gateway_default_options(4);
    options.filters_simple = true;
    g_autoptr(layout) net = start(options);
    layout_run(net, SECONDS(3));
    CU_ASSERT(crosses(net, NEAR, full, 1));
    announce(net, FAR, OLCB_MTI_VERIFIED_NODE_SIMPLE);
    CU_ASSERT_FALSE(crosses(net, NEAR, full, 1));
    CU_ASSERT(crosses(net, NEAR, EVENT, 1) && crosses(net, FAR, full, 1));
    say(net, FAR + 1, OLCB_CONTROL_AMD, 6, ID(FAR + 1));
    CU_ASSERT(crosses(net, NEAR, full, 1));
    say(net, FAR + 1, OLCB_CONTROL_AMR, 6, ID(FAR + 1));
    CU_ASSERT_FALSE(crosses(net, NEAR, full, 1));
}

static void put_at_random(layout *net, GRand *dice)
{
    const unsigned node = (g_rand_boolean(dice) ? NEAR : FAR) + g_rand_int(dice) % 5;
    const unsigned peer = (home(node) == 0 ? FAR : NEAR) + g_rand_int(dice) % 5;
    const unsigned named = g_rand_int(dice) % 16 == 0 ? peer : node;
    const unsigned format = OLCB_FORMAT_DATAGRAM_ONLY + g_rand_int(dice) % 4;
    const olcb_alias to = proxy(net, peer);
    const unsigned roll = g_rand_int(dice) % 32;
    if (roll < 8) {
        put(net, node, OLCB_CONTROL_AMD, 6, ID(named));
    } else if (roll < 11) {
        put(net, node, roll == 8 ? OLCB_CONTROL_AME : OLCB_CONTROL_AMR, roll == 8 ? 0 : 6,
            ID(node));
    } else if (roll == 11 && to != 0) {
        olcb_frame intruder;
        olcb_control_frame(&intruder, OLCB_CONTROL_RID, to, 0);
        sim_station_send(net->sides[home(node)].station, &intruder);
    } else if (roll < 16) {
        put(net, node, EVENT, 8, ID(node));
    } else if (roll < 22) {
        put(net, node, OLCB_KIND_MESSAGE + OLCB_MTI_EVENT_PAYLOAD_LAST + roll % 3, 8, ID(node));
    } else {
        put(net, node, datagram(format, to), 8, ID(node));
    }
}

/* Each frame that crossed must come from a defined alias, and continue a message that it began. */
static unsigned count_sound_frames(const layout *net, unsigned side)
{
    g_autofree bool *defined = g_new0(bool, OLCB_ALIAS_MASK + 1);
    olcb_alias speaker = 0;
    unsigned count = 0;
    for (size_t i = 0; i < net->sides[side].heard->len; i++) {
        const olcb_frame *frame = &layout_heard(net, side, i)->frame;
        const olcb_alias source = olcb_frame_source(frame);
        const olcb_part part = olcb_fragment_part(frame);
        if (olcb_frame_is(frame, OLCB_CONTROL_AMD) || olcb_frame_is(frame, OLCB_CONTROL_AMR)) {
            defined[source] = olcb_frame_is(frame, OLCB_CONTROL_AMD);
        } else if (!olcb_frame_is_control(frame)) {
            CU_ASSERT_FATAL(defined[source] && (olcb_part_starts(part) || source == speaker));
            speaker = olcb_part_ends(part) ? 0 : source;
            count++;
        }
    }
    return count;
}

static void random_traffic_leaves_a_tiny_gateway_sound(void)
{
    for (guint32 seed = 1; seed <= 8; seed++) {
        gateway_options options = gateway_default_options(1 + seed % 4);
        options.nodes = 3 + seed;
        options.queue = (uint16_t)(3 * seed);
        g_autoptr(layout) net = start(options);
        g_autoptr(GRand) dice = g_rand_new_with_seed(seed);
        for (unsigned i = 0; i < 1000; i++) {
            put_at_random(net, dice);
            layout_run(net, g_rand_boolean(dice) ? 0 : g_rand_int_range(dice, 0, 100000));
        }
        layout_run(net, SECONDS(5));
        CU_ASSERT(count_sound_frames(net, 0) > 10 && count_sound_frames(net, 1) > 10);
        announce(net, NEAR, OLCB_MTI_VERIFIED_NODE);
        announce(net, FAR, OLCB_MTI_VERIFIED_NODE);
        layout_run(net, SECONDS(1));
        CU_ASSERT(crosses(net, NEAR, EVENT, 1) && crosses(net, FAR, EVENT, 1));
    }
}

static void too_little_room_is_refused(void)
{
    olcb_gateway gateway;
    const olcb_node node = {.config = &(olcb_node_config){.id = 1}};
    CU_ASSERT_FALSE(
        olcb_gateway_init(&gateway, &(olcb_gateway_config){.node = &node, .nodes_size = 2}));
}

const CU_TestInfo test_cases[] = {
    TEST_CASE(a_proxy_comes_and_goes_with_its_node),
    TEST_CASE(a_global_enquiry_retires_only_the_nodes_that_do_not_answer),
    TEST_CASE(an_unknown_sender_is_asked_and_keeps_its_place),
    TEST_CASE(a_sender_that_gives_no_id_holds_up_others_only_briefly),
    TEST_CASE(a_message_starts_again_when_its_proxy_collides),
    TEST_CASE(a_node_may_move_and_an_alias_change_hands),
    TEST_CASE(a_full_pool_spares_a_proxy_that_awaits_a_reply),
    TEST_CASE(a_full_table_forgets_the_idlest_node_and_finds_it_again),
    TEST_CASE(a_full_queue_passes_no_part_of_a_datagram_and_rejects_it),
    TEST_CASE(broken_datagrams_are_rejected_and_hold_up_nothing),
    TEST_CASE(events_are_filtered_once_the_consumers_are_known),
    TEST_CASE(a_segment_is_simple_only_while_all_its_nodes_are),
    TEST_CASE(random_traffic_leaves_a_tiny_gateway_sound),
    TEST_CASE(too_little_room_is_refused),
    CU_TEST_INFO_NULL};
