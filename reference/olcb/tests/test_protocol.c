/* What a new protocol builds on: whole messages, departures, timers, and frames given by `pull`. */
#include "rig.h"

#include <string.h>

static olcb_protocol protocol;
static olcb_timer timer, other_timer;

static struct {
    unsigned messages, departures, firings, advances;
    uint16_t length;
    uint8_t data[14];
    olcb_departure departure;
} seen;

static void receive(void *context, const olcb_message *message)
{
    CU_ASSERT_PTR_EQUAL(context, &seen);
    seen.messages++;
    seen.length = message->length;
    memcpy(seen.data, message->data, message->length);
}

static void peer_gone(void *context, const olcb_departure *departure)
{
    (void)context;
    seen.departures++;
    seen.departure = *departure;
}

static void advance(void *context)
{
    (void)context;
    seen.advances++;
}

static void fire(void *context)
{
    seen.firings++;
    if (context != NULL) {
        olcb_node_post(&rig.node, 0x030, 0, NULL, 0);
        olcb_timer_start(context, 10 * MS);
    }
}

static void start(void)
{
    static const uint16_t mtis[] = {0x5EB, OLCB_MTI_EVENT_PAYLOAD_LAST};
    static olcb_assembly assemblies[1];
    static uint8_t bytes[sizeof seen.data];
    static const olcb_protocol_config config = {.flags = 0x000400,
                                                .mtis = mtis,
                                                .mti_count = 2,
                                                .assemblies = assemblies,
                                                .bytes = bytes,
                                                .count = 1,
                                                .capacity = sizeof bytes,
                                                .receive = receive,
                                                .peer_gone = peer_gone,
                                                .advance = advance,
                                                .context = &seen};
    rig_log_in();
    memset(&seen, 0, sizeof seen);
    olcb_protocol_init(&protocol, &rig.node, &config);
    olcb_timer_init(&timer, &rig.link, rig.node.slot, fire, NULL);
    olcb_timer_init(&other_timer, &rig.link, NULL, fire, &other_timer);
}

static void gets_its_messages_whole(void)
{
    start();
    EXPECT(answer("19828AAA#0320"), "19668320#0AAA000400000000");
    EXPECT(answer("195EBAAA#1320616263646566 195EBAAA#232067"), "");
    CU_ASSERT(seen.messages == 1 && seen.length == 7 && memcmp(seen.data, "abcdefg", 7) == 0);
    EXPECT(answer("195EBAAA#032001 195EBAAA#0BBB01 191E9AAA#0320"), "19068320#0AAA104301E9");
    CU_ASSERT(seen.messages == 2 && seen.length == 1 && seen.advances > 0);
}

static void rejects_an_addressed_message_that_it_loses(void)
{
    start();
    EXPECT(answer("195EBAAA#1320616263646566 195EBBBB#1320616263646566 195EBBBB#232067"),
           "19068320#0BBB202005EB");
    EXPECT(after(3000 * MS), "");
    EXPECT(answer("19F14AAA#01"), "");
    CU_ASSERT(seen.messages == 0 && protocol.reassembler.messages_lost == 3);
}

static bool departs(const char *frames, olcb_departure_cause cause, olcb_node_id id)
{
    seen.departures = 0;
    answer(frames);
    return seen.departures == 1 && seen.departure.cause == cause && seen.departure.peer.id == id;
}

static void hears_of_each_departure_once(void)
{
    start();
    CU_ASSERT(departs(PEER_AMR, OLCB_PEER_RESET_ALIAS, PEER_ID));
    CU_ASSERT(olcb_departure_ends(&seen.departure, 0xAAA, 0x5EB));
    CU_ASSERT_FALSE(olcb_departure_ends(&seen.departure, 0xBBB, 0x5EB));
    CU_ASSERT(departs("19101AAA#02010D000001", OLCB_PEER_RESTARTED, PEER_ID));
    CU_ASSERT_FALSE(olcb_departure_cuts_off(&seen.departure, 0xAAA));
    CU_ASSERT(departs("190A8AAA#1320201005EB0000 190A8AAA#232000 190A8AAA#0BBB",
                      OLCB_PEER_TERMINATED, 0));
    CU_ASSERT(seen.departure.error == OLCB_ERROR_TIMEOUT && seen.departure.mti == 0x5EB);
    olcb_node_terminate(&rig.node, 0x320, 0, 0x5EB);
    CU_ASSERT(departs("", OLCB_PEER_TERMINATED, 0) && seen.departure.error == OLCB_ERROR_PERMANENT);
    CU_ASSERT(departs(COLLISION, OLCB_OWN_ALIAS_RESET, NODE_ID));
    after(200 * MS);
    olcb_node_remove(&rig.node);
    after(0);
    CU_ASSERT(seen.departures == 2 && seen.departure.cause == OLCB_NODE_REMOVED);
}

static void timer_counts_from_when_the_link_next_runs(void)
{
    start();
    rig.now += 5000 * MS;
    olcb_timer_start(&timer, 100 * MS);
    after(50 * MS);
    olcb_timer_start(&timer, 100 * MS);
    after(100 * MS - 1);
    CU_ASSERT_EQUAL(seen.firings, 0);
    after(1);
    CU_ASSERT(seen.firings == 1 && olcb_link_idle_time(&rig.link) == OLCB_NEVER);
}

static void timer_fires_while_the_link_cannot_send(void)
{
    start();
    give("19490AAA#");
    take();
    olcb_timer_start(&timer, MS);
    after(MS);
    olcb_link_bus_state(&rig.link, OLCB_BUS_OFF);
    olcb_timer_start(&timer, MS);
    after(MS);
    CU_ASSERT_EQUAL(seen.firings, 2);
}

