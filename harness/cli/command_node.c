#include "harness/bench/open_link.h"
#include "harness/cli/cli.h"
#include "harness/commands/node/node_drivers.h"
#include "harness/link/interrupt.h"
#include "harness/wire/describe.h"

#include <string.h>

extern const cli_command command_node;

static exit_status run_on_link(const char *specification, const device_options *options)
{
    g_autoptr(GError) error = NULL;
    interrupt_catch();
    g_autoptr(bus_link) link = link_open(specification, &error);
    if (link == NULL) {
        return interrupt_requested() ? STATUS_PASSED : cli_fail(error);
    }
    const char *cause = NULL;
    if (live_node_run(link, options, &cause) == LINK_INTERRUPTED ||
        strcmp(specification, "stdio") == 0) {
        return STATUS_PASSED;
    }
    g_set_error(&error, LCCSPEC_ERROR, ERROR_BENCH, "%s: %s", specification, cause);
    return cli_fail(error);
}

static exit_status node_main(int argc, char **argv)
{
    g_autofree char *link = NULL;
    g_autofree char *id = NULL;
    g_autofree char *nodes = NULL;
    g_autofree char *spares = NULL;
    g_autofree char *state = NULL;
    gboolean simple = FALSE;
    gboolean minimal = FALSE;
    gboolean lockstep = FALSE;
    const GOptionEntry entries[] = {
        {"link", 0, 0, G_OPTION_ARG_FILENAME, &link,
         "Where it runs, as for run --dut (default: GridConnect on stdin and stdout)", "LINK"},
        {"lockstep", 0, 0, G_OPTION_ARG_NONE, &lockstep,
         "Speak the lockstep protocol on stdin and stdout, in virtual time", NULL},
        {"node", 0, 0, G_OPTION_ARG_STRING, &id, "Its Node ID (default: 02.01.0D.4C.43.01)", "ID"},
        {"simple", 0, 0, G_OPTION_ARG_NONE, &simple, "Announce the Simple Protocol subset", NULL},
        {"minimal", 0, 0, G_OPTION_ARG_NONE, &minimal, "Leave out every optional protocol", NULL},
        {"nodes", 0, 0, G_OPTION_ARG_STRING, &nodes,
         "Be N nodes on one controller, with consecutive Node IDs", "N"},
        {"spares", 0, 0, G_OPTION_ARG_STRING, &spares, "Keep N more aliases reserved", "N"},
        {"state", 0, 0, G_OPTION_ARG_FILENAME, &state,
         "Save the alias generator in FILE, and resume from it", "FILE"},
        {0}};
    if (!cli_parse(&command_node, entries, &argc, &argv)) {
        return STATUS_BAD_INPUT;
    }
    if (argc > 1) {
        return cli_usage_error(&command_node, "unexpected '%s'; a link goes after --link", argv[1]);
    }
    if (lockstep && link != NULL) {
        return cli_usage_error(&command_node, "give --link or --lockstep, not both");
    }
    g_autoptr(GError) error = NULL;
    device_options options = {.id = DEVICE_DEFAULT_ID, .simple = simple, .minimal = minimal};
    if ((id != NULL && !node_id_parse(id, &options.id, &error)) ||
        (nodes != NULL && !device_options_set_nodes(&options, nodes, &error)) ||
        (spares != NULL && !device_options_set_spares(&options, spares, &error))) {
        return cli_fail(error);
    }
    g_autoptr(device_memory) memory = state != NULL ? device_memory_open(state, &error) : NULL;
    if (error != NULL) {
        return cli_fail(error);
    }
    options.memory = memory;
    if (lockstep) {
        return lockstep_node_run(&options) ? STATUS_PASSED : STATUS_NO_JUDGEMENT;
    }
    return run_on_link(link != NULL ? link : "stdio", &options);
}

const cli_command command_node = {
    .name = "node",
    .arguments = "",
    .summary = "Run the reference node on a link, as a known-good peer",
    .examples = "  lccspec node --link can:can0 --node 05.01.01.01.22.63\n"
                "  lccspec node --link listen:12021 --minimal\n"
                "  lccspec node --link tcp:localhost --nodes 50\n"
                "  lccspec run --dut 'exec:lccspec node'\n"
                "  lccspec run --dut 'lockstep:lccspec node --lockstep'\n",
    .main = node_main};
