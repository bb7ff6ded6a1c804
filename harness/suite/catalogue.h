/* The requirements: one entry for each normative statement (conformance/requirements). */
#ifndef HARNESS_SUITE_CATALOGUE_H
#define HARNESS_SUITE_CATALOGUE_H

#include "harness/yaml/yaml_tree.h"
#include "reports/result.h"

enum { EDITION_DEFAULT = 2024, EDITION_EARLIER = 2021 };

typedef struct {
    const char *id;
    const char *standard;
    const char *standard_title;
    const char *section;
    const char *section_title;
    const char *summary;
    const char *needs;        /* what observing it takes, in words; NULL if only the bus */
    const char *unobservable; /* why no bus shows it, or NULL */
    const char *remedy;
    const char *protocol; /* it applies only to a device that claims this; NULL for all */
    requirement_level level;
    unsigned only_edition; /* 0 if it is in every edition */
    bool inherent;         /* the link or another requirement enforces it */
} requirement;

typedef struct {
    GPtrArray *requirements; /* requirement *, each living as long as its file */
    GHashTable *by_id;
} catalogue;

void catalogue_init(catalogue *all);
void catalogue_clear(catalogue *all);

/* Adds one standard's file. Mistakes are left as the file's error. */
void catalogue_add(catalogue *all, yaml_file *file);
const requirement *catalogue_find(const catalogue *all, const char *id);

/* The requirement that `node` names. NULL, and an error in its file, if there is none. */
const requirement *catalogue_cite(const catalogue *all, const yaml_node *node);

bool requirement_in_edition(const requirement *entry, unsigned edition);

/* True for `prefix` "FT", "FT-6.2" or "FT-6.2.5-b" and `id` "FT-6.2.5-b", in either case. */
bool requirement_has_prefix(const char *id, const char *prefix);

/* The bit of a Protocol Support Reply's first three bytes that `name` stands for, or 0. */
uint32_t protocol_flag(const char *name);

/* The table's own name for the protocol that `word` names, or `word` if it is among `others`,
 * which may be NULL. If it is neither, "" and an error at `place`. */
const char *protocol_named(const yaml_node *place, const char *word, const char *const *others);

/* For --edition. ERROR_INPUT if there is no such edition. */
bool edition_parse(const char *text, unsigned *edition, GError **error);
unsigned yaml_edition(const yaml_node *node, unsigned absent);

#endif
