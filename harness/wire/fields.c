#include "harness/wire/fields.h"

#include <olcb/frame.h>
#include <string.h>

enum { ADDRESS_BYTES = 4, IMPLIED_SPACE_BITS = 0x03 };

static const struct {
    const char *name;
    size_t shortest;
    size_t longest;
} kinds[] = {
    [FIELD_NUMBER] = {"number", 1, 1},
    [FIELD_NODE_ID] = {"node-id", OLCB_NODE_ID_BYTES, OLCB_NODE_ID_BYTES},
    [FIELD_EVENT_ID] = {"event-id", OLCB_EVENT_ID_BYTES, OLCB_EVENT_ID_BYTES},
    [FIELD_EVENT_RANGE] = {"event-range", OLCB_EVENT_ID_BYTES, OLCB_EVENT_ID_BYTES},
    [FIELD_ERROR_CODE] = {"error-code", 2, 2},
    [FIELD_MTI] = {"mti", 2, 2},
    [FIELD_REPLY_FLAGS] = {"reply-flags", 1, 1},
    [FIELD_MEMORY_ADDRESS] = {"memory-address", ADDRESS_BYTES, ADDRESS_BYTES + 1},
    [FIELD_TEXT] = {"text", 1, SIZE_MAX},
    [FIELD_PROTOCOLS] = {"protocols", 1, SIZE_MAX},
    [FIELD_BYTES] = {"bytes", 0, SIZE_MAX},
};

static message_field read_field(const yaml_node *node)
{
    const char *names[G_N_ELEMENTS(kinds) + 1] = {NULL};
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
        names[i] = kinds[i].name;
    }
    yaml_check_map(node, WORDS("name", "kind", "size", "label", "optional"));
    const field_kind kind = yaml_choice(yaml_require(node, "kind"), "kind of field", names, 0);
    const size_t longest = yaml_number(yaml_get(node, "size"), UINT16_MAX, kinds[kind].longest);
    return (message_field){.name = yaml_text(yaml_require(node, "name"), ""),
                           .label = yaml_text(yaml_get(node, "label"), NULL),
                           .kind = kind,
                           .shortest = kind == FIELD_NUMBER ? longest : kinds[kind].shortest,
                           .longest = longest,
                           .optional = yaml_bool(yaml_get(node, "optional"), kind == FIELD_BYTES)};
}

field_list fields_read(const yaml_node *list)
{
    const size_t count = yaml_count(list);
    message_field *items = count > 0 ? yaml_alloc(list->file, count * sizeof *items) : NULL;
    for (size_t i = 0; i < count; i++) {
        items[i] = read_field(yaml_at(list, i));
    }
    return (field_list){items, count};
}

size_t field_room(const message_field *field, const uint8_t *content, size_t offset)
{
    const bool space_implied =
        field->kind == FIELD_MEMORY_ADDRESS && (content[offset - 1] & IMPLIED_SPACE_BITS) != 0;
    return space_implied ? field->shortest : field->longest;
}

bool field_next(const message_field *field, const uint8_t *content, size_t length, field_span *span)
{
    const size_t offset = span->offset + span->length;
    const size_t left = length - offset;
    size_t needed = field->shortest;
    if (field->kind == FIELD_TEXT) {
        needed = left > 0 ? strnlen((const char *)content + offset, left) + 1 : 1;
    } else if (field->kind == FIELD_MEMORY_ADDRESS) {
        needed = field_room(field, content, offset);
    } else if (field->kind == FIELD_PROTOCOLS || field->kind == FIELD_BYTES) {
        needed = MAX(needed, left);
    }
    *span = (field_span){offset, MIN(needed, left)};
    return needed <= left;
}
