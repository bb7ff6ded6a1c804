/* Builds the tree from libyaml's events, within the limits. The getters are in yaml_getters.c. */
#include "harness/yaml/yaml_tree.h"

#include "reports/error.h"
#include "reports/text_file.h"

#include <string.h>
#include <yaml.h>

enum { MOST_WARNINGS = 100 };

struct yaml_file {
    const char *name;
    const char *source;
    const yaml_node *root;
    GPtrArray *memory;
    GPtrArray *warnings;
    GPtrArray *attachments;
    GError *error;
};

typedef struct {
    yaml_file *file;
    yaml_parser_t parser;
    yaml_event_t event;
    GHashTable *anchors;
} tree_builder;

void *yaml_alloc(yaml_file *file, size_t size)
{
    void *memory = g_malloc0(MAX(size, 1));
    g_ptr_array_add(file->memory, memory);
    return memory;
}

const char *yaml_printf(yaml_file *file, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_ptr_array_add(file->memory, text);
    return text;
}

char *yaml_locate(const yaml_node *node, const char *text)
{
    return g_strdup_printf("%s:%u:%u: %s", node->path, node->line, node->column, text);
}

void yaml_fail(const yaml_node *node, const char *format, ...)
{
    if (node == NULL || node->file->error != NULL) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *message = yaml_locate(node, cause);
    g_set_error_literal(&node->file->error, LCCSPEC_ERROR, ERROR_INPUT, message);
}

void yaml_explain_error(const yaml_node *node, const char *what)
{
    g_autoptr(GError) cause = g_steal_pointer(&node->file->error);
    if (cause != NULL) {
        g_set_error(&node->file->error, cause->domain, cause->code, "%s; %s %s:%u:%u",
                    cause->message, what, node->path, node->line, node->column);
    }
}

void yaml_warn(const yaml_node *node, const char *message)
{
    g_autofree char *text = g_strconcat("warning: ", message, NULL);
    g_autofree char *line = yaml_locate(node, text);
    GPtrArray *warnings = node->file->warnings;
    if (warnings->len < MOST_WARNINGS &&
        !g_ptr_array_find_with_equal_func(warnings, line, g_str_equal, NULL)) {
        g_ptr_array_add(warnings, g_steal_pointer(&line));
    }
}

const GPtrArray *yaml_warnings(const yaml_file *file)
{
    return file->warnings;
}

void yaml_attach(const yaml_node *node, const char *path)
{
    g_ptr_array_add(node->file->attachments, g_strdup(path));
}

const GPtrArray *yaml_attachments(const yaml_file *file)
{
    return file->attachments;
}

static yaml_node place(yaml_file *file, yaml_mark_t mark)
{
    return (yaml_node){.file = file,
                       .path = file->name,
                       .line = (unsigned)mark.line + 1,
                       .column = (unsigned)mark.column + 1,
                       .text = "",
                       .weight = 1};
}

static void fail_syntax(const tree_builder *builder)
{
    const yaml_parser_t *parser = &builder->parser;
    yaml_mark_t mark = parser->problem_mark;
    if (parser->error == YAML_READER_ERROR) {
        for (size_t i = 0; i < parser->problem_offset; i++) {
            const bool line_end = builder->file->source[i] == '\n';
            mark.line += line_end ? 1 : 0;
            mark.column = line_end ? 0 : mark.column + 1;
        }
    }
    const yaml_node at = place(builder->file, mark);
    if (parser->context != NULL) {
        yaml_fail(&at, "%s (%s from line %zu)", parser->problem, parser->context,
                  parser->context_mark.line + 1);
    } else {
        yaml_fail(&at, "%s", parser->problem != NULL ? parser->problem : "out of memory");
    }
}

static bool next_event(tree_builder *builder)
{
    yaml_event_delete(&builder->event);
    if (!yaml_failed(builder->file) && !yaml_parser_parse(&builder->parser, &builder->event)) {
        fail_syntax(builder);
    }
    return !yaml_failed(builder->file);
}

static void take_children(yaml_node *node, const GPtrArray *children)
{
    const size_t stride = node->kind == YAML_MAP ? 2 : 1;
    node->count = children->len / stride;
    node->items = yaml_alloc(node->file, node->count * sizeof *node->items);
    for (size_t i = 0; i < node->count; i++) {
        node->items[i] = children->pdata[i * stride + stride - 1];
    }
    if (node->kind != YAML_MAP) {
        return;
    }
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    node->keys = yaml_alloc(node->file, node->count * sizeof *node->keys);
    for (size_t i = 0; i < node->count; i++) {
        const yaml_node *key = node->keys[i] = children->pdata[i * 2];
        if (key->kind != YAML_SCALAR) {
            yaml_fail(key, "a key must be a plain word");
        } else if (!g_hash_table_add(seen, (void *)key->text)) {
            yaml_fail(key, "the key '%s' is given twice", key->text);
        }
    }
}

static const yaml_node *build(tree_builder *builder, unsigned depth);

