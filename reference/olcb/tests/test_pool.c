/* Several aliases on one link: spares, virtual nodes and a gateway's proxies. */
#include "rig.h"

#include <string.h>

#define REMOTE_ID UINT64_C(0x060100000007)
#define REMOTE_AMD "10701589#060100000007"

static void log_in_with_a_spare(void)
{
    rig_power_up(NODE_ID, 2, 0);
    EXPECT(after(0), CIDS_320 " " CIDS_589);
    EXPECT(after(200 * MS), "10700320# 10700589# " AMD_320 " 19100320#050101012263");
}

static void spare_is_defended_and_never_defined(void)
{
    log_in_with_a_spare();
    EXPECT(answer("17020589# 10702AAA# 10702AAA#000000000000"), "10700589# " AMD_320);
    olcb_link_bus_state(&rig.link, OLCB_BUS_PASSIVE);
    EXPECT(after(0), "10710320#050101012263");
    give("19490589#");
    EXPECT(send_one(), VERIFIED_320);
    CU_ASSERT_EQUAL(strncmp(send_one(), "17050", 5), 0);
    CU_ASSERT_PTR_NULL(olcb_link_find_alias(&rig.link, 0x589));
}

static void proxy_comes_and_goes_on_one_alias(void)
{
    log_in_with_a_spare();
    CU_ASSERT_PTR_NULL(olcb_link_define(&rig.link, 0));
    CU_ASSERT_PTR_NULL(olcb_link_find_node(&rig.link, 0));
    CU_ASSERT_PTR_NULL(olcb_link_define(&rig.link, NODE_ID));
    olcb_slot *proxy = olcb_link_define(&rig.link, REMOTE_ID);
    CU_ASSERT_PTR_EQUAL(olcb_link_find_node(&rig.link, REMOTE_ID), proxy);
    CU_ASSERT_PTR_NULL(olcb_link_define(&rig.link, PEER_ID));
    EXPECT(after(0), REMOTE_AMD);
    EXPECT(answer("10702AAA#060100000007"), REMOTE_AMD);
    olcb_link_undefine(&rig.link, proxy);
    EXPECT(answer("10702AAA#060100000007"), "10703589#060100000007");
    CU_ASSERT_PTR_EQUAL(olcb_link_define(&rig.link, PEER_ID), proxy);
    EXPECT(after(0), "10701589#02010D000001");
}

static void reserved_spare_is_taken_first(void)
{
    rig_power_up(NODE_ID, 4, 0);
    after(200 * MS);
    answer("10700589#");
    CU_ASSERT_PTR_EQUAL(olcb_link_define(&rig.link, REMOTE_ID), &rig.slots[2]);
}

static olcb_node *add_virtual_node(void)
{
    static olcb_frame queue[2];
    static const olcb_node_config config = {.id = REMOTE_ID, .queue = queue, .queue_size = 2};
    static olcb_node node;
    log_in_with_a_spare();
    CU_ASSERT_FATAL(olcb_node_init(&node, &rig.link, &config));
    EXPECT(after(0), REMOTE_AMD " 19100589#060100000007");
    return &node;
}

static void virtual_nodes_hear_one_another(void)
{
    olcb_node *second = add_virtual_node();
    olcb_node third;
    CU_ASSERT_FALSE(olcb_node_init(&third, &rig.link, &(olcb_node_config){.id = PEER_ID}));
    olcb_node_post(second, OLCB_MTI_VERIFY_NODE_GLOBAL, 0, NULL, 0);
    EXPECT(after(0), "19490589# " VERIFIED_320 " 19170589#060100000007");
    EXPECT(answer("19828AAA#0589"), "19668589#0AAA000000000000");
}

static void duplicate_silences_a_virtual_node_alone(void)
{
    add_virtual_node();
    EXPECT(answer("10701AAA#060100000007"), "195B4589#0101000000000201");
    EXPECT(answer("10702AAA# 19490AAA#"), AMD_320 " " VERIFIED_320);
}

static void duplicate_of_the_device_silences_every_slot(void)
{
    add_virtual_node();
    EXPECT(answer("10701AAA#050101012263"), "195B4320#0101000000000201");
    EXPECT(answer("10702AAA# 19490AAA# 17020589#"), "");
}

static void silence_outlasts_a_frame_in_flight(void)
{
    log_in_with_a_spare();
    give("17020320#");
    take();
    olcb_link_silence(&rig.link, rig.node.slot);
    olcb_link_sent(&rig.link, rig.now);
    CU_ASSERT_PTR_NULL(olcb_link_define(&rig.link, REMOTE_ID));
    EXPECT(answer("10702AAA#"), "");
}

static bool pull_forged(void *context, olcb_frame *frame)
{
    unsigned *left = context;
    *frame = frame_of(*left == 2 ? "19490589#" : "19490BBB#");
    return *left > 0 && (*left)-- > 0;
}