static void timer_restarts_itself_and_stops_with_its_node(void)
{
    start();
    olcb_timer_start(&timer, 100 * MS);
    olcb_timer_start(&other_timer, 10 * MS);
    EXPECT(after(20 * MS), "19030320# 19030320#");
    olcb_node_remove(&rig.node);
    CU_ASSERT(!timer.running && other_timer.running);
    olcb_timer_stop(&other_timer);
    olcb_timer_stop(&other_timer);
    after(200 * MS);
    CU_ASSERT_EQUAL(seen.firings, 2);
}

/* A client that gives the frames of its text, each once. */
static struct {
    olcb_client client;
    const char *frames;
    unsigned sent;
} script;

static bool pull_script(void *context, olcb_frame *frame)
{
    (void)context;
    if (*script.frames == 0) {
        return false;
    }
    *frame = frame_of(script.frames);
    script.frames += strcspn(script.frames, " ");
    script.frames += strspn(script.frames, " ");
    return true;
}

static void count_sent(void *context, const olcb_frame *frame)
{
    (void)context;
    (void)frame;
    script.sent++;
}

static void add_script(olcb_clients *clients, const char *frames)
{
    static const olcb_client_calls calls = {NULL, pull_script, count_sent};
    script.frames = frames;
    script.sent = 0;
    olcb_clients_add(clients, &script.client, &calls, NULL);
}

static void pulled_frame_waits_while_a_reply_cuts_in(void)
{
    rig_log_in();
    add_script(&rig.node.clients, "1BAAA320#01 1DAAA320#02");
    send_one();
    EXPECT(take(), "1DAAA320#02");
    give("19490AAA#");
    CU_ASSERT_TRUE(olcb_link_wants_abort(&rig.link));
    olcb_link_unsent(&rig.link);
    EXPECT(after(0), VERIFIED_320 " 1DAAA320#02");
    CU_ASSERT_EQUAL(script.sent, 2);
}

static void pulled_frame_goes_with_either_alias(void)
{
    rig_log_in();
    add_script(&rig.node.clients, "1AAAA320#01 1ABBB777#02 1ABBB320#03");
    take();
    give(PEER_AMR);
    olcb_link_unsent(&rig.link);
    EXPECT(take(), "1ABBB320#03");
    olcb_link_unsent(&rig.link);
    give(COLLISION);
    EXPECT(after(200 * MS), AMR_320 " " CIDS_589 " " LOGIN_589);
    CU_ASSERT(script.sent == 0 && script.client.frames_dropped == 3);
}

static void application_may_keep_a_list_of_its_own(void)
{
    olcb_clients clients = {0};
    olcb_frame frame;
    add_script(&clients, "");
    add_script(&clients, "1BAAA320#01 1DAAA320#02");
    CU_ASSERT(olcb_clients_pull(&clients, &frame) && frame.data[0] == 1 && clients.mid_message);
    CU_ASSERT(olcb_clients_pull(&clients, &frame) && frame.data[0] == 2 && !clients.mid_message);
    olcb_clients_sent(&clients, &frame);
    CU_ASSERT(!olcb_clients_pull(&clients, &frame) && script.sent == 1);
}

static void client_with_no_peer_gone_follows_departures_by_their_frames(void)
{
    const olcb_frame reset = frame_of(PEER_AMR), termination = frame_of("190A8AAA#0320");
    start();
    CU_ASSERT(olcb_node_loses(&rig.node, &reset, 0xAAA));
    CU_ASSERT_FALSE(olcb_node_loses(&rig.node, &reset, 0xBBB));
    give("195EBAAA#1320616263646566");
    olcb_reassembler_watch(&protocol.reassembler, &termination);
    CU_ASSERT_PTR_NULL(olcb_reassembler_find(&protocol.reassembler, 0xAAA, 0x5EB));
}

static olcb_offer offer_from_no_alias(void *context, olcb_frame *frame)
{
    (void)context;
    *frame = frame_of("19490777#");
    return OLCB_OFFER_IN_TURN;
}

static void frame_offered_from_a_wrong_alias_is_not_sent(void)
{
    static const olcb_handlers handlers = {.offer = offer_from_no_alias};
    olcb_client client;
    rig_log_in();
    olcb_clients_attach(&rig.node.clients, &client, &handlers, NULL);
    EXPECT(answer("19490AAA#"), VERIFIED_320);
}

static void turn_passes_a_client_that_is_removed(void)
{
    start();
    add_script(&rig.node.clients, "19030320# 19030320#");
    send_one();
    olcb_clients_remove(&rig.node.clients, &protocol.client);
    CU_ASSERT_PTR_NULL(rig.node.clients.turn);
    EXPECT(answer("195EBAAA#0320"), "19068320#0AAA104305EB 19030320#");
}

const CU_TestInfo test_cases[] = {
    TEST_CASE(gets_its_messages_whole),
    TEST_CASE(rejects_an_addressed_message_that_it_loses),
    TEST_CASE(hears_of_each_departure_once),
    TEST_CASE(timer_counts_from_when_the_link_next_runs),
    TEST_CASE(timer_fires_while_the_link_cannot_send),
    TEST_CASE(timer_restarts_itself_and_stops_with_its_node),
    TEST_CASE(pulled_frame_waits_while_a_reply_cuts_in),
    TEST_CASE(pulled_frame_goes_with_either_alias),
    TEST_CASE(application_may_keep_a_list_of_its_own),
    TEST_CASE(client_with_no_peer_gone_follows_departures_by_their_frames),
    TEST_CASE(frame_offered_from_a_wrong_alias_is_not_sent),
    TEST_CASE(turn_passes_a_client_that_is_removed),
    CU_TEST_INFO_NULL,
};
