#include "rig.h"

#include <string.h>

#define PRODUCED UINT64_C(0x0501010122630001)
#define CONSUMED UINT64_C(0x0501010122630002)
#define TABLE(alias)                                                                               \
    "19544" alias "#0501010122630001 194C5" alias "#0501010122630002 19524" alias                  \
    "#0501010122630100 194A4" alias "#05010101226302FF"
#define START(source) "19F16" source "#0501010122630002 "
#define MIDDLE "19F15AAA#0102030405060708 "

static const olcb_event table[] = {{PRODUCED, OLCB_PRODUCER, false, OLCB_EVENT_VALID},
                                   {CONSUMED, OLCB_CONSUMER, false, OLCB_EVENT_INVALID},
                                   {0x0501010122630100, OLCB_PRODUCER, true, OLCB_EVENT_UNKNOWN},
                                   {0x05010101226302FF, OLCB_CONSUMER, true, OLCB_EVENT_UNKNOWN}};
static const uint8_t text[OLCB_EVENT_PAYLOAD_BYTES + 1] = "abcdefghi";
static olcb_events events;
static olcb_event_report first, second;

static struct {
    unsigned count;
    olcb_event_id id;
    size_t length;
    uint8_t last_byte;
} consumed;

static void consume(void *context, olcb_event_id id, const uint8_t *payload, size_t length)
{
    CU_ASSERT_PTR_EQUAL(context, &consumed);
    consumed.count++;
    consumed.id = id;
    consumed.length = length;
    consumed.last_byte = length > 0 ? payload[length - 1] : 0;
}

static void power_up(void)
{
    static olcb_assembly assemblies[2];
    static uint8_t buffers[2][OLCB_EVENT_BUFFER_BYTES];
    static const olcb_events_config config = {table, 4, assemblies, buffers, 2, consume, &consumed};
    rig_power_up(NODE_ID, 1, 0);
    olcb_events_init(&events, &rig.node, &config);
    first = second = (olcb_event_report){0};
    consumed.count = 0;
}

static void start(void)
{
    power_up();
    after(200 * MS);
}

static void advertises_before_producing(void)
{
    power_up();
    CU_ASSERT(olcb_events_produce(&events, &first, PRODUCED, NULL, 0));
    EXPECT(after(200 * MS), CIDS_320 " " LOGIN_320 " " TABLE("320") " 195B4320#0501010122630001");
    CU_ASSERT_FALSE(first.pending);
    EXPECT(answer("19828AAA#0320 19100AAA#02010D000001"), "19668320#0AAA040000000000");
}

static void identifies_all_events(void)
{
    start();
    EXPECT(answer("19970AAA#"), TABLE("320"));
    EXPECT(answer("19968AAA#0321"), "");
    give("19968AAA#0320");
    send_one();
    EXPECT(answer("19970AAA#"), "194C5320#0501010122630002 19524320#0501010122630100 "
                                "194A4320#05010101226302FF 19544320#0501010122630001");
}

static void identifies_one_event(void)
{
    start();
    EXPECT(answer("19914AAA#0501010122630001"), "19544320#0501010122630001");
    EXPECT(answer("198F4AAA#0501010122630002"), "194C5320#0501010122630002");
    EXPECT(answer("19914AAA#05010101226301FF"), "19547320#05010101226301FF");
    EXPECT(answer("198F4AAA#0501010122630200"), "194C7320#0501010122630200");
    EXPECT(answer("19914AAA#0501010122630002 198F4AAA#0501010122630300 19914AAA#05010101226300"),
           "");
}

static void consumes_only_its_events(void)
{
    start();
    give("195B4AAA#0501010122630001 195B4AAA#05010101226300 19F16AAA#0501010122630001 19F14AAA#01");
    CU_ASSERT_EQUAL(consumed.count, 0);
    give("195B4AAA#0501010122630002 195B4AAA#0501010122630277");
    CU_ASSERT(consumed.count == 2 && consumed.id == 0x0501010122630277 && consumed.length == 0);
}

static void keeps_overlapping_payloads_apart(void)
{
    start();
    give("19F16DDD#0501010122630001 " START("AAA") START("BBB") START("CCC") MIDDLE "19F14BBB#0B");
    CU_ASSERT(consumed.count == 1 && consumed.length == 1 && consumed.last_byte == 0x0B);
    give("19F14CCC#0C 19F14AAA#0A");
    CU_ASSERT(consumed.count == 2 && consumed.length == 9 && consumed.last_byte == 0x0A);
    CU_ASSERT_EQUAL(events.payloads_lost, 1);
}

