#include "rig.h"

#include <string.h>

#define OK "19A28320#0AAA00"
#define REJECTED(code) "19A48320#0AAA" code
#define FULL "#0102030405060708 "
#define MIDDLE "1C320AAA" FULL
#define FIRST_64_BYTES "1B320AAA" FULL MIDDLE MIDDLE MIDDLE MIDDLE MIDDLE MIDDLE MIDDLE
#define SHORT "1AAAA320#6162"

static olcb_assembly assemblies[2];
static uint8_t buffers[2][OLCB_DATAGRAM_BYTES];
static olcb_datagram_config config;
static olcb_datagram_receiver receiver;
static olcb_datagram_sender sender;
static olcb_datagram first, second;
static const uint8_t text[OLCB_DATAGRAM_BYTES + 1] = "abcdefghij";

static struct {
    uint16_t answer;
    unsigned count;
    uint16_t length;
    uint8_t data[OLCB_DATAGRAM_BYTES];
} handler;

static uint16_t receive(void *context, const olcb_message *datagram)
{
    CU_ASSERT_PTR_EQUAL(context, &handler);
    handler.count++;
    handler.length = datagram->length;
    memcpy(handler.data, datagram->data, datagram->length);
    return handler.answer;
}

static void start(void)
{
    rig_log_in_with_sender();
    config = (olcb_datagram_config){assemblies, buffers, 2, receive, &handler, true};
    olcb_datagram_receiver_init(&receiver, &rig.node, &config);
    olcb_datagram_sender_init(&sender, &rig.sender);
    first = second = (olcb_datagram){0};
    handler.answer = OLCB_DATAGRAM_ACCEPT;
    handler.count = 0;
}

static void start_and_send(void)
{
    start();
    CU_ASSERT(olcb_datagram_send(&sender, &first, PEER_ID, text, 2));
    EXPECT(after(0), SHORT);
}

static void receives_0_to_72_bytes(void)
{
    start();
    EXPECT(answer("19828AAA#0320"), "19668320#0AAA400000000000");
    EXPECT(answer("1A320AAA#"), OK);
    CU_ASSERT_EQUAL(handler.length, 0);
    EXPECT(answer(FIRST_64_BYTES "1D320AAA" FULL), OK);
    CU_ASSERT_EQUAL(handler.length, 72);
    EXPECT(answer(FIRST_64_BYTES MIDDLE MIDDLE "1D320AAA" FULL), REJECTED("2080"));
    EXPECT(answer("1A321AAA#01 19A28AAA#0320 19A48AAA#03202000"), "");
    CU_ASSERT_EQUAL(handler.count, 2);
}

static void passes_on_the_answer_of_the_handler(void)
{
    start();
    handler.answer = OLCB_DATAGRAM_ACCEPT | OLCB_DATAGRAM_REPLY_PENDING | 0x72;
    EXPECT(answer("1A320AAA#01"), "19A28320#0AAA82");
    handler.answer = OLCB_ERROR_INVALID_ARGUMENTS;
    EXPECT(answer("1A320AAA#01"), REJECTED("1080"));
    config.receive = NULL;
    EXPECT(answer("1A320AAA#01"), REJECTED("1042"));
}

static void keeps_overlapping_datagrams_apart(void)
{
    start();
    EXPECT(answer("1B320AAA#01 1B320BBB#02 1B320CCC#03 1C320CCC#03 1C320AAA#04"), "");
    EXPECT(answer("1D320CCC#05 1A320DDD#06"), "19A48320#0CCC2020 19A28320#0DDD00");
    EXPECT(answer("1D320BBB# 1D320AAA#07"), "19A28320#0BBB00 " OK);
    CU_ASSERT(handler.length == 3 && memcmp(handler.data, "\1\4\7", 3) == 0);
}

static void rejects_each_wrong_order_once_and_recovers(void)
{
    start();
    EXPECT(answer("1D320AAA#01"), REJECTED("2041"));
    EXPECT(answer("1C320AAA#01 1C320AAA#01 1D320AAA#01"), REJECTED("2041"));
    CU_ASSERT_EQUAL(handler.count, 0);
    EXPECT(answer("1C320AAA#01 1A320AAA#02"), REJECTED("2041") " " OK);
    EXPECT(answer("1B320AAA#01 1A320AAA#02"), REJECTED("2042") " " OK);
    EXPECT(answer("1B320AAA#01 1B320AAA#02 1D320AAA#03"), REJECTED("2042") " " OK);
    CU_ASSERT(handler.length == 2 && memcmp(handler.data, "\2\3", 2) == 0);
}

