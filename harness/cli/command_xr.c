#include "harness/cli/cli.h"
#include "harness/commands/xr/run.h"
#include "reports/destination.h"

extern const cli_command command_xr;

enum { OUTPUT_VCD, OUTPUT_LOG, OUTPUT_COUNT };

static bool check_outputs(const char *input, const char *const *paths, GError **error)
{
    for (size_t i = 0; i < OUTPUT_COUNT; i++) {
        if (paths[i] == NULL) {
            continue;
        }
        const bool over_input =
            !destination_is_stdout(paths[i]) && destinations_clash(paths[i], input);
        if (over_input || (i > 0 && paths[0] != NULL && destinations_clash(paths[i], paths[0]))) {
            g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT, "'%s' is already %s", paths[i],
                        over_input ? "the example to read" : "where the waveform goes");
            return false;
        }
        if (!destination_check(paths[i], error)) {
            return false;
        }
    }
    return true;
}

static exit_status run_example(const xr_example *example, const char *const *paths)
{
    GString *contents[OUTPUT_COUNT] = {NULL};
    FILE *terminal = stdout;
    for (size_t i = 0; i < OUTPUT_COUNT; i++) {
        if (paths[i] != NULL) {
            contents[i] = g_string_new(NULL);
            terminal = destination_is_stdout(paths[i]) ? stderr : terminal;
        }
    }
    const bool passed = xr_run(example, terminal, contents[OUTPUT_VCD], contents[OUTPUT_LOG]);
    exit_status status = passed ? STATUS_PASSED : STATUS_FAILED;
    for (size_t i = 0; i < OUTPUT_COUNT; i++) {
        g_autoptr(GString) content = contents[i];
        g_autoptr(GError) error = NULL;
        if (content != NULL && !destination_write(paths[i], content, &error)) {
            status = cli_fail(error);
        }
    }
    return status;
}

static exit_status xr_main(int argc, char **argv)
{
    g_autofree char *vcd = NULL;
    g_autofree char *log = NULL;
    const GOptionEntry options[] = {
        {"vcd", 0, 0, G_OPTION_ARG_FILENAME, &vcd, "Write the waveform as a VCD file", "OUT"},
        {"log", 0, 0, G_OPTION_ARG_FILENAME, &log, "Write the frames in candump's format", "OUT"},
        {NULL, 0, 0, 0, NULL, NULL, NULL},
    };
    if (!cli_parse(&command_xr, options, &argc, &argv)) {
        return STATUS_BAD_INPUT;
    }
    if (argc != 2) {
        return cli_usage_error(&command_xr, "name one YAML file, such as those in conformance/xr");
    }
    const char *const paths[OUTPUT_COUNT] = {vcd, log};
    g_autoptr(GError) error = NULL;
    g_autoptr(xr_example) example = xr_example_read(argv[1], &error);
    if (example == NULL || !check_outputs(argv[1], paths, &error)) {
        return cli_fail(error);
    }
    return run_example(example, paths);
}

const cli_command command_xr = {
    .name = "xr",
    .arguments = "FILE",
    .summary = "Run a CAN XR example on the simulated bit-level bus",
    .examples = "  lccspec xr conformance/xr/combined-message.yaml\n"
                "  lccspec xr conformance/xr/min-max-discovery.yaml --vcd bus.vcd --log bus.log\n",
    .main = xr_main,
};
