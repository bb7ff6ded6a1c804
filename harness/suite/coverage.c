#include "harness/suite/coverage.h"

#include <string.h>

static bool lists(requirement_list list, const requirement *entry)
{
    bool found = false;
    for (size_t i = 0; i < list.count; i++) {
        found |= list.items[i] == entry;
    }
    return found;
}

/* A verdict step can judge a requirement that its scenario does not cover as a whole. */
static bool concludes(step_list steps, const requirement *entry)
{
    bool found = false;
    for (const step *at = steps.items; at != NULL && at < steps.items + steps.count; at++) {
        found |=
            (at->kind == STEP_VERDICT && at->verdict != VERDICT_FAIL && lists(at->proves, entry)) ||
            concludes(at->body, entry) || concludes(at->otherwise, entry);
        found |= at->check != NULL && g_strv_contains(at->check->requirements, entry->id);
        for (size_t i = 0; i < at->frame_count; i++) {
            found |= concludes(at->frames[i].then, entry);
        }
    }
    return found;
}

GPtrArray *coverage_scenarios(const suite *loaded, const requirement *entry)
{
    GPtrArray *ids = g_ptr_array_new();
    for (size_t i = 0; i < loaded->scenarios->len; i++) {
        const scenario *script = loaded->scenarios->pdata[i];
        bool tests = lists(script->covers, entry);
        for (size_t j = 0; j < script->case_count && !tests; j++) {
            tests = concludes(script->cases[j].steps, entry);
        }
        if (tests) {
            g_ptr_array_add(ids, (void *)script->id);
        }
    }
    return ids;
}

static const yaml_node *fault_list(suite *loaded, const char *path)
{
    for (size_t i = 0; i < loaded->files->len; i++) {
        if (strcmp(yaml_name(loaded->files->pdata[i]), path) == 0) {
            return yaml_get(yaml_root(loaded->files->pdata[i]), "faults");
        }
    }
    const char *text = suite_builtin_text(path);
    g_ptr_array_add(loaded->files, yaml_parse(path, text != NULL ? text : ""));
    return fault_list(loaded, path);
}

GPtrArray *coverage_faults(suite *loaded, const requirement *entry)
{
    GPtrArray *names = g_ptr_array_new();
    const char *const *paths = WORDS("faults.yaml", "gateway-faults.yaml");
    for (; *paths != NULL && !loaded->changed; paths++) {
        const yaml_node *faults = fault_list(loaded, *paths);
        for (size_t i = 0; i < yaml_count(faults); i++) {
            const yaml_node *fault = yaml_at(faults, i);
            if (strcmp(yaml_text(yaml_get(fault, "breaks"), ""), entry->id) == 0) {
                g_ptr_array_add(names, (void *)yaml_text(yaml_get(fault, "name"), ""));
            }
        }
    }
    return names;
}
