/* What the suite cannot see of the devices: their pins and their counters. */
#include "test_main.h"

#include <devices/full_node.h>
#include <devices/gateway.h>
#include <devices/small_node.h>

#define NODE_ID UINT64_C(0x02010D4C4301)

enum { PEER = 0xAAA };

static const olcb_node_info info = {.manufacturer = "lccspec"};

/* Sends all that is due, and returns the last frame. */
static olcb_frame drain(olcb_link *link, olcb_time now)
{
    olcb_frame frame = {0};
    while (olcb_link_next(link, &frame, now)) {
        olcb_link_sent(link, now);
    }
    return frame;
}

static void log_in(olcb_link *link)
{
    drain(link, 0);
    drain(link, OLCB_RESERVATION_WAIT);
}

static olcb_frame answer_to(olcb_link *link, uint16_t mti, uint16_t event)
{
    olcb_frame frame;
    olcb_message_start(&frame, mti, PEER, 0);
    olcb_frame_append(&frame, OLCB_EVENT_ID_BYTES, NODE_ID << 16 | event);
    olcb_link_receive(link, &frame, OLCB_RESERVATION_WAIT);
    return drain(link, OLCB_RESERVATION_WAIT);
}

static void small_node_ties_its_pins_to_events(void)
{
    static small_node device;
    olcb_link *link = &device.base.link;
    small_node_start(&device, NODE_ID, 0, &info);
    log_in(link);
    answer_to(link, OLCB_MTI_EVENT_REPORT, 3);
    olcb_frame frame = answer_to(link, OLCB_MTI_IDENTIFY_CONSUMER, 3);
    CU_ASSERT(device.output && olcb_frame_mti(&frame) == OLCB_MTI_CONSUMER_IDENTIFIED_VALID);
    answer_to(link, OLCB_MTI_EVENT_REPORT, 4);
    CU_ASSERT_FALSE(device.output);
    small_node_poll_input(&device, true);
    for (uint8_t event = 1; event <= 2; event++) {
        small_node_poll_input(&device, false);
        frame = drain(link, OLCB_RESERVATION_WAIT);
        CU_ASSERT(olcb_frame_mti(&frame) == OLCB_MTI_EVENT_REPORT && frame.data[7] == event);
    }
}

static void full_node_counts_the_actions_that_it_drops(void)
{
    static full_node device;
    static full_node_member member;
    static olcb_slot slot;
    static const full_node_config config = {.id = NODE_ID,
                                            .info = &info,
                                            .members = &member,
                                            .member_count = 1,
                                            .slots = &slot,
                                            .slot_count = 1};
    static const uint8_t bytes[1];
    full_node_start(&device, &config);
    for (int i = 0; i <= FULL_NODE_ACTIONS; i++) {
        full_node_act(&device, &(full_node_action){.kind = FULL_NODE_INQUIRE, .peer = 1});
        full_node_act(&device, &(full_node_action){.kind = FULL_NODE_ASK_INFO, .peer = 1});
        full_node_act(&device, &(full_node_action){.kind = FULL_NODE_PRODUCE});
        full_node_act(&device, &(full_node_action){FULL_NODE_SEND_DATAGRAM, 1, bytes, 1});
    }
    CU_ASSERT_EQUAL(device.actions_dropped, 4);
}

static void gateway_counts_what_it_loses(void)
{
    static reference_gateway device;
    static olcb_slot slots[OLCB_GATEWAY_SIDES][2];
    static olcb_gateway_node nodes[3];
    static olcb_gateway_frame queues[OLCB_GATEWAY_SIDES][4];
    const reference_gateway_config config = {
        .id = NODE_ID,
        .slots = {slots[0], slots[1]},
        .slot_count = 2,
        .tables = {
            .sides = {{.queue = queues[0], .queue_size = 4}, {.queue = queues[1], .queue_size = 4}},
            .nodes = nodes,
            .nodes_size = 3}};
    CU_ASSERT_FATAL(reference_gateway_start(&device, &config));
    log_in(&device.links[0]);
    log_in(&device.links[1]);
    /* Last frames of datagrams that had no first, for the proxy of the gateway's own node. */
    const olcb_frame stray = {.id = 0x1D000000 | (uint32_t)slots[1][0].alias << 12 | PEER};
    for (int i = 0; i <= OLCB_GATEWAY_REFUSALS; i++) {
        olcb_link_receive(&device.links[1], &stray, OLCB_RESERVATION_WAIT);
    }
    CU_ASSERT_EQUAL(device.gateway.sides[0].notices[OLCB_GATEWAY_BROKEN_MESSAGE],
                    OLCB_GATEWAY_REFUSALS + 1);
    CU_ASSERT_EQUAL(device.gateway.sides[1].refusals_lost, 1);
}

const CU_TestInfo test_cases[] = {TEST_CASE(small_node_ties_its_pins_to_events),
                                  TEST_CASE(full_node_counts_the_actions_that_it_drops),
                                  TEST_CASE(gateway_counts_what_it_loses), CU_TEST_INFO_NULL};
