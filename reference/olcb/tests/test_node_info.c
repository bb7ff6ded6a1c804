#include "rig.h"

#include <string.h>

#define REPLY(to) "19A08320#1" to "044D00580031 19A08320#3" to "003200024E00 19A08320#2" to "00"

static const olcb_node_info info = {"M", "X", "1", "2", "N", ""};
static olcb_node_info_server server;
static olcb_node_info_query query;

static void start(void)
{
    rig_log_in_with_sender();
    olcb_node_info_server_init(&server, &rig.node, &info);
    olcb_node_info_query_init(&query, &rig.sender);
}

static void start_and_ask(void)
{
    start();
    CU_ASSERT(olcb_node_info_ask(&query, PEER_ID));
    EXPECT(after(0), "19DE8320#0AAA");
}

static void answers_three_askers_in_turn(void)
{
    start();
    EXPECT(answer("19828AAA#0320"), "19668320#0AAA001000000000");
    EXPECT(answer("19DE8AAA#0320 19DE8BBB#1320000000000000 19DE8BBB#2320 19DE8CCC#0320"),
           REPLY("AAA") " " REPLY("BBB") " " REPLY("CCC"));
}

static void tells_one_asker_too_many_to_retry(void)
{
    start();
    for (int i = 0; i < OLCB_NODE_INFO_ASKERS; i++) {
        give("19DE8AAA#0320");
    }
    give("19DE8BBB#0320");
    EXPECT(send_one(), "19068320#0BBB20200DE8");
}

static void drops_an_asker_that_resets_its_alias(void)
{
    start();
    give("19DE8AAA#0320 19DE8BBB#0320 19DE8AAA#0320");
    send_one();
    EXPECT(answer(PEER_AMR), REPLY("BBB"));
}

static void change_initializes_the_node_again(void)
{
    const olcb_node_info empty = {0};
    start();
    give("19DE8AAA#0320");
    send_one();
    CU_ASSERT_FALSE(olcb_node_info_change(&server, &empty));
    after(0);
    CU_ASSERT_TRUE(olcb_node_info_change(&server, &empty));
    EXPECT(answer("19DE8AAA#0320"),
           "19100320#050101012263 19A08320#1AAA040000000002 19A08320#2AAA0000");
}

static void strings_are_cut_to_their_limits(void)
{
    olcb_node_info full;
    olcb_node_info_reader reader = {0};
    uint8_t payload[OLCB_NODE_INFO_BYTES];
    memset(&full, 'x', sizeof full);
    CU_ASSERT_EQUAL(olcb_node_info_write(&full, payload), OLCB_NODE_INFO_BYTES);
    CU_ASSERT_FALSE(olcb_node_info_read(&reader, payload, 41));
    CU_ASSERT_TRUE(olcb_node_info_read(&reader, payload + 1, sizeof payload - 1));
    CU_ASSERT_EQUAL(strlen(reader.info.manufacturer), 40);
    CU_ASSERT_EQUAL(strlen(reader.info.model), 40);
    CU_ASSERT_EQUAL(strlen(reader.info.description), 63);
}

static void reads_a_reply_of_several_messages(void)
{
    start_and_ask();
    CU_ASSERT_FALSE(olcb_node_info_ask(&query, PEER_ID));
    EXPECT(answer("19A08AAA#0320014D00580031 19A08BBB#0320000000 19668AAA#0320"), "");
    after(2000 * MS);
    answer("19A08AAA#0320003200014E00");
    after(2000 * MS);
    CU_ASSERT_EQUAL(query.status, OLCB_QUERY_PENDING);
    answer("19A08AAA#032000");
    CU_ASSERT_EQUAL(query.status, OLCB_QUERY_DONE);
    CU_ASSERT_EQUAL(memcmp(&query.reader.info, &info, sizeof info), 0);
}

static void asks_itself(void)
{
    start();
    CU_ASSERT_FALSE(olcb_node_info_ask(&query, 0));
    olcb_node_info_ask(&query, NODE_ID);
    EXPECT(after(0), "19DE8320#0320 " REPLY("320"));
    CU_ASSERT_EQUAL(query.status, OLCB_QUERY_DONE);
}

static void question_fails_with_a_cause(void)
{
    start_and_ask();
    answer("19068AAA#032020200DE8");
    CU_ASSERT(query.status == OLCB_QUERY_FAILED && query.error == OLCB_ERROR_BUSY);
    start_and_ask();
    give(PEER_AMR " 19068AAA#032020200DE8");
    after(3000 * MS);
    CU_ASSERT(query.status == OLCB_QUERY_FAILED && query.error == OLCB_ERROR_TIMEOUT);
    olcb_node_info_ask(&query, 7);
    after(3750 * MS);
    CU_ASSERT(query.status == OLCB_QUERY_FAILED && query.error == OLCB_ERROR_NOT_FOUND);
}

static void termination_ends_a_reply(void)
{
    start();
    give("19DE8AAA#0320 19DE8BBB#0320");
    send_one();
    take();
    give("190A8AAA#032020000A08");
    CU_ASSERT_TRUE(olcb_link_wants_abort(&rig.link));
    olcb_link_sent(&rig.link, rig.now); /* too late to abort */
    EXPECT(answer("190A8BBB#032020001C48 19100BBB#02010D000002"), REPLY("BBB"));
    CU_ASSERT_EQUAL(server.abandoned, 1);
}

static void question_ends_with_a_termination_or_the_node(void)
{
    start_and_ask();
    answer("190A8AAA#032010800A08");
    CU_ASSERT(query.status == OLCB_QUERY_FAILED && query.error == OLCB_ERROR_INVALID_ARGUMENTS);
    olcb_node_info_ask(&query, PEER_ID);
    olcb_node_remove(&rig.node);
    CU_ASSERT(query.status == OLCB_QUERY_FAILED && query.request.status == OLCB_SEND_UNREACHABLE);
}

const CU_TestInfo test_cases[] = {
    TEST_CASE(answers_three_askers_in_turn),
    TEST_CASE(tells_one_asker_too_many_to_retry),
    TEST_CASE(drops_an_asker_that_resets_its_alias),
    TEST_CASE(change_initializes_the_node_again),
    TEST_CASE(strings_are_cut_to_their_limits),
    TEST_CASE(reads_a_reply_of_several_messages),
    TEST_CASE(asks_itself),
    TEST_CASE(question_fails_with_a_cause),
    TEST_CASE(termination_ends_a_reply),
    TEST_CASE(question_ends_with_a_termination_or_the_node),
    CU_TEST_INFO_NULL,
};
