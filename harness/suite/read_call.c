/* Procedures, and the steps that call one or a named check. A call is written out where it stands,
 * in a scope of its own, so the player never sees a procedure's name. */
#include "harness/suite/scenario_reader.h"

#include <string.h>

enum { MAX_CALL_DEPTH = 16 };

static bool is_required(const yaml_node *fallback)
{
    return strcmp(fallback->text, "required") == 0;
}

void check_procedures(const yaml_node *map)
{
    for (size_t i = 0; yaml_check_map(map, NULL) && i < map->count; i++) {
        const yaml_node *procedure = map->items[i];
        yaml_check_map(procedure, WORDS("about", "takes", "steps", "finally", "gives"));
        yaml_text(yaml_get(procedure, "about"), NULL);
        yaml_check_map(yaml_get(procedure, "takes"), NULL);
        yaml_require(procedure, "steps");
        if (strcmp(map->keys[i]->text, "save") == 0) {
            yaml_fail(map->keys[i], "'save' cannot name a procedure");
        }
    }
}

bool file_is_of_procedures(const yaml_file *file)
{
    const yaml_node *root = yaml_root(file);
    return yaml_get(root, "procedures") != NULL && yaml_get(root, "id") == NULL &&
           yaml_get(root, "steps") == NULL;
}

void procedures_add(GHashTable *procedures, yaml_file *file)
{
    const yaml_node *map = yaml_require(yaml_root(file), "procedures");
    yaml_check_map(yaml_root(file), WORDS("format", "procedures"));
    yaml_check_format(yaml_root(file));
    check_procedures(map);
    for (size_t i = 0; !yaml_failed(file) && i < map->count; i++) {
        const yaml_node *twin = g_hash_table_lookup(procedures, map->keys[i]->text);
        if (twin != NULL) {
            yaml_fail(map->keys[i], "%s has this procedure too", twin->path);
        }
        g_hash_table_insert(procedures, (void *)map->keys[i]->text, (void *)map->items[i]);
    }
}

/* `node` is a name alone, or a map in which the name has the arguments and `other_key` may stand.
 * NULL after an error. */
static const yaml_node *called_name(const yaml_node *node, const char *other_key,
                                    const yaml_node **arguments)
{
    *arguments = NULL;
    if (node->kind == YAML_SCALAR) {
        return node;
    }
    if (node->kind != YAML_MAP || node->count != (yaml_get(node, other_key) != NULL ? 2 : 1)) {
        yaml_fail(node, "expected a name, or {NAME: {ARGUMENT: VALUE}, %s: ...}", other_key);
        return NULL;
    }
    const size_t index = strcmp(node->keys[0]->text, other_key) == 0 ? 1 : 0;
    const yaml_node *given = node->items[index];
    *arguments = given->kind == YAML_SCALAR && given->text[0] == '\0' ? NULL : given;
    return node->keys[index];
}

/* Adds the keys of `map`, if it is one, and a NULL. */
static const char *const *with_keys(GPtrArray *words, const yaml_node *map)
{
    for (size_t i = 0; map != NULL && map->kind == YAML_MAP && i < map->count; i++) {
        g_ptr_array_add(words, (void *)map->keys[i]->text);
    }
    g_ptr_array_add(words, NULL);
    return (const char *const *)words->pdata;
}

static const yaml_node *find_procedure(const scenario_reader *reader, const yaml_node *name)
{
    const yaml_node *procedure = yaml_get(reader->own_procedures, name->text);
    procedure = procedure != NULL ? procedure : g_hash_table_lookup(reader->procedures, name->text);
    if (procedure == NULL) {
        guint count = 0;
        void **shared = g_hash_table_get_keys_as_array(reader->procedures, &count);
        g_autoptr(GPtrArray) names = g_ptr_array_new();
        for (guint i = 0; i < count; i++) {
            g_ptr_array_add(names, shared[i]);
        }
        g_free((void *)shared);
        yaml_fail_word(name, "procedure", name->text, with_keys(names, reader->own_procedures));
    }
    for (unsigned scope = name->scope; scope != 0;) {
        const open_call *outer = &g_array_index(reader->calls, open_call, scope - 1);
        if (outer->procedure == procedure) {
            yaml_fail(name, "'%s' calls itself; a procedure may not, even through others",
                      name->text);
        }
        scope = outer->caller;
    }
    if (reader->depth == MAX_CALL_DEPTH) {
        yaml_fail(name, "calls nest more than %d deep", MAX_CALL_DEPTH);
    }
    return yaml_failed(reader->file) ? NULL : procedure;
}

