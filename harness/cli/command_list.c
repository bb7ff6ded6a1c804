#include "harness/cli/cli.h"
#include "harness/protocols/protocols.h"
#include "harness/suite/coverage.h"

#include <jansson.h>
#include <string.h>

extern const cli_command command_list;

static const char *const level_names[] = {"shall", "may", "advice"};

typedef struct {
    const requirement *entry;
    GPtrArray *scenarios;
    GPtrArray *rules;
    GPtrArray *faults;
} listing;

static void clear_listing(void *item)
{
    const listing *row = item;
    g_ptr_array_unref(row->scenarios);
    g_ptr_array_unref(row->rules);
    g_ptr_array_unref(row->faults);
}

static bool is_tested(const listing *row)
{
    return row->scenarios->len + row->rules->len > 0;
}

static const char *reason_untested(const listing *row)
{
    return row->entry->unobservable != NULL ? row->entry->unobservable
                                            : "No scenario or monitor rule cites it.";
}

static bool selected(const requirement *entry, char *const *selectors, const GPtrArray *scripts)
{
    bool chosen = selectors[0] == NULL;
    bool by_scenario = false;
    for (; *selectors != NULL; selectors++) {
        chosen |= requirement_has_prefix(entry->id, *selectors);
        by_scenario |= strpbrk(*selectors, "/") != NULL || g_str_has_suffix(*selectors, ".yaml");
    }
    for (size_t i = 0; by_scenario && i < scripts->len; i++) {
        const requirement_list covers = ((const scenario *)scripts->pdata[i])->covers;
        for (size_t j = 0; j < covers.count; j++) {
            chosen |= covers.items[j] == entry;
        }
    }
    return chosen;
}

static GPtrArray *rule_names(const requirement *entry)
{
    GPtrArray *names = g_ptr_array_new();
    const monitor_rule *rule = monitor_rule_for(all_protocols, entry->id);
    if (rule != NULL) {
        g_ptr_array_add(names, (gpointer)rule->name);
    }
    return names;
}

static GArray *gather(suite *loaded, char *const *selectors, const GPtrArray *scripts)
{
    GArray *rows = g_array_new(FALSE, FALSE, sizeof(listing));
    g_array_set_clear_func(rows, clear_listing);
    for (size_t i = 0; i < loaded->requirements.requirements->len; i++) {
        const requirement *entry = loaded->requirements.requirements->pdata[i];
        if (selected(entry, selectors, scripts)) {
            const listing row = {entry, coverage_scenarios(loaded, entry), rule_names(entry),
                                 coverage_faults(loaded, entry)};
            g_array_append_val(rows, row);
        }
    }
    return rows;
}

static void append_names(GString *text, const char *label, const GPtrArray *names)
{
    for (size_t i = 0; i < names->len; i++) {
        g_string_append_printf(text, "%s%s%s", i == 0 ? label : ", ", (const char *)names->pdata[i],
                               i + 1 == names->len ? "\n" : "");
    }
}

static void append_row(GString *text, const listing *row, const requirement *previous, bool in_full)
{
    const requirement *entry = row->entry;
    const bool new_standard = previous == NULL || strcmp(previous->standard, entry->standard) != 0;
    if (new_standard) {
        g_string_append_printf(text, "%s%s  %s\n", previous != NULL ? "\n" : "", entry->standard,
                               entry->standard_title);
    }
    if (new_standard || strcmp(previous->section, entry->section) != 0) {
        g_string_append_printf(text, "  %s  %s\n", entry->section, entry->section_title);
    }
    g_string_append_printf(text, "    %s  %s  %s\n", entry->id, level_names[entry->level],
                           entry->summary);
    append_names(text, "      scenarios: ", row->scenarios);
    append_names(text, "      monitor rules: ", row->rules);
    if (in_full) {
        append_names(text, "      caught faults: ", row->faults);
    } else if (row->faults->len > 0) {
        g_string_append_printf(text, "      caught faults: %u\n", row->faults->len);
    }
    if (!is_tested(row) || entry->unobservable != NULL) {
        g_string_append_printf(text, "      not testable here: %s\n", reason_untested(row));
    }
}

