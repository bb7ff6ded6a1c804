/* What an application may do from inside the stack's calls: queue work, and remove things. */
#include "rig.h"

#include <stdlib.h>

static void say_goodbye(void *context, const olcb_departure *departure)
{
    (void)context;
    olcb_node_terminate(&rig.node, 0xAAA, departure->error, 0x5EB);
}

static void message_queued_in_peer_gone_goes_with_either_alias(void)
{
    static const olcb_handlers handlers = {.peer_gone = say_goodbye};
    olcb_client client;
    rig_log_in();
    olcb_clients_attach(&rig.node.clients, &client, &handlers, NULL);
    give(PEER_AMR);
    olcb_clients_remove(&rig.node.clients, &client);
    EXPECT(after(0), "");
    olcb_clients_attach(&rig.node.clients, &client, &handlers, NULL);
    give(COLLISION);
    EXPECT(after(200 * MS), AMR_320 " " CIDS_589 " " LOGIN_589);
    EXPECT(answer("19828AAA#0589"), "19668589#0AAA000000000000");
    CU_ASSERT_EQUAL(rig.node.messages_dropped, 2);
}

/* Two clients, of which the first to get the call `fatal` removes the node. */
enum { IN_HEAR, IN_OFFER, IN_PEER_GONE, CALLS };
static unsigned fatal, late_calls, removals;

static void on_call(unsigned call)
{
    if (rig.node.removed) {
        late_calls++;
    } else if (call == fatal) {
        olcb_node_remove(&rig.node);
    }
}

static bool hear(void *context, const olcb_frame *frame, bool own)
{
    (void)context;
    (void)frame;
    (void)own;
    on_call(IN_HEAR);
    return false;
}

static olcb_offer offer(void *context, olcb_frame *frame)
{
    (void)context;
    (void)frame;
    on_call(IN_OFFER);
    return OLCB_OFFER_NONE;
}

static void peer_gone(void *context, const olcb_departure *departure)
{
    (void)context;
    if (departure->cause == OLCB_NODE_REMOVED) {
        removals++;
    } else {
        on_call(IN_PEER_GONE);
    }
}

static void no_call_follows_a_removal_from_a_callback(void)
{
    static const olcb_handlers handlers = {.hear = hear, .offer = offer, .peer_gone = peer_gone};
    static const char *const causes[] = {"195EBAAA#0320", "", PEER_AMR};
    for (fatal = 0; fatal < CALLS; fatal++) {
        olcb_client clients[2];
        late_calls = removals = 0;
        rig_log_in();
        olcb_clients_attach(&rig.node.clients, &clients[0], &handlers, NULL);
        olcb_clients_attach(&rig.node.clients, &clients[1], &handlers, NULL);
        EXPECT(answer(causes[fatal]), AMR_320);
        CU_ASSERT(removals == 2 && late_calls == 0 && rig.notices[OLCB_NOTICE_REPLY_LOST] == 0);
    }
}

static bool pull_and_leave(void *context, olcb_frame *frame)
{
    olcb_clients_remove(&rig.node.clients, context);
    *frame = frame_of("19030320#");
    return true;
}

static void client_that_leaves_as_it_offers_is_not_touched_again(void)
{
    static const olcb_client_calls calls = {.pull = pull_and_leave};
    olcb_client *client = malloc(sizeof *client);
    rig_log_in();
    olcb_clients_add(&rig.node.clients, client, &calls, client);
    EXPECT(take(), "");
    free(client);
    olcb_link_sent(&rig.link, rig.now);
    EXPECT(answer("19490AAA#"), VERIFIED_320);
}

static uint16_t obey_by_leaving(void *context, const olcb_message *datagram)
{
    (void)context;
    (void)datagram;
    olcb_node_remove(&rig.node);
    return OLCB_DATAGRAM_ACCEPT;
}

static void datagram_that_removes_its_node_has_its_answer_counted(void)
{
    static const olcb_datagram_config config = {.receive = obey_by_leaving};
    olcb_datagram_receiver receiver;
    rig_log_in();
    olcb_datagram_receiver_init(&receiver, &rig.node, &config);
    EXPECT(answer("1A320AAA#31"), AMR_320);
    CU_ASSERT(receiver.answers_dropped == 1 && receiver.answer_count == 0);
}

static bool reply_once_more(void *context, olcb_frame *frame)
{
    unsigned *left = context;
    (void)frame;
    if (*left > 0) {
        --*left;
        olcb_node_reply(&rig.node, OLCB_MTI_DATAGRAM_RECEIVED_OK, 0xAAA, 0, 1);
        olcb_link_pull_again(&rig.link);
    }
    return false;
}

/* The second round runs behind a long message, which the replies may not interrupt. */
static void pull_waits_for_an_empty_queue(void)
{
    static const olcb_client_calls calls = {.pull = reply_once_more};
    static const uint8_t bytes[60];
    olcb_client client;
    olcb_outgoing outgoing = {0};
    unsigned left = 0;
    rig_log_in_with_sender();
    olcb_clients_add(&rig.node.clients, &client, &calls, &left);
    for (int round = 0; round < 2; round++) {
        left = 5 * RIG_QUEUE;
        after(0);
        CU_ASSERT(left == 0 && rig.node.queued == 0 && rig.node.replies_lost == 0);
        olcb_send(&rig.sender, &outgoing, 0x948, PEER_ID, bytes, sizeof bytes);
        send_one();
    }
}

const CU_TestInfo test_cases[] = {
    TEST_CASE(message_queued_in_peer_gone_goes_with_either_alias),
    TEST_CASE(no_call_follows_a_removal_from_a_callback),
    TEST_CASE(client_that_leaves_as_it_offers_is_not_touched_again),
    TEST_CASE(datagram_that_removes_its_node_has_its_answer_counted),
    TEST_CASE(pull_waits_for_an_empty_queue),
    CU_TEST_INFO_NULL,
};
