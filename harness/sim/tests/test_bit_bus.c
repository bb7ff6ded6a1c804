#include "harness/sim/bits/bit_bus.h"
#include "harness/sim/bits/message_text.h"
#include "harness/sim/bits/olcb_message.h"
#include "harness/wire/wire_time.h"
#include "reference/can/tests/rig.h"

#include <string.h>

enum { NODES = 4, BIT_NS = 8000 };

typedef struct {
    can_controller controller;
    unsigned received;
    unsigned sent;
    unsigned errors;
    unsigned overloads;
} test_node;

static void count_events(void *context, can_events events)
{
    test_node *node = context;
    node->received += (events & CAN_EVENT_RECEIVED) != 0;
    node->sent += (events & CAN_EVENT_SENT) != 0;
    node->errors += (events & CAN_EVENT_ERROR) != 0;
    node->overloads += (events & CAN_EVENT_OVERLOAD) != 0;
}

static bit_bus *bus_of(test_node nodes[NODES])
{
    bit_bus *bus = bit_bus_new(125000, 500000);
    for (size_t i = 0; i < NODES; i++) {
        nodes[i] = (test_node){.controller = idle_controller()};
        bit_bus_attach(bus, &nodes[i].controller, count_events, &nodes[i]);
    }
    return bus;
}

/* Returns the nanoseconds that it took. */
static int64_t settle(bit_bus *bus)
{
    const int64_t start = bit_bus_now_ns(bus);
    for (int bits = 0; !bit_bus_is_quiet(bus); bits++) {
        CU_ASSERT_FATAL(bits < 100000);
        bit_bus_step(bus);
    }
    return bit_bus_now_ns(bus) - start;
}

static void frame_times_agree_with_the_frame_level_bus(void)
{
    test_node nodes[NODES];
    g_autoptr(bit_bus) bus = bus_of(nodes);
    uint64_t seed = 3;
    for (int i = 0; i < 2000; i++) {
        can_message message = random_message(&seed);
        olcb_frame frame;
        CU_ASSERT_EQUAL(message_to_olcb(&message, &frame), (message.flags & CAN_MESSAGE_FD) == 0);
        if ((message.flags & CAN_MESSAGE_FD) == 0) {
            message.dlc = MIN(message.dlc, 8);
            const can_message converted = message_from_olcb(&frame);
            can_controller_send(&nodes[0].controller, &converted);
            CU_ASSERT_EQUAL(settle(bus), 1000 * wire_time_us(&frame));
            CU_ASSERT(can_message_equal(&nodes[1].controller.stream.message, &message));
        }
    }
}

static void the_data_phase_runs_at_the_data_rate(void)
{
    test_node nodes[NODES];
    g_autoptr(bit_bus) bus = bus_of(nodes);
    can_controller_send(&nodes[0].controller, &fd_sample);
    /* 17 bits up to BRS; 12 after the CRC delimiter. Together, those two last one of each rate. */
    const int64_t fast = (int64_t)oracle_encode(&fd_sample).count + CAN_INTERMISSION_BITS - 17 - 12;
    CU_ASSERT_EQUAL(settle(bus), (17 + 12) * BIT_NS + fast * BIT_NS / 4);
}

static void count_bit(void *context, can_level level)
{
    (void)level;
    ++*(unsigned *)context;
}

static void idle_time_has_no_bits_and_a_busy_bus_keeps_its_deadline(void)
{
    test_node nodes[NODES];
    g_autoptr(bit_bus) bus = bus_of(nodes);
    unsigned bits = 0;
    bit_bus_watch(bus, count_bit, &bits);
    const int64_t late = INT64_C(3600000000001);
    CU_ASSERT_EQUAL(bit_bus_run(bus, late), 0);
    CU_ASSERT(bit_bus_now_ns(bus) == late && bits == 0);

    can_controller_send(&nodes[0].controller, &classical_sample);
    CU_ASSERT_EQUAL(bit_bus_run(bus, late + 10 * BIT_NS + 1), 0);
    CU_ASSERT(bit_bus_now_ns(bus) == late + 10 * BIT_NS && bits == 10);
    CU_ASSERT_EQUAL(bit_bus_run(bus, 2 * late), CAN_EVENT_RECEIVED);
    CU_ASSERT_EQUAL(bit_bus_run(bus, 2 * late), CAN_EVENT_SENT);
    CU_ASSERT_EQUAL(bit_bus_run(bus, 2 * late), 0);
    CU_ASSERT_EQUAL(bits, oracle_encode(&classical_sample).count + CAN_INTERMISSION_BITS);
}

static void a_local_error_becomes_everyones(void)
{
    test_node nodes[NODES];
    g_autoptr(bit_bus) bus = bus_of(nodes);
    const can_controller *victim = &nodes[1].controller;
    bit_bus_inject(bus, &(bit_fault){.trigger = victim, .field = CAN_FIELD_DATA, .victim = victim});
    can_controller_send(&nodes[0].controller, &classical_sample);
    settle(bus);
    for (size_t i = 0; i < NODES; i++) {
        CU_ASSERT(nodes[i].errors == 1 && nodes[i].received + nodes[i].sent == 1);
    }
    CU_ASSERT_EQUAL(nodes[0].controller.transmit_errors, 8 - 1);
    CU_ASSERT_EQUAL(victim->receive_errors, 1 + 8 - 1);
    CU_ASSERT_EQUAL(nodes[2].controller.receive_errors, 0);
}

