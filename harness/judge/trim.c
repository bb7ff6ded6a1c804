#include "harness/judge/trim.h"

#include <string.h>

typedef struct {
    GString *text;
    const GPtrArray *kept;
} writer;

static bool holds_parts(const char *key)
{
    return strcmp(key, "steps") == 0 || strcmp(key, "in") == 0 || strcmp(key, "send") == 0 ||
           strcmp(key, "do") == 0;
}

static void collect(GPtrArray *parts, const yaml_node *node, bool of_parts)
{
    for (size_t i = 0; i < node->count; i++) {
        if (of_parts && node->kind == YAML_LIST) {
            g_ptr_array_add(parts, (void *)node->items[i]);
        }
        collect(parts, node->items[i], node->kind == YAML_MAP && holds_parts(node->keys[i]->text));
    }
}

/* Procedures and `finally` stay whole: they put the device back as it was. */
GPtrArray *trim_parts(const yaml_node *root)
{
    GPtrArray *parts = g_ptr_array_new();
    const yaml_node *cases = yaml_get(root, "each");
    for (size_t i = 0; cases != NULL && i < cases->count; i++) {
        collect(parts, cases->items[i], true);
    }
    collect(parts, yaml_get(root, "steps"), true);
    return parts;
}

static void write_scalar(GString *out, const char *text)
{
    const size_t length = strlen(text);
    if (length > 0 && (g_ascii_isalnum(text[0]) || strchr("$(", text[0]) != NULL) &&
        text[length - 1] != ' ' && strcspn(text, ",:[]{}#?\n\t") == length) {
        g_string_append(out, text);
        return;
    }
    g_string_append_c(out, '"');
    for (const char *at = text; *at != '\0'; at++) {
        if (g_ascii_iscntrl(*at) || *at == '"' || *at == '\\') {
            g_string_append_printf(out, "\\x%02X", (unsigned)*at);
        } else {
            g_string_append_c(out, *at);
        }
    }
    g_string_append_c(out, '"');
}

static bool is_kept(const writer *self, const yaml_node *part)
{
    return self->kept == NULL || g_ptr_array_find((GPtrArray *)self->kept, part, NULL);
}

static void write_node(const writer *self, const yaml_node *node, bool of_parts);

/* With `all_parts`, every list in the map is of parts. */
static void write_pairs(const writer *self, const yaml_node *map, bool all_parts)
{
    for (size_t i = 0; i < map->count; i++) {
        g_string_append(self->text, i > 0 ? ", " : "");
        write_scalar(self->text, map->keys[i]->text);
        g_string_append(self->text, ": ");
        write_node(self, map->items[i], all_parts || holds_parts(map->keys[i]->text));
    }
}

static void write_node(const writer *self, const yaml_node *node, bool of_parts)
{
    if (node->kind == YAML_SCALAR) {
        write_scalar(self->text, node->text);
        return;
    }
    g_string_append_c(self->text, node->kind == YAML_MAP ? '{' : '[');
    if (node->kind == YAML_MAP) {
        write_pairs(self, node, false);
    }
    for (size_t i = 0, written = 0; node->kind == YAML_LIST && i < node->count; i++) {
        if (!of_parts || is_kept(self, node->items[i])) {
            g_string_append(self->text, written++ > 0 ? ", " : "");
            write_node(self, node->items[i], false);
        }
    }
    g_string_append_c(self->text, node->kind == YAML_MAP ? '}' : ']');
}

static void write_steps(const writer *self, const yaml_node *steps)
{
    g_string_append(self->text, "steps:\n");
    for (size_t i = 0; i < yaml_count(steps); i++) {
        const yaml_node *step = yaml_at(steps, i);
        if (step != steps && !is_kept(self, step)) {
            continue;
        }
        g_string_append(self->text, "  - ");
        if (step->kind == YAML_MAP && step->count == 1) {
            write_pairs(self, step, false);
        } else {
            write_node(self, step, false);
        }
        g_string_append_c(self->text, '\n');
    }
}

char *trim_to_yaml(const yaml_node *root, const GPtrArray *kept, const char *id)
{
    const writer some = {g_string_new(NULL), kept};
    const writer all = {some.text, NULL};
    g_string_printf(some.text, "id: %s\n", id);
    for (size_t i = 0; i < root->count; i++) {
        const char *key = root->keys[i]->text;
        if (strcmp(key, "each") == 0) {
            g_string_append(some.text, "each: {");
            write_pairs(&some, root->items[i], true);
            g_string_append(some.text, "}\n");
        } else if (strcmp(key, "id") != 0 && strcmp(key, "steps") != 0) {
            g_string_append_printf(some.text, "%s: ", key);
            write_node(&all, root->items[i], false);
            g_string_append_c(some.text, '\n');
        }
    }
    write_steps(&some, yaml_get(root, "steps"));
    return g_string_free(some.text, FALSE);
}
