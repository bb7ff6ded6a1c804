#include "rig.h"

#define DUPLICATE_EVENT "195B4320#0101000000000201"
#define SUPPORT_REPLY "19668320#0AAA000000000000"

static void verifies_its_id(void)
{
    rig_log_in();
    EXPECT(answer("19490AAA# 09490AAA#050101012263"), VERIFIED_320 " " VERIFIED_320);
    EXPECT(answer("19488AAA#0320 19488AAA#C32002010D000001"), VERIFIED_320 " " VERIFIED_320);
    EXPECT(answer("19490AAA#050101012262 19490AAA#0501010122 19488AAA#0321 19488AAA#03"), "");
    for (int i = 0; i < 256; i++) {
        give("19490AAA#");
    }
    EXPECT(send_one(), VERIFIED_320);
}

static void simple_node_says_so(void)
{
    rig_power_up(NODE_ID, 1, 0);
    rig.config.protocols = OLCB_PROTOCOL_SIMPLE | OLCB_PROTOCOL_STREAM;
    olcb_link_init(&rig.link, NODE_ID, rig.slots, 1, 0);
    olcb_node_init(&rig.node, &rig.link, &rig.config);
    EXPECT(after(200 * MS), CIDS_320 " 10700320# " AMD_320 " 19101320#050101012263");
    EXPECT(answer("19490AAA# 19828AAA#0320"), "19171320#050101012263 19668320#0AAAA00000000000");
}

static void initialization_complete_comes_first(void)
{
    rig_power_up(NODE_ID, 1, 0);
    after(199 * MS);
    rig.now += MS;
    send_one();
    EXPECT(send_one(), AMD_320);
    EXPECT(answer("19828AAA#0320"), "19100320#050101012263 " SUPPORT_REPLY);
}

static void rejects_unknown_addressed_messages_once(void)
{
    rig_log_in();
    EXPECT(answer("19048AAA#0320"), "19068320#0AAA10430048");
    EXPECT(answer("19948AAA#1320010203040506 19948AAA#3320010203040506 19948AAA#232001"),
           "19068320#0AAA10430948");
    EXPECT(answer("1B320AAA#20 1C320AAA#01 1D320AAA#02"), "19068320#0AAA10431C48");
    EXPECT(answer("1F320AAA#01"), "19068320#0AAA10431F88");
    EXPECT(answer("19068AAA#0320 190A8AAA#032010 19668AAA#032040 19030AAA# 19048AAA#0BBB"), "");
}

static void full_queue_is_notified(void)
{
    rig_log_in();
    for (int i = 0; i <= RIG_QUEUE; i++) {
        give("19828AAA#0320");
    }
    CU_ASSERT(rig.notices[OLCB_NOTICE_REPLY_LOST] == 1 && rig.node.replies_lost == 1);
    EXPECT(answer("19490AAA# 10702AAA#"),
           AMD_320 " " VERIFIED_320 " " SUPPORT_REPLY " " SUPPORT_REPLY " " SUPPORT_REPLY
                   " " SUPPORT_REPLY);
}

static void drops_replies_to_an_alias_that_was_reset(void)
{
    rig_log_in();
    give("19828AAA#0320 19828BBB#0320 19828AAA#0320");
    EXPECT(take(), SUPPORT_REPLY);
    give("10703CCC#02010D000003");
    CU_ASSERT_FALSE(olcb_link_wants_abort(&rig.link));
    give(PEER_AMR);
    CU_ASSERT_TRUE(olcb_link_wants_abort(&rig.link));
    olcb_link_unsent(&rig.link);
    EXPECT(after(0), "19668320#0BBB000000000000");
    CU_ASSERT_EQUAL(rig.node.messages_dropped, 2);
}

static void takes_part_in_its_own_messages(void)
{
    rig_log_in();
    CU_ASSERT(olcb_node_post(&rig.node, OLCB_MTI_VERIFY_NODE_GLOBAL, 0, NULL, 0));
    EXPECT(after(0), "19490320# " VERIFIED_320);
    CU_ASSERT(olcb_node_post(&rig.node, OLCB_MTI_PROTOCOL_SUPPORT_INQUIRY, 0x320, NULL, 0));
    EXPECT(after(0), "19828320#0320 19668320#0320000000000000");
    CU_ASSERT_EQUAL(rig.notices[OLCB_NOTICE_DUPLICATE_ID], 0);
}

static void refuses_to_post_what_it_cannot_send(void)
{
    const uint8_t data[9] = {0};
    rig_power_up(NODE_ID, 1, 0);
    CU_ASSERT_FALSE(olcb_node_post(&rig.node, 0x490, 0, NULL, 0));
    rig_log_in();
    CU_ASSERT_FALSE(olcb_node_post(&rig.node, 0x5B4, 0, data, 9));
    CU_ASSERT_FALSE(olcb_node_post(&rig.node, 0x948, 0xAAA, data, 7));
    CU_ASSERT_FALSE(olcb_node_post(&rig.node, 0x948, 0, data, 1));
    CU_ASSERT_FALSE(olcb_node_post(&rig.node, OLCB_MTI_DATAGRAM, 0xAAA, data, 1));
    EXPECT(after(0), "");
}

