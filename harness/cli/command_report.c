#include "harness/cli/cli.h"
#include "harness/judge/compare.h"
#include "harness/judge/conclude.h"
#include "harness/judge/merge.h"
#include "reports/inert.h"
#include "reports/json_read.h"
#include "reports/output.h"
#include "reports/text_file.h"

extern const cli_command command_report;

static run_result *read_and_conclude(const char *path, GError **error)
{
    run_result *result = result_read(path, error);
    if (result == NULL) {
        return NULL;
    }
    const verdict stored = result->verdict;
    const bool stored_complete = result->complete;
    result_conclude_stored(result);
    if (result->verdict != stored || result->complete != stored_complete) {
        g_autoptr(GString) line = g_string_new(NULL);
        put_text(line, "lccspec: %s says %s, %s; its findings do not bear that out\n",
                 text_file_name(path), verdict_name(stored),
                 stored_complete ? "complete" : "not complete");
        fputs(line->str, stderr);
    }
    return result;
}

static exit_status compare(const char *old_path, const char *new_path)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(run_result) older = read_and_conclude(old_path, &error);
    g_autoptr(run_result) newer = older != NULL ? read_and_conclude(new_path, &error) : NULL;
    if (newer == NULL) {
        return cli_fail(error);
    }
    g_autoptr(result_comparison) comparison = results_compare(older, newer);
    g_autoptr(GString) text = g_string_new(NULL);
    render_changes(text, comparison, report_style(stdout));
    fputs(text->str, stdout);
    return comparison->status;
}

/* In `report --json shard-*.json`, the shell makes the first shard the output. */
static bool spares_other_shards(const char *path, const GPtrArray *results, GError **error)
{
    const bool exists =
        path != NULL && !g_str_equal(path, "-") && g_file_test(path, G_FILE_TEST_IS_REGULAR);
    g_autoptr(run_result) there = exists ? result_read(path, NULL) : NULL;
    bool lost = there != NULL && there->shard != NULL;
    for (guint i = 0; lost && i < results->len; i++) {
        lost = g_strcmp0(there->shard, ((const run_result *)results->pdata[i])->shard) != 0;
    }
    if (lost) {
        g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT,
                    "'%s' holds shard %s, and this command would overwrite it; name another file, "
                    "or remove that one first",
                    path, there->shard);
    }
    return !lost;
}

static run_result *read_results(char *const *files, size_t count, bool all_shards,
                                const report_paths *paths, GError **error)
{
    g_autoptr(GPtrArray) results = g_ptr_array_new_with_free_func((GDestroyNotify)result_free);
    for (size_t i = 0; i < count; i++) {
        run_result *result = read_and_conclude(files[i], error);
        if (result == NULL) {
            return NULL;
        }
        g_ptr_array_add(results, result);
    }
    if (!spares_other_shards(paths->json, results, error)) {
        return NULL;
    }
    const run_result *first = results->pdata[0];
    return count > 1 || (all_shards && first->shard != NULL) ? results_merge(results, files, error)
                                                             : g_ptr_array_steal_index(results, 0);
}

static exit_status render(char *const *files, size_t count, bool all_shards,
                          const report_paths *paths)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) inputs = g_ptr_array_new();
    for (size_t i = 0; i < count; i++) {
        g_ptr_array_add(inputs, files[i]);
    }
    if (!report_paths_check(paths, NULL, inputs, &error)) {
        return cli_fail(error);
    }
    g_autoptr(run_result) result = read_results(files, count, all_shards, paths, &error);
    if (result == NULL) {
        return cli_fail(error);
    }
    report_print(result, paths, report_terminal_stream(paths));
    return report_write_files(result, paths, &error) ? result->status : cli_fail(error);
}

static exit_status report_main(int argc, char **argv)
{
    g_auto(report_paths) paths = {0};
    gboolean comparing = FALSE;
    gboolean all_shards = FALSE;
    const GOptionEntry options[] = {
        REPORT_OPTIONS(paths),
        {"all-shards", 0, 0, G_OPTION_ARG_NONE, &all_shards,
         "Give no pass if a shard is missing, even with one file", NULL},
        {"compare", 0, 0, G_OPTION_ARG_NONE, &comparing,
         "List regressions and fixes between two results, the older first", NULL},
        {0}};
    if (!cli_parse(&command_report, options, &argc, &argv)) {
        return STATUS_BAD_INPUT;
    }
    if (!comparing) {
        return argc < 2 ? cli_usage_error(&command_report, "name a result that --json wrote")
                        : render(argv + 1, (size_t)argc - 1, all_shards, &paths);
    }
    if (argc != 3) {
        return cli_usage_error(&command_report, "--compare takes two results: OLD.json NEW.json");
    }
    if (paths.json != NULL || paths.junit != NULL || paths.html != NULL) {
        return cli_usage_error(&command_report, "--compare writes no report files");
    }
    if (all_shards) {
        return cli_usage_error(&command_report, "merge the shards first, and compare the results");
    }
    return compare(argv[1], argv[2]);
}

const cli_command command_report = {
    .name = "report",
    .arguments = "RESULT.json...",
    .summary = "Render a stored result again, merge shards, or compare two results",
    .examples = "  lccspec report result.json --html report.html\n"
                "  lccspec report --all-shards shard-*.json --json whole.json --junit whole.xml\n"
                "  lccspec report --compare v1.json v2.json\n",
    .main = report_main,
};