static void repeated_faults_put_their_sender_off_the_bus(void)
{
    test_node nodes[NODES];
    g_autoptr(bit_bus) bus = bus_of(nodes);
    can_controller *sender = &nodes[0].controller;
    sender->config.manual_recovery = true;
    bit_bus_inject(bus, &(bit_fault){.trigger = sender,
                                     .while_sending = true,
                                     .field = CAN_FIELD_CRC_DELIMITER,
                                     .repeats = 31});
    can_controller_send(&nodes[1].controller, &(can_message){.id = 1});
    can_controller_send(sender, &classical_sample);
    settle(bus);
    CU_ASSERT(nodes[1].sent == 1 && nodes[0].errors == 32 && sender->state == CAN_BUS_OFF);
    CU_ASSERT_EQUAL(bit_bus_fault_count(bus), 0);
    can_controller_recover(sender);
    CU_ASSERT(settle(bus) > 128 * 11 * BIT_NS);
    CU_ASSERT_EQUAL(nodes[0].sent, 1);
}

static void record_bit(void *context, can_level level)
{
    g_string_append_c(context, level == CAN_DOMINANT ? '0' : '1');
}

static void a_fault_has_a_delay_and_a_length(void)
{
    g_autoptr(bit_bus) bus = bit_bus_new(125000, 125000);
    g_autoptr(GString) bits = g_string_new(NULL);
    bit_bus_watch(bus, record_bit, bits);
    bit_bus_inject(bus, &(bit_fault){.delay = 2, .extra_bits = 4, .effect = BIT_FAULT_DOMINANT});
    bit_bus_inject(bus, &(bit_fault){.delay = 4, .effect = BIT_FAULT_RECESSIVE});
    settle(bus);
    CU_ASSERT_STRING_EQUAL(bits->str, "1100100");
}

static void a_requested_overload_delays_the_next_frame(void)
{
    test_node nodes[NODES];
    g_autoptr(bit_bus) bus = bus_of(nodes);
    can_controller_send(&nodes[0].controller, &classical_sample);
    const int64_t plain_ns = settle(bus);
    can_controller_request_overload(&nodes[1].controller);
    can_controller_send(&nodes[0].controller, &classical_sample);
    CU_ASSERT_EQUAL(settle(bus), plain_ns + (1 + 6 + 8) * BIT_NS);
    CU_ASSERT(nodes[2].overloads == 1 && nodes[2].errors == 0 && nodes[2].received == 2);
}

static void a_node_left_alone_ends_passive_and_keeps_trying(void)
{
    test_node nodes[NODES];
    g_autoptr(bit_bus) bus = bus_of(nodes);
    bit_bus_inject(bus, &(bit_fault){.victim = &nodes[1].controller});
    for (size_t i = 1; i < NODES; i++) {
        bit_bus_detach(bus, &nodes[i].controller);
    }
    CU_ASSERT_EQUAL(bit_bus_fault_count(bus), 0);
    can_controller_send(&nodes[0].controller, &classical_sample);
    for (int i = 0; i < 100; i++) {
        CU_ASSERT((bit_bus_run(bus, INT64_MAX) & CAN_EVENT_SEND_FAILED) != 0);
    }
    CU_ASSERT_EQUAL(nodes[0].controller.transmit_errors, 128);
}

static void every_message_gets_through_a_burst_of_noise(void)
{
    uint64_t seed = 4;
    for (int run = 0; run < 200; run++) {
        test_node nodes[NODES];
        g_autoptr(bit_bus) bus = bus_of(nodes);
        for (uint32_t i = 1; i < NODES; i++) {
            can_message message = random_message(&seed);
            message.id = (message.id & ~3U) | i;
            can_controller_send(&nodes[i].controller, &message);
        }
        for (int i = 0; i < 12; i++) {
            const uint32_t victim = random_below(&seed, NODES + 1);
            bit_fault fault = {.victim = victim < NODES ? &nodes[victim].controller : NULL};
            fault.delay = random_below(&seed, 600);
            fault.extra_bits = random_below(&seed, 4);
            bit_bus_inject(bus, &fault);
        }
        settle(bus);
        CU_ASSERT(nodes[1].sent == 1 && nodes[2].sent == 1 && nodes[3].sent == 1);
    }
}

static void messages_survive_their_text_form(void)
{
    uint64_t seed = 5;
    can_message read;
    for (int i = 0; i < 1000; i++) {
        const can_message message = random_message(&seed);
        g_autofree char *text = message_to_text(&message);
        CU_ASSERT(message_from_text(text, &read) == NULL && can_message_equal(&read, &message));
    }
    const char *const *bad = (const char *const[]){
        "",      "12#",   "800#",           "123",      "123#1",     "123#R9",
        "123##", "123#G", "123##0112233 4", "123#11_9", "20000000#", "123#112233445566778899",
        NULL};
    for (; *bad != NULL; bad++) {
        CU_ASSERT_PTR_NOT_NULL(message_from_text(*bad, &read));
    }
}

const CU_TestInfo test_cases[] = {
    TEST_CASE(frame_times_agree_with_the_frame_level_bus),
    TEST_CASE(the_data_phase_runs_at_the_data_rate),
    TEST_CASE(idle_time_has_no_bits_and_a_busy_bus_keeps_its_deadline),
    TEST_CASE(a_local_error_becomes_everyones),
    TEST_CASE(repeated_faults_put_their_sender_off_the_bus),
    TEST_CASE(a_fault_has_a_delay_and_a_length),
    TEST_CASE(a_requested_overload_delays_the_next_frame),
    TEST_CASE(a_node_left_alone_ends_passive_and_keeps_trying),
    TEST_CASE(every_message_gets_through_a_burst_of_noise),
    TEST_CASE(messages_survive_their_text_form),
    CU_TEST_INFO_NULL,
};
