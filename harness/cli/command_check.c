#include "harness/cli/cli.h"

#include "harness/commands/check/check.h"
#include "harness/link/interrupt.h"
#include "harness/suite/catalogue.h"
#include "harness/wire/describe.h"
#include "reports/output.h"

#include <string.h>

extern const cli_command command_check;

static bool refuse(const char *option, const char *choices, const char *text, GError **error)
{
    g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT, "%s is %s, not '%s'", option, choices, text);
    return false;
}

static bool parse_tester(const char *text, capture_mark *tester, GError **error)
{
    static const char *const sent[] = {"T", "TX", "S", NULL};
    static const char *const received[] = {"R", "RX", NULL};
    g_autofree char *mark = g_ascii_strup(text, -1);
    *tester = g_strv_contains(sent, mark)       ? MARK_SENT
              : g_strv_contains(received, mark) ? MARK_RECEIVED
                                                : MARK_NONE;
    return *tester != MARK_NONE ||
           refuse("--tester", "T (or TX, or JMRI's S) or R (or RX)", text, error);
}

static bool parse_tolerance(const char *text, int64_t *tolerance_us, GError **error)
{
    return parse_duration_us(text, tolerance_us) ||
           refuse("--tolerance", "a time such as 5ms", text, error);
}

static exit_status check_and_report(const char *capture, const check_options *options,
                                    const report_paths *paths, const char *command)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) inputs = g_ptr_array_new();
    g_ptr_array_add(inputs, (void *)capture);
    if (!report_paths_check(paths, NULL, inputs, &error)) {
        return cli_fail(error);
    }
    interrupt_catch();
    g_autoptr(run_result) result = check_capture(capture, options, &error);
    if (result == NULL) {
        return cli_fail(error);
    }
    result->command = g_strdup(command);
    report_print(result, paths, report_terminal_stream(paths));
    return report_write_files(result, paths, &error) ? result->status : cli_fail(error);
}

static exit_status check_main(int argc, char **argv)
{
    g_autofree char *command = cli_command_line(argc, argv);
    g_autofree char *node = NULL;
    g_autofree char *tester = NULL;
    g_autofree char *edition = NULL;
    g_autofree char *tolerance = NULL;
    g_autofree char *times = NULL;
    g_auto(report_paths) paths = {0};
    const GOptionEntry entries[] = {
        {"node", 0, 0, G_OPTION_ARG_STRING, &node, "Judge this node alone", "ID"},
        {"tester", 0, 0, G_OPTION_ARG_STRING, &tester,
         "Frames with this mark are test equipment's, and are not judged", "T|R"},
        {"edition", 0, 0, G_OPTION_ARG_STRING, &edition,
         "Of CAN Frame Transfer: 2024 (the default) or 2021", "YEAR"},
        {"tolerance", 0, 0, G_OPTION_ARG_STRING, &tolerance,
         "How far the capture's times may be off, such as 5ms", "TIME"},
        CAPTURE_TIMES_OPTION(times),
        REPORT_OPTIONS(paths),
        {0}};
    if (!cli_parse(&command_check, entries, &argc, &argv)) {
        return STATUS_BAD_INPUT;
    }
    if (argc != 2) {
        return cli_usage_error(&command_check, "give one capture, or - for standard input");
    }
    check_options options = {.edition = EDITION_DEFAULT, .tolerance_us = TOLERANCE_OF_FORMAT};
    g_autoptr(GError) error = NULL;
    if ((node != NULL && !node_id_parse(node, &options.node, &error)) ||
        (tester != NULL && !parse_tester(tester, &options.tester, &error)) ||
        (edition != NULL && !edition_parse(edition, &options.edition, &error)) ||
        (tolerance != NULL && !parse_tolerance(tolerance, &options.tolerance_us, &error)) ||
        !capture_times_parse(times, &options.times, &error)) {
        return cli_usage_error(&command_check, "%s", error->message);
    }
    return check_and_report(argv[1], &options, &paths, command);
}

const cli_command command_check = {
    .name = "check",
    .arguments = "CAPTURE",
    .summary = "Judge the nodes in a recorded log",
    .examples = "  lccspec check layout.log\n"
                "  lccspec check monitorLog.txt --node 05.01.01.01.22.63 --html report.html\n"
                "  lccspec check bench.log --tester T\n"
                "  zcat night.log.gz | lccspec check -\n",
    .main = check_main,
};
