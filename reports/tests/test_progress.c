#include "reports/output.h"
#include "test_main.h"

#include <pty.h>
#include <string.h>
#include <unistd.h>

/* What `show` writes to stderr, when that is `writer`. Closes both ends. */
static char *capture(int reader, int writer, void (*show)(void))
{
    const int saved = dup(STDERR_FILENO);
    g_assert(saved >= 0);
    dup2(writer, STDERR_FILENO);
    show();
    dup2(saved, STDERR_FILENO);
    close(saved);
    close(writer);
    GString *text = g_string_new(NULL);
    for (char byte; read(reader, &byte, 1) == 1;) {
        g_string_append_c(text, byte);
    }
    close(reader);
    return g_string_free(text, FALSE);
}

static void show_two_scenarios(void)
{
    report_progress(1, 2, "ft/a-name-that-is-too-long");
    report_progress(2, 2, "\033");
    report_progress(0, 0, NULL);
}

static void a_terminal_gets_one_line_cut_to_its_width(void)
{
    int reader = -1;
    int writer = -1;
    g_setenv("TERM", "xterm", TRUE);
    CU_ASSERT_EQUAL_FATAL(openpty(&reader, &writer, NULL, NULL, &(struct winsize){.ws_col = 13}),
                          0);
    g_autofree char *text = capture(reader, writer, show_two_scenarios);
    CU_ASSERT_STRING_EQUAL(text, "\r\r[1/2] ft/a-n\r            \r[2/2] \\x1B\r          \r");
}

static void show_a_slow_scenario(void)
{
    report_progress(1, 1006, "slow");
    g_usleep(G_USEC_PER_SEC);
    report_progress(6, 1006, "next");
    report_progress(0, 0, NULL);
}

static void a_log_gets_a_line_once_a_second_has_passed(void)
{
    int ends[2];
    CU_ASSERT_EQUAL_FATAL(pipe(ends), 0);
    g_autofree char *text = capture(ends[0], ends[1], show_a_slow_scenario);
    /* Five have taken a second, or on a busy host more. */
    CU_ASSERT(
        g_regex_match_simple("^\\[6/1006, about ([3-9]|\\d\\d) min left\\] next\n$", text, 0, 0));
}

const CU_TestInfo test_cases[] = {
    TEST_CASE(a_terminal_gets_one_line_cut_to_its_width),
    TEST_CASE(a_log_gets_a_line_once_a_second_has_passed),
    CU_TEST_INFO_NULL,
};
