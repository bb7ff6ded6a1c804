#include "harness/suite/scenario_reader.h"

#include <string.h>

enum { MAX_CASES = 4096 };

const char *const action_names[] = {"address", "verify",          "release",   "datagram", "info",
                                    "produce", "produce-payload", "terminate", NULL};

scenario_reader reader_start(yaml_file *file, const catalogue *requirements, GHashTable *procedures)
{
    return (scenario_reader){
        .file = file,
        .requirements = requirements,
        .procedures = procedures,
        .own_procedures = yaml_get(yaml_root(file), "procedures"),
        .names = {g_array_new(FALSE, FALSE, sizeof(named_slot)),
                  g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)},
        .calls = g_array_new(FALSE, FALSE, sizeof(open_call))};
}

void reader_clear(scenario_reader *reader)
{
    g_array_unref(reader->names.variables);
    g_hash_table_unref(reader->names.files);
    g_array_unref(reader->calls);
}

static size_t count_cases(const yaml_node *each)
{
    size_t count = 1;
    for (size_t i = 0; yaml_check_map(each, NULL) && i < each->count; i++) {
        count *= yaml_count(each->items[i]);
        if (count == 0 || count > MAX_CASES) {
            yaml_fail(each->items[i], "'each' must give from 1 to %d cases", MAX_CASES);
            return 0;
        }
    }
    return count;
}

/* Case `number` of `total`; the last name of `each` changes fastest. */
static scenario_case read_case(scenario_reader *reader, const yaml_node *root, size_t number,
                               size_t total)
{
    const yaml_node *each = yaml_get(root, "each");
    const yaml_node *steps = yaml_require(root, "steps");
    const yaml_node *finally = yaml_get(root, "finally");
    scenario_case result = {0};
    if (yaml_count(steps) == 0) {
        yaml_fail(steps, "a scenario needs at least one step");
    }
    for (size_t i = 0; each != NULL && i < each->count && !yaml_failed(reader->file); i++) {
        const size_t choices = yaml_count(each->items[i]);
        total /= choices;
        const yaml_node *choice = yaml_at(each->items[i], number / total % choices);
        const char *label = describe_choice(each->keys[i]->text, choice);
        steps = substitute(reader, steps, each->keys[i], choice);
        finally = substitute(reader, finally, each->keys[i], choice);
        result.label =
            i == 0 ? label : yaml_printf(reader->file, "%.500s, %s", result.label, label);
    }
    g_array_set_size(reader->names.variables, 0);
    result.steps = read_steps_and_finally(reader, steps, finally);
    result.variable_count = reader->names.variables->len;
    return result;
}

static void read_needs(scenario_reader *reader, const yaml_node *list, scenario *result)
{
    const char **protocols = READER_NEW(reader, const char *, yaml_count(list) + 2);
    size_t count = 0;
    for (size_t i = 0; i < yaml_count(list); i++) {
        const yaml_node *node = yaml_at(list, i);
        const char *need =
            protocol_named(node, yaml_text(node, ""),
                           WORDS("gateway", "automatic-reset", "thorough", "spare-time"));
        if (strcmp(need, "automatic-reset") == 0) {
            result->needs_automatic_reset = true;
        } else if (strcmp(need, "thorough") == 0) {
            result->needs_thorough = true;
        } else if (strcmp(need, "spare-time") == 0) {
            result->needs_spare_time = true;
        } else {
            protocols[count++] = need;
        }
    }
    if (count == 0 && result->covers.count > 0 && !yaml_failed(reader->file)) {
        protocols[0] = result->covers.items[0]->protocol;
    }
    result->protocols = protocols;
}

static const char *read_id(const yaml_node *node)
{
    const char *id = yaml_text(node, "");
    if (id[strspn(id, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "/-_.")] != '\0' || id[0] == '-') {
        yaml_fail(node,
                  "an ID has letters, digits and '/-_.' only, such as ft/reserve/waits-200ms");
    }
    return id;
}

scenario *scenario_read(yaml_file *file, const catalogue *requirements, GHashTable *procedures)
{
    const yaml_node *root = yaml_root(file);
    if (!yaml_check_map(root, WORDS("format", "id", "title", "covers", "given", "needs", "leaves",
                                    "each", "steps", "finally", "procedures"))) {
        return NULL;
    }
    g_auto(scenario_reader) reader = reader_start(file, requirements, procedures);
    scenario *result = yaml_alloc(file, sizeof *result);
    yaml_check_format(root);
    result->source = root;
    result->path = yaml_name(file);
    result->id = read_id(yaml_require(root, "id"));
    result->title = yaml_text(yaml_require(root, "title"), "");
    result->covers = read_requirements(&reader, yaml_get(root, "covers"));
    result->given = (given_state)yaml_choice(yaml_get(root, "given"), "state",
                                             WORDS("permitted", "power-up"), 0);
    result->leaves_silent = yaml_choice(yaml_get(root, "leaves"), "state", WORDS("silent"), 1) == 0;
    read_needs(&reader, yaml_get(root, "needs"), result);
    check_procedures(reader.own_procedures);
    result->case_count = count_cases(yaml_get(root, "each"));
    scenario_case *cases = yaml_alloc(file, result->case_count * sizeof *cases);
    for (size_t i = 0; i < result->case_count && !yaml_failed(file); i++) {
        cases[i] = read_case(&reader, root, i, result->case_count);
    }
    result->cases = cases;
    return yaml_failed(file) ? NULL : result;
}
