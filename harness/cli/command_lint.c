#include "harness/bench/reset.h"
#include "harness/cli/cli.h"
#include "harness/suite/citations.h"
#include "harness/suite/profile.h"
#include "harness/suite/suite.h"

#include <stdio.h>

extern const cli_command command_lint;

static bool has_any_key(const yaml_node *root, const char *const *keys)
{
    while (*keys != NULL && yaml_get(root, *keys) == NULL) {
        keys++;
    }
    return *keys != NULL;
}

static void lint_profile(yaml_file *file, const suite *loaded)
{
    const device_profile profile = profile_read(file, &loaded->requirements);
    device_reset reset;
    g_autoptr(GError) error = NULL;
    if (!reset_parse(profile.reset, &reset, &error)) {
        yaml_fail(yaml_get(yaml_root(file), "reset"), "%s", error->message);
    }
}

/* Tells a file's kind by its keys, and returns it. */
static const char *lint_by_kind(yaml_file *file, const suite *loaded)
{
    const yaml_node *root = yaml_root(file);
    if (has_any_key(root, WORDS("standard", "sections"))) {
        catalogue alone;
        catalogue_init(&alone);
        catalogue_add(&alone, file);
        catalogue_clear(&alone);
        return "requirements";
    }
    if (file_is_of_procedures(file)) {
        procedures_try(file, &loaded->requirements, loaded->procedures);
        return "procedures";
    }
    if (has_any_key(root, WORDS("id", "title", "steps", "covers", "given"))) {
        const scenario *script = scenario_read(file, &loaded->requirements, loaded->procedures);
        if (script != NULL) {
            warn_of_unchecked(script, yaml_get(root, "covers"));
        }
        return "scenario";
    }
    lint_profile(file, loaded);
    return "profile";
}

static bool lint_file(yaml_file *file, const suite *loaded)
{
    g_autoptr(GError) error = NULL;
    const char *kind = lint_by_kind(file, loaded);
    if (!yaml_finish(file, &error)) {
        cli_fail(error);
        return false;
    }
    const GPtrArray *warnings = yaml_warnings(file);
    for (size_t i = 0; i < warnings->len; i++) {
        cli_print_inert(stderr, warnings->pdata[i]);
        fputc('\n', stderr);
    }
    cli_print_inert(stdout, yaml_name(file));
    printf(": valid %s\n", kind);
    return true;
}

static bool lint_path(const char *path, suite *loaded)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) files = suite_read_extras(loaded, path, &error);
    if (files == NULL) {
        cli_fail(error);
        return false;
    }
    bool valid = true;
    for (size_t i = 0; i < files->len; i++) {
        valid &= lint_file(files->pdata[i], loaded);
    }
    return valid;
}

static exit_status lint(int argc, char **argv)
{
    g_autofree char *folder = NULL;
    const GOptionEntry entries[] = {{"suite", 0, 0, G_OPTION_ARG_FILENAME, &folder,
                                     "Check IDs against this folder's requirements", "DIR"},
                                    {0}};
    if (!cli_parse(&command_lint, entries, &argc, &argv)) {
        return STATUS_BAD_INPUT;
    }
    if (argc < 2) {
        return cli_usage_error(&command_lint, "name a file or a folder to check");
    }
    g_autoptr(GError) error = NULL;
    g_autoptr(suite) loaded = suite_load(folder, &error);
    if (loaded == NULL) {
        return cli_fail(error);
    }
    bool valid = true;
    for (int i = 1; i < argc; i++) {
        valid &= lint_path(argv[i], loaded);
    }
    return valid ? STATUS_PASSED : STATUS_BAD_INPUT;
}

const cli_command command_lint = {.name = "lint",
                                  .arguments = "FILE...",
                                  .summary =
                                      "Check scenarios, procedures, profiles and requirement files",
                                  .examples = "  lccspec lint my-scenario.yaml my-node.yaml\n"
                                              "  lccspec lint conformance/scenarios\n",
                                  .main = lint};
