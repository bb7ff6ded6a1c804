#include "rig.h"

#define INQUIRY "19828320#0AAA"
#define AME_FOR_PEER "10702320#02010D000001"

static const uint8_t text[] = "abcdefghijklm";
static olcb_outgoing first, second;

static void start(void)
{
    rig_log_in_with_sender();
    first = second = (olcb_outgoing){0};
}

static void inquire(olcb_outgoing *outgoing, olcb_node_id to)
{
    CU_ASSERT(olcb_send(&rig.sender, outgoing, OLCB_MTI_PROTOCOL_SUPPORT_INQUIRY, to, NULL, 0));
}

static void begin_long_message(void)
{
    start();
    CU_ASSERT(olcb_send(&rig.sender, &first, 0x948, PEER_ID, text, 13));
    EXPECT(send_one(), "19948320#1AAA616263646566");
}

static void cache_follows_the_bus(void)
{
    start();
    CU_ASSERT_EQUAL(olcb_cache_node_id(&rig.cache, 0xAAA), PEER_ID);
    give("19170BBB#02010D000001");
    CU_ASSERT_EQUAL(olcb_cache_alias(&rig.cache, PEER_ID), 0xBBB);
    CU_ASSERT_EQUAL(olcb_cache_node_id(&rig.cache, 0xAAA), 0);
    give("19100BBB#02010D000002 10702CCC#02010D000002");
    CU_ASSERT_EQUAL(olcb_cache_alias(&rig.cache, PEER_ID), 0);
    CU_ASSERT_EQUAL(olcb_cache_alias(&rig.cache, PEER_ID + 1), 0xBBB);
    give(PEER_AMD " 10703BBB#02010D000002");
    CU_ASSERT_EQUAL(olcb_cache_alias(&rig.cache, PEER_ID + 1), 0);
    CU_ASSERT_EQUAL(olcb_cache_alias(&rig.cache, PEER_ID), 0xAAA);
    answer("10702CCC#");
    CU_ASSERT_EQUAL(olcb_cache_alias(&rig.cache, PEER_ID), 0);
    CU_ASSERT_EQUAL(olcb_cache_alias(&rig.cache, NODE_ID), 0);
}

static void full_cache_replaces_entries_in_turn(void)
{
    start();
    give("10701002#000000000002 10701003#000000000003 10701004#000000000004 10701005#000000000005");
    CU_ASSERT_EQUAL(olcb_cache_alias(&rig.cache, 3), 0);
    CU_ASSERT_EQUAL(olcb_cache_alias(&rig.cache, 4), 4);
    CU_ASSERT_EQUAL(olcb_cache_alias(&rig.cache, 5), 5);
    CU_ASSERT_EQUAL(rig.cache.evictions, 3);
}

static void asks_for_an_alias_that_is_not_cached(void)
{
    start();
    inquire(&first, PEER_ID);
    EXPECT(after(0), INQUIRY);
    CU_ASSERT_EQUAL(first.status, OLCB_SEND_DONE);
    give(PEER_AMR);
    inquire(&first, PEER_ID);
    EXPECT(after(0), AME_FOR_PEER);
    EXPECT(answer("10701BBB#02010D000001 10701002#000000000002 10701003#000000000003"),
           "19828320#0BBB");
}

static void works_with_no_cache(void)
{
    rig_log_in();
    olcb_sender_init(&rig.sender, &rig.node, NULL);
    first = (olcb_outgoing){0};
    inquire(&first, PEER_ID);
    EXPECT(after(0), AME_FOR_PEER);
    EXPECT(answer(PEER_AMD " 10702CCC#"), AMD_320 " " AME_FOR_PEER);
    EXPECT(answer(PEER_AMD), INQUIRY);
}

static void absent_node_holds_up_no_other(void)
{
    start();
    inquire(&first, 7);
    inquire(&second, PEER_ID);
    EXPECT(after(750 * MS - 1), "10702320#000000000007 " INQUIRY);
    EXPECT(after(3000 * MS), "19490320#000000000007");
    CU_ASSERT_EQUAL(first.status, OLCB_SEND_PENDING);
    EXPECT(after(1), "");
    CU_ASSERT_EQUAL(first.status, OLCB_SEND_UNREACHABLE);
}

