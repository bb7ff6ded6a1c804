/* The device must behave alike on each of its links. */
#include "harness/bench/open_link.h"
#include "harness/sim/extension.h"
#include "harness/sim/tests/link_checks.h"
#include "reports/error.h"

#define DEVICE_ID "02010D4C4301"
#define PEER_ID "050101012263"

static bus_link *open_link(const char *specification)
{
    bus_link *link = link_open(specification, NULL);
    g_assert_nonnull(link);
    return link;
}

static int64_t expect_device(bus_link *link, const char *pattern)
{
    return expect_frame(link, ORIGIN_BUS, pattern);
}

static void say(bus_link *link, const char *text)
{
    send_text(link, text);
    expect_frame(link, ORIGIN_TESTER, text);
}

static void extend(bus_link *link, const char *line)
{
    link->operations->extend(link, line);
}

static void expect_login(bus_link *link)
{
    expect_device(link, ":X17020???N;");
    expect_device(link, ":X1610D???N;");
    expect_device(link, ":X154C4???N;");
    const int64_t checked_us = expect_device(link, ":X14301???N;");
    const int64_t wait_us = expect_device(link, ":X10700???N;") - checked_us;
    CU_ASSERT(wait_us >= MILLISECONDS(200) && wait_us < MILLISECONDS(201));
    expect_device(link, ":X10701???N" DEVICE_ID ";");
    expect_device(link, ":X19100???N" DEVICE_ID ";");
    for (size_t i = 0; i < 6; i++) {
        expect_device(link, ":X19??????N" DEVICE_ID "????;");
    }
    expect_silence(link, SECONDS(1));
}

static void on_each_link(void (*check)(bus_link *link))
{
    const char *const links[] = {"reference", "reference:bits",
                                 "lockstep:'" LCCSPEC_PROGRAM "' node --lockstep"};
    for (size_t i = 0; i < G_N_ELEMENTS(links); i++) {
        g_autoptr(bus_link) link = open_link(links[i]);
        for (extension_kind kind = 0; kind < EXTENSION_KINDS; kind++) {
            CU_ASSERT_TRUE(link_supports(link, extension_names[kind]));
        }
        expect_login(link);
        check(link);
        expect_silence(link, MILLISECONDS(500));
    }
}

static void check_actions(bus_link *link)
{
    extend(link, "action address " PEER_ID);
    expect_device(link, ":X107026E8N" PEER_ID ";");
    say(link, ":X10701AAAN" PEER_ID ";");
    expect_device(link, ":X198286E8N0AAA;");
    extend(link, "action verify");
    expect_device(link, ":X194906E8N;");
    expect_device(link, ":X191706E8N" DEVICE_ID ";");
    extend(link, "action datagram " PEER_ID " 0102030405060708FF");
    expect_device(link, ":X1BAAA6E8N0102030405060708;");
    expect_device(link, ":X1DAAA6E8NFF;");
    say(link, ":X19A28AAAN06E800;");
    extend(link, "action produce");
    expect_device(link, ":X195B46E8N" DEVICE_ID "0001;");
    extend(link, "action produce-payload");
    expect_device(link, ":X19F166E8N" DEVICE_ID "0001;");
    expect_device(link, ":X19F156E8N0102030405060708;");
    expect_device(link, ":X19F146E8N090A0B;");
    extend(link, "action release");
    expect_device(link, ":X107036E8N" DEVICE_ID ";");
    expect_login(link);
}

static void check_questions(bus_link *link)
{
    say(link, ":X10701AAAN" PEER_ID ";");
    extend(link, "action info " PEER_ID);
    extend(link, "action info " PEER_ID);
    const int64_t first_us = expect_device(link, ":X19DE86E8N0AAA;");
    CU_ASSERT(expect_device(link, ":X19DE86E8N0AAA;") - first_us >= SECONDS(3));
}