/* A map of every argument that `takes` names. A default may use the arguments before it. */
static yaml_node bind_arguments(scenario_reader *reader, const yaml_node *name,
                                const yaml_node *takes, const yaml_node *given, unsigned scope)
{
    const size_t count = takes != NULL ? takes->count : 0;
    yaml_node bound = {.kind = YAML_MAP,
                       .keys = READER_NEW(reader, const yaml_node *, count),
                       .items = READER_NEW(reader, const yaml_node *, count)};
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    yaml_check_map(given, with_keys(names, takes));
    for (size_t i = 0; i < count; i++) {
        const yaml_node *value = yaml_get(given, takes->keys[i]->text);
        if (value == NULL && is_required(takes->items[i])) {
            yaml_fail(name, "'%s' needs the argument '%s'", name->text, takes->keys[i]->text);
        }
        bound.keys[i] = instantiate(reader, takes->keys[i], &bound, scope);
        bound.items[i] =
            value != NULL ? value : instantiate(reader, takes->items[i], &bound, scope);
        bound.count++;
    }
    return bound;
}

/* Steps that give each name of the call its first value: an argument's, or none. An argument that
 * is used only as `$name` need not be a value at all, so it is not read as one. */
static step_list start_variables(scenario_reader *reader, const yaml_node *arguments, size_t first,
                                 unsigned scope)
{
    const GArray *variables = reader->names.variables;
    step *steps = READER_NEW(reader, step, variables->len - first);
    step *next = steps + (variables->len - first);
    const step *end = next;
    /* Backwards, since a default may be the only user of an earlier argument. */
    for (size_t slot = variables->len; slot-- > first;) {
        const named_slot *named = &g_array_index(variables, named_slot, slot);
        if (named->scope == scope && named->used) {
            *--next = (step){
                .kind = STEP_LET,
                .index = slot,
                .value = expression_parse_joined(yaml_get(arguments, named->name), &reader->names)};
        }
    }
    return (step_list){(size_t)(end - next), next};
}

static step keep_result(scenario_reader *reader, const yaml_node *name, const yaml_node *result)
{
    const expression *value = expression_parse_joined(result, &reader->names);
    return (step){
        .kind = STEP_LET, .place = name, .value = value, .index = define_variable(reader, name)};
}

static step_list read_results(scenario_reader *reader, const yaml_node *gives,
                              const yaml_node *save)
{
    if (save == NULL || gives == NULL) {
        yaml_fail(save, "the procedure gives nothing to save");
        return (step_list){0};
    }
    if ((save->kind == YAML_MAP) != (gives->kind == YAML_MAP)) {
        yaml_fail(save, "%s",
                  gives->kind == YAML_MAP
                      ? "the procedure gives named results; write save: {NAME: RESULT}"
                      : "the procedure gives one value; write save: NAME");
        return (step_list){0};
    }
    const size_t count = save->kind == YAML_MAP ? save->count : 1;
    step *steps = READER_NEW(reader, step, count);
    g_autoptr(GPtrArray) words = g_ptr_array_new();
    const char *const *results = with_keys(words, gives);
    for (size_t i = 0; i < count; i++) {
        steps[i] =
            save->kind != YAML_MAP
                ? keep_result(reader, save, gives)
                : keep_result(
                      reader, save->keys[i],
                      yaml_get(gives, results[yaml_choice(save->items[i], "result", results, 0)]));
    }
    return (step_list){count, steps};
}

