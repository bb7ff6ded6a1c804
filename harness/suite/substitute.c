/* Writes out `each` and `call`: the text of `$name` is replaced before the steps are read. */
#include "harness/suite/scenario_reader.h"

#include <string.h>

enum { MAX_FILLED_IN_LENGTH = 4096 };

typedef struct {
    const yaml_node *values; /* a map */
    unsigned scope;          /* of the copy */
    bool for_call;
} substitution;

/* The value of the `$name` that `text` starts with, or NULL. `end` is where that name ends. */
static const yaml_node *referred_to(const substitution *how, const char *text, const char **end)
{
    for (size_t i = 0; text[0] == '$' && i < how->values->count; i++) {
        const char *name = how->values->keys[i]->text;
        if (strncmp(text + 1, name, strlen(name)) == 0) {
            *end = text + 1 + strlen(name);
            if (!g_ascii_isalnum(**end) && **end != '_') {
                return how->values->items[i];
            }
        }
    }
    return NULL;
}

static void fill_in_text(const substitution *how, yaml_node *node)
{
    g_autoptr(GString) text = g_string_new(NULL);
    size_t filled_in = 0;
    for (const char *rest = node->text; *rest != '\0' && !yaml_failed(node->file);) {
        const char *end = NULL;
        const yaml_node *value = referred_to(how, rest, &end);
        if (value == NULL || (how->for_call && *end != '.')) {
            g_string_append_c(text, *rest++);
            continue;
        }
        g_string_append(text, yaml_text(value, ""));
        filled_in += strlen(value->text);
        if (filled_in >= MAX_FILLED_IN_LENGTH) {
            yaml_fail(node, "too long once '%.*s' is filled in", (int)(end - rest), rest);
        }
        rest = end;
    }
    node->text = filled_in > 0 ? yaml_printf(node->file, "%s", text->str) : node->text;
}

static yaml_node *copy_node(scenario_reader *reader, const substitution *how, const yaml_node *node)
{
    yaml_node *copy = READER_NEW(reader, yaml_node, 1);
    *copy = *node;
    copy->file = reader->file;
    copy->scope = how->scope;
    return copy;
}

static const yaml_node *write_out_key(scenario_reader *reader, const substitution *how,
                                      const yaml_node *key)
{
    const char *end = NULL;
    const yaml_node *value = referred_to(how, key->text, &end);
    if (value != NULL && *end == '\0') {
        yaml_text(value, "");
        return value;
    }
    return how->for_call ? copy_node(reader, how, key) : key;
}

static const yaml_node *write_out(scenario_reader *reader, const substitution *how,
                                  const yaml_node *node)
{
    /* What a caller gave to a procedure is out of reach of the procedure's `each`. */
    if (node == NULL ||
        (!how->for_call && (node->scope != how->scope || yaml_failed(reader->file)))) {
        return node;
    }
    const char *end = NULL;
    const yaml_node *value = referred_to(how, node->text, &end);
    const bool replaced = value != NULL && *end == '\0';
    yaml_node *copy = copy_node(reader, how, node);
    reader->written_out += replaced ? value->weight : 1;
    if (reader->written_out > YAML_MAX_NODES) {
        yaml_fail(copy, "more than %d values, with 'each' and 'call' written out", YAML_MAX_NODES);
    }
    if (replaced) {
        return value;
    }
    if (node->kind == YAML_SCALAR) {
        if (strchr(node->text, '$') != NULL) {
            fill_in_text(how, copy);
        }
        return copy;
    }
    copy->items = READER_NEW(reader, const yaml_node *, node->count);
    copy->keys = node->keys != NULL ? READER_NEW(reader, const yaml_node *, node->count) : NULL;
    copy->weight = 1;
    for (size_t i = 0; i < node->count; i++) {
        copy->items[i] = write_out(reader, how, node->items[i]);
        if (node->keys != NULL) {
            copy->keys[i] = write_out_key(reader, how, node->keys[i]);
        }
        copy->weight += copy->items[i]->weight;
        copy->height = MAX(copy->height, copy->items[i]->height + 1);
    }
    if (copy->height >= YAML_MAX_DEPTH) {
        yaml_fail(copy, "nested more than %d levels deep", YAML_MAX_DEPTH);
    }
    return copy;
}

const yaml_node *substitute(scenario_reader *reader, const yaml_node *node, const yaml_node *name,
                            const yaml_node *replacement)
{
    const yaml_node values = {.kind = YAML_MAP, .count = 1, .keys = &name, .items = &replacement};
    return write_out(reader, &(substitution){&values, name->scope, .for_call = false}, node);
}

const yaml_node *instantiate(scenario_reader *reader, const yaml_node *node,
                             const yaml_node *arguments, unsigned scope)
{
    return write_out(reader, &(substitution){arguments, scope, .for_call = true}, node);
}

static void append_flow(GString *text, const yaml_node *node)
{
    if (node->kind == YAML_SCALAR) {
        g_string_append(text, node->text);
        return;
    }
    g_string_append_c(text, node->kind == YAML_MAP ? '{' : '[');
    for (size_t i = 0; i < node->count && text->len < 200; i++) {
        g_string_append(text, i > 0 ? ", " : "");
        if (node->kind == YAML_MAP) {
            g_string_append_printf(text, "%s: ", node->keys[i]->text);
        }
        append_flow(text, node->items[i]);
    }
    g_string_append_c(text, node->kind == YAML_MAP ? '}' : ']');
}

const char *describe_choice(const char *name, const yaml_node *choice)
{
    g_autoptr(GString) text = g_string_new(NULL);
    /* A list of steps is known by its first. */
    const bool steps = choice->kind == YAML_LIST && choice->count > 1 && choice->height > 1;
    append_flow(text, steps ? choice->items[0] : choice);
    g_string_append(text, steps ? " ..." : "");
    return yaml_printf(choice->file, "%.80s=%.300s", name, text->str);
}
