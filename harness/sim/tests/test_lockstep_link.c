#include "harness/bench/open_link.h"
#include "harness/link/interrupt.h"
#include "harness/sim/tests/link_checks.h"
#include "harness/wire/wire_time.h"
#include "reports/error.h"

#include <unistd.h>

static bus_link *open_script(const char *script)
{
    g_autofree char *quoted = g_shell_quote(script);
    g_autofree char *specification = g_strconcat("lockstep:sh -c ", quoted, NULL);
    interrupt_catch();
    bus_link *link = link_open(specification, NULL);
    g_assert_nonnull(link);
    return link;
}

/* `cases` are those of a shell `case` on each line; any other line gets `idle never`. */
static bus_link *open_cases(const char *cases)
{
    g_autofree char *script = g_strdup_printf(
        "while read -r line; do case $line in %s;; *) echo idle never;; esac; done", cases);
    return open_script(script);
}

/* Returns how many frames came before the failure. */
static unsigned expect_exit(bus_link *link, const char *cause)
{
    link_event event = {0};
    link_status status;
    unsigned frames = 0;
    while ((status = link_receive(link, SECONDS(60), &event)) == LINK_FRAME) {
        frames++;
    }
    if (status != LINK_EXITED || strstr(event.detail, cause) == NULL) {
        fprintf(stderr, "expected '%s', got '%s'\n", cause, event.detail);
        CU_FAIL("another end");
    }
    CU_ASSERT_EQUAL(link_receive(link, SECONDS(60), &event), LINK_EXITED);
    return frames;
}

static void device_frames_take_no_time_and_ticks_count_from_power_up(void)
{
    g_autoptr(bus_link) link = open_cases("'tick 0') echo ':X14001123N;'; echo idle 200000;;"
                                          "features) echo idle 200000;;"
                                          "'tick 200000') echo ':X10700123N;'; echo idle never");
    for (int64_t start = 0; start < SECONDS(3); start += SECONDS(1)) {
        CU_ASSERT_EQUAL(expect_frame(link, ORIGIN_BUS, ":X14001123N;"), start);
        CU_ASSERT_EQUAL(expect_frame(link, ORIGIN_BUS, ":X10700123N;"), start + 200000);
        expect_silence(link, 800000);
        send_text(link, ":X10702AAAN;");
        CU_ASSERT_TRUE(link->operations->restart(link, NULL));
    }
}

static void tester_frames_take_bus_time_and_follow_a_tick(void)
{
    g_autoptr(bus_link) link =
        open_cases("tick*) clock=${line#tick }; echo idle never;;"
                   ":*|action*) printf ':X%08XN;\\nidle never\\n' \"$clock\"");
    const olcb_frame frame = frame_of(":X10702AAAN;");
    link_send(link, 0, &frame);
    link_send(link, 0, &frame);
    for (int64_t count = 1; count <= 2; count++) {
        const int64_t end_us = count * wire_time_us(&frame);
        g_autofree char *reply = g_strdup_printf(":X%08XN;", (unsigned)end_us);
        CU_ASSERT_EQUAL(expect_frame(link, ORIGIN_TESTER, ":X10702AAAN;"), end_us);
        CU_ASSERT_EQUAL(expect_frame(link, ORIGIN_BUS, reply), end_us);
    }
    expect_silence(link, 0x10000 - link_now(link));
    link->operations->extend(link, "action verify");
    expect_frame(link, ORIGIN_BUS, ":X00010000N;");
}

static void a_busy_transmitter_arbitrates_and_is_told_what_has_left(void)
{
    g_autoptr(bus_link) link =
        open_cases("features) echo feature transmitter; echo idle never;;"
                   "'transmitter on') echo ':X19170123N;'; echo idle never;;"
                   "sent) [ -n \"$told\" ] || echo ':X10700123N;'; told=1; echo idle never");
    const char *const order[] = {":X10702AAAN;", ":X19170123N;", ":X10700123N;", ":X19490AAAN;"};
    send_text(link, order[0]);
    send_text(link, order[3]);
    int64_t end_us = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(order); i++) {
        const olcb_frame frame = frame_of(order[i]);
        end_us += wire_time_us(&frame);
        CU_ASSERT_EQUAL(expect_frame(link, i % 3 == 0 ? ORIGIN_TESTER : ORIGIN_BUS, order[i]),
                        end_us);
    }
}

static void answers_are_read_leniently(void)
{
    g_autoptr(bus_link) link =
        open_cases("features) printf 'Feature action verify\\r\\n\\r\\n :x195b4abcn0a; \\r\\nIDLE "
                   " Never\\r\\n\\n'");
    CU_ASSERT_TRUE(link_supports(link, "action verify"));
    CU_ASSERT_FALSE(link_supports(link, "action release"));
    expect_frame(link, ORIGIN_BUS, ":X195B4ABCN0A;");
    expect_silence(link, SECONDS(1));
    link_event event;
    CU_ASSERT_EQUAL(link_receive(link, TIME_NEVER, &event), LINK_LOST);
}

