#include "harness/bench/frames.h"

#include "harness/wire/message_table.h"
#include "harness/wire/parts.h"

olcb_frame frame_named(const char *name, olcb_alias source, olcb_alias destination,
                       uint64_t content, size_t length)
{
    const message_type *type = message_type_named(name);
    uint8_t bytes[OLCB_FRAME_BYTES];
    olcb_put_bytes(bytes, type->prefix_length, type->prefix);
    olcb_put_bytes(bytes + type->prefix_length, length, content);
    const message_view view = {type->mti, source, destination, bytes, type->prefix_length + length};
    olcb_frame frame = message_frame(&view, OLCB_PART_ONLY);
    if (type->control != 0) {
        frame.id = OLCB_HEADER_RESERVED_BIT | (uint32_t)type->control << 12 | source;
    }
    return frame;
}

olcb_frame frame_with_node(const char *name, olcb_alias source, olcb_node_id id)
{
    return frame_named(name, source, 0, id, id != 0 ? OLCB_NODE_ID_BYTES : 0);
}

bool frame_is_named(const olcb_frame *frame, const char *name)
{
    const message_type *type = message_type_of_frame(frame);
    const message_type *named = message_type_named(name);
    return type != NULL && type->control == named->control &&
           (type->mti & ~named->variants) == named->mti;
}

bool frame_only_answers(const olcb_frame *frame)
{
    const message_type *type = message_type_of_frame(frame);
    return type != NULL && type->only_answers;
}

bool frame_reports_duplicate(const olcb_frame *frame)
{
    return frame->length == OLCB_EVENT_ID_BYTES && frame_is_named(frame, "EventReport") &&
           olcb_get_bytes(frame->data, OLCB_EVENT_ID_BYTES) == OLCB_EVENT_DUPLICATE_NODE_ID;
}
