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

const CU_TestInfo test_cases[] = {
    TEST_CASE(message_queued_in_peer_gone_goes_with_either_alias),
    CU_TEST_INFO_NULL,
};
