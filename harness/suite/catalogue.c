#include "harness/suite/catalogue.h"

#include "harness/wire/message_table.h"

#include <string.h>

uint32_t protocol_flag(const char *name)
{
    const protocol_flag_entry *entry = protocol_flag_named(name);
    return entry != NULL ? entry->flag : 0;
}

const char *protocol_named(const yaml_node *place, const char *word, const char *const *others)
{
    g_autofree char *lower = g_ascii_strdown(word, -1);
    const protocol_flag_entry *known = protocol_flag_named(lower);
    if (known != NULL) {
        return known->name;
    }
    g_autoptr(GPtrArray) words = g_ptr_array_new();
    for (; others != NULL && *others != NULL; others++) {
        if (strcmp(*others, lower) == 0) {
            return *others;
        }
        g_ptr_array_add(words, (void *)*others);
    }
    for (const protocol_flag_entry *const *entry = protocol_flags(); *entry != NULL; entry++) {
        g_ptr_array_add(words, (void *)(*entry)->name);
    }
    g_ptr_array_add(words, NULL);
    yaml_fail_word(place, "protocol", word, (const char *const *)words->pdata);
    return "";
}

void catalogue_init(catalogue *all)
{
    all->requirements = g_ptr_array_new();
    all->by_id = g_hash_table_new(g_str_hash, g_str_equal);
}

void catalogue_clear(catalogue *all)
{
    g_ptr_array_unref(all->requirements);
    g_hash_table_unref(all->by_id);
}

bool edition_parse(const char *text, unsigned *edition, GError **error)
{
    if (!g_strv_contains(WORDS("2021", "2024"), text)) {
        g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT, "unknown edition '%s'; use 2024 or 2021",
                    text);
        return false;
    }
    *edition = (unsigned)g_ascii_strtoull(text, NULL, 10);
    return true;
}

unsigned yaml_edition(const yaml_node *node, unsigned absent)
{
    const unsigned editions[] = {EDITION_EARLIER, EDITION_DEFAULT, absent};
    return editions[yaml_choice(node, "edition", WORDS("2021", "2024"), 2)];
}

static const char *read_protocol(const yaml_node *map, const char *absent)
{
    const yaml_node *node = yaml_get(map, "protocol");
    return node != NULL ? protocol_named(node, yaml_text(node, ""), WORDS("gateway")) : absent;
}

static const char *read_needs(const yaml_node *list)
{
    static const char *const phrases[] = {"a reset", "bus faults", "an action on the device",
                                          "a person"};
    const char *needs = NULL;
    for (size_t i = 0; i < yaml_count(list); i++) {
        const char *phrase = phrases[yaml_choice(
            yaml_at(list, i), "need", WORDS("reset", "bus-fault", "action", "person"), 0)];
        needs = needs == NULL ? phrase : yaml_printf(list->file, "%s and %s", needs, phrase);
    }
    return needs;
}

static void add_requirement(catalogue *all, const yaml_node *node, const requirement *section)
{
    if (!yaml_check_map(node, WORDS("id", "level", "summary", "editions", "needs", "unobservable",
                                    "remedy", "inherent", "protocol"))) {
        return;
    }
    requirement *entry = yaml_alloc(node->file, sizeof *entry);
    *entry = *section;
    entry->id = yaml_text(yaml_require(node, "id"), "");
    entry->summary = yaml_text(yaml_require(node, "summary"), "");
    entry->level = (requirement_level)yaml_choice(yaml_require(node, "level"), "level",
                                                  WORDS("shall", "may", "advice"), LEVEL_SHALL);
    entry->needs = read_needs(yaml_get(node, "needs"));
    entry->unobservable = yaml_text(yaml_get(node, "unobservable"), NULL);
    entry->remedy = yaml_text(yaml_get(node, "remedy"), NULL);
    entry->inherent = yaml_bool(yaml_get(node, "inherent"), false);
    entry->protocol = read_protocol(node, section->protocol);
    const yaml_node *editions = yaml_get(node, "editions");
    for (size_t i = 0; i < yaml_count(editions); i++) {
        const unsigned edition = yaml_edition(yaml_at(editions, i), 0);
        entry->only_edition = i == 0 ? edition : 0;
    }
    g_autofree char *prefix = g_strdup_printf("%s-%s-", entry->standard, entry->section);
    if (!g_str_has_prefix(entry->id, prefix)) {
        yaml_fail(yaml_get(node, "id"), "an ID in this section starts with '%s'", prefix);
    } else if (!g_hash_table_insert(all->by_id, (void *)entry->id, entry)) {
        yaml_fail(yaml_get(node, "id"), "the ID '%s' is already taken", entry->id);
    }
    g_ptr_array_add(all->requirements, entry);
}

void catalogue_add(catalogue *all, yaml_file *file)
{
    const yaml_node *root = yaml_root(file);
    if (!yaml_check_map(root, WORDS("standard", "title", "protocol", "sections"))) {
        return;
    }
    requirement common = {.standard = yaml_text(yaml_require(root, "standard"), ""),
                          .standard_title = yaml_text(yaml_require(root, "title"), ""),
                          .protocol = read_protocol(root, NULL)};
    const yaml_node *sections = yaml_require(root, "sections");
    for (size_t i = 0; i < yaml_count(sections); i++) {
        const yaml_node *section = yaml_at(sections, i);
        yaml_check_map(section, WORDS("section", "title", "requirements"));
        common.section = yaml_text(yaml_require(section, "section"), "");
        common.section_title = yaml_text(yaml_require(section, "title"), "");
        const yaml_node *entries = yaml_require(section, "requirements");
        for (size_t j = 0; j < yaml_count(entries); j++) {
            add_requirement(all, yaml_at(entries, j), &common);
        }
    }
}

const requirement *catalogue_find(const catalogue *all, const char *id)
{
    return g_hash_table_lookup(all->by_id, id);
}

const requirement *catalogue_cite(const catalogue *all, const yaml_node *node)
{
    const char *id = yaml_text(node, "");
    const requirement *entry = catalogue_find(all, id);
    if (entry == NULL) {
        g_autofree const char **ids = g_new0(const char *, all->requirements->len + 1);
        for (size_t i = 0; i < all->requirements->len; i++) {
            ids[i] = ((const requirement *)all->requirements->pdata[i])->id;
        }
        yaml_fail_word(node, "requirement", id, ids);
    }
    return entry;
}

bool requirement_in_edition(const requirement *entry, unsigned edition)
{
    return entry->only_edition == 0 || entry->only_edition == edition;
}

bool requirement_has_prefix(const char *id, const char *prefix)
{
    const size_t length = strlen(prefix);
    return g_ascii_strncasecmp(id, prefix, length) == 0 && strchr("-.", id[length]) != NULL;
}