static void build_children(tree_builder *builder, yaml_node *node, unsigned depth)
{
    g_autoptr(GPtrArray) children = g_ptr_array_new();
    while (next_event(builder) && builder->event.type != YAML_SEQUENCE_END_EVENT &&
           builder->event.type != YAML_MAPPING_END_EVENT) {
        const yaml_node *child = build(builder, depth + 1);
        g_ptr_array_add(children, (void *)child);
        node->weight += child->weight;
        node->height = MAX(node->height, child->height + 1);
        if (node->weight > YAML_MAX_NODES) {
            yaml_fail(node, "more than %d values, with aliases written out", YAML_MAX_NODES);
        }
    }
    take_children(node, children);
}

static const yaml_node *build(tree_builder *builder, unsigned depth)
{
    const yaml_event_t *event = &builder->event;
    yaml_node *node = yaml_alloc(builder->file, sizeof *node);
    *node = place(builder->file, event->start_mark);
    if (event->type == YAML_ALIAS_EVENT) {
        const yaml_node *target = g_hash_table_lookup(builder->anchors, event->data.alias.anchor);
        if (target == NULL) {
            yaml_fail(node, "no anchor '%s' ends before here", event->data.alias.anchor);
        }
        return target != NULL ? target : node;
    }
    const bool scalar = event->type == YAML_SCALAR_EVENT;
    const bool list = event->type == YAML_SEQUENCE_START_EVENT;
    char *anchor = g_strdup((const char *)(scalar ? event->data.scalar.anchor
                                           : list ? event->data.sequence_start.anchor
                                                  : event->data.mapping_start.anchor));
    if (scalar) {
        node->text = yaml_printf(builder->file, "%s", event->data.scalar.value);
    } else if (depth < YAML_MAX_DEPTH) {
        node->kind = list ? YAML_LIST : YAML_MAP;
        build_children(builder, node, depth);
    }
    if (depth + node->height >= YAML_MAX_DEPTH) {
        yaml_fail(node, "nested more than %d levels deep", YAML_MAX_DEPTH);
    }
    if (anchor != NULL) {
        g_hash_table_insert(builder->anchors, anchor, node);
    }
    return node;
}

static void build_stream(tree_builder *builder)
{
    yaml_file *file = builder->file;
    while (next_event(builder) && builder->event.type != YAML_STREAM_END_EVENT) {
        if (builder->event.type != YAML_DOCUMENT_START_EVENT || !next_event(builder)) {
            continue;
        }
        const yaml_node *document = build(builder, 0);
        const bool blank = document->kind == YAML_SCALAR && document->text[0] == '\0';
        if (!blank && file->root != NULL) {
            yaml_fail(document, "a second document; a file holds one");
        }
        file->root = blank ? file->root : document;
    }
    if (file->root == NULL) {
        const yaml_node start = place(file, (yaml_mark_t){0});
        yaml_fail(&start, "the file is empty");
    }
}

static yaml_file *new_file(const char *name, const char *text)
{
    yaml_file *file = g_new0(yaml_file, 1);
    file->memory = g_ptr_array_new_with_free_func(g_free);
    file->warnings = g_ptr_array_new_with_free_func(g_free);
    file->attachments = g_ptr_array_new_with_free_func(g_free);
    file->name = yaml_printf(file, "%s", name);
    file->source = yaml_printf(file, "%s", text);
    return file;
}

yaml_file *yaml_parse(const char *name, const char *text)
{
    g_autoptr(GHashTable) anchors = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    tree_builder builder = {.file = new_file(name, text), .anchors = anchors};
    yaml_parser_initialize(&builder.parser);
    yaml_parser_set_input_string(&builder.parser, (const unsigned char *)text, strlen(text));
    build_stream(&builder);
    yaml_event_delete(&builder.event);
    yaml_parser_delete(&builder.parser);
    if (yaml_failed(builder.file)) {
        builder.file->root = NULL;
    }
    return builder.file;
}

yaml_file *yaml_read(const char *path)
{
    GError *error = NULL;
    g_autofree char *text = text_read_file(path, YAML_MAX_BYTES, &error);
    if (text != NULL) {
        return yaml_parse(path, text);
    }
    yaml_file *file = new_file(path, "");
    file->error = error;
    return file;
}

void yaml_file_free(yaml_file *file)
{
    if (file != NULL) {
        g_clear_error(&file->error);
        g_ptr_array_unref(file->memory);
        g_ptr_array_unref(file->warnings);
        g_ptr_array_unref(file->attachments);
        g_free(file);
    }
}

const yaml_node *yaml_root(const yaml_file *file)
{
    return file->root;
}

const char *yaml_name(const yaml_file *file)
{
    return file->name;
}

const char *yaml_source(const yaml_file *file)
{
    return file->source;
}

bool yaml_failed(const yaml_file *file)
{
    return file->error != NULL;
}

bool yaml_finish(const yaml_file *file, GError **error)
{
    if (file->error != NULL) {
        g_propagate_error(error, g_error_copy(file->error));
    }
    return file->error == NULL;
}
