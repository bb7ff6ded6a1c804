/* Selectors: a scenario's ID or folder, a requirement prefix, or YAML files. */
#include "harness/suite/citations.h"
#include "harness/suite/suite.h"

#include <string.h>

static bool in_folder(const char *id, const char *selector)
{
    const size_t length = strlen(selector);
    return length > 0 && strncmp(id, selector, length) == 0 &&
           (id[length] == '\0' || id[length] == '/' || selector[length - 1] == '/');
}

bool selector_names_scenario(const char *selector, const scenario *candidate)
{
    return candidate->from_selector || in_folder(candidate->id, selector);
}

static bool covers_prefix(const scenario *candidate, const char *prefix)
{
    for (size_t i = 0; i < candidate->covers.count; i++) {
        if (requirement_has_prefix(candidate->covers.items[i]->id, prefix)) {
            return true;
        }
    }
    return false;
}

static bool names_requirement(const suite *loaded, const char *prefix)
{
    const GPtrArray *entries = loaded->requirements.requirements;
    for (size_t i = 0; i < entries->len; i++) {
        if (requirement_has_prefix(((const requirement *)entries->pdata[i])->id, prefix)) {
            return true;
        }
    }
    return false;
}

/* A step may check a requirement on the way to the one that its scenario is about. */
static void mark_citing(const suite *loaded, const char *prefix, bool *chosen)
{
    const GPtrArray *entries = loaded->requirements.requirements;
    for (size_t i = 0; i < entries->len; i++) {
        const requirement *entry = entries->pdata[i];
        for (size_t j = 0; j < loaded->scenarios->len && requirement_has_prefix(entry->id, prefix);
             j++) {
            chosen[j] = chosen[j] || scenario_cites(loaded->scenarios->pdata[j], entry);
        }
    }
}

static bool mark_matches(const suite *loaded, const char *selector, bool *chosen)
{
    bool any = false;
    for (size_t i = 0; i < loaded->scenarios->len; i++) {
        const scenario *candidate = loaded->scenarios->pdata[i];
        if (in_folder(candidate->id, selector) || covers_prefix(candidate, selector)) {
            any = chosen[i] = true;
        }
    }
    /* To name whole standards is to leave the others out, with their traffic. */
    if (strchr(selector, '-') != NULL) {
        mark_citing(loaded, selector, chosen);
    }
    if (any || !names_requirement(loaded, selector)) {
        return any;
    }
    /* Only the monitor judges it, on any traffic: run its standard's scenarios. */
    g_autofree char *standard = g_strndup(selector, strcspn(selector, "-"));
    if (strcmp(standard, selector) == 0 || !mark_matches(loaded, standard, chosen)) {
        memset(chosen, true, loaded->scenarios->len * sizeof *chosen);
    }
    return true;
}

static void fail_selector(const suite *loaded, const char *selector, GError **error)
{
    g_autoptr(GPtrArray) words = g_ptr_array_new();
    for (size_t i = 0; i < loaded->scenarios->len; i++) {
        g_ptr_array_add(words, (void *)((const scenario *)loaded->scenarios->pdata[i])->id);
    }
    for (size_t i = 0; i < loaded->requirements.requirements->len; i++) {
        const requirement *entry = loaded->requirements.requirements->pdata[i];
        g_ptr_array_add(words, (void *)entry->id);
        g_ptr_array_add(words, (void *)entry->standard);
    }
    g_ptr_array_add(words, NULL);
    g_autofree char *suggestion = suggest_word(selector, (const char *const *)words->pdata);
    g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT,
                "'%s' is no scenario, folder, requirement or file%s", selector, suggestion);
}

static bool add_path(suite *loaded, const char *path, GPtrArray *extras, GError **error)
{
    g_autoptr(GPtrArray) files = suite_read_extras(loaded, path, error);
    for (size_t i = 0; files != NULL && i < files->len; i++) {
        yaml_file *file = files->pdata[i];
        scenario *extra = file_is_of_procedures(file)
                              ? NULL
                              : scenario_read(file, &loaded->requirements, loaded->procedures);
        if (!yaml_finish(file, error)) {
            return false;
        }
        if (extra != NULL) {
            extra->from_selector = true;
            g_ptr_array_add(extras, extra);
        }
    }
    return files != NULL;
}

static bool looks_like_path(const char *selector)
{
    return g_file_test(selector, G_FILE_TEST_EXISTS) || g_str_has_suffix(selector, ".yaml") ||
           g_str_has_suffix(selector, ".yml") || strcmp(selector, "-") == 0;
}

GPtrArray *suite_select(suite *loaded, char *const *selectors, GError **error)
{
    const bool all = selectors == NULL || selectors[0] == NULL;
    g_autofree bool *chosen = g_new0(bool, loaded->scenarios->len + 1);
    g_autoptr(GPtrArray) extras = g_ptr_array_new();
    for (size_t i = 0; !all && selectors[i] != NULL; i++) {
        if (mark_matches(loaded, selectors[i], chosen)) {
            continue;
        }
        if (!looks_like_path(selectors[i])) {
            fail_selector(loaded, selectors[i], error);
            return NULL;
        }
        if (!add_path(loaded, selectors[i], extras, error)) {
            return NULL;
        }
    }
    GPtrArray *selection = g_ptr_array_new();
    for (size_t i = 0; i < loaded->scenarios->len; i++) {
        if (all || chosen[i]) {
            g_ptr_array_add(selection, loaded->scenarios->pdata[i]);
        }
    }
    g_ptr_array_extend(selection, extras, NULL, NULL);
    return selection;
}

static bool is_skipped_by(const char *selector, const scenario *candidate)
{
    return in_folder(candidate->id, selector) || covers_prefix(candidate, selector) ||
           (candidate->from_selector && strcmp(candidate->path, selector) == 0);
}

bool suite_skip(const suite *loaded, GPtrArray *selection, const char *selector, GError **error)
{
    bool known = names_requirement(loaded, selector);
    for (size_t i = 0; i < loaded->scenarios->len; i++) {
        known |= is_skipped_by(selector, loaded->scenarios->pdata[i]);
    }
    for (guint i = selection->len; i-- > 0;) {
        if (is_skipped_by(selector, selection->pdata[i])) {
            g_ptr_array_remove_index(selection, i);
            known = true;
        }
    }
    if (!known) {
        fail_selector(loaded, selector, error);
    }
    return known;
}
