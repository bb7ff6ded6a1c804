/* The `expect` of one round of an example. */
#include "harness/commands/xr/reader.h"
#include "harness/commands/xr/value_text.h"
#include "harness/sim/bits/message_text.h"

#include <string.h>

static void add(xr_round *round, xr_expectation expectation, const GString *text)
{
    expectation.text =
        yaml_printf(expectation.place->file, "%s", text->len > 0 ? text->str : XR_NOTHING);
    g_array_append_val(round->expectations, expectation);
}

static size_t item_count(const yaml_node *list)
{
    return g_ascii_strcasecmp(list->text, XR_NOTHING) == 0 ? 0 : yaml_count(list);
}

static void read_frames(const yaml_node *list, xr_round *round)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < item_count(list); i++) {
        const can_message message = xr_read_message(yaml_at(list, i));
        g_autofree char *spelled = message_to_text(&message);
        g_string_append(xr_next_item(text), spelled);
    }
    add(round, (xr_expectation){.place = list, .fact = XR_FACT_FRAMES}, text);
}

static void read_count(const yaml_node *node, xr_fact fact, xr_round *round)
{
    if (node != NULL) {
        g_autoptr(GString) text = g_string_new(NULL);
        g_string_printf(text, "%u", xr_number_between(node, 0, UINT32_MAX, 0));
        add(round, (xr_expectation){.place = node, .fact = fact}, text);
    }
}

static bool looks_like_a_word(const char *text)
{
    return g_ascii_isalpha(text[0]) && text[strspn(text, "0123456789ABCDEFabcdef. ")] != '\0';
}

static void append_reading(GString *text, const yaml_node *node, const xr_slot *slot, size_t reader)
{
    const xr_spelling spelling = xr_spelling_of(slot, reader);
    if (spelling == XR_SPELL_BYTES && looks_like_a_word(node->text)) {
        const char *const *words =
            WORDS("empty", xr_content_word(CAN_XR_MINISLOT), xr_content_word(CAN_XR_DEFERRED),
                  xr_content_word(CAN_XR_UNREACHED));
        g_string_append(text, words[yaml_choice(node, "content", words, 0)]);
    } else {
        const can_xr_value value = xr_value_read(node, spelling, slot->layout.size);
        xr_value_append(text, &value, spelling);
    }
}

/* `who` is a node, or XR_EVERY_NODE for each that uses the slot. */
static void read_slot_readings(const xr_reader *reader, size_t who, const yaml_node *name,
                               const yaml_node *list, xr_round *round)
{
    const xr_example *example = reader->example;
    const size_t slot = xr_find(name, "slot", reader->slots);
    const guint before = round->expectations->len;
    for (size_t node = 0; node < example->node_count; node++) {
        if ((who != node && who != XR_EVERY_NODE) || !example->nodes[node].uses[slot]) {
            continue;
        }
        g_autoptr(GString) text = g_string_new(NULL);
        for (size_t i = 0; i < item_count(list); i++) {
            append_reading(xr_next_item(text), yaml_at(list, i), &example->slots[slot], node);
        }
        add(round, (xr_expectation){list, XR_FACT_READS, node, slot, NULL}, text);
    }
    if (round->expectations->len == before) {
        yaml_fail(name, "'%.80s' is not read here; add it to the node's 'reads'", name->text);
    }
}

void xr_read_expectations(xr_reader *reader, const yaml_node *map, xr_round *round)
{
    yaml_check_map(map, WORDS("frames", "errors", "bits", "separate-bits", "reads"));
    if (yaml_get(map, "frames") != NULL) {
        read_frames(yaml_get(map, "frames"), round);
    }
    read_count(yaml_get(map, "errors"), XR_FACT_ERRORS, round);
    read_count(yaml_get(map, "bits"), XR_FACT_BITS, round);
    read_count(yaml_get(map, "separate-bits"), XR_FACT_SEPARATE_BITS, round);
    const yaml_node *reads = yaml_get(map, "reads");
    for (size_t i = 0; i < xr_pair_count(reads); i++) {
        const yaml_node *name = reads->keys[i];
        const yaml_node *slots = reads->items[i];
        const size_t who =
            strcmp(name->text, "all") == 0 ? XR_EVERY_NODE : xr_find(name, "node", reader->nodes);
        for (size_t k = 0; k < xr_pair_count(slots); k++) {
            read_slot_readings(reader, who, slots->keys[k], slots->items[k], round);
        }
    }
}