static void check_faults(bus_link *link)
{
    extend(link, "fault overload");
    say(link, ":X10702AAAN;");
    expect_device(link, ":X107016E8N" DEVICE_ID ";");
    extend(link, "fault state passive");
    expect_device(link, ":X107106E8N" DEVICE_ID ";");
    extend(link, "fault state bus-off");
    say(link, ":X10702AAAN;");
    expect_silence(link, SECONDS(1));
    extend(link, "fault state active");
    expect_device(link, ":X107136E8N" DEVICE_ID ";");
    extend(link, "fault tx-error 16000000/1F000000");
    extend(link, "action release");
    expect_device(link, ":X107036E8N" DEVICE_ID ";");
    expect_device(link, ":X17020???N;");
    expect_login(link);
}

static void check_restarts(bus_link *link)
{
    say(link, ":X1A6E8AAAN20A9;");
    expect_device(link, ":X19A286E8N0AAA*;");
    expect_login(link);
    send_text(link, ":X10702AAAN;");
    const int64_t before_us = link_now(link);
    CU_ASSERT_TRUE(link->operations->restart(link, NULL));
    CU_ASSERT_EQUAL(link_now(link), before_us);
    expect_login(link);
}

static void check_bad_lines(bus_link *link)
{
    const char *const lines[] = {"action dance",        "action verify now",
                                 "action address 0501", "action datagram 050101012263 123",
                                 "action datagram x",   "fault state tired",
                                 "fault tx-error 1/2",  "action produced"};
    for (size_t i = 0; i < G_N_ELEMENTS(lines); i++) {
        extend(link, lines[i]);
    }
    CU_ASSERT_FALSE(link_supports(link, "action dance"));
    say(link, ":S6E8N;");
    say(link, ":X10702AAAR;");
}

static void it_takes_each_action(void)
{
    on_each_link(check_actions);
}

static void it_asks_one_question_at_a_time(void)
{
    on_each_link(check_questions);
}

static void it_meets_each_fault(void)
{
    on_each_link(check_faults);
}

static void it_restarts_by_datagram_and_by_power(void)
{
    on_each_link(check_restarts);
}

static void it_ignores_bad_lines(void)
{
    on_each_link(check_bad_lines);
}

static void options_change_the_device(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(bus_link) link = open_link("reference:simple,id=05.01.01.01.22.63,minimal");
    for (size_t i = 0; i < 6; i++) {
        expect_device(link, ":X1*");
    }
    expect_device(link, ":X19101???N" PEER_ID ";");
    CU_ASSERT_FALSE(link_supports(link, "action produce"));
    extend(link, "action produce");
    link_event event;
    CU_ASSERT_EQUAL(link_receive(link, TIME_NEVER, &event), LINK_LOST);
    CU_ASSERT_PTR_NULL(link_open("reference:fast", &error));
    CU_ASSERT(g_error_matches(error, LCCSPEC_ERROR, ERROR_INPUT));
    CU_ASSERT_PTR_NULL(link_open("reference:id=5", NULL));
    CU_ASSERT_PTR_NULL(link_open("reference:spares=many", NULL));
    CU_ASSERT_PTR_NULL(link_open("reference:nodes=2,id=FFFFFFFFFFFF", NULL));
}

static void a_clash_with_the_tester_is_trouble(void)
{
    g_autoptr(bus_link) link = open_link("reference");
    link_event event;
    send_text(link, ":X170206E8N;");
    CU_ASSERT_EQUAL(link_receive(link, SECONDS(1), &event), LINK_TROUBLE);
    expect_frame(link, ORIGIN_TESTER, ":X170206E8N;");
}

const CU_TestInfo test_cases[] = {TEST_CASE(it_takes_each_action),
                                  TEST_CASE(it_asks_one_question_at_a_time),
                                  TEST_CASE(it_meets_each_fault),
                                  TEST_CASE(it_restarts_by_datagram_and_by_power),
                                  TEST_CASE(it_ignores_bad_lines),
                                  TEST_CASE(options_change_the_device),
                                  TEST_CASE(a_clash_with_the_tester_is_trouble),
                                  CU_TEST_INFO_NULL};
