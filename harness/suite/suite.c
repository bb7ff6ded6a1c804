#include "harness/suite/suite.h"

#include "reports/embedded.h"

#include <string.h>

enum { MAX_FOLDER_DEPTH = 16 };

extern const embedded_file standard_suite_files[];

const char *suite_builtin_text(const char *path)
{
    const embedded_file *file = standard_suite_files;
    while (file->path != NULL && strcmp(file->path, path) != 0) {
        file++;
    }
    return file->text;
}

static bool add_yaml_files(GPtrArray *paths, const char *folder, unsigned depth, GError **error)
{
    g_autoptr(GDir) directory = g_dir_open(folder, 0, error);
    const char *name = NULL;
    while (directory != NULL && (name = g_dir_read_name(directory)) != NULL) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        if (name[0] == '.') {
            continue;
        }
        if (!g_file_test(path, G_FILE_TEST_IS_DIR)) {
            if (g_str_has_suffix(name, ".yaml") || g_str_has_suffix(name, ".yml")) {
                g_ptr_array_add(paths, g_steal_pointer(&path));
            }
        } else if (depth == MAX_FOLDER_DEPTH) {
            g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT, "%s: folders nest too deep", path);
            return false;
        } else if (!add_yaml_files(paths, path, depth + 1, error)) {
            return false;
        }
    }
    return directory != NULL;
}