static void sends_to_itself_and_to_all(void)
{
    start();
    inquire(&first, NODE_ID);
    EXPECT(after(0), "19828320#0320 19668320#0320000000000000");
    CU_ASSERT(olcb_send(&rig.sender, &first, OLCB_MTI_VERIFY_NODE_GLOBAL, PEER_ID, NULL, 0));
    EXPECT(answer(PEER_AMD), "19490320# " VERIFIED_320);
}

static void only_a_higher_priority_interrupts_a_message(void)
{
    begin_long_message();
    olcb_node_reply(&rig.node, OLCB_MTI_DATAGRAM_RECEIVED_OK, 0xBBB, 0, 1);
    EXPECT(answer("19490BBB# 10702BBB# 10701CCC#02010D000001"),
           AMD_320 " " VERIFIED_320 " 19948320#3AAA6768696A6B6C 19948320#2AAA6D 19A28320#0BBB00");
}

static void long_message_gives_way_in_turn_to_those_for_other_nodes(void)
{
    olcb_outgoing third = {0}, fourth = {0};
    const olcb_peer other = {.alias = 0xBBB};
    begin_long_message();
    CU_ASSERT(olcb_send(&rig.sender, &second, 0x5EB, PEER_ID, text, 1));
    CU_ASSERT(olcb_send_to(&rig.sender, &third, 0x5EB, other, text, 7));
    CU_ASSERT(olcb_send_to(&rig.sender, &fourth, 0x5EB, other, text, 1));
    EXPECT(after(0), "195EB320#1BBB616263646566 195EB320#2BBB67 19948320#3AAA6768696A6B6C "
                     "195EB320#0BBB61 19948320#2AAA6D 195EB320#0AAA61");
}

static void higher_priority_passes_a_frame_that_the_driver_has(void)
{
    start();
    inquire(&first, PEER_ID);
    EXPECT(take(), INQUIRY);
    CU_ASSERT(olcb_send_to(&rig.sender, &second, 0x5EB, (olcb_peer){.alias = 0xBBB}, text, 1));
    CU_ASSERT_TRUE(olcb_link_wants_abort(&rig.link));
    olcb_link_unsent(&rig.link);
    EXPECT(after(0), "195EB320#0BBB61 " INQUIRY);
}

static void frame_that_the_driver_has_is_sent_once_whatever_an_ame_voids(void)
{
    start();
    inquire(&first, PEER_ID);
    EXPECT(take(), INQUIRY);
    give("10702CCC#");
    olcb_link_sent(&rig.link, rig.now);
    EXPECT(after(0), AMD_320);
    CU_ASSERT(first.status == OLCB_SEND_DONE && first.message.destination == 0xAAA);
}

static void each_stream_frame_has_the_stream_id(void)
{
    static const uint8_t stream[] = "Zabcdefghijklmno";
    start();
    CU_ASSERT_FALSE(olcb_send(&rig.sender, &first, OLCB_MTI_STREAM_DATA, PEER_ID, stream, 0));
    CU_ASSERT(olcb_send(&rig.sender, &first, OLCB_MTI_STREAM_DATA, PEER_ID, stream, 16));
    EXPECT(send_one(), "1FAAA320#5A61626364656667");
    CU_ASSERT(
        olcb_send_to(&rig.sender, &second, OLCB_MTI_DATAGRAM, (olcb_peer){0, 0xBBB}, text, 9));
    EXPECT(after(0), "1BBBB320#6162636465666768 1DBBB320#69 1FAAA320#5A68696A6B6C6D6E "
                     "1FAAA320#5A6F");
}

static void message_to_a_bare_alias_ends_with_either_alias(void)
{
    const olcb_peer peer = {.alias = 0xAAA};
    start();
    CU_ASSERT(olcb_send_to(&rig.sender, &first, 0x948, peer, text, 1));
    EXPECT(answer(PEER_AMR), "");
    CU_ASSERT(first.status == OLCB_SEND_UNREACHABLE && first.error == OLCB_ERROR_NOT_FOUND);
    CU_ASSERT(olcb_send_to(&rig.sender, &first, 0x948, peer, text, 1));
    EXPECT(answer(COLLISION), AMR_320 " " CIDS_589);
    CU_ASSERT(first.status == OLCB_SEND_UNREACHABLE && rig.sender.messages_lost == 2);
    CU_ASSERT_FALSE(olcb_send_to(&rig.sender, &first, 0x948, peer, text, 1));
}

