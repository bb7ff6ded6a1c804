/* What the nodes do in one round of an example. */
#include "harness/commands/xr/reader.h"
#include "harness/commands/xr/value_text.h"
#include "harness/sim/bits/message_text.h"

enum { MOST_FAULT_TIMES = 64, MOST_PER_ROUND = 256 };

static size_t find_xr_node(const xr_reader *reader, const yaml_node *name, const char *deed)
{
    const size_t index = xr_find(name, "node", reader->nodes);
    if (!reader->example->nodes[index].has_xr) {
        yaml_fail(name, "'%.80s' has a plain controller, which cannot %s", name->text, deed);
    }
    return index;
}

static can_xr_value read_reply_value(const yaml_node *node, const xr_slot *slot)
{
    const can_xr_slot *layout = &slot->layout;
    can_xr_value value = {0};
    if (slot->coding == XR_CODING_KEY) {
        const can_xr_value random = xr_value_read(node, XR_SPELL_NUMBER, layout->size / 2U);
        can_xr_key_reply(&random, &value);
    } else {
        value = xr_value_read(node, xr_spelling_of(slot, XR_EVERY_NODE), layout->size);
    }
    if (slot->coding == XR_CODING_INVERTED) {
        can_xr_invert(&value);
    }
    if (!can_xr_reply_fits(layout, &value)) {
        yaml_fail(node,
                  "a dynamic reply has 0 to 8, 12, 16, 20, 24 or 32 bytes, and this slot has room "
                  "for %d at most",
                  (layout->size - CAN_XR_SLC_BITS * (layout->index + 1)) / 8);
    }
    return value;
}

static void check_may_reply(const xr_example *example, const xr_round *round,
                            const yaml_node *place, const xr_reply *reply)
{
    const xr_slot *slot = &example->slots[reply->slot];
    if (slot->coding == XR_CODING_KEY && !xr_makes_key(slot, reply->node)) {
        yaml_fail(place, "only the nodes of 'key-between' reply in this slot");
    }
    const bool single =
        slot->layout.kind == CAN_XR_EXCLUSIVE || slot->layout.kind == CAN_XR_DYNAMIC;
    for (guint i = 0; i < round->replies->len; i++) {
        const xr_reply *other = &g_array_index(round->replies, xr_reply, i);
        if (other->slot == reply->slot && (single || other->node == reply->node)) {
            yaml_fail(place, "'%s' already replies in '%s'%s", example->nodes[other->node].name,
                      slot->name, single ? ", which is neither shared nor arbitrating" : "");
        }
    }
}

static void read_replies(const xr_reader *reader, const yaml_node *map, xr_round *round)
{
    xr_example *example = reader->example;
    for (size_t i = 0; i < xr_pair_count(map); i++) {
        xr_reply reply = {.node = find_xr_node(reader, map->keys[i], "reply")};
        const yaml_node *slots = map->items[i];
        for (size_t k = 0; k < xr_pair_count(slots); k++) {
            reply.slot = xr_find(slots->keys[k], "slot", reader->slots);
            check_may_reply(example, round, slots->keys[k], &reply);
            reply.value = read_reply_value(slots->items[k], &example->slots[reply.slot]);
            example->nodes[reply.node].uses[reply.slot] = true;
            g_array_append_val(round->replies, reply);
        }
    }
}

can_message xr_read_message(const yaml_node *node)
{
    can_message message = {0};
    const char *problem = message_from_text(yaml_text(node, ""), &message);
    if (problem != NULL) {
        yaml_fail(node, "%s", problem);
    }
    return message;
}

static void read_starts(const xr_reader *reader, const yaml_node *map, bool initiate,
                        xr_round *round)
{
    const xr_example *example = reader->example;
    for (size_t i = 0; i < xr_pair_count(map); i++) {
        xr_start start = {.node = initiate ? find_xr_node(reader, map->keys[i], "initiate")
                                           : xr_find(map->keys[i], "node", reader->nodes)};
        for (size_t k = 0; k < yaml_count(map->items[i]); k++) {
            const yaml_node *item = yaml_at(map->items[i], k);
            if (initiate) {
                const size_t index = xr_find(item, "transaction", reader->transactions);
                start.transaction = &example->transactions[index];
                start.message = example->nodes[start.node].headers[index];
            } else {
                start.message = xr_read_message(item);
            }
            if (round->starts->len == MOST_PER_ROUND) {
                yaml_fail(item, "a round starts at most %d frames", MOST_PER_ROUND);
            }
            g_array_append_val(round->starts, start);
        }
    }
}

static xr_fault read_fault(const xr_reader *reader, const yaml_node *map)
{
    static const struct {
        can_field field;
        uint32_t bits;
    } fields[] = {{CAN_FIELD_BASE_ID, 11},
                  {CAN_FIELD_DLC, 4},
                  {CAN_FIELD_DATA, 8 * CAN_FD_BYTES},
                  {CAN_FIELD_CRC, 21},
                  {CAN_FIELD_CRC_DELIMITER, 1},
                  {CAN_FIELD_ACK_SLOT, 1},
                  {CAN_FIELD_ACK_DELIMITER, 1},
                  {CAN_FIELD_EOF, 7},
                  {CAN_FIELD_INTERMISSION, CAN_INTERMISSION_BITS}};
    const char *const *names = WORDS("id", "dlc", "data", "crc", "crc-delimiter", "ack",
                                     "ack-delimiter", "eof", "intermission");
    yaml_check_map(map, WORDS("field", "bit", "level", "seen-by", "times"));
    const unsigned chosen = yaml_choice(yaml_require(map, "field"), "field", names, 0);
    const yaml_node *victim = yaml_get(map, "seen-by");
    return (xr_fault){
        .victim = victim != NULL ? xr_find(victim, "node", reader->nodes) : XR_EVERY_NODE,
        .fault.field = fields[chosen].field,
        .fault.bit = (uint16_t)yaml_number(yaml_get(map, "bit"), fields[chosen].bits - 1, 0),
        .fault.effect = (bit_fault_effect)yaml_choice(
            yaml_get(map, "level"), "level", WORDS("inverted", "dominant", "recessive"), 0),
        .fault.repeats = xr_number_between(yaml_get(map, "times"), 1, MOST_FAULT_TIMES, 1) - 1,
    };
}

void xr_read_round(xr_reader *reader, const yaml_node *map, xr_round *round)
{
    *round = (xr_round){.place = map,
                        .replies = g_array_new(FALSE, FALSE, sizeof(xr_reply)),
                        .starts = g_array_new(FALSE, FALSE, sizeof(xr_start)),
                        .faults = g_array_new(FALSE, FALSE, sizeof(xr_fault)),
                        .expectations = g_array_new(FALSE, FALSE, sizeof(xr_expectation))};
    yaml_check_map(map, WORDS("title", "replies", "initiate", "send", "faults", "expect"));
    round->title = yaml_text(yaml_get(map, "title"), NULL);
    read_replies(reader, yaml_get(map, "replies"), round);
    read_starts(reader, yaml_get(map, "initiate"), true, round);
    read_starts(reader, yaml_get(map, "send"), false, round);
    const yaml_node *faults = yaml_get(map, "faults");
    if (yaml_count(faults) > MOST_PER_ROUND) {
        yaml_fail(faults, "a round has at most %d faults", MOST_PER_ROUND);
    }
    for (size_t i = 0; i < yaml_count(faults); i++) {
        const xr_fault fault = read_fault(reader, yaml_at(faults, i));
        g_array_append_val(round->faults, fault);
    }
}