static int compare_paths(const void *left, const void *right)
{
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

static GPtrArray *list_yaml_files(const char *folder, GError **error)
{
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
    if (!add_yaml_files(paths, folder, 0, error)) {
        return NULL;
    }
    g_ptr_array_sort(paths, compare_paths);
    return g_steal_pointer(&paths);
}

/* Line ends do not count, so a checkout with CRLF is the same suite. */
static void add_to_checksum(GChecksum *checksum, const char *text)
{
    while (*text != '\0') {
        const size_t length = strcspn(text, "\r");
        g_checksum_update(checksum, (const guchar *)text, (gssize)length);
        text += length + strspn(text + length, "\r");
    }
    g_checksum_update(checksum, (const guchar *)"", 1);
}

static char *builtin_checksum(void)
{
    g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
    const char *const *prefix = WORDS("requirements/", "procedures/", "scenarios/");
    for (; *prefix != NULL; prefix++) {
        for (const embedded_file *file = standard_suite_files; file->path != NULL; file++) {
            if (g_str_has_prefix(file->path, *prefix)) {
                add_to_checksum(checksum, file->text);
            }
        }
    }
    return g_strdup(g_checksum_get_string(checksum));
}

/* Adds the files of `folder`, or with NULL the compiled-in ones under `prefix`. */
static bool add_files(suite *loaded, const char *folder, const char *prefix, GError **error)
{
    if (folder == NULL) {
        for (const embedded_file *file = standard_suite_files; file->path != NULL; file++) {
            if (g_str_has_prefix(file->path, prefix)) {
                g_ptr_array_add(loaded->files, yaml_parse(file->path, file->text));
            }
        }
        return true;
    }
    g_autoptr(GPtrArray) paths = list_yaml_files(folder, error);
    for (size_t i = 0; paths != NULL && i < paths->len; i++) {
        g_ptr_array_add(loaded->files, yaml_read(paths->pdata[i]));
    }
    return paths != NULL;
}

/* Lower layers come first; a standard of the user's own comes last. */
static int standard_rank(const char *standard)
{
    const char *const *order = WORDS("FT", "MN", "DG", "SN", "EV", "UI", "GW");
    int rank = 0;
    while (order[rank] != NULL && strcmp(order[rank], standard) != 0) {
        rank++;
    }
    return rank;
}

static int compare_requirements(const void *left, const void *right)
{
    return standard_rank((*(const requirement *const *)left)->standard) -
           standard_rank((*(const requirement *const *)right)->standard);
}

static int scenario_rank(const scenario *entry)
{
    return standard_rank(entry->covers.count > 0 ? entry->covers.items[0]->standard : "");
}

static int compare_scenarios(const void *left, const void *right)
{
    return scenario_rank(*(const scenario *const *)left) -
           scenario_rank(*(const scenario *const *)right);
}

static void add_scenario(suite *loaded, yaml_file *file)
{
    scenario *added = scenario_read(file, &loaded->requirements, loaded->procedures);
    if (added == NULL) {
        return;
    }
    for (size_t i = 0; i < loaded->scenarios->len; i++) {
        const scenario *earlier = loaded->scenarios->pdata[i];
        if (strcmp(earlier->id, added->id) == 0) {
            yaml_fail(yaml_get(yaml_root(file), "id"), "%s has this ID too", earlier->path);
        }
    }
    g_ptr_array_add(loaded->scenarios, added);
}

static char *subfolder(const char *folder, const char *name)
{
    g_autofree char *path = folder != NULL ? g_build_filename(folder, name, NULL) : NULL;
    return path != NULL && g_file_test(path, G_FILE_TEST_IS_DIR) ? g_steal_pointer(&path) : NULL;
}

/* Those of the files from `first` on. Two of them may not share a name. */
static void add_procedures(suite *loaded, size_t first)
{
    g_autoptr(GHashTable) added = g_hash_table_new(g_str_hash, g_str_equal);
    for (size_t i = first; i < loaded->files->len; i++) {
        if (file_is_of_procedures(loaded->files->pdata[i])) {
            procedures_add(added, loaded->files->pdata[i]);
        }
    }
    GHashTableIter each;
    void *name = NULL;
    void *procedure = NULL;
    for (g_hash_table_iter_init(&each, added); g_hash_table_iter_next(&each, &name, &procedure);) {
        g_hash_table_insert(loaded->procedures, name, procedure);
    }
}

/* The compiled-in procedures serve every suite, and are part of the standard one alone. */
static bool add_standard_procedures(suite *loaded, GError **error)
{
    add_files(loaded, NULL, "procedures/", error);
    add_procedures(loaded, 0);
    bool valid = true;
    for (size_t i = 0; i < loaded->files->len && valid; i++) {
        valid = yaml_finish(loaded->files->pdata[i], error);
    }
    return valid;
}

static bool read_suite(suite *loaded, const char *folder, GError **error)
{
    g_autofree char *requirements = subfolder(folder, "requirements");
    g_autofree char *procedures = subfolder(folder, "procedures");
    g_autofree char *scenarios = subfolder(folder, "scenarios");
    const bool searched = requirements == NULL && scenarios == NULL;
    const size_t first = loaded->files->len;
    if (!add_files(loaded, requirements, "requirements/", error)) {
        return false;
    }
    const size_t after_catalogue = loaded->files->len;
    if ((!searched && procedures != NULL && !add_files(loaded, procedures, NULL, error)) ||
        ((searched || scenarios != NULL) &&
         !add_files(loaded, searched ? folder : scenarios, "scenarios/", error))) {
        return false;
    }
    add_procedures(loaded, after_catalogue);
    g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
    for (size_t i = first; i < loaded->files->len; i++) {
        yaml_file *file = loaded->files->pdata[i];
        if (i < after_catalogue) {
            catalogue_add(&loaded->requirements, file);
        } else if (!file_is_of_procedures(file)) {
            add_scenario(loaded, file);
        }
        if (!yaml_finish(file, error)) {
            return false;
        }
        if (folder != NULL) {
            add_to_checksum(checksum, yaml_source(file));
        }
    }
    loaded->sha256 =
        folder != NULL ? g_strdup(g_checksum_get_string(checksum)) : builtin_checksum();
    return true;
}

static suite *suite_new(void)
{
    suite *loaded = g_new0(suite, 1);
    catalogue_init(&loaded->requirements);
    loaded->procedures = g_hash_table_new(g_str_hash, g_str_equal);
    loaded->scenarios = g_ptr_array_new();
    loaded->files = g_ptr_array_new_with_free_func((GDestroyNotify)yaml_file_free);
    return loaded;
}

suite *suite_load_catalogue(GError **error)
{
    g_autoptr(suite) loaded = suite_new();
    add_files(loaded, NULL, "requirements/", error);
    for (size_t i = 0; i < loaded->files->len; i++) {
        catalogue_add(&loaded->requirements, loaded->files->pdata[i]);
        if (!yaml_finish(loaded->files->pdata[i], error)) {
            return NULL;
        }
    }
    loaded->sha256 = builtin_checksum();
    g_ptr_array_sort(loaded->requirements.requirements, compare_requirements);
    return g_steal_pointer(&loaded);
}

suite *suite_load(const char *folder, GError **error)
{
    g_autoptr(suite) loaded = suite_new();
    if (!add_standard_procedures(loaded, error) || !read_suite(loaded, folder, error)) {
        return NULL;
    }
    if (folder != NULL) {
        g_autofree char *shipped = builtin_checksum();
        loaded->changed = strcmp(shipped, loaded->sha256) != 0;
    }
    g_ptr_array_sort(loaded->requirements.requirements, compare_requirements);
    g_ptr_array_sort(loaded->scenarios, compare_scenarios);
    return g_steal_pointer(&loaded);
}

void suite_free(suite *loaded)
{
    if (loaded != NULL) {
        catalogue_clear(&loaded->requirements);
        g_hash_table_unref(loaded->procedures);
        g_ptr_array_unref(loaded->scenarios);
        g_ptr_array_unref(loaded->files);
        g_free(loaded->sha256);
        g_free(loaded);
    }
}

static char *file_checksum(const yaml_file *file)
{
    g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
    add_to_checksum(checksum, yaml_source(file));
    return g_strdup(g_checksum_get_string(checksum));
}

bool suite_only_adds(const suite *loaded)
{
    g_autoptr(suite) shipped = suite_load(NULL, NULL);
    g_autoptr(GHashTable) present = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (size_t i = 0; i < loaded->files->len; i++) {
        g_hash_table_add(present, file_checksum(loaded->files->pdata[i]));
    }
    bool kept = shipped != NULL;
    for (size_t i = 0; kept && i < shipped->files->len; i++) {
        g_autofree char *checksum = file_checksum(shipped->files->pdata[i]);
        kept = g_hash_table_contains(present, checksum);
    }
    g_autoptr(GList) names = kept ? g_hash_table_get_keys(shipped->procedures) : NULL;
    for (const GList *name = names; kept && name != NULL; name = name->next) {
        const yaml_node *standard = g_hash_table_lookup(shipped->procedures, name->data);
        const yaml_node *in_use = g_hash_table_lookup(loaded->procedures, name->data);
        g_autofree char *wanted = file_checksum(standard->file);
        g_autofree char *found = file_checksum(in_use->file);
        kept = strcmp(wanted, found) == 0;
    }
    return kept;
}

GPtrArray *suite_read_extras(suite *loaded, const char *path, GError **error)
{
    const size_t first = loaded->files->len;
    if (!g_file_test(path, G_FILE_TEST_IS_DIR)) {
        g_ptr_array_add(loaded->files, yaml_read(path));
    } else if (!add_files(loaded, path, NULL, error)) {
        return NULL;
    }
    if (loaded->files->len == first) {
        g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT, "%s: no YAML files in it", path);
        return NULL;
    }
    add_procedures(loaded, first);
    GPtrArray *files = g_ptr_array_new();
    for (size_t i = first; i < loaded->files->len; i++) {
        g_ptr_array_add(files, loaded->files->pdata[i]);
    }
    return files;
}
