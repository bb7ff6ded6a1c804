#include "harness/commands/xr/reader.h"

#include "harness/wire/wire_time.h"

#include <string.h>

enum { LONGEST_NAME = 32, LOWEST_RATE = 1000, HIGHEST_RATE = 1000000 };
enum { HIGHEST_DATA_RATE = 10000000 };

size_t xr_pair_count(const yaml_node *map)
{
    return yaml_check_map(map, NULL) && !yaml_failed(map->file) ? map->count : 0;
}

static bool is_name(const char *text)
{
    return strlen(text) <= LONGEST_NAME &&
           text[strspn(text, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "-_")] == '\0';
}

bool xr_define(const yaml_node *node, const char *what, const char **names, size_t most)
{
    const char *name = yaml_text(node, "");
    size_t count = 0;
    for (; names[count] != NULL; count++) {
        if (g_ascii_strcasecmp(names[count], name) == 0) {
            yaml_fail(node, "there is already a %s called '%s'", what, names[count]);
        }
    }
    if (!is_name(name) || g_ascii_strcasecmp(name, "all") == 0) {
        yaml_fail(node, "a name has up to %d letters, digits, '-' and '_', and is not 'all'",
                  LONGEST_NAME);
    } else if (count == most) {
        yaml_fail(node, "a file has at most %zu %ss", most, what);
    }
    if (!yaml_failed(node->file)) {
        names[count] = name;
    }
    return !yaml_failed(node->file);
}

size_t xr_find(const yaml_node *node, const char *what, const char *const *names)
{
    if (names[0] == NULL) {
        yaml_fail(node, "the file defines no %s", what);
    }
    return yaml_choice(node, what, names, 0);
}

uint32_t xr_number_between(const yaml_node *node, uint32_t least, uint32_t most, uint32_t absent)
{
    uint64_t value = absent;
    if (node != NULL &&
        (!parse_number(yaml_text(node, ""), &value) || value < least || value > most)) {
        yaml_fail(node, "expected a number from %u to %u, not '%.80s'", least, most, node->text);
        return absent;
    }
    return (uint32_t)value;
}

static void read_own_ids(const xr_reader *reader, const yaml_node *map, xr_node *node)
{
    for (size_t i = 0; i < reader->example->transaction_count; i++) {
        node->headers[i] = reader->example->transactions[i].header;
    }
    for (size_t i = 0; i < xr_pair_count(map); i++) {
        const size_t index = xr_find(map->keys[i], "transaction", reader->transactions);
        const can_xr_filter *filter = &reader->example->transactions[index].filter;
        can_message *header = &node->headers[index];
        header->id = (uint32_t)yaml_number(map->items[i], CAN_EXTENDED_ID_MASK, 0);
        if (!can_message_is_valid(header) || !can_xr_matches(filter, header)) {
            yaml_fail(map->items[i], "0x%X is outside the transaction's id 0x%X and mask 0x%X",
                      header->id, filter->id, filter->mask);
        }
    }
}

static void read_node(const xr_reader *reader, const yaml_node *map, xr_node *node)
{
    const bool bare = map->kind == YAML_SCALAR && map->text[0] == '\0';
    if (!bare) {
        yaml_check_map(map, WORDS("controller", "reads", "ids", "implicit"));
    }
    node->has_xr =
        yaml_choice(yaml_get(map, "controller"), "controller", WORDS("xr", "plain"), 0) == 0;
    const yaml_node *reads = yaml_get(map, "reads");
    for (size_t i = 0; i < yaml_count(reads); i++) {
        if (strcmp(yaml_at(reads, i)->text, "all") == 0) {
            memset(node->uses, true, sizeof node->uses);
        } else {
            node->uses[xr_find(yaml_at(reads, i), "slot", reader->slots)] = true;
        }
    }
    const yaml_node *ids = yaml_get(map, "ids");
    const yaml_node *implicit = yaml_get(map, "implicit");
    read_own_ids(reader, ids, node);
    for (size_t i = 0; i < yaml_count(implicit); i++) {
        node->implicit[xr_find(yaml_at(implicit, i), "transaction", reader->transactions)] = true;
    }
    if (!node->has_xr) {
        yaml_fail(ids != NULL ? ids : implicit, "a plain controller cannot initiate");
    }
}

static void name_nodes(xr_reader *reader, const yaml_node *map)
{
    xr_example *example = reader->example;
    for (size_t i = 0; i < xr_pair_count(map); i++) {
        if (xr_define(map->keys[i], "node", reader->nodes, XR_MAX_NODES)) {
            example->nodes[example->node_count++].name = map->keys[i]->text;
        }
    }
    if (example->node_count < 2) {
        yaml_fail(map, "a bus needs two nodes, so that one can acknowledge the other");
    }
}

static void read_rounds(xr_reader *reader, const yaml_node *list)
{
    xr_example *example = reader->example;
    if (yaml_count(list) == 0 || yaml_count(list) > XR_MAX_ROUNDS) {
        yaml_fail(list, "a file has 1 to %d rounds", XR_MAX_ROUNDS);
        return;
    }
    example->rounds = g_new0(xr_round, yaml_count(list));
    for (size_t i = 0; i < yaml_count(list) && !yaml_failed(example->file); i++) {
        xr_read_round(reader, yaml_at(list, i), &example->rounds[example->round_count++]);
    }
    /* Only now is it known which nodes use which slots. */
    for (size_t i = 0; i < example->round_count && !yaml_failed(example->file); i++) {
        xr_read_expectations(reader, yaml_get(yaml_at(list, i), "expect"), &example->rounds[i]);
    }
}

static void read_root(xr_example *example, const yaml_node *root)
{
    xr_reader reader = {.example = example};
    yaml_check_format(root);
    yaml_check_map(root, WORDS("format", "title", "bit-rate", "data-bit-rate", "transactions",
                               "nodes", "rounds"));
    example->title = yaml_text(yaml_get(root, "title"), yaml_name(example->file));
    example->bit_rate =
        xr_number_between(yaml_get(root, "bit-rate"), LOWEST_RATE, HIGHEST_RATE, BUS_BIT_RATE);
    example->data_bit_rate = xr_number_between(yaml_get(root, "data-bit-rate"), example->bit_rate,
                                               HIGHEST_DATA_RATE, 4 * example->bit_rate);
    const yaml_node *nodes = yaml_require(root, "nodes");
    name_nodes(&reader, nodes);
    xr_read_transactions(&reader, yaml_get(root, "transactions"));
    for (size_t i = 0; i < xr_pair_count(nodes); i++) {
        read_node(&reader, nodes->items[i], &example->nodes[i]);
    }
    read_rounds(&reader, yaml_require(root, "rounds"));
}

xr_example *xr_example_read(const char *path, GError **error)
{
    g_autoptr(xr_example) example = g_new0(xr_example, 1);
    example->file = yaml_read(path);
    read_root(example, yaml_root(example->file));
    return yaml_finish(example->file, error) ? g_steal_pointer(&example) : NULL;
}

void xr_example_free(xr_example *example)
{
    for (size_t i = 0; i < example->round_count; i++) {
        g_array_unref(example->rounds[i].replies);
        g_array_unref(example->rounds[i].starts);
        g_array_unref(example->rounds[i].faults);
        g_array_unref(example->rounds[i].expectations);
    }
    g_free(example->rounds);
    yaml_file_free(example->file);
    g_free(example);
}