static void abandons_a_datagram_that_cannot_end(void)
{
    start();
    EXPECT(answer("1B320AAA#01 1C320BBB#01"), "19A48320#0BBB2041");
    EXPECT(after(3000 * MS - 1), "");
    EXPECT(after(1), REJECTED("2011"));
    EXPECT(answer("1B320AAA#01 " PEER_AMR " 1D320AAA#02"), REJECTED("2041"));
    EXPECT(answer("1B320AAA#01 19100AAA#02010D000001 1D320AAA#02"), REJECTED("2041"));
    EXPECT(answer("1B320AAA#01 19100BBB#02010D000002 1D320AAA#02"), OK);
    give("1B320AAA#01 " COLLISION);
    EXPECT(after(4000 * MS), AMR_320 " " CIDS_589 " " LOGIN_589);
}

static void restarts_only_after_its_reply(void)
{
    start();
    answer("1A320AAA#20A8 1A320AAA#21A9 1A320AAA#20A900");
    CU_ASSERT_FALSE(receiver.restart_due);
    give("1A320AAA#20A9");
    EXPECT(take(), OK);
    CU_ASSERT_FALSE(receiver.restart_due);
    olcb_link_sent(&rig.link, rig.now);
    after(0);
    CU_ASSERT_TRUE(receiver.restart_due);
    start();
    config.obeys_restart = false;
    answer("1A320AAA#20A9");
    CU_ASSERT(!receiver.restart_due && handler.count == 1);
}

static void sends_one_at_a_time_to_a_node(void)
{
    start_and_send();
    CU_ASSERT_FALSE(olcb_datagram_send(&sender, &first, PEER_ID, text, 2));
    CU_ASSERT_FALSE(olcb_datagram_send(&sender, &second, PEER_ID, text, 73));
    CU_ASSERT_FALSE(olcb_datagram_send(&sender, &second, 0, text, 2));
    CU_ASSERT(olcb_datagram_send(&sender, &second, PEER_ID, text, 10));
    EXPECT(answer("19A28BBB#0320 19068AAA#032010430DE8 19A48AAA#23201000"), "");
    EXPECT(answer("19A28AAA#032081"), "1BAAA320#6162636465666768 1DAAA320#696A");
    CU_ASSERT(first.status == OLCB_DATAGRAM_ACCEPTED && first.answer == 0x81);
    answer("19A28AAA#0320");
    CU_ASSERT(second.status == OLCB_DATAGRAM_ACCEPTED && second.answer == 0);
}

static void resends_after_a_temporary_error(void)
{
    start_and_send();
    for (int attempt = 2; attempt <= OLCB_DATAGRAM_ATTEMPTS; attempt++) {
        EXPECT(answer("19A48AAA#032020 19A48AAA#03202041"), "");
        EXPECT(after(100 * MS), SHORT);
    }
    give("19A48AAA#03202020");
    EXPECT(after(9000 * MS), "");
    CU_ASSERT(first.status == OLCB_DATAGRAM_FAILED && first.answer == OLCB_ERROR_BUSY);
}

static void abandons_after_any_other_error(void)
{
    static const char *const refusals[] = {"19A48AAA#03201000", "19A48AAA#0320",
                                           "19A48AAA#03208000", "19068AAA#032010000C48",
                                           "190A8AAA#0320"};
    for (size_t i = 0; i < sizeof refusals / sizeof refusals[0]; i++) {
        start_and_send();
        give(refusals[i]);
        EXPECT(after(9000 * MS), "");
        CU_ASSERT(first.status == OLCB_DATAGRAM_FAILED && first.answer == OLCB_ERROR_PERMANENT);
    }
}

static void times_out_before_the_next(void)
{
    start_and_send();
    olcb_datagram_send(&sender, &second, PEER_ID, text, 0);
    give(PEER_AMR " 10701AAA#02010D000002 19A28AAA#0320 10701BBB#02010D000001");
    EXPECT(after(3000 * MS - 1), "");
    EXPECT(after(1), "1ABBB320#");
    CU_ASSERT(first.status == OLCB_DATAGRAM_FAILED && first.answer == OLCB_ERROR_TIMEOUT);
    olcb_datagram_send(&sender, &first, 7, text, 0);
    after(3750 * MS);
    CU_ASSERT(first.status == OLCB_DATAGRAM_FAILED && first.answer == OLCB_ERROR_NOT_FOUND);
}

static void begin_long_datagram(void)
{
    start();
    olcb_datagram_send(&sender, &first, PEER_ID, text, 10);
    EXPECT(send_one(), "1BAAA320#6162636465666768");
}

