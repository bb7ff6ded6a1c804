/* A YAML document as a tree that knows its places, with getters that check what they read.
 *
 * A file keeps its first error, as "file:line:column: cause". Getters take NULL for an absent
 * node and return a harmless value after an error, so a reader checks once, with yaml_finish(). */
#ifndef HARNESS_YAML_YAML_TREE_H
#define HARNESS_YAML_YAML_TREE_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

enum {
    YAML_MAX_BYTES = 1024 * 1024,
    YAML_MAX_DEPTH = 64,
    YAML_MAX_NODES = 200000 /* with aliases and loops written out */
};

typedef struct yaml_file yaml_file;
typedef enum { YAML_SCALAR, YAML_LIST, YAML_MAP } yaml_kind;

typedef struct yaml_node {
    yaml_file *file;  /* that owns it, and keeps its errors */
    const char *path; /* of the file that it was written in, if it is a copy from another */
    unsigned scope;   /* 0, unless a reader that copies nodes tells the copies apart */
    yaml_kind kind;
    unsigned line;
    unsigned column;
    const char *text;               /* of a scalar; "" otherwise */
    size_t count;                   /* of a list's items or a map's pairs */
    const struct yaml_node **keys;  /* of a map; all are scalars */
    const struct yaml_node **items; /* a list's items or a map's values */
    size_t weight;                  /* nodes in this subtree, with aliases written out */
    unsigned height;
} yaml_node;

/* Neither returns NULL: a file that cannot be read has an error and no root. */
yaml_file *yaml_parse(const char *name, const char *text);
yaml_file *yaml_read(const char *path);
void yaml_file_free(yaml_file *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(yaml_file, yaml_file_free)

const yaml_node *yaml_root(const yaml_file *file);
const char *yaml_name(const yaml_file *file);
const char *yaml_source(const yaml_file *file);
bool yaml_failed(const yaml_file *file);

/* False, with an ERROR_INPUT, if the file has an error. */
bool yaml_finish(const yaml_file *file, GError **error);

/* Zeroed memory, or a string, that lives as long as the file. */
void *yaml_alloc(yaml_file *file, size_t size);
const char *yaml_printf(yaml_file *file, const char *format, ...) G_GNUC_PRINTF(2, 3);

void yaml_fail(const yaml_node *node, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Adds "; WHAT file:line:column" to the file's error, if it has one. */
void yaml_explain_error(const yaml_node *node, const char *what);

/* For what is valid and probably not meant. A file keeps each warning once. */
void yaml_warn(const yaml_node *node, const char *message);
const GPtrArray *yaml_warnings(const yaml_file *file);

/* A file keeps the paths of the other files that were read for it. */
void yaml_attach(const yaml_node *node, const char *path);
const GPtrArray *yaml_attachments(const yaml_file *file);

/* "file:line:column: text". The caller frees it. */
char *yaml_locate(const yaml_node *node, const char *text);

/* Fails with "unknown WHAT 'WORD'" and a suggestion from `words`, which ends with NULL. */
void yaml_fail_word(const yaml_node *node, const char *what, const char *word,
                    const char *const *words);

/* "; did you mean 'x'?" if one of `words` is near; or else all of them, if they are few; or "".
 * The caller frees it. */
char *suggest_word(const char *word, const char *const *words);

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* True if `node` is a map with no key outside `keys`. NULL `keys` allows any. */
bool yaml_check_map(const yaml_node *node, const char *const *keys);
const yaml_node *yaml_get(const yaml_node *map, const char *key);
const yaml_node *yaml_require(const yaml_node *map, const char *key);

/* Anything but a list counts as a list of one, and NULL as an empty list. */
size_t yaml_count(const yaml_node *list);
const yaml_node *yaml_at(const yaml_node *list, size_t index);

/* Each returns `absent` for NULL. */
const char *yaml_text(const yaml_node *node, const char *absent);
bool yaml_bool(const yaml_node *node, bool absent);
uint64_t yaml_number(const yaml_node *node, uint64_t maximum, uint64_t absent);
int64_t yaml_duration_us(const yaml_node *node, int64_t absent);
unsigned yaml_choice(const yaml_node *node, const char *what, const char *const *words,
                     unsigned absent);

/* Refuses a file whose optional `format` key is of a later release. */
void yaml_check_format(const yaml_node *root);

/* Decimal, or hexadecimal after "0x". */
bool parse_number(const char *text, uint64_t *value);

/* "750ms", "1.5s" or "900us"; at most an hour. */
bool parse_duration_us(const char *text, int64_t *value);

#endif
