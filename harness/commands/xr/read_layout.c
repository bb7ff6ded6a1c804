/* The `transactions` of an example: headers and slots. */
#include "harness/commands/xr/reader.h"

static void check_overlap(const xr_example *example, const yaml_node *place, const xr_slot *slot)
{
    const can_xr_slot *own = &slot->layout;
    for (size_t i = 0; i < example->slot_count; i++) {
        const xr_slot *other = &example->slots[i];
        if (other->transaction == slot->transaction &&
            own->offset < other->layout.offset + other->layout.size &&
            other->layout.offset < own->offset + own->size) {
            yaml_fail(place, "bits %d to %d overlap the slot '%s'", own->offset,
                      own->offset + own->size - 1, other->name);
        }
    }
}

static void add_slot(xr_reader *reader, const yaml_node *name, xr_slot slot)
{
    if (xr_define(name, "slot", reader->slots, XR_MAX_SLOTS)) {
        slot.name = name->text;
        reader->example->slots[reader->example->slot_count++] = slot;
    }
}

static void add_segment(xr_reader *reader, const yaml_node *names, xr_slot slot)
{
    const size_t room = slot.layout.size / CAN_XR_SLC_BITS;
    if (yaml_count(names) == 0 || yaml_count(names) > room) {
        yaml_fail(names, "a segment needs at least one slot, and %d bits for each; it has %d bits",
                  CAN_XR_SLC_BITS, slot.layout.size);
    }
    for (size_t i = 0; i < yaml_count(names); i++) {
        slot.layout.index = (uint8_t)i;
        add_slot(reader, yaml_at(names, i), slot);
    }
}

static void read_parties(const xr_reader *reader, const yaml_node *list, xr_slot *slot)
{
    if (slot->layout.kind != CAN_XR_SHARED || slot->layout.size % 2 != 0 ||
        slot->coding != XR_CODING_PLAIN) {
        yaml_fail(list, "a key needs a shared slot with an even number of bits, not inverted");
    }
    for (size_t i = 0; i < MIN(yaml_count(list), 2); i++) {
        slot->parties[i] = xr_find(yaml_at(list, i), "node", reader->nodes);
    }
    if (yaml_count(list) != 2 || slot->parties[0] == slot->parties[1]) {
        yaml_fail(list, "a key is made between two nodes");
    }
    slot->coding = XR_CODING_KEY;
}

/* `next_bit` is where the slot before it ended. */
static void read_slot(xr_reader *reader, const yaml_node *name, const yaml_node *map,
                      uint32_t *next_bit)
{
    const xr_example *example = reader->example;
    const xr_transaction *transaction = &example->transactions[example->transaction_count];
    xr_slot slot = {.transaction = example->transaction_count,
                    .layout.filter = transaction->filter};
    can_xr_slot *layout = &slot.layout;
    layout->kind = (can_xr_kind)yaml_choice(
        yaml_get(map, "kind"), "kind", WORDS("exclusive", "shared", "arbitrating", "dynamic"), 0);
    yaml_check_map(map, WORDS("kind", "at", "bits", "inverted", "key-between", "slots"));
    const uint32_t field_bits = 8U * can_message_length(&transaction->header);
    layout->offset = (uint16_t)xr_number_between(yaml_get(map, "at"), 0, field_bits - 1, *next_bit);
    layout->size = (uint16_t)xr_number_between(yaml_require(map, "bits"), 1, 8 * CAN_FD_BYTES, 1);
    *next_bit = (uint32_t)layout->offset + layout->size;
    if (*next_bit > field_bits) {
        yaml_fail(map, "bits %d to %u lie beyond the data field, which has %u", layout->offset,
                  *next_bit - 1, field_bits);
    }
    check_overlap(example, map, &slot);
    slot.coding =
        yaml_bool(yaml_get(map, "inverted"), false) ? XR_CODING_INVERTED : XR_CODING_PLAIN;
    if (yaml_get(map, "key-between") != NULL) {
        read_parties(reader, yaml_get(map, "key-between"), &slot);
    }
    if (layout->kind == CAN_XR_DYNAMIC) {
        yaml_fail(yaml_get(map, "inverted"), "only a static slot can be inverted");
        add_segment(reader, yaml_require(map, "slots"), slot);
    } else {
        yaml_fail(yaml_get(map, "slots"), "only 'kind: dynamic' has slots of its own");
        add_slot(reader, name, slot);
    }
}

static void read_header(const yaml_node *map, xr_transaction *transaction)
{
    const bool extended = yaml_bool(yaml_get(map, "extended"), false);
    const bool fd = yaml_bool(yaml_get(map, "fd"), false);
    const uint32_t all = extended ? CAN_EXTENDED_ID_MASK : CAN_BASE_ID_MASK;
    can_message *header = &transaction->header;
    header->flags = (uint8_t)((extended ? CAN_MESSAGE_EXTENDED : 0) | (fd ? CAN_MESSAGE_FD : 0));
    header->id = (uint32_t)yaml_number(yaml_require(map, "id"), CAN_EXTENDED_ID_MASK, 0);
    if (header->id > all) {
        yaml_fail(yaml_get(map, "id"), "an identifier above 0x7FF needs 'extended: true'");
    }
    const yaml_node *bytes = yaml_require(map, "bytes");
    const uint32_t length = xr_number_between(bytes, 1, CAN_FD_BYTES, 1);
    header->dlc = can_code_of_length(length);
    if (can_message_length(header) != length) {
        yaml_fail(bytes, "a frame has 1 to 8 bytes; with 'fd: true' also 12, 16, 20, 24, 32, 48 "
                         "or 64");
    }
    const uint32_t mask = (uint32_t)yaml_number(yaml_get(map, "mask"), all, all);
    transaction->filter = (can_xr_filter){header->id, mask, extended};
}

static void check_distinct(const xr_example *example, const yaml_node *place,
                           const can_xr_filter *own)
{
    for (size_t i = 0; i < example->transaction_count; i++) {
        const can_xr_filter *other = &example->transactions[i].filter;
        if (own->extended == other->extended &&
            ((own->id ^ other->id) & own->mask & other->mask) == 0) {
            yaml_fail(place, "the transaction '%s' has some of the same identifiers",
                      example->transactions[i].name);
        }
    }
}

void xr_read_transactions(xr_reader *reader, const yaml_node *map)
{
    xr_example *example = reader->example;
    for (size_t i = 0; i < xr_pair_count(map); i++) {
        if (!xr_define(map->keys[i], "transaction", reader->transactions, XR_MAX_TRANSACTIONS)) {
            return;
        }
        const yaml_node *body = map->items[i];
        xr_transaction *transaction = &example->transactions[i];
        transaction->name = map->keys[i]->text;
        yaml_check_map(body, WORDS("id", "mask", "extended", "fd", "bytes", "slots"));
        read_header(body, transaction);
        check_distinct(example, yaml_get(body, "id"), &transaction->filter);
        const yaml_node *slots = yaml_require(body, "slots");
        uint32_t next_bit = 0;
        for (size_t k = 0; k < xr_pair_count(slots); k++) {
            read_slot(reader, slots->keys[k], slots->items[k], &next_bit);
        }
        example->transaction_count++;
    }
}