static void heeds_an_early_rejection(void)
{
    begin_long_datagram();
    EXPECT(answer("19A48AAA#03201042"), "1DAAA320#696A");
    CU_ASSERT(first.status == OLCB_DATAGRAM_FAILED && first.answer == 0x1042);
}

static void starts_again_with_a_new_alias(void)
{
    begin_long_datagram();
    give("19A48AAA#03202020 " COLLISION);
    EXPECT(after(1000 * MS),
           AMR_320 " " CIDS_589 " " LOGIN_589 " 1BAAA589#6162636465666768 1DAAA589#696A");
    answer("19A28AAA#0589");
    CU_ASSERT_EQUAL(first.status, OLCB_DATAGRAM_ACCEPTED);
}

static void sends_to_itself(void)
{
    start();
    olcb_datagram_send(&sender, &first, NODE_ID, text, 2);
    EXPECT(after(0), "1A320320#6162 19A28320#032000");
    CU_ASSERT(first.status == OLCB_DATAGRAM_ACCEPTED && handler.count == 1);
}

static void termination_ends_a_half_datagram(void)
{
    static const char *const terminations[] = {"190A8AAA#032020001C48", "190A8AAA#032010000C48",
                                               "190A8AAA#032010000A48", "190A8AAA#0320"};
    for (size_t i = 0; i < sizeof terminations / sizeof terminations[0]; i++) {
        start();
        give("1B320AAA#01");
        give(terminations[i]);
        EXPECT(answer("1A320AAA#02"), OK);
        give("1B320AAA#01");
        give(terminations[i]);
        EXPECT(answer("1D320AAA#02"), REJECTED("2041"));
        CU_ASSERT(handler.count == 1 && receiver.reassembler.messages_lost == 3);
    }
    EXPECT(answer("1B320AAA#01 190A8AAA#032010000DE8 190A8BBB#0320 1D320AAA#02"), OK);
}

static void own_termination_ends_a_half_datagram(void)
{
    start();
    give("1B320AAA#01");
    olcb_node_terminate(&rig.node, 0xAAA, OLCB_ERROR_PERMANENT, OLCB_MTI_DATAGRAM);
    EXPECT(after(4000 * MS), "190A8320#0AAA10001C48");
    EXPECT(answer("1A320AAA#02"), OK);
}

static void termination_ends_a_datagram_that_is_leaving(void)
{
    begin_long_datagram();
    give("190A8AAA#032010800A28");
    EXPECT(after(4000 * MS), "");
    CU_ASSERT(first.status == OLCB_DATAGRAM_FAILED && first.answer == 0x1080 && sender.failed == 1);
}

static bool fill_queue(void)
{
    while (olcb_node_post(&rig.node, 0x030, 0, NULL, 0)) {
    }
    return !olcb_node_has_room(&rig.node);
}

static void answers_though_the_application_keeps_the_queue_full(void)
{
    start();
    CU_ASSERT(fill_queue());
    give("1A320AAA#20A9");
    EXPECT(take(), OK);
    CU_ASSERT_FALSE(receiver.restart_due);
    olcb_link_sent(&rig.link, rig.now);
    send_one();
    CU_ASSERT(receiver.restart_due && rig.node.replies_lost == 0);
}

static void obeys_nothing_that_it_cannot_answer(void)
{
    start();
    CU_ASSERT(fill_queue());
    for (int i = 0; i <= OLCB_DATAGRAM_ANSWERS; i++) {
        give(i == 0 ? "1A320BBB#01" : "1A320AAA#01");
    }
    CU_ASSERT(handler.count == OLCB_DATAGRAM_ANSWERS && receiver.refused == 1);
    EXPECT(answer(PEER_AMR), "19A28320#0BBB00 19030320# 19030320# 19030320# 19030320#");
    CU_ASSERT_EQUAL(receiver.answers_dropped, OLCB_DATAGRAM_ANSWERS - 1);
}

static uint16_t echo(void *context, const olcb_message *request)
{
    if (request->length != 1) {
        return OLCB_DATAGRAM_PASS;
    }
    CU_ASSERT(olcb_datagram_send_to(&sender, context, (olcb_peer){0, request->source}, text, 2));
    return OLCB_DATAGRAM_ACCEPT | OLCB_DATAGRAM_REPLY_PENDING;
}

