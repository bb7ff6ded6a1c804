#include "harness/suite/frame_types.h"

#include "harness/wire/parts.h"

#define CONTENT 0x0FFFF000U
#define FORMAT 0x0F000000U
#define VARIABLE 0x00FFF000U

// clang-format off
#define CID(number) \
    {"CID" #number, (number) << 24, FORMAT, .field = "slice", .field_mask = VARIABLE}

static const frame_type outside_table[] = {
    CID(7), CID(6), CID(5), CID(4), CID(3), CID(2), CID(1),
    {"CID", 0x04000000, 0x0C000000, .only_received = true},
    {"EIR", OLCB_CONTROL_EIR0 << 12, 0x0FFFC000, .only_received = true},
    {"Control", 0, 0x08000000, .field = "code", .field_mask = 0x07FFF000},
    {"Message", 0x09000000, FORMAT, .field = "mti", .field_mask = VARIABLE},
    {"Standard", .shape = SHAPE_STANDARD, .field = "id", .field_mask = 0x7FF},
    {"Raw", .shape = SHAPE_RAW, .field = "header", .field_mask = 0x1FFFFFFF},
    {"Any", .shape = SHAPE_ANY, .only_received = true},
    {"Reply", .shape = SHAPE_REPLY, .only_received = true},
};
// clang-format on

/* A type stands once for each of its names. */
typedef struct {
    GArray *types;    /* frame_type */
    GPtrArray *names; /* ends with NULL */
} type_index;

static uint32_t header_of(uint16_t mti, olcb_part part)
{
    return message_frame(&(message_view){.mti = mti}, part).id & ~OLCB_HEADER_RESERVED_BIT;
}

static frame_type type_of_message(const message_type *message)
{
    frame_type type = {.name = message->name, .mask = CONTENT, .message = message};
    if (message->control != 0) {
        type.header = (uint32_t)message->control << 12;
        return type;
    }
    type.header = header_of(message->mti, OLCB_PART_ONLY);
    if (message->mti == OLCB_MTI_DATAGRAM) {
        type.shape = SHAPE_DATAGRAM;
        type.mask = OLCB_HEADER_MESSAGE_BIT;
    } else if (message->mti == OLCB_MTI_STREAM_DATA) {
        type.shape = SHAPE_HEADER_ADDRESS;
        type.mask = FORMAT;
    } else if (message->mti == OLCB_MTI_EVENT_PAYLOAD_LAST && !message->one_frame) {
        type.shape = SHAPE_EVENT_PAYLOAD;
    } else {
        type.mask &= ~((uint32_t)message->variants << 12);
    }
    return type;
}

static void add_type(type_index *index, const char *name, frame_type type)
{
    g_array_append_val(index->types, type);
    g_ptr_array_add(index->names, (void *)name);
}

static const type_index *the_index(void)
{
    static const char *const datagram_frames[] = {[OLCB_PART_ONLY] = "DatagramOnly",
                                                  [OLCB_PART_FIRST] = "DatagramFirst",
                                                  [OLCB_PART_MIDDLE] = "DatagramMiddle",
                                                  [OLCB_PART_LAST] = "DatagramLast"};
    static type_index index;
    if (index.types != NULL) {
        return &index;
    }
    index = (type_index){g_array_new(FALSE, FALSE, sizeof(frame_type)), g_ptr_array_new()};
    for (size_t i = 0; i < G_N_ELEMENTS(outside_table); i++) {
        add_type(&index, outside_table[i].name, outside_table[i]);
    }
    for (size_t part = 0; part < G_N_ELEMENTS(datagram_frames); part++) {
        add_type(&index, datagram_frames[part],
                 (frame_type){datagram_frames[part], header_of(OLCB_MTI_DATAGRAM, (olcb_part)part),
                              FORMAT, .shape = SHAPE_HEADER_ADDRESS});
    }
    for (const message_type *const *message = message_types(); *message != NULL; message++) {
        add_type(&index, (*message)->name, type_of_message(*message));
        for (const char *const *also = (*message)->also; *also != NULL; also++) {
            add_type(&index, *also, type_of_message(*message));
        }
    }
    g_ptr_array_add(index.names, NULL);
    return &index;
}

const frame_type *frame_type_named(const yaml_node *node)
{
    const type_index *index = the_index();
    return &g_array_index(index->types, frame_type,
                          yaml_choice(node, "frame", (const char *const *)index->names->pdata, 0));
}

const frame_type *frame_type_of_mti(uint16_t mti)
{
    const message_type *message = message_type_of_content(mti, NULL, 0);
    const frame_type *type = &g_array_index(the_index()->types, frame_type, 0);
    while (type->message != message) {
        type++;
    }
    return type;
}

size_t frame_type_prefix_length(const frame_type *type)
{
    return type->message != NULL ? type->message->prefix_length : 0;
}

bool frame_type_splits(const frame_type *type)
{
    return type->shape == SHAPE_DATAGRAM || type->shape == SHAPE_EVENT_PAYLOAD ||
           (type->shape == SHAPE_PLAIN && frame_type_takes_destination(type));
}

bool frame_type_takes_destination(const frame_type *type)
{
    if (type->shape != SHAPE_PLAIN) {
        return type->shape != SHAPE_STANDARD && type->shape != SHAPE_RAW &&
               type->shape != SHAPE_EVENT_PAYLOAD;
    }
    return (type->header & OLCB_HEADER_MESSAGE_BIT) != 0 &&
           (type->field != NULL || (type->header >> 12 & OLCB_MTI_ADDRESS_PRESENT) != 0);
}
