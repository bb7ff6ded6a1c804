/* Bursts of requests on a bus with arbitration, while the device has something of lower priority to
 * send. The driver reloads its mailbox before each arbitration, and aborts when it is asked to. */
#include "rig.h"

#define CONSUMED UINT64_C(0x0501010122630001)
#define IDENTIFY_CONSUMER "198F4AAA#0501010122630001"

enum { BURST = 300, SIBLINGS = 2, LARGE_TABLE = 2000 };

static const uint8_t bytes[OLCB_EVENT_PAYLOAD_BYTES];
static olcb_event table[LARGE_TABLE];
static olcb_events_config events_config;
static olcb_events events;
static olcb_node_info_server server;

static struct {
    olcb_node node;
    olcb_node_config config;
    olcb_frame queue[RIG_QUEUE];
    olcb_events events;
} siblings[SIBLINGS];

static void start(void)
{
    static const olcb_node_info info = {"Maker", "Model", "1", "1", "Yard", "East ladder"};
    table[0] = (olcb_event){.id = CONSUMED, .role = OLCB_CONSUMER};
    table[1] = (olcb_event){.id = CONSUMED + 1, .role = OLCB_PRODUCER};
    events_config = (olcb_events_config){.table = table, .table_size = 2};
    rig_power_up(NODE_ID, 1 + SIBLINGS, 0);
    olcb_sender_init(&rig.sender, &rig.node, NULL);
    olcb_events_init(&events, &rig.node, &events_config);
    olcb_node_info_server_init(&server, &rig.node, &info);
    after(200 * MS);
}

/* Plays BURST requests against the node until both are done, and counts its frames with `mti`. */
static unsigned contend(const char *request, uint16_t mti)
{
    const olcb_frame theirs = frame_of(request);
    olcb_frame mailbox;
    unsigned left = BURST, count = 0;
    for (bool loaded = false;; rig.now += MS) {
        if (olcb_link_wants_abort(&rig.link)) {
            olcb_link_unsent(&rig.link);
            loaded = false;
        }
        loaded = loaded || olcb_link_next(&rig.link, &mailbox, rig.now);
        if (loaded && (left == 0 || mailbox.id < theirs.id)) {
            count += olcb_frame_mti(&mailbox) == mti;
            olcb_link_sent(&rig.link, rig.now);
            loaded = false;
        } else if (left > 0) {
            olcb_link_receive(&rig.link, &theirs, rig.now);
            left--;
        } else {
            return count;
        }
    }
}

static unsigned count_consumers_identified(void)
{
    return contend(IDENTIFY_CONSUMER, OLCB_MTI_CONSUMER_IDENTIFIED_UNKNOWN);
}

static void answers_behind_an_information_reply(void)
{
    start();
    give("19DE8AAA#0320");
    send_one();
    CU_ASSERT_EQUAL(count_consumers_identified(), BURST);
    give("19DE8AAA#0320");
    CU_ASSERT_EQUAL(contend("19828AAA#0320", OLCB_MTI_PROTOCOL_SUPPORT_REPLY), BURST);
    CU_ASSERT(server.asker_count == 0 && server.abandoned == 0);
}

static void answers_behind_each_kind_of_long_message(void)
{
    static const uint16_t mtis[] = {0x948, OLCB_MTI_DATAGRAM, OLCB_MTI_STREAM_DATA};
    olcb_outgoing outgoing = {0};
    olcb_event_report report = {0};
    start();
    for (size_t i = 0; i < sizeof mtis / sizeof mtis[0]; i++) {
        olcb_send_to(&rig.sender, &outgoing, mtis[i], (olcb_peer){.alias = 0xBBB}, bytes, 72);
        send_one();
        CU_ASSERT(count_consumers_identified() == BURST && outgoing.status == OLCB_SEND_DONE);
    }
    olcb_events_produce(&events, &report, CONSUMED + 1, bytes, sizeof bytes);
    send_one();
    CU_ASSERT(count_consumers_identified() == BURST && !report.pending);
}

static void answers_behind_a_queued_frame(void)
{
    start();
    olcb_node_post(&rig.node, OLCB_MTI_NODE_INFO_REQUEST, 0xBBB, NULL, 0);
    olcb_node_reply(&rig.node, OLCB_MTI_DATAGRAM_RECEIVED_OK, 0xBBB, 0, 1);
    CU_ASSERT(count_consumers_identified() == BURST && rig.node.queued == 0);
}

static void every_node_of_the_link_answers_behind_the_reply_of_one(void)
{
    start();
    for (unsigned i = 0; i < SIBLINGS; i++) {
        siblings[i].config = (olcb_node_config){
            .id = PEER_ID + 1 + i, .queue = siblings[i].queue, .queue_size = RIG_QUEUE};
        olcb_node_init(&siblings[i].node, &rig.link, &siblings[i].config);
        olcb_events_init(&siblings[i].events, &siblings[i].node, &events_config);
    }
    after(0);
    give("19DE8AAA#0320");
    send_one();
    olcb_node_reply(&siblings[0].node, OLCB_MTI_DATAGRAM_RECEIVED_OK, 0xBBB, 0, 1);
    CU_ASSERT_EQUAL(count_consumers_identified(), (1 + SIBLINGS) * BURST);
}

static void event_passes_a_frame_that_loses_arbitration(void)
{
    olcb_event_report report = {0};
    start();
    give("19DE8AAA#0320");
    send_one();
    take();
    olcb_events_produce(&events, &report, CONSUMED + 1, NULL, 0);
    CU_ASSERT_TRUE(olcb_link_wants_abort(&rig.link));
    olcb_link_unsent(&rig.link);
    EXPECT(send_one(), "195B4320#0501010122630002");
}

static void large_table_starves_no_lower_priority(void)
{
    start();
    events_config.table_size = LARGE_TABLE;
    give("19970AAA# 19DE8AAA#0320");
    olcb_node_reply(&rig.node, OLCB_MTI_DATAGRAM_RECEIVED_OK, 0xBBB, 0, 1);
    for (int frames = 0; frames < 20; frames++) {
        send_one();
    }
    CU_ASSERT(server.asker_count == 0 && rig.node.queued == 0);
}

/* These requests beat Verified Node ID in arbitration, and their rejections have its priority. */
static void rejects_behind_a_verification(void)
{
    start();
    give("19490BBB#");
    CU_ASSERT_EQUAL(contend("190C8AAA#0320", OLCB_MTI_OPTIONAL_INTERACTION_REJECTED), BURST);
    siblings[0].config =
        (olcb_node_config){.id = PEER_ID, .queue = siblings[0].queue, .queue_size = RIG_QUEUE};
    olcb_node_init(&siblings[0].node, &rig.link, &siblings[0].config);
    after(0);
    give("19490BBB#");
    CU_ASSERT_EQUAL(contend("19168AAA#0320", OLCB_MTI_OPTIONAL_INTERACTION_REJECTED), BURST);
    CU_ASSERT(rig.node.verifies_owed == 0 && siblings[0].node.verifies_owed == 0);
}

const CU_TestInfo test_cases[] = {
    TEST_CASE(answers_behind_an_information_reply),
    TEST_CASE(answers_behind_each_kind_of_long_message),
    TEST_CASE(answers_behind_a_queued_frame),
    TEST_CASE(every_node_of_the_link_answers_behind_the_reply_of_one),
    TEST_CASE(event_passes_a_frame_that_loses_arbitration),
    TEST_CASE(large_table_starves_no_lower_priority),
    TEST_CASE(rejects_behind_a_verification),
    CU_TEST_INFO_NULL,
};
