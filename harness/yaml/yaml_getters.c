#include "harness/yaml/yaml_tree.h"

#include <inttypes.h>
#include <string.h>

enum { LONGEST_COMPARED_WORD = 63, MOST_LISTED_WORDS = 12 };

static bool same_letter(char one, char other)
{
    return g_ascii_tolower(one) == g_ascii_tolower(other);
}

/* A letter that is added, dropped or changed counts one, as do two that are swapped. */
static size_t edit_distance(const char *a, const char *b)
{
    const size_t rows = strnlen(a, LONGEST_COMPARED_WORD);
    const size_t columns = strnlen(b, LONGEST_COMPARED_WORD);
    uint8_t edits[LONGEST_COMPARED_WORD + 1][LONGEST_COMPARED_WORD + 1] = {0};
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            size_t least = i + j;
            if (i > 0 && j > 0) {
                const size_t changed =
                    edits[i - 1][j - 1] + (same_letter(a[i - 1], b[j - 1]) ? 0U : 1U);
                const size_t added_or_dropped = MIN(edits[i - 1][j], edits[i][j - 1]) + 1U;
                least = MIN(changed, added_or_dropped);
            }
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1])) {
                least = MIN(least, edits[i - 2][j - 2] + 1U);
            }
            edits[i][j] = (uint8_t)least;
        }
    }
    return edits[rows][columns];
}

char *suggest_word(const char *word, const char *const *words)
{
    const char *nearest = NULL;
    size_t least = strlen(word) / 3 + 1; /* near: no more than one letter in three is wrong */
    size_t count = 0;
    for (; words[count] != NULL; count++) {
        const size_t distance = edit_distance(word, words[count]);
        if (distance < least) {
            least = distance;
            nearest = words[count];
        }
    }
    if (nearest != NULL) {
        return g_strdup_printf("; did you mean '%s'?", nearest);
    }
    g_autofree char *all = g_strjoinv("', '", (char **)words);
    return count > 0 && count <= MOST_LISTED_WORDS ? g_strdup_printf("; it can be '%s'", all)
                                                   : g_strdup("");
}

void yaml_fail_word(const yaml_node *node, const char *what, const char *word,
                    const char *const *words)
{
    if (node != NULL && !yaml_failed(node->file)) {
        g_autofree char *suggestion = suggest_word(word, words);
        yaml_fail(node, "unknown %s '%.80s'%s", what, word, suggestion);
    }
}

bool yaml_check_map(const yaml_node *node, const char *const *keys)
{
    if (node == NULL || node->kind != YAML_MAP) {
        yaml_fail(node, "expected 'key: value' pairs");
        return false;
    }
    for (size_t i = 0; keys != NULL && i < node->count; i++) {
        if (!g_strv_contains(keys, node->keys[i]->text)) {
            yaml_fail_word(node->keys[i], "key", node->keys[i]->text, keys);
            return false;
        }
    }
    return true;
}

const yaml_node *yaml_get(const yaml_node *map, const char *key)
{
    for (size_t i = 0; map != NULL && map->kind == YAML_MAP && i < map->count; i++) {
        if (strcmp(map->keys[i]->text, key) == 0) {
            return map->items[i];
        }
    }
    return NULL;
}

const yaml_node *yaml_require(const yaml_node *map, const char *key)
{
    const yaml_node *value = yaml_get(map, key);
    if (value == NULL) {
        yaml_fail(map, "the key '%s' is missing", key);
    }
    return value;
}

size_t yaml_count(const yaml_node *list)
{
    if (list == NULL) {
        return 0;
    }
    return list->kind == YAML_LIST ? list->count : 1;
}

const yaml_node *yaml_at(const yaml_node *list, size_t index)
{
    return list->kind == YAML_LIST ? list->items[index] : list;
}

const char *yaml_text(const yaml_node *node, const char *absent)
{
    if (node == NULL) {
        return absent;
    }
    if (node->kind != YAML_SCALAR) {
        yaml_fail(node, "expected one value, not a %s", node->kind == YAML_MAP ? "map" : "list");
    } else if (node->text[0] == '\0') {
        yaml_fail(node, "the value is missing");
    }
    return node->text;
}

unsigned yaml_choice(const yaml_node *node, const char *what, const char *const *words,
                     unsigned absent)
{
    const char *word = yaml_text(node, "");
    for (unsigned i = 0; words[i] != NULL; i++) {
        if (g_ascii_strcasecmp(word, words[i]) == 0) {
            return i;
        }
    }
    yaml_fail_word(node, what, word, words);
    return absent;
}

bool yaml_bool(const yaml_node *node, bool absent)
{
    const char *const *words = WORDS("false", "true", "no", "yes");
    return yaml_choice(node, "truth value", words, absent ? 1 : 0) % 2 == 1;
}

bool parse_number(const char *text, uint64_t *value)
{
    const bool hex = g_ascii_strncasecmp(text, "0x", 2) == 0;
    guint64 parsed = 0;
    const bool valid = g_ascii_string_to_unsigned(text + (hex ? 2 : 0), hex ? 16 : 10, 0,
                                                  G_MAXUINT64, &parsed, NULL);
    *value = parsed;
    return valid;
}

uint64_t yaml_number(const yaml_node *node, uint64_t maximum, uint64_t absent)
{
    uint64_t value = absent;
    if (node != NULL && (!parse_number(yaml_text(node, ""), &value) || value > maximum)) {
        yaml_fail(node, "expected a number from 0 to %" PRIu64 ", not '%.80s'", maximum,
                  node->text);
        return absent;
    }
    return value;
}

bool parse_duration_us(const char *text, int64_t *value)
{
    char *unit = NULL;
    const double amount = g_ascii_strtod(text, &unit);
    unit += strspn(unit, " ");
    const double scale = strcmp(unit, "s") == 0    ? 1e6
                         : strcmp(unit, "ms") == 0 ? 1e3
                         : strcmp(unit, "us") == 0 ? 1
                                                   : 0;
    if (!g_ascii_isdigit(text[0]) || (scale == 0 && strcmp(text, "0") != 0) ||
        amount * scale > 3600e6) {
        return false;
    }
    *value = (int64_t)(amount * scale * 2 + 1) / 2;
    return true;
}

int64_t yaml_duration_us(const yaml_node *node, int64_t absent)
{
    int64_t value = absent;
    if (node != NULL && !parse_duration_us(yaml_text(node, ""), &value)) {
        yaml_fail(node, "expected a time of up to an hour, such as 750ms, 2s or 900us, not '%.80s'",
                  node->text);
    }
    return value;
}

void yaml_check_format(const yaml_node *root)
{
    const yaml_node *format = yaml_get(root, "format");
    if (yaml_number(format, UINT32_MAX, 1) != 1) {
        yaml_fail(format, "this lccspec reads format 1 only; the file needs a newer one");
    }
}