static void handler_of_a_type_replies_to_an_asker_that_is_not_cached(void)
{
    olcb_datagram_handler echoes = {.type = 0x20, .receive = echo, .context = &first};
    start();
    olcb_datagram_add_handler(&receiver, &echoes);
    EXPECT(answer("1A320BBB#20"), "19A28320#0BBB80 1ABBB320#6162");
    answer("19A28BBB#0320");
    CU_ASSERT(first.status == OLCB_DATAGRAM_ACCEPTED && handler.count == 0);
    EXPECT(answer("1A320AAA#21 1A320AAA#2001 1A320AAA#"), OK " " OK " " OK);
    CU_ASSERT_EQUAL(handler.count, 3);
}

static void one_node_under_two_names_gets_one_datagram_at_a_time(void)
{
    olcb_datagram third = {0};
    start_and_send();
    olcb_datagram_send_to(&sender, &second, (olcb_peer){.alias = 0xAAA}, text, 1);
    olcb_datagram_send_to(&sender, &third, (olcb_peer){.alias = 0xBBB}, text, 1);
    EXPECT(after(0), "1ABBB320#61");
    EXPECT(answer("19A28AAA#0320"), "1AAAA320#61");
}

static void datagram_for_an_alias_that_has_gone_is_not_sent_again(void)
{
    start();
    olcb_datagram_send_to(&sender, &first, (olcb_peer){.alias = 0xAAA}, text, 2);
    EXPECT(after(0), SHORT);
    give("19A48AAA#03202020 " PEER_AMR);
    EXPECT(after(4000 * MS), "");
    CU_ASSERT(first.status == OLCB_DATAGRAM_FAILED && first.answer == OLCB_ERROR_NOT_FOUND);
}

static void count_restart(void *context)
{
    ++*(unsigned *)context;
}

static void restart_command_makes_its_call_once(void)
{
    olcb_restart command;
    unsigned restarts = 0;
    start();
    olcb_restart_init(&command, &receiver, count_restart, &restarts);
    give("1A320AAA#20A8 1A320AAA#20A9");
    EXPECT(send_one(), OK);
    EXPECT(send_one(), OK);
    CU_ASSERT_EQUAL(restarts, 0);
    after(MS);
    after(MS);
    CU_ASSERT(restarts == 1 && !receiver.restart_due);
}

static void removal_fails_what_is_pending(void)
{
    begin_long_datagram();
    olcb_datagram_send(&sender, &second, PEER_ID, text, 2);
    olcb_node_remove(&rig.node);
    CU_ASSERT(first.status == OLCB_DATAGRAM_FAILED && second.status == OLCB_DATAGRAM_FAILED);
    EXPECT(after(0), AMR_320);
}

static void termination_ends_the_wait_to_send_again(void)
{
    start_and_send();
    EXPECT(answer("19A48AAA#03202020"), "");
    give("190A8AAA#032010801C48");
    EXPECT(after(OLCB_TIMEOUT), "");
    CU_ASSERT(first.status == OLCB_DATAGRAM_FAILED && first.answer == 0x1080);
}

const CU_TestInfo test_cases[] = {
    TEST_CASE(receives_0_to_72_bytes),
    TEST_CASE(passes_on_the_answer_of_the_handler),
    TEST_CASE(keeps_overlapping_datagrams_apart),
    TEST_CASE(rejects_each_wrong_order_once_and_recovers),
    TEST_CASE(abandons_a_datagram_that_cannot_end),
    TEST_CASE(restarts_only_after_its_reply),
    TEST_CASE(sends_one_at_a_time_to_a_node),
    TEST_CASE(resends_after_a_temporary_error),
    TEST_CASE(abandons_after_any_other_error),
    TEST_CASE(times_out_before_the_next),
    TEST_CASE(heeds_an_early_rejection),
    TEST_CASE(starts_again_with_a_new_alias),
    TEST_CASE(sends_to_itself),
    TEST_CASE(termination_ends_a_half_datagram),
    TEST_CASE(own_termination_ends_a_half_datagram),
    TEST_CASE(termination_ends_a_datagram_that_is_leaving),
    TEST_CASE(answers_though_the_application_keeps_the_queue_full),
    TEST_CASE(obeys_nothing_that_it_cannot_answer),
    TEST_CASE(handler_of_a_type_replies_to_an_asker_that_is_not_cached),
    TEST_CASE(one_node_under_two_names_gets_one_datagram_at_a_time),
    TEST_CASE(datagram_for_an_alias_that_has_gone_is_not_sent_again),
    TEST_CASE(restart_command_makes_its_call_once),
    TEST_CASE(removal_fails_what_is_pending),
    TEST_CASE(termination_ends_the_wait_to_send_again),
    CU_TEST_INFO_NULL,
};
