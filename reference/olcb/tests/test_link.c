#include "rig.h"

static void waits_from_cid4_on_the_wire(void)
{
    rig_power_up(NODE_ID, 1, 0);
    send_one();
    send_one();
    send_one();
    EXPECT(take(), "14263320#");
    EXPECT(after(500 * MS), "");
    olcb_link_sent(&rig.link, rig.now);
    EXPECT(after(200 * MS - 1), "");
    EXPECT(after(1), LOGIN_320);
    CU_ASSERT_EQUAL(olcb_link_idle_time(&rig.link), OLCB_NEVER);
}

static void waits_across_clock_wrap(void)
{
    rig_power_up(NODE_ID, 1, 0);
    rig.now = UINT32_MAX - 50 * MS;
    EXPECT(after(200 * MS - 1), CIDS_320);
    EXPECT(after(1), LOGIN_320);
}

static void counts_three_ticks_of_100_ms(void)
{
    rig_power_up(NODE_ID, 1, 100 * MS);
    EXPECT(after(0), CIDS_320);
    rig.now = 200 * MS;
    EXPECT(after(0), "");
    rig.now = 300 * MS;
    EXPECT(after(0), LOGIN_320);
}

static const char *const uses_of_320[] = {
    "10700320#", "10702320#",     "10701320#02010D000001", "00700320#",
    "19490320#", "19828320#0BBB", "1ABBB320#2043",         "10703320#02010D000001"};

static void any_frame_restarts_a_reservation(void)
{
    for (size_t i = 0; i <= sizeof uses_of_320 / sizeof uses_of_320[0]; i++) {
        rig_power_up(NODE_ID, 1, 0);
        after(199 * MS);
        EXPECT(answer(i == 0 ? "17020320#" : uses_of_320[i - 1]), CIDS_589);
        EXPECT(after(200 * MS - 1), "");
        EXPECT(after(1), LOGIN_589);
    }
}

static void transmit_error_restarts_only_a_reservation(void)
{
    rig_power_up(NODE_ID, 1, 0);
    olcb_link_transmit_error(&rig.link);
    after(199 * MS);
    rig.now += MS;
    EXPECT(take(), "10700320#");
    olcb_link_transmit_error(&rig.link);
    olcb_link_sent(&rig.link, rig.now);
    EXPECT(after(200 * MS), CIDS_589 " " LOGIN_589);
    give("19490AAA#");
    EXPECT(take(), "19170589#050101012263");
    olcb_link_transmit_error(&rig.link);
    olcb_link_unsent(&rig.link);
    EXPECT(after(0), "19170589#050101012263");
}

static void inhibited_node_answers_nothing(void)
{
    rig_power_up(NODE_ID, 1, 0);
    after(0);
    give("10702AAA# 10702AAA#050101012263 19490AAA# 19828AAA#0320 19828AAA#0000 10700BBB#");
    EXPECT(after(200 * MS), LOGIN_320);
}

static void answers_each_matching_enquiry(void)
{
    rig_log_in();
    EXPECT(answer("10702AAA# 00702BBB#050101012263"), AMD_320 " " AMD_320);
    EXPECT(answer("10702AAA#050101012262 10702AAA#0501010122 10702AAA#05010101226300"), "");
}

static void defends_its_alias(void)
{
    rig_log_in();
    EXPECT(answer("17020320# 11000320#"), "10700320# 10700320#");
    for (int i = 0; i < 256; i++) {
        give("17020320#");
    }
    EXPECT(send_one(), "10700320#");
}

static void gives_up_its_alias_on_any_other_use(void)
{
    for (size_t i = 0; i < sizeof uses_of_320 / sizeof uses_of_320[0]; i++) {
        rig_log_in();
        give("19490AAA# 19828AAA#0320 10702AAA# 17020320#");
        EXPECT(answer(uses_of_320[i]), AMR_320 " " CIDS_589);
        CU_ASSERT_EQUAL(rig.node.alias, 0);
        EXPECT(after(200 * MS), LOGIN_589);
        CU_ASSERT_EQUAL(rig.node.alias, 0x589);
        CU_ASSERT_EQUAL(rig.notices[OLCB_NOTICE_ALIAS_CHANGED], 3);
    }
}