static void append_outline(GString *text, const GArray *rows, bool in_full)
{
    size_t mandatory = 0;
    size_t observable = 0;
    size_t tested = 0;
    size_t proven = 0;
    for (size_t i = 0; i < rows->len; i++) {
        const listing *row = &g_array_index(rows, listing, i);
        const bool counts = row->entry->level == LEVEL_SHALL && row->entry->unobservable == NULL;
        append_row(text, row, i > 0 ? row[-1].entry : NULL, in_full);
        mandatory += row->entry->level == LEVEL_SHALL;
        observable += counts;
        tested += counts && is_tested(row);
        proven += counts && row->faults->len > 0;
    }
    g_string_append_printf(
        text,
        "\n%u requirements, %zu mandatory. A bus can show %zu of those: %zu have "
        "a scenario or a monitor rule, and %zu a caught fault.\n",
        rows->len, mandatory, observable, tested, proven);
}

static json_t *json_names(const GPtrArray *names)
{
    json_t *array = json_array();
    for (size_t i = 0; i < names->len; i++) {
        json_array_append_new(array, json_string(names->pdata[i]));
    }
    return array;
}

static void print_json(const GArray *rows)
{
    json_t *entries = json_array();
    for (size_t i = 0; i < rows->len; i++) {
        const listing *row = &g_array_index(rows, listing, i);
        json_array_append_new(
            entries,
            json_pack("{ss ss ss so so so ss*}", "id", row->entry->id, "level",
                      level_names[row->entry->level], "summary", row->entry->summary, "scenarios",
                      json_names(row->scenarios), "rules", json_names(row->rules), "faults",
                      json_names(row->faults), "unobservable", row->entry->unobservable));
    }
    json_t *root = json_pack("{si so}", "format", 1, "requirements", entries);
    json_dumpf(root, stdout, JSON_INDENT(1) | JSON_ENSURE_ASCII);
    putchar('\n');
    json_decref(root);
}

static exit_status list(int argc, char **argv)
{
    g_autofree char *folder = NULL;
    gboolean in_full = FALSE;
    gboolean scenarios_only = FALSE;
    gboolean as_json = FALSE;
    const GOptionEntry entries[] = {
        {"suite", 0, 0, G_OPTION_ARG_FILENAME, &folder, "List this folder's suite", "DIR"},
        {"scenarios", 0, 0, G_OPTION_ARG_NONE, &scenarios_only, "List the scenarios instead", NULL},
        {"coverage", 0, 0, G_OPTION_ARG_NONE, &in_full, "Name each caught fault too", NULL},
        {"json", 0, 0, G_OPTION_ARG_NONE, &as_json, "Print the requirements as JSON", NULL},
        {0}};
    if (!cli_parse(&command_list, entries, &argc, &argv)) {
        return STATUS_BAD_INPUT;
    }
    g_autoptr(GError) error = NULL;
    g_autoptr(suite) loaded = suite_load(folder, &error);
    g_autoptr(GPtrArray) scripts = loaded != NULL ? suite_select(loaded, argv + 1, &error) : NULL;
    if (scripts == NULL) {
        return cli_fail(error);
    }
    g_autoptr(GArray) rows = gather(loaded, argv + 1, scripts);
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; scenarios_only && i < scripts->len; i++) {
        const scenario *script = scripts->pdata[i];
        g_string_append_printf(text, "%-48s %s\n", script->id, script->title);
    }
    if (as_json && !scenarios_only) {
        print_json(rows);
    } else if (!scenarios_only) {
        append_outline(text, rows, in_full);
    }
    cli_print_inert(stdout, text->str);
    return STATUS_PASSED;
}

const cli_command command_list = {
    .name = "list",
    .arguments = "[SELECTOR...]",
    .summary = "List the requirements, with their scenarios, monitor rules and caught faults",
    .examples = "  lccspec list\n"
                "  lccspec list FT-6.2.5 --coverage\n"
                "  lccspec list --scenarios mn\n",
    .main = list};