static void give_payload(int middle_frames)
{
    give(START("AAA"));
    for (int i = 0; i < middle_frames; i++) {
        give(MIDDLE);
    }
    give("19F14AAA#0102030405060708");
}

static void drops_broken_payloads(void)
{
    start();
    give(START("AAA") "19F15AAA#01 19F14AAA#02");
    give(START("AAA") "19F14AAA#");
    give(START("AAA") "19F16AAA#0501010122630001 19F14AAA#02");
    give_payload(32);
    give(START("AAA"));
    EXPECT(after(3000 * MS), "");
    CU_ASSERT(consumed.count == 0 && events.payloads_lost == 5);
    give_payload(31);
    CU_ASSERT(consumed.count == 1 && consumed.length == 256);
}

static void produces_a_payload_in_one_piece(void)
{
    start();
    CU_ASSERT(olcb_events_produce(&events, &first, 0x0501010122630155, text, 9));
    CU_ASSERT(olcb_events_produce(&events, &second, 0x010000000000FFFF, NULL, 0));
    EXPECT(send_one(), "19F16320#0501010122630155");
    CU_ASSERT(olcb_node_post(&rig.node, OLCB_MTI_EVENT_REPORT, 0, text, 8));
    EXPECT(answer("19970AAA# 19490AAA#"),
           VERIFIED_320 " 19F15320#6162636465666768 19F14320#69 195B4320#6162636465666768 " TABLE(
               "320") " 195B4320#010000000000FFFF");
}

static void starts_again_with_a_new_alias(void)
{
    start();
    olcb_events_produce(&events, &first, PRODUCED, text, 1);
    send_one();
    EXPECT(answer(COLLISION), AMR_320 " " CIDS_589);
    EXPECT(after(200 * MS), LOGIN_589 " " TABLE("589") " 19F16589#0501010122630001 19F14589#61");
}

static void refuses_to_produce_what_it_may_not(void)
{
    start();
    CU_ASSERT_FALSE(olcb_events_produce(&events, &first, CONSUMED, NULL, 0));
    CU_ASSERT_FALSE(olcb_events_produce(&events, &first, PRODUCED, text, 257));
    CU_ASSERT_TRUE(olcb_events_produce(&events, &first, PRODUCED, text, 256));
    CU_ASSERT_FALSE(olcb_events_produce(&events, &first, PRODUCED, NULL, 0));
}

static void payload_outlives_a_termination_but_not_its_source(void)
{
    start();
    give(START("AAA") "190A8AAA#0320 19F14AAA#01");
    CU_ASSERT(consumed.count == 1 && events.payloads_lost == 0);
    give(START("AAA") PEER_AMR " 19F14AAA#01");
    CU_ASSERT(consumed.count == 1 && events.payloads_lost == 1);
}

static void initializes_again_only_after_a_payload_and_before_a_report(void)
{
    start();
    olcb_events_produce(&events, &first, PRODUCED, text, 1);
    olcb_events_produce(&events, &second, PRODUCED, NULL, 0);
    send_one();
    olcb_node_reinitialize(&rig.node);
    EXPECT(after(0),
           "19F14320#61 19100320#050101012263 " TABLE("320") " 195B4320#0501010122630001");
}

static void removal_gives_back_the_reports(void)
{
    start();
    olcb_events_produce(&events, &first, PRODUCED, text, 1);
    olcb_events_produce(&events, &second, PRODUCED, NULL, 0);
    take();
    olcb_node_remove(&rig.node);
    CU_ASSERT(!first.pending && !second.pending && events.reports_lost == 2);
    olcb_link_sent(&rig.link, rig.now);
    EXPECT(after(0), AMR_320);
}

const CU_TestInfo test_cases[] = {
    TEST_CASE(advertises_before_producing),
    TEST_CASE(identifies_all_events),
    TEST_CASE(identifies_one_event),
    TEST_CASE(consumes_only_its_events),
    TEST_CASE(keeps_overlapping_payloads_apart),
    TEST_CASE(drops_broken_payloads),
    TEST_CASE(produces_a_payload_in_one_piece),
    TEST_CASE(starts_again_with_a_new_alias),
    TEST_CASE(refuses_to_produce_what_it_may_not),
    TEST_CASE(payload_outlives_a_termination_but_not_its_source),
    TEST_CASE(initializes_again_only_after_a_payload_and_before_a_report),
    TEST_CASE(removal_gives_back_the_reports),
    CU_TEST_INFO_NULL,
};
