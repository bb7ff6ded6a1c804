#include "harness/cli/cli.h"
#include "harness/commands/hub/hub.h"
#include "harness/link/connection.h"
#include "harness/link/interrupt.h"

extern const cli_command command_hub;

static exit_status hub_main(int argc, char **argv)
{
    if (!cli_parse(&command_hub, NULL, &argc, &argv)) {
        return STATUS_BAD_INPUT;
    }
    interrupt_catch();
    g_autoptr(hub) joined = hub_new();
    g_autoptr(GError) error = NULL;
    const bool needs_listener = argc == 1 || (argc == 2 && !g_str_has_prefix(argv[1], "listen:"));
    for (int i = 1; i < argc; i++) {
        if (!hub_join(joined, argv[i], &error)) {
            return cli_fail(error);
        }
    }
    if (needs_listener && !hub_join(joined, "listen:" GRIDCONNECT_PORT, &error)) {
        return cli_fail(error);
    }
    return hub_run(joined, &error) ? STATUS_PASSED : cli_fail(error);
}

const cli_command command_hub = {
    .name = "hub",
    .arguments = "[LINK...]",
    .summary = "Join links, so that JMRI and other tools can share a bus",
    .examples = "  lccspec hub                       clients on 127.0.0.1:12021 reach one another\n"
                "  lccspec hub can:can0              and the bus on can0\n"
                "  lccspec hub 'exec:lccspec node'   or the reference node\n"
                "  lccspec hub serial:/dev/ttyACM0 listen:12022\n",
    .main = hub_main,
};
