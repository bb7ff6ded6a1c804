/* The catalogue and the scenarios: those compiled in, or those of a folder. */
#ifndef HARNESS_SUITE_SUITE_H
#define HARNESS_SUITE_SUITE_H

#include "harness/suite/scenario.h"

typedef struct {
    catalogue requirements;
    GHashTable *procedures;
    GPtrArray *scenarios; /* scenario *, in the order of the standards and of their file names */
    GPtrArray *files;     /* yaml_file *, which own all of that */
    char *sha256;
    bool changed; /* it differs from the compiled-in suite */
} suite;

/* `folder` holds requirements/, procedures/ and scenarios/. Without requirements/, the compiled-in
 * ones serve; its procedures join the compiled-in ones; without scenarios/ the folder itself is
 * searched. NULL gives the compiled-in suite. */
suite *suite_load(const char *folder, GError **error);

/* The compiled-in suite's requirements and checksum, with no scenarios or procedures. */
suite *suite_load_catalogue(GError **error);
void suite_free(suite *loaded);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(suite, suite_free)

/* Reads files that are not part of the suite: `path`, or all below it. Their procedures join the
 * suite's. Returns yaml_file *, which `loaded` owns and which may have errors; or NULL. */
GPtrArray *suite_read_extras(suite *loaded, const char *path, GError **error);

/* True if it has each compiled-in file unchanged, and replaces no compiled-in procedure. */
bool suite_only_adds(const suite *loaded);

/* Adds the requirements, as they stand for `result->edition`, and the suite's checksum. */
void suite_fill_result(const suite *loaded, run_result *result);

/* The scenarios that any of `selectors` names, or all if there are none. */
GPtrArray *suite_select(suite *loaded, char *const *selectors, GError **error);

/* Removes the scenarios that `selector` names, or that cover a requirement that it names.
 * ERROR_INPUT if it names nothing at all. */
bool suite_skip(const suite *loaded, GPtrArray *selection, const char *selector, GError **error);

/* By its ID, its folder or its file, and not by way of a requirement. */
bool selector_names_scenario(const char *selector, const scenario *candidate);

/* The text of a compiled-in file, such as "profiles/reference.yaml", or NULL. */
const char *suite_builtin_text(const char *path);

#endif