static void terminates_due_to_error(void)
{
    rig_log_in();
    olcb_node_terminate(&rig.node, 0xAAA, OLCB_ERROR_TIMEOUT, 0x948);
    EXPECT(after(0), "190A8320#0AAA20100948");
}

static void reports_a_duplicate_in_a_message_once(void)
{
    static const char *const claims[] = {"19100AAA#050101012263", "19101AAA#050101012263",
                                         "19170AAA#050101012263", "19171AAA#050101012263"};
    for (size_t i = 0; i < sizeof claims / sizeof claims[0]; i++) {
        rig_log_in();
        EXPECT(answer(PEER_AMD " 10703AAA#050101012263 19170AAA#05010101226300"), "");
        EXPECT(answer(claims[i]), DUPLICATE_EVENT);
        give(claims[i]);
        EXPECT(answer("19490AAA#"), VERIFIED_320);
        CU_ASSERT_EQUAL(rig.notices[OLCB_NOTICE_DUPLICATE_ID], 2);
    }
}

static void reports_a_duplicate_in_an_amd_and_falls_silent(void)
{
    rig_log_in();
    EXPECT(answer("19170AAA#050101012263"), DUPLICATE_EVENT);
    EXPECT(answer("19490AAA# 10701AAA#050101012263"), DUPLICATE_EVENT);
    give("10702AAA# 19490AAA# 17020320# " COLLISION);
    EXPECT(after(1000 * MS), "");
}

static void inhibited_node_only_notifies_a_duplicate(void)
{
    rig_log_in();
    EXPECT(answer(AMD_320), AMR_320 " " CIDS_589);
    give("10701AAA#050101012263");
    EXPECT(after(200 * MS), LOGIN_589);
    CU_ASSERT_EQUAL(rig.notices[OLCB_NOTICE_DUPLICATE_ID], 2);
}

static void link_works_with_no_client(void)
{
    rig_power_up(NODE_ID, 1, 0);
    olcb_link_init(&rig.link, NODE_ID, rig.slots, 1, 0);
    EXPECT(after(200 * MS), CIDS_320 " 10700320#");
}

static void reply_that_fits_no_frame_is_lost(void)
{
    rig_log_in();
    olcb_node_reply(&rig.node, OLCB_MTI_PROTOCOL_SUPPORT_REPLY, 0xAAA, 0, 7);
    olcb_node_reply(&rig.node, OLCB_MTI_PROTOCOL_SUPPORT_REPLY, 0, 0, 1);
    olcb_node_reply(&rig.node, OLCB_MTI_EVENT_REPORT, 0, 0, 9);
    EXPECT(after(0), "");
    CU_ASSERT_EQUAL(rig.notices[OLCB_NOTICE_REPLY_LOST], 3);
}

static void posts_keep_their_order_and_a_reply_passes_lower_priorities(void)
{
    static const uint8_t event[8] = {1};
    rig_log_in();
    for (int round = 0; round < 2; round++) {
        olcb_node_post(&rig.node, OLCB_MTI_NODE_INFO_REQUEST, 0xBBB, NULL, 0);
        olcb_node_post(&rig.node, OLCB_MTI_EVENT_REPORT, 0, event, 8);
        EXPECT(answer(round == 0 ? "" : "19828AAA#0320"),
               round == 0 ? "19DE8320#0BBB 195B4320#0100000000000000"
                          : "195B4320#0100000000000000 " SUPPORT_REPLY " 19DE8320#0BBB");
    }
}

static void termination_follows_what_was_queued_for_that_peer(void)
{
    rig_log_in();
    olcb_node_post(&rig.node, 0x948, 0xBBB, NULL, 0);
    olcb_node_post(&rig.node, 0x5EB, 0xAAA, NULL, 0);
    olcb_node_terminate(&rig.node, 0xAAA, OLCB_ERROR_PERMANENT, 0x5EB);
    EXPECT(after(0), "195EB320#0AAA 190A8320#0AAA100005EB 19948320#0BBB");
}

const CU_TestInfo test_cases[] = {
    TEST_CASE(verifies_its_id),
    TEST_CASE(simple_node_says_so),
    TEST_CASE(initialization_complete_comes_first),
    TEST_CASE(rejects_unknown_addressed_messages_once),
    TEST_CASE(full_queue_is_notified),
    TEST_CASE(drops_replies_to_an_alias_that_was_reset),
    TEST_CASE(takes_part_in_its_own_messages),
    TEST_CASE(refuses_to_post_what_it_cannot_send),
    TEST_CASE(terminates_due_to_error),
    TEST_CASE(reports_a_duplicate_in_a_message_once),
    TEST_CASE(reports_a_duplicate_in_an_amd_and_falls_silent),
    TEST_CASE(inhibited_node_only_notifies_a_duplicate),
    TEST_CASE(link_works_with_no_client),
    TEST_CASE(reply_that_fits_no_frame_is_lost),
    TEST_CASE(posts_keep_their_order_and_a_reply_passes_lower_priorities),
    TEST_CASE(termination_follows_what_was_queued_for_that_peer),
    CU_TEST_INFO_NULL,
};