static void ignores_frames_that_are_not_openlcb(void)
{
    rig_log_in();
    EXPECT(answer("320# 10700320#R 10702000# 19490000# 10704AAA# 18490AAA# 1E320AAA#"), "");
    olcb_link_receive(&rig.link, &(olcb_frame){.id = 0x10700320, .length = 9}, rig.now);
    olcb_link_sent(&rig.link, rig.now);
    EXPECT(answer("10702AAA#"), AMD_320);
}

static void aborted_frame_never_leaves_a_lost_alias(void)
{
    rig_log_in();
    give("19490AAA#");
    EXPECT(take(), VERIFIED_320);
    CU_ASSERT_FALSE(olcb_link_wants_abort(&rig.link));
    give(COLLISION);
    CU_ASSERT_TRUE(olcb_link_wants_abort(&rig.link));
    olcb_link_unsent(&rig.link);
    EXPECT(after(200 * MS), AMR_320 " " CIDS_589 " " LOGIN_589);
}

static void defence_overtakes_a_message(void)
{
    rig_log_in();
    give("19490AAA#");
    take();
    give("17020320#");
    CU_ASSERT_TRUE(olcb_link_wants_abort(&rig.link));
    olcb_link_unsent(&rig.link);
    EXPECT(after(0), "10700320# " VERIFIED_320);
}

static void collide_while_defining(void)
{
    rig_power_up(NODE_ID, 1, 0);
    after(199 * MS);
    rig.now += MS;
    send_one();
    EXPECT(take(), AMD_320);
    give(COLLISION);
}

static void resets_an_alias_only_if_it_was_defined(void)
{
    collide_while_defining();
    olcb_link_sent(&rig.link, rig.now);
    EXPECT(after(0), AMR_320 " " CIDS_589);
    collide_while_defining();
    olcb_link_unsent(&rig.link);
    EXPECT(after(0), CIDS_589);
}

static void resumes_a_saved_sequence(void)
{
    rig_log_in();
    olcb_node_release(&rig.node);
    EXPECT(after(0), AMR_320 " " CIDS_589);
    const olcb_seed saved = rig.link.seed;
    rig_power_up(NODE_ID, 1, 0);
    olcb_link_restore(&rig.link, saved);
    EXPECT(after(0), CIDS_589);
}

static const char *enter(olcb_bus_state state)
{
    olcb_link_bus_state(&rig.link, state);
    return after(0);
}

static void reports_error_states(void)
{
    rig_log_in();
    EXPECT(enter(OLCB_BUS_ACTIVE), "");
    EXPECT(enter(OLCB_BUS_PASSIVE), "10710320#050101012263");
    EXPECT(enter(OLCB_BUS_OFF), "");
    EXPECT(enter(OLCB_BUS_PASSIVE), "10711320#050101012263");
    EXPECT(enter(OLCB_BUS_ACTIVE), "10712320#050101012263");
    give("19490AAA#");
    EXPECT(enter(OLCB_BUS_OFF), "");
    olcb_link_bus_state(&rig.link, OLCB_BUS_ACTIVE);
    EXPECT(take(), "10713320#050101012263");
    olcb_link_bus_state(&rig.link, OLCB_BUS_PASSIVE);
    olcb_link_sent(&rig.link, rig.now);
    EXPECT(after(0), "10710320#050101012263 " VERIFIED_320);
}

static void bus_off_restarts_a_reservation_with_no_report(void)
{
    rig_power_up(NODE_ID, 1, 0);
    after(100 * MS);
    EXPECT(enter(OLCB_BUS_OFF), "");
    EXPECT(enter(OLCB_BUS_ACTIVE), CIDS_589);
    EXPECT(after(200 * MS), LOGIN_589);
}