static void client_cannot_send_from_an_alias_that_is_not_permitted(void)
{
    static const olcb_client_calls calls = {.pull = pull_forged};
    olcb_client client;
    unsigned left = 2;
    log_in_with_a_spare();
    olcb_clients_add(&rig.link.clients, &client, &calls, &left);
    EXPECT(answer("10700CCC#"), "");
    CU_ASSERT_EQUAL(left, 0);
}

static void large_pool_has_distinct_aliases_and_delays_no_reply(void)
{
    const size_t count = sizeof rig.slots / sizeof rig.slots[0];
    rig_power_up(NODE_ID, count, 0);
    after(200 * MS);
    for (size_t i = 1; i < count; i++) {
        CU_ASSERT_EQUAL(rig.slots[i].state, OLCB_SLOT_RESERVED);
        CU_ASSERT_PTR_EQUAL(olcb_link_find_alias(&rig.link, rig.slots[i].alias), &rig.slots[i]);
        olcb_link_release(&rig.link, &rig.slots[i]);
    }
    give("19490AAA#");
    EXPECT(send_one(), VERIFIED_320);
}

static void lost_spare_is_taken_last(void)
{
    rig_power_up(NODE_ID, 3, 0);
    after(200 * MS);
    give("10700589#");
    CU_ASSERT_PTR_EQUAL(olcb_link_define(&rig.link, REMOTE_ID), &rig.slots[2]);
}

static void removed_node_says_no_more_and_its_storage_is_free(void)
{
    static const olcb_node_config successor = {.id = PEER_ID};
    olcb_node *node = add_virtual_node();
    CU_ASSERT_FALSE(olcb_node_init(node, &rig.link, &successor));
    give("19490AAA#");
    olcb_node_remove(node);
    olcb_node_remove(node);
    memset(node, 0xA5, sizeof *node);
    EXPECT(after(0), "10703589#060100000007 " VERIFIED_320);
    CU_ASSERT(olcb_node_init(node, &rig.link, &successor));
    EXPECT(after(0), "10701589#02010D000001 19100589#02010D000001");
    EXPECT(answer("19490AAA#"), VERIFIED_320 " 19170589#02010D000001");
}

static void undefining_its_slot_removes_a_node(void)
{
    olcb_node *node = add_virtual_node();
    give("19490AAA#060100000007");
    take();
    olcb_link_undefine(&rig.link, node->slot);
    CU_ASSERT(node->removed && node->alias == 0 && olcb_link_wants_abort(&rig.link));
    olcb_link_sent(&rig.link, rig.now);
    after(0);
    olcb_link_define(&rig.link, PEER_ID);
    EXPECT(answer("19490AAA#"), "10701589#02010D000001 " VERIFIED_320);
}

static void long_send_holds_back_no_login(void)
{
    static uint8_t stream[UINT16_MAX];
    olcb_outgoing outgoing = {0};
    olcb_node *node = add_virtual_node();
    olcb_sender_init(&rig.sender, &rig.node, NULL);
    olcb_send_to(&rig.sender, &outgoing, OLCB_MTI_STREAM_DATA, (olcb_peer){.alias = 0xAAA}, stream,
                 sizeof stream);
    olcb_node_release(node);
    for (int frames = 0; frames < 9 + 200 + 3; frames++, rig.now += MS) {
        send_one();
    }
    CU_ASSERT(node->initialized && outgoing.status == OLCB_SEND_PENDING);
}

static void message_that_loses_arbitration_holds_back_no_login(void)
{
    olcb_node *node = add_virtual_node();
    olcb_node_release(node);
    after(0);
    olcb_node_post(&rig.node, OLCB_MTI_NODE_INFO_REQUEST, 0xAAA, NULL, 0);
    take();
    give("19030AAA#");
    CU_ASSERT_FALSE(olcb_link_wants_abort(&rig.link));
    rig.now += 200 * MS;
    give("19030AAA#");
    CU_ASSERT_TRUE(olcb_link_wants_abort(&rig.link));
}

const CU_TestInfo test_cases[] = {
    TEST_CASE(spare_is_defended_and_never_defined),
    TEST_CASE(proxy_comes_and_goes_on_one_alias),
    TEST_CASE(reserved_spare_is_taken_first),
    TEST_CASE(virtual_nodes_hear_one_another),
    TEST_CASE(duplicate_silences_a_virtual_node_alone),
    TEST_CASE(duplicate_of_the_device_silences_every_slot),
    TEST_CASE(silence_outlasts_a_frame_in_flight),
    TEST_CASE(client_cannot_send_from_an_alias_that_is_not_permitted),
    TEST_CASE(large_pool_has_distinct_aliases_and_delays_no_reply),
    TEST_CASE(lost_spare_is_taken_last),
    TEST_CASE(removed_node_says_no_more_and_its_storage_is_free),
    TEST_CASE(undefining_its_slot_removes_a_node),
    TEST_CASE(long_send_holds_back_no_login),
    TEST_CASE(message_that_loses_arbitration_holds_back_no_login),
    CU_TEST_INFO_NULL,
};