static void a_bare_past_or_hasty_idle_brings_a_tick_each_millisecond(void)
{
    const char *const idles[] = {"idle", "idle 0", "idle $((n + 1))"};
    for (size_t i = 0; i < G_N_ELEMENTS(idles); i++) {
        g_autofree char *cases = g_strdup_printf(
            "'tick 300000') printf ':X%%08XN;\\nidle never\\n' $count;;"
            "*) case $line in tick*) n=${line#tick };; esac; count=$((count + 1)); echo %s",
            idles[i]);
        g_autoptr(bus_link) link = open_cases(cases);
        link_event event;
        CU_ASSERT_EQUAL(link_receive(link, SECONDS(1), &event), LINK_FRAME);
        CU_ASSERT(event.frame.frame.id > 300 && event.frame.frame.id < 410);
    }
}

static void a_broken_device_is_named_after_its_frames(void)
{
    static const struct {
        const char *misdeed, *cause;
    } devices[] = {
        {"echo oh dear >&2; exit 7", "oh dear"},
        {"kill -SEGV $$", "before it answered 'tick 0'"},
        {"sleep 60 & exit 3", "status 3"},
        {"exec >&-; read -r line", "closed its standard output"},
        {"printf 'boot\\033[0m\\n'; read -r line", "'boot\\033[0m': expected a frame"},
        {"echo ':X1N123;'; read -r line", "':X1N123;'"},
        {"echo idle soon; read -r line", "whole number"},
        {"echo idle -5; read -r line", "whole number"},
        {"printf 'idle\\n:X1N;\\n'; read -r line", "nothing may follow"},
        {"printf 'idle\\000x\\n'; read -r line", "NUL"},
        {"printf '%05000d' 0; read -r line", "too long"},
        {"yes ':X1N;'", "floods"},
        {"while :; do printf ':X1N;\\nidle 0\\n'; read -r line || exit; done", "floods"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(devices); i++) {
        g_autofree char *script =
            g_strconcat("read -r line; echo ':X17000123N;'; ", devices[i].misdeed, NULL);
        g_autoptr(bus_link) link = open_script(script);
        CU_ASSERT(expect_exit(link, devices[i].cause) >= 1);
    }
}

static void a_device_that_never_says_idle_is_given_up(void)
{
    const char *const scripts[] = {"cat >/dev/null", "yes ''"};
    g_setenv("LCCSPEC_LOCKSTEP_TIMEOUT", "0.1", TRUE);
    for (size_t i = 0; i < G_N_ELEMENTS(scripts); i++) {
        g_autoptr(bus_link) link = open_script(scripts[i]);
        expect_exit(link, "did not answer 'tick 0' with 'idle' within 0.2 s");
    }
    g_autoptr(GError) error = NULL;
    g_setenv("LCCSPEC_LOCKSTEP_TIMEOUT", "soon", TRUE);
    CU_ASSERT_PTR_NULL(link_open("lockstep:cat", &error));
    CU_ASSERT(g_error_matches(error, LCCSPEC_ERROR, ERROR_INPUT));
    g_unsetenv("LCCSPEC_LOCKSTEP_TIMEOUT");
}

static void a_missing_program_is_an_error(void)
{
    g_autoptr(GError) error = NULL;
    CU_ASSERT_PTR_NULL(link_open("lockstep:/no/such/program", &error));
    CU_ASSERT(g_error_matches(error, LCCSPEC_ERROR, ERROR_BENCH));
}

/* Last, because the flag stays set. */
static void an_interrupt_ends_a_wait(void)
{
    g_autofree char *cases = g_strdup_printf("'tick 1000') kill -INT %d;; *) echo idle", getpid());
    g_autoptr(bus_link) link = open_cases(cases);
    link_event event;
    CU_ASSERT_EQUAL(link_receive(link, SECONDS(1), &event), LINK_INTERRUPTED);
}

const CU_TestInfo test_cases[] = {
    TEST_CASE(device_frames_take_no_time_and_ticks_count_from_power_up),
    TEST_CASE(tester_frames_take_bus_time_and_follow_a_tick),
    TEST_CASE(a_busy_transmitter_arbitrates_and_is_told_what_has_left),
    TEST_CASE(answers_are_read_leniently),
    TEST_CASE(a_bare_past_or_hasty_idle_brings_a_tick_each_millisecond),
    TEST_CASE(a_broken_device_is_named_after_its_frames),
    TEST_CASE(a_device_that_never_says_idle_is_given_up),
    TEST_CASE(a_missing_program_is_an_error),
    TEST_CASE(an_interrupt_ends_a_wait),
    CU_TEST_INFO_NULL};
