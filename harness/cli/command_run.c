#include "harness/cli/cli.h"
#include "harness/cli/session_output.h"

#include <string.h>

extern const cli_command command_run;

typedef struct {
    unsigned number; /* from 1 */
    unsigned count;
} shard;

static bool parse_shard(const char *text, shard *result)
{
    g_auto(GStrv) parts = g_strsplit(text != NULL ? text : "1/1", "/", 2);
    guint64 number = 0;
    guint64 count = 0;
    const bool valid = g_strv_length(parts) == 2 &&
                       g_ascii_string_to_unsigned(parts[1], 10, 1, 1000, &count, NULL) &&
                       g_ascii_string_to_unsigned(parts[0], 10, 1, count, &number, NULL);
    *result = (shard){(unsigned)number, (unsigned)count};
    return valid;
}

static GPtrArray *take_shard(const GPtrArray *selection, shard part)
{
    GPtrArray *taken = g_ptr_array_new();
    for (size_t i = part.number - 1; i < selection->len; i += part.count) {
        g_ptr_array_add(taken, selection->pdata[i]);
    }
    return taken;
}

static void describe_selection(run_session *session, char *const *selectors,
                               const GPtrArray *planned)
{
    run_result *result = session->result;
    size_t from_suite = 0;
    for (size_t i = 0; i < planned->len; i++) {
        from_suite += ((const scenario *)planned->pdata[i])->from_selector ? 0 : 1;
    }
    result->selected = selectors[0] != NULL;
    result->selection = result->selected ? g_strjoinv(" ", (char **)selectors) : NULL;
    result->suite_partial = from_suite < session->suite->scenarios->len;
    result->suite_changed |= from_suite < planned->len;
    for (size_t i = 0; i < result->requirements->len; i++) {
        result_requirement *entry = result->requirements->pdata[i];
        for (char *const *selector = selectors; *selector != NULL; selector++) {
            entry->named |= requirement_has_prefix(entry->id, *selector);
        }
    }
}

static void mark_named_scenarios(run_result *result, char *const *selectors,
                                 const GPtrArray *planned)
{
    g_autoptr(GHashTable) named = g_hash_table_new(g_str_hash, g_str_equal);
    for (size_t i = 0; i < planned->len; i++) {
        const scenario *script = planned->pdata[i];
        for (char *const *selector = selectors; *selector != NULL; selector++) {
            if (selector_names_scenario(*selector, script)) {
                g_hash_table_add(named, (void *)script->id);
            }
        }
    }
    for (size_t i = 0; i < result->scenarios->len; i++) {
        result_scenario *record = result->scenarios->pdata[i];
        record->named = g_hash_table_contains(named, record->id);
    }
}

static exit_status run(int argc, char **argv)
{
    g_autofree char *command = cli_command_line(argc, argv);
    g_auto(bench_options) options = {0};
    g_auto(report_paths) paths = {0};
    g_autofree char *shard_text = NULL;
    gboolean fail_fast = FALSE;
    gboolean thorough = FALSE;
    const GOptionEntry entries[] = {
        BENCH_OPTIONS(options),
        REPORT_OPTIONS(paths),
        {"shard", 0, 0, G_OPTION_ARG_STRING, &shard_text,
         "Play part I of N; `lccspec report` merges the results", "I/N"},
        {"thorough", 0, 0, G_OPTION_ARG_NONE, &thorough,
         "Play everything, however slow the node is or whatever has failed", NULL},
        {"fail-fast", 0, 0, G_OPTION_ARG_NONE, &fail_fast, "Stop at the first failure", NULL},
        {0}};
    shard part;
    if (!cli_parse(&command_run, entries, &argc, &argv)) {
        return STATUS_BAD_INPUT;
    }
    if (!parse_shard(shard_text, &part)) {
        return cli_usage_error(&command_run, "--shard takes I/N, such as 2/4, not '%s'",
                               shard_text);
    }
    g_autoptr(GError) error = NULL;
    g_autoptr(run_session) session = session_new("run", &options, &error);
    g_autoptr(GPtrArray) selection =
        session != NULL ? suite_select(session->suite, argv + 1, &error) : NULL;
    if (selection == NULL || !cli_check_outputs(session, &paths, &error)) {
        return cli_fail(error);
    }
    if (selection->len == 0) {
        return cli_usage_error(&command_run, "the suite has no scenarios");
    }
    g_autoptr(GPtrArray) planned = take_shard(selection, part);
    session->fail_fast = fail_fast;
    session->profile.thorough = thorough;
    /* A scenario alone, as in a Rerun line, is played whole. */
    session->profile.may_abridge = !thorough && selection->len > 1;
    session->result->configuration = g_strdup(thorough ? "--thorough" : NULL);
    session->result->command = g_steal_pointer(&command);
    session->result->shard =
        part.count > 1 ? g_strdup_printf("%u/%u", part.number, part.count) : NULL;
    describe_selection(session, argv + 1, planned);
    if (!session_start(session, argc > 1 ? selection : NULL, &error)) {
        return cli_fail(error);
    }
    session_play_all(session, planned);
    mark_named_scenarios(session->result, argv + 1, planned);
    return cli_conclude_session(session, &paths);
}

const cli_command command_run = {
    .name = "run",
    .arguments = "[SELECTOR...]",
    .summary = "Test a device and give a verdict for each requirement",
    .examples = "  lccspec run --dut can:can0 --reset prompt --html report.html\n"
                "  lccspec run FT-6.2.5 --dut tcp:localhost\n"
                "  lccspec run FT MN --dut 'lockstep:./my-node' --junit results.xml\n"
                "  lccspec run my-scenario.yaml --log frames.log\n",
    .main = run};