static void write_out_call(scenario_reader *reader, const yaml_node *name, const yaml_node *given,
                           const yaml_node *save, step *out)
{
    const yaml_node *procedure = find_procedure(reader, name);
    if (procedure == NULL) {
        return;
    }
    const open_call opened = {procedure, name->scope};
    const unsigned scope = g_array_append_val(reader->calls, opened)->len;
    const yaml_node arguments =
        bind_arguments(reader, name, yaml_get(procedure, "takes"), given, scope);
    if (yaml_failed(reader->file)) {
        return;
    }
    const size_t first_variable = reader->names.variables->len;
    for (size_t i = 0; i < arguments.count; i++) {
        define_variable(reader, arguments.keys[i]);
    }
    const yaml_node *own = instantiate(reader, procedure, &arguments, scope);
    step *parts = READER_NEW(reader, step, 3);
    reader->depth++;
    parts[1] = (step){
        .kind = STEP_PROCEDURE,
        .place = name,
        .index = scope,
        .body = read_steps_and_finally(reader, yaml_get(own, "steps"), yaml_get(own, "finally"))};
    reader->depth--;
    parts[2] = (step){.kind = STEP_BLOCK,
                      .place = name,
                      .body = read_results(reader, yaml_get(own, "gives"), save)};
    parts[0] = (step){.kind = STEP_BLOCK,
                      .place = name,
                      .body = start_variables(reader, &arguments, first_variable, scope)};
    out->body = (step_list){3, parts};
    yaml_explain_error(name, "in the call at");
}

void read_call(scenario_reader *reader, const yaml_node *node, step *out)
{
    const yaml_node *given = NULL;
    const yaml_node *name = called_name(node, "save", &given);
    if (name != NULL) {
        write_out_call(reader, name, given, yaml_get(node, "save"), out);
    }
}

void read_return(scenario_reader *reader, const yaml_node *node, step *out)
{
    (void)reader;
    yaml_fail(node, "this step takes no value");
    out->index = out->place->scope;
    if (out->index == 0) {
        yaml_fail(out->place, "only a procedure can 'return'; 'stop' ends a case");
    }
}

void procedures_try(yaml_file *file, const catalogue *requirements, GHashTable *procedures)
{
    g_auto(scenario_reader) reader = reader_start(file, requirements, procedures);
    const yaml_node *map = reader.own_procedures;
    for (size_t i = 0; !yaml_failed(file) && i < map->count; i++) {
        const yaml_node *takes = yaml_get(map->items[i], "takes");
        bool stands_alone = true;
        for (size_t j = 0; takes != NULL && j < takes->count; j++) {
            stands_alone &= !is_required(takes->items[j]);
        }
        step call = {0};
        g_array_set_size(reader.names.variables, 0);
        if (stands_alone) {
            write_out_call(&reader, map->keys[i], NULL, NULL, &call);
        }
    }
}

void read_check(scenario_reader *reader, const yaml_node *node, step *out)
{
    const yaml_node *given = NULL;
    const yaml_node *name = called_name(node, "proves", &given);
    out->check = name != NULL ? named_check_find(name->text) : NULL;
    if (out->check == NULL) {
        g_autoptr(GPtrArray) names = named_checks();
        for (size_t i = 0; i < names->len; i++) {
            names->pdata[i] = (void *)((const named_check *)names->pdata[i])->name;
        }
        yaml_fail_word(name, "check", yaml_text(name, ""), with_keys(names, NULL));
        return;
    }
    const char *const *wanted = out->check->arguments;
    const size_t count = g_strv_length((char **)wanted);
    const expression **arguments = READER_NEW(reader, const expression *, count + 1);
    yaml_check_map(given, wanted);
    for (size_t i = 0; i < count; i++) {
        arguments[i] = expression_parse_joined(yaml_get(given, wanted[i]), &reader->names);
        if (arguments[i] == NULL) {
            yaml_fail(name, "'%s' needs the argument '%s'", name->text, wanted[i]);
        }
    }
    out->arguments = arguments;
    out->proves = read_requirements(reader, yaml_get(node, "proves"));
}