static void older_clock_reading_shortens_no_wait(void)
{
    static const olcb_time steps_back[] = {1, 300 * MS, OLCB_CLOCK_DISORDER};
    for (size_t i = 0; i < sizeof steps_back / sizeof steps_back[0]; i++) {
        rig_power_up(NODE_ID, 1, 0);
        send_one();
        send_one();
        send_one();
        take();
        olcb_link_sent(&rig.link, rig.now + steps_back[i]);
        EXPECT(after(steps_back[i] + 200 * MS - 1), "");
        EXPECT(after(1), LOGIN_320);
    }
}

static void wait_has_ended_after_most_of_the_clocks_round(void)
{
    rig_power_up(NODE_ID, 1, 0);
    after(0);
    rig.now += UINT32_C(3600000000);
    EXPECT(after(0), LOGIN_320);
}

static void lose_the_bus_while_replying(void)
{
    rig_log_in();
    give("19490AAA#");
    take();
    olcb_link_bus_state(&rig.link, OLCB_BUS_OFF);
    CU_ASSERT_TRUE(olcb_link_wants_abort(&rig.link));
    EXPECT(after(999 * MS), "");
    olcb_link_bus_state(&rig.link, OLCB_BUS_ACTIVE);
}

static void frame_is_sent_once_whatever_bus_off_does_to_the_mailbox(void)
{
    lose_the_bus_while_replying();
    EXPECT(after(OLCB_RECOVERY_WAIT), "10713320#050101012263 " VERIFIED_320);
    lose_the_bus_while_replying();
    rig.now += 60000 * MS;
    EXPECT(after(0), "10713320#050101012263 " VERIFIED_320);
    lose_the_bus_while_replying();
    olcb_link_unsent(&rig.link);
    EXPECT(after(0), "10713320#050101012263 " VERIFIED_320);
    lose_the_bus_while_replying();
    EXPECT(after(OLCB_RECOVERY_WAIT / 2), "");
    olcb_link_sent(&rig.link, rig.now);
    EXPECT(after(0), "10713320#050101012263");
}

static void counts_what_it_loses(void)
{
    rig_log_in();
    give("320# 10702000#");
    for (int i = 0; i < 257; i++) {
        give("10702AAA#");
    }
    CU_ASSERT(rig.link.frames_ignored == 1 && rig.link.replies_lost == 2);
}

const CU_TestInfo test_cases[] = {
    TEST_CASE(waits_from_cid4_on_the_wire),
    TEST_CASE(waits_across_clock_wrap),
    TEST_CASE(counts_three_ticks_of_100_ms),
    TEST_CASE(any_frame_restarts_a_reservation),
    TEST_CASE(transmit_error_restarts_only_a_reservation),
    TEST_CASE(inhibited_node_answers_nothing),
    TEST_CASE(answers_each_matching_enquiry),
    TEST_CASE(defends_its_alias),
    TEST_CASE(gives_up_its_alias_on_any_other_use),
    TEST_CASE(ignores_frames_that_are_not_openlcb),
    TEST_CASE(aborted_frame_never_leaves_a_lost_alias),
    TEST_CASE(defence_overtakes_a_message),
    TEST_CASE(resets_an_alias_only_if_it_was_defined),
    TEST_CASE(resumes_a_saved_sequence),
    TEST_CASE(reports_error_states),
    TEST_CASE(bus_off_restarts_a_reservation_with_no_report),
    TEST_CASE(older_clock_reading_shortens_no_wait),
    TEST_CASE(wait_has_ended_after_most_of_the_clocks_round),
    TEST_CASE(frame_is_sent_once_whatever_bus_off_does_to_the_mailbox),
    TEST_CASE(counts_what_it_loses),
    CU_TEST_INFO_NULL,
};
