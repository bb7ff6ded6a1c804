#include "harness/cli/cli.h"
#include "harness/cli/session_output.h"

#include <string.h>

enum { MOST_REPEATS = 10000, DEFAULT_REPLAY_BUDGET_S = 60, LONGEST_REPLAY_BUDGET_S = 86400 };
#define BUDGET_VARIABLE "LCCSPEC_REPLAY_BUDGET"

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

static bool parse_budget(const char *given, int64_t *budget_us, GError **error)
{
    const char *text = given != NULL ? given : g_getenv(BUDGET_VARIABLE);
    guint64 seconds = DEFAULT_REPLAY_BUDGET_S;
    if (text != NULL &&
        !g_ascii_string_to_unsigned(text, 10, 0, LONGEST_REPLAY_BUDGET_S, &seconds, NULL)) {
        g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT, "%s takes 0 to %d seconds, not '%s'",
                    given != NULL ? "--replay-budget" : BUDGET_VARIABLE, LONGEST_REPLAY_BUDGET_S,
                    text);
        return false;
    }
    *budget_us = SECONDS((int64_t)seconds);
    return true;
}

static bool skip(run_session *session, GPtrArray *selection, const char *selector, GString *words,
                 GError **error)
{
    g_string_append_printf(words, " --skip %s", selector);
    return suite_skip(session->suite, selection, selector, error);
}

/* By the profile and by the command line. `words` gets what the report says of it. */
static bool apply_skips(run_session *session, GPtrArray *selection, GString *words, GError **error)
{
    const yaml_node *listed = session->profile.skip;
    for (size_t i = 0; i < yaml_count(listed); i++) {
        if (!skip(session, selection, yaml_at(listed, i)->text, words, error)) {
            g_autofree char *place = yaml_locate(yaml_at(listed, i), "");
            g_prefix_error(error, "%s", place);
            return false;
        }
    }
    for (char *const *given = session->plan.skips; given != NULL && *given != NULL; given++) {
        if (!skip(session, selection, *given, words, error)) {
            return false;
        }
    }
    return true;
}

static bool apply_resume(const char *id, GPtrArray *planned, GString *words, GError **error)
{
    g_autoptr(GPtrArray) ordered = session_order(planned);
    for (size_t i = 0; i < ordered->len; i++) {
        if (strcmp(((const scenario *)ordered->pdata[i])->id, id) == 0) {
            g_string_append_printf(words, " --resume-at %s", id);
            return true;
        }
        g_ptr_array_remove(planned, ordered->pdata[i]);
    }
    g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT, "--resume-at: '%s' is no scenario of this run",
                id);
    return false;
}

static void describe_selection(run_session *session, char *const *selectors,
                               const GPtrArray *planned, const char *left_out)
{
    run_result *result = session->result;
    size_t from_suite = 0;
    for (size_t i = 0; i < planned->len; i++) {
        from_suite += ((const scenario *)planned->pdata[i])->from_selector ? 0 : 1;
    }
    g_autofree char *named = g_strjoinv(" ", (char **)selectors);
    result->selected = selectors[0] != NULL || left_out[0] != '\0';
    result->selection = result->selected ? g_strchug(g_strconcat(named, left_out, NULL)) : NULL;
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
    g_auto(GStrv) skips = NULL;
    g_autofree char *resume_at = NULL;
    g_autofree char *reproducers = NULL;
    g_autofree char *budget_text = NULL;
    gint repeat = 1;
    gboolean fail_fast = FALSE;
    gboolean thorough = FALSE;
    const GOptionEntry entries[] = {
        BENCH_OPTIONS(options),
        REPORT_OPTIONS(paths),
        {"shard", 0, 0, G_OPTION_ARG_STRING, &shard_text,
         "Play part I of N; `lccspec report` merges the results", "I/N"},
        {"skip", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &skips,
         "Leave these scenarios out; may be given again", "SELECTOR"},
        {"resume-at", 0, 0, G_OPTION_ARG_STRING, &resume_at,
         "Leave out what would be played before this scenario", "ID"},
        {"repeat", 0, 0, G_OPTION_ARG_INT, &repeat, "Play each scenario N times in a row", "N"},
        {"reproducers", 0, 0, G_OPTION_ARG_FILENAME, &reproducers,
         "Save each cause's fewest steps there, as a scenario", "DIR"},
        {"replay-budget", 0, 0, G_OPTION_ARG_STRING, &budget_text,
         "The real time for isolating and shrinking failures (default 60)", "SECONDS"},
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
    if (repeat < 1 || repeat > MOST_REPEATS) {
        return cli_usage_error(&command_run, "--repeat takes 1 to %d", MOST_REPEATS);
    }
    g_autoptr(GError) error = NULL;
    run_plan plan = {.selectors = argv + 1,
                     .skips = skips,
                     .resume_at = resume_at,
                     .reproducers = reproducers,
                     .repeat = (unsigned)repeat,
                     .fail_fast = fail_fast};
    if (!parse_budget(budget_text, &plan.replay_budget_us, &error) ||
        (reproducers != NULL && !cli_prepare_folder(reproducers, &error))) {
        return cli_fail(error);
    }
    /* It is to stop at once, unless more is asked for. */
    if (fail_fast && budget_text == NULL && reproducers == NULL) {
        plan.replay_budget_us = 0;
    }
    g_autoptr(run_session) session = session_new("run", &options, &error);
    g_autoptr(GPtrArray) selection =
        session != NULL ? suite_select(session->suite, argv + 1, &error) : NULL;
    if (selection == NULL || !cli_check_outputs(session, &paths, &error)) {
        return cli_fail(error);
    }
    if (selection->len == 0) {
        return cli_usage_error(&command_run, "the suite has no scenarios");
    }
    session->plan = plan;
    g_autoptr(GString) left_out = g_string_new(NULL);
    if (!apply_skips(session, selection, left_out, &error)) {
        return cli_fail(error);
    }
    if (selection->len == 0) {
        return cli_usage_error(&command_run, "every selected scenario is skipped");
    }
    g_autoptr(GPtrArray) planned = take_shard(selection, part);
    if (resume_at != NULL && !apply_resume(resume_at, planned, left_out, &error)) {
        return cli_fail(error);
    }
    session->profile.thorough = thorough;
    /* A scenario alone, as in a Rerun line, is played whole. */
    session->profile.may_abridge = !thorough && selection->len > 1;
    session->result->configuration = g_strdup(thorough ? "--thorough" : NULL);
    session->result->command = g_steal_pointer(&command);
    session->result->shard =
        part.count > 1 ? g_strdup_printf("%u/%u", part.number, part.count) : NULL;
    describe_selection(session, argv + 1, planned, left_out->str);
    if (!session_start(session, session->result->selected ? selection : NULL, &error)) {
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
