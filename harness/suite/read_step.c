#include "harness/suite/scenario_reader.h"

#include <string.h>

enum { MAX_VARIABLES = 4096 };

size_t define_variable(scenario_reader *reader, const yaml_node *name)
{
    const named_slot named = {.name = yaml_text(name, "_"),
                              .scope = name != NULL ? name->scope : 0};
    const int slot = variable_find(&reader->names, named.name, named.scope);
    GArray *variables = reader->names.variables;
    if (g_ascii_isdigit(named.name[0]) || expression_reserves(named.name) ||
        named.name[strspn(named.name, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_")] != '\0') {
        yaml_fail(name,
                  "'%.80s' cannot name a value; use letters, digits and '_', and no word of "
                  "the language",
                  named.name);
    } else if (variables->len == MAX_VARIABLES) {
        yaml_fail(name, "more than %d names", MAX_VARIABLES);
    }
    return slot >= 0 ? (size_t)slot : g_array_append_val(variables, named)->len - 1;
}

requirement_list read_requirements(scenario_reader *reader, const yaml_node *list)
{
    const requirement **items = yaml_alloc(reader->file, yaml_count(list) * sizeof *items);
    for (size_t i = 0; i < yaml_count(list); i++) {
        items[i] = catalogue_cite(reader->requirements, yaml_at(list, i));
    }
    return (requirement_list){yaml_count(list), items};
}

static void read_reserving(scenario_reader *reader, const yaml_node *node, step *out)
{
    (void)reader;
    out->index = 4 + yaml_choice(node, "frame", WORDS("CID4", "CID5", "CID6", "CID7"), 0);
}

static void read_proves(scenario_reader *reader, const yaml_node *node, step *out)
{
    yaml_check_map(node, WORDS("proves"));
    out->proves = read_requirements(reader, yaml_get(node, "proves"));
}

static void read_nothing(scenario_reader *reader, const yaml_node *node, step *out)
{
    (void)reader;
    (void)out;
    yaml_fail(node, "this step takes no value");
}

static void read_arguments(scenario_reader *reader, const yaml_node *list, step *out)
{
    const expression **arguments =
        yaml_alloc(reader->file, (yaml_count(list) + 1) * sizeof *arguments);
    for (size_t i = 0; i < yaml_count(list); i++) {
        arguments[i] = expression_parse(yaml_at(list, i), &reader->names);
    }
    out->arguments = arguments;
}

static void read_action(scenario_reader *reader, const yaml_node *node, step *out)
{
    const bool map =
        node->kind == YAML_MAP && yaml_check_map(node, WORDS("do", "with", "spared-by"));
    const yaml_node *name = map ? yaml_require(node, "do") : node;
    out->text = out->feature = yaml_printf(
        reader->file, "action %s", action_names[yaml_choice(name, "action", action_names, 0)]);
    read_arguments(reader, yaml_get(node, "with"), out);
    out->spared_by = yaml_text(yaml_get(node, "spared-by"), NULL);
    if (out->spared_by != NULL && protocol_flag(out->spared_by) == 0) {
        yaml_fail(yaml_get(node, "spared-by"),
                  "expected a protocol, such as 'memory-configuration'");
    }
}

static void read_fault(scenario_reader *reader, const yaml_node *node, step *out)
{
    const char *line = yaml_text(node, "");
    const char *kind = yaml_printf(reader->file, "%.*s", (int)strcspn(line, " "), line);
    const char *const *kinds = WORDS("overload", "tx-error", "state");
    if (!g_strv_contains(kinds, kind)) {
        yaml_fail_word(node, "fault", kind, kinds);
    } else if (!g_regex_match_simple("^(overload|tx-error [0-9A-F]{8}/[0-9A-F]{8}|"
                                     "state (active|passive|bus-off))\\z",
                                     line, 0, 0)) {
        yaml_fail(node, "expected 'overload', 'tx-error HEADER/MASK' with 8 hex digits each, or "
                        "'state' with 'active', 'passive' or 'bus-off'");
    }
    out->text = yaml_printf(reader->file, "fault %s", line);
    out->feature = yaml_printf(reader->file, "fault %s", kind);
    read_arguments(reader, NULL, out);
}

static void read_tester(scenario_reader *reader, const yaml_node *node, step *out)
{
    (void)reader;
    out->index = yaml_choice(node, "tester", tester_names, 0);
}

/* A list as the value joins its items. */
static void read_let(scenario_reader *reader, const yaml_node *node, step *out)
{
    if (!yaml_check_map(node, NULL)) {
        return;
    }
    step *steps = yaml_alloc(reader->file, node->count * sizeof *steps);
    for (size_t i = 0; i < node->count; i++) {
        steps[i] = (step){.kind = STEP_LET,
                          .place = node->keys[i],
                          .value = expression_parse_joined(node->items[i], &reader->names)};
        steps[i].index = define_variable(reader, node->keys[i]);
    }
    out->body = (step_list){node->count, steps};
}

static void read_if(scenario_reader *reader, const yaml_node *node, step *out)
{
    yaml_check_map(node, WORDS("is", "then", "otherwise"));
    out->condition = expression_parse(yaml_require(node, "is"), &reader->names);
    out->body = read_steps(reader, yaml_get(node, "then"));
    out->otherwise = read_steps(reader, yaml_get(node, "otherwise"));
}

static size_t read_count(const yaml_node *node, uint64_t maximum)
{
    const uint64_t count = yaml_number(node, maximum, 1);
    if (count == 0) {
        yaml_fail(node, "it must be at least 1");
    }
    return (size_t)count;
}

static void read_while(scenario_reader *reader, const yaml_node *node, step *out)
{
    yaml_check_map(node, WORDS("is", "at-most", "steps", "otherwise"));
    out->condition = expression_parse(yaml_require(node, "is"), &reader->names);
    out->count = read_count(yaml_require(node, "at-most"), MAX_ROUNDS);
    out->body = read_steps(reader, yaml_require(node, "steps"));
    out->otherwise = read_steps(reader, yaml_get(node, "otherwise"));
    out->optional = yaml_get(node, "otherwise") != NULL;
}

static range_list read_ranges(scenario_reader *reader, const yaml_node *list)
{
    number_range *ranges = yaml_alloc(reader->file, yaml_count(list) * sizeof *ranges);
    for (size_t i = 0; i < yaml_count(list); i++) {
        const yaml_node *node = yaml_at(list, i);
        g_auto(GStrv) ends = g_strsplit(yaml_text(node, ""), "..", 2);
        if (ends[0] == NULL || !parse_number(ends[0], &ranges[i].first) ||
            !parse_number(ends[ends[1] != NULL ? 1 : 0], &ranges[i].last) ||
            ranges[i].last - ranges[i].first >= MAX_ROUNDS || ranges[i].last < ranges[i].first) {
            yaml_fail(node, "expected a number, or a rising range of up to %d such as 0x000..0x7FF",
                      MAX_ROUNDS);
        }
    }
    return (range_list){yaml_count(list), ranges};
}

static void read_sweep(scenario_reader *reader, const yaml_node *node, step *out)
{
    if (yaml_get(node, "in") != NULL) {
        yaml_check_map(node, WORDS("with", "in", "size", "where", "may-sample", "steps"));
        out->kind = STEP_PIECES;
        out->value = expression_parse_joined(yaml_get(node, "in"), &reader->names);
        out->count = read_count(yaml_get(node, "size"), VALUE_MAX_BYTES);
    } else {
        yaml_check_map(node, WORDS("with", "over", "except", "where", "may-sample", "steps"));
        out->over = read_ranges(reader, yaml_require(node, "over"));
        out->except = read_ranges(reader, yaml_get(node, "except"));
    }
    out->may_sample = yaml_bool(yaml_get(node, "may-sample"), false);
    out->index = define_variable(reader, yaml_require(node, "with"));
    out->condition = expression_parse(yaml_get(node, "where"), &reader->names);
    out->body = read_steps(reader, yaml_require(node, "steps"));
}

static void read_repeat(scenario_reader *reader, const yaml_node *node, step *out)
{
    yaml_check_map(node, WORDS("times", "may-sample", "steps"));
    out->may_sample = yaml_bool(yaml_get(node, "may-sample"), false);
    number_range *range = yaml_alloc(reader->file, sizeof *range);
    *range = (number_range){1, read_count(yaml_require(node, "times"), MAX_ROUNDS)};
    out->index = define_variable(reader, NULL);
    out->over = (range_list){1, range};
    out->body = read_steps(reader, yaml_require(node, "steps"));
}

static void read_block(scenario_reader *reader, const yaml_node *node, step *out)
{
    out->body = read_steps(reader, node);
}

step_list read_steps_and_finally(scenario_reader *reader, const yaml_node *list,
                                 const yaml_node *finally)
{
    const step_list steps = read_steps(reader, list);
    if (finally == NULL) {
        return steps;
    }
    step *guarded = READER_NEW(reader, step, 1);
    *guarded = (step){.kind = STEP_TRY,
                      .place = finally,
                      .body = steps,
                      .otherwise = read_steps(reader, finally)};
    return (step_list){1, guarded};
}

static void read_try(scenario_reader *reader, const yaml_node *node, step *out)
{
    yaml_check_map(node, WORDS("steps", "finally"));
    const yaml_node *steps = yaml_require(node, "steps");
    out->body = read_steps_and_finally(reader, steps, yaml_require(node, "finally"));
}

static void read_node(scenario_reader *reader, const yaml_node *node, step *out)
{
    if (node->kind != YAML_MAP) {
        out->value = expression_parse(node, &reader->names);
    } else if (yaml_check_map(node, WORDS("claims"))) {
        out->text = protocol_named(node, yaml_text(yaml_require(node, "claims"), ""), NULL);
    }
}

static void read_each(scenario_reader *reader, const yaml_node *node, step *out)
{
    yaml_check_map(node, WORDS("with", "in", "may-sample", "steps"));
    out->may_sample = yaml_bool(yaml_get(node, "may-sample"), false);
    const yaml_node *name = yaml_require(node, "with");
    const char *word = yaml_text(name, "");
    const yaml_node *choices = yaml_require(node, "in");
    const yaml_node *body = yaml_require(node, "steps");
    step *blocks = yaml_alloc(reader->file, yaml_count(choices) * sizeof *blocks);
    for (size_t i = 0; i < yaml_count(choices) && !yaml_failed(reader->file); i++) {
        const yaml_node *choice = yaml_at(choices, i);
        blocks[i] = (step){.kind = STEP_BLOCK,
                           .place = choice,
                           .text = describe_choice(word, choice),
                           .body = read_steps(reader, substitute(reader, body, name, choice))};
    }
    if (yaml_count(choices) == 0) {
        yaml_fail(choices, "the list is empty");
    }
    out->body = (step_list){yaml_count(choices), blocks};
}

static void read_verdict(scenario_reader *reader, const yaml_node *node, step *out)
{
    const bool map = node->kind == YAML_MAP &&
                     yaml_check_map(node, WORDS("because", "proves", "remedy", "when", "unless"));
    out->text = yaml_text(map ? yaml_require(node, "because") : node, "");
    out->remedy = yaml_text(yaml_get(node, "remedy"), NULL);
    out->proves = read_requirements(reader, yaml_get(node, "proves"));
    const yaml_node *unless = yaml_get(node, "unless");
    if (unless != NULL) {
        yaml_fail(yaml_get(node, "when"), "give 'when' or 'unless', not both");
    }
    out->condition =
        expression_parse(unless != NULL ? unless : yaml_get(node, "when"), &reader->names);
    out->unless = unless != NULL;
}

static void read_note(scenario_reader *reader, const yaml_node *node, step *out)
{
    (void)reader;
    out->text = yaml_text(node, "");
}

static const struct {
    const char *name;
    step_reader *read;
    step_kind kind;
    bool stands_alone;
    verdict verdict;
} forms[] = {
    {"send", read_send, .kind = STEP_SEND},
    {"expect", read_expect, .kind = STEP_EXPECT},
    {"forbid", read_forbid, .kind = STEP_FORBID},
    {"collect", read_collect, .kind = STEP_COLLECT},
    {"exchange", read_exchange, .kind = STEP_EXCHANGE},
    {"call", read_call, .kind = STEP_BLOCK},
    {"return", read_return, STEP_RETURN, .stands_alone = true},
    {"check", read_check, .kind = STEP_CHECK},
    {"node", read_node, .kind = STEP_NODE},
    {"wait", read_wait, .kind = STEP_WAIT},
    {"reserving", read_reserving, STEP_RESERVING, .stands_alone = true},
    {"logged-in", read_proves, STEP_LOGGED_IN, .stands_alone = true},
    {"alive", read_proves, STEP_ALIVE, .stands_alone = true},
    {"ready", read_nothing, STEP_READY, .stands_alone = true},
    {"reset", read_nothing, STEP_RESET, .stands_alone = true},
    {"stop", read_nothing, STEP_STOP, .stands_alone = true},
    {"action", read_action, .kind = STEP_EXTENSION},
    {"fault", read_fault, .kind = STEP_EXTENSION},
    {"join", read_tester, .kind = STEP_JOIN},
    {"leave", read_tester, .kind = STEP_LEAVE},
    {"manual", read_tester, .kind = STEP_MANUAL},
    {"let", read_let, .kind = STEP_BLOCK},
    {"if", read_if, .kind = STEP_IF},
    {"sweep", read_sweep, .kind = STEP_SWEEP},
    {"repeat", read_repeat, .kind = STEP_SWEEP},
    {"while", read_while, .kind = STEP_WHILE},
    {"try", read_try, .kind = STEP_BLOCK},
    {"do", read_block, .kind = STEP_BLOCK},
    {"each", read_each, .kind = STEP_BLOCK},
    {"pass", read_verdict, STEP_VERDICT, .verdict = VERDICT_PASS},
    {"warn", read_verdict, STEP_VERDICT, .verdict = VERDICT_WARN},
    {"fail", read_verdict, STEP_VERDICT, .verdict = VERDICT_FAIL},
    {"not-applicable", read_verdict, STEP_VERDICT, .verdict = VERDICT_NOT_APPLICABLE},
    {"not-tested", read_verdict, STEP_VERDICT, .verdict = VERDICT_NOT_TESTED},
    {"note", read_note, .kind = STEP_NOTE},
};

static void read_step(scenario_reader *reader, const yaml_node *node, step *out)
{
    const char *names[G_N_ELEMENTS(forms) + 1] = {NULL};
    for (size_t i = 0; i < G_N_ELEMENTS(forms); i++) {
        names[i] = forms[i].name;
    }
    if (node->kind == YAML_LIST || (node->kind == YAML_MAP && node->count != 1)) {
        yaml_fail(node->kind == YAML_MAP && node->count > 1 ? node->keys[1] : node,
                  "a step has one key, such as 'send: ...'; start each step with '-'");
        return;
    }
    const yaml_node *name = node->kind == YAML_MAP ? node->keys[0] : node;
    const yaml_node *argument = node->kind == YAML_MAP ? node->items[0] : NULL;
    if (argument != NULL && argument->kind == YAML_SCALAR && argument->text[0] == '\0') {
        argument = NULL;
    }
    const unsigned form = yaml_choice(name, "step", names, 0);
    *out = (step){.kind = forms[form].kind, .place = name, .verdict = forms[form].verdict};
    if (argument == NULL && !forms[form].stands_alone) {
        yaml_fail(name, "'%s' needs a value", name->text);
    } else if (!yaml_failed(reader->file)) {
        forms[form].read(reader, argument, out);
    }
}

step_list read_steps(scenario_reader *reader, const yaml_node *list)
{
    if (list == NULL) {
        return (step_list){0};
    }
    step *steps = yaml_alloc(reader->file, yaml_count(list) * sizeof *steps);
    for (size_t i = 0; i < yaml_count(list) && !yaml_failed(reader->file); i++) {
        read_step(reader, yaml_at(list, i), &steps[i]);
    }
    return (step_list){yaml_count(list), steps};
}
