#include "harness/cli/cli.h"
#include "harness/cli/session_output.h"
#include "harness/commands/explore/explore.h"

enum { VIRTUAL_EPISODES = 200, REAL_EPISODES = 20 };

extern const cli_command command_explore;

static exit_status run_exploration(int argc, char **argv)
{
    g_autofree char *command = cli_command_line(argc, argv);
    g_auto(bench_options) options = {0};
    g_auto(report_paths) paths = {0};
    g_autofree char *folder = NULL;
    gint64 seed = 1;
    gint episodes = G_MININT;
    gboolean fail_fast = FALSE;
    const GOptionEntry entries[] = {
        BENCH_OPTIONS(options),
        REPORT_OPTIONS(paths),
        {"seed", 0, 0, G_OPTION_ARG_INT64, &seed, "Chooses the traffic (default 1)", "N"},
        {"episodes", 0, 0, G_OPTION_ARG_INT, &episodes,
         "How many to play (default 200 in virtual time, 20 in real time)", "N"},
        {"out", 0, 0, G_OPTION_ARG_FILENAME, &folder,
         "Where each failure's scenario goes (default: here)", "DIR"},
        {"fail-fast", 0, 0, G_OPTION_ARG_NONE, &fail_fast, "Stop at the first failure", NULL},
        {0}};
    if (!cli_parse(&command_explore, entries, &argc, &argv)) {
        return STATUS_BAD_INPUT;
    }
    if (argc > 1) {
        return cli_usage_error(&command_explore, "unexpected argument '%s'", argv[1]);
    }
    if (seed < 0 || seed > UINT32_MAX || (episodes < 1 && episodes != G_MININT)) {
        return cli_usage_error(&command_explore, "--seed takes 0 to %u, and --episodes 1 or more",
                               UINT32_MAX);
    }
    explore_plan plan = {
        .seed = (uint32_t)seed, .folder = folder != NULL ? folder : ".", .fail_fast = fail_fast};
    g_autoptr(GError) error = NULL;
    g_autoptr(run_session) session = session_new("explore", &options, &error);
    if (session == NULL || !cli_check_outputs(session, &paths, &error) ||
        !cli_prepare_folder(plan.folder, &error) || !session_start(session, NULL, &error)) {
        return cli_fail(error);
    }
    session->result->command = g_steal_pointer(&command);
    session->result->suite_partial = true;
    if (session_running(session)) {
        const gint usual =
            bench_link(session->judge->bench)->virtual_time ? VIRTUAL_EPISODES : REAL_EPISODES;
        plan.episodes = (unsigned)(episodes > 0 ? episodes : usual);
        explore(session, plan, &error);
    }
    const exit_status status = cli_conclude_session(session, &paths);
    return error != NULL ? cli_fail(error) : status;
}

const cli_command command_explore = {
    .name = "explore",
    .arguments = "",
    .summary = "Play seeded random traffic at a device, and shrink each failure to a scenario",
    .examples = "  lccspec explore --dut 'lockstep:./my-node' --seed 7 --episodes 2000\n"
                "  lccspec explore --dut can:can0 --against reference --out found\n",
    .main = run_exploration};