static void termination_ends_only_a_message_of_its_interaction(void)
{
    begin_long_message();
    give("190A8AAA#032010800DE8 190A8BBB#032010800948");
    EXPECT(send_one(), "19948320#3AAA6768696A6B6C");
    CU_ASSERT(olcb_send(&rig.sender, &second, 0x948, PEER_ID, text, 1));
    EXPECT(answer("190A8AAA#032010800948"), "19948320#0AAA61");
    CU_ASSERT(first.status == OLCB_SEND_UNREACHABLE && first.error == 0x1080);
}

static void cancelled_message_goes_no_further(void)
{
    start();
    CU_ASSERT(olcb_send(&rig.sender, &first, OLCB_MTI_STREAM_DATA, PEER_ID, text, 13));
    take();
    olcb_send_cancel(&rig.sender, &first);
    olcb_send_cancel(&rig.sender, &first);
    CU_ASSERT(first.status == OLCB_SEND_IDLE && olcb_link_wants_abort(&rig.link));
    olcb_link_sent(&rig.link, rig.now);
    EXPECT(after(0), "");
}

static void starts_again_when_an_alias_goes(void)
{
    begin_long_message();
    EXPECT(answer(PEER_AMR), AME_FOR_PEER);
    give("10701BBB#02010D000001");
    EXPECT(send_one(), "19948320#1BBB616263646566");
    give(COLLISION);
    EXPECT(after(200 * MS),
           AMR_320 " " CIDS_589 " " LOGIN_589
                   " 19948589#1BBB616263646566 19948589#3BBB6768696A6B6C 19948589#2BBB6D");
}

static void refuses_what_can_does_not_carry(void)
{
    start();
    CU_ASSERT_FALSE(olcb_send(&rig.sender, &first, 0x828, 0, NULL, 0));
    CU_ASSERT_FALSE(olcb_send(&rig.sender, &first, 0x2828, PEER_ID, NULL, 0));
    CU_ASSERT_FALSE(olcb_send(&rig.sender, &first, 0x5B4, 0, text, 9));
    CU_ASSERT_FALSE(olcb_send(&rig.sender, &first, 0xF14, 0, text, 8));
    CU_ASSERT(olcb_send(&rig.sender, &first, OLCB_MTI_STREAM_DATA, PEER_ID, text, 2));
    CU_ASSERT_FALSE(olcb_send(&rig.sender, &first, 0x828, PEER_ID, NULL, 0));
    EXPECT(after(0), "1FAAA320#6162");
}

const CU_TestInfo test_cases[] = {
    TEST_CASE(cache_follows_the_bus),
    TEST_CASE(full_cache_replaces_entries_in_turn),
    TEST_CASE(asks_for_an_alias_that_is_not_cached),
    TEST_CASE(works_with_no_cache),
    TEST_CASE(absent_node_holds_up_no_other),
    TEST_CASE(sends_to_itself_and_to_all),
    TEST_CASE(only_a_higher_priority_interrupts_a_message),
    TEST_CASE(long_message_gives_way_in_turn_to_those_for_other_nodes),
    TEST_CASE(higher_priority_passes_a_frame_that_the_driver_has),
    TEST_CASE(frame_that_the_driver_has_is_sent_once_whatever_an_ame_voids),
    TEST_CASE(each_stream_frame_has_the_stream_id),
    TEST_CASE(message_to_a_bare_alias_ends_with_either_alias),
    TEST_CASE(termination_ends_only_a_message_of_its_interaction),
    TEST_CASE(cancelled_message_goes_no_further),
    TEST_CASE(starts_again_when_an_alias_goes),
    TEST_CASE(refuses_what_can_does_not_carry),
    CU_TEST_INFO_NULL,
};
