/* Control frames (FT 6.1), and the frames that tie an alias to a Node ID. */
#include <olcb/message.h>

void olcb_frame_append(olcb_frame *frame, size_t count, uint64_t value)
{
    olcb_put_bytes(frame->data + frame->length, count, value);
    frame->length = (uint8_t)(frame->length + count);
}

void olcb_control_frame(olcb_frame *frame, uint16_t kind, olcb_alias source, olcb_node_id node_id)
{
    *frame = (olcb_frame){.id = OLCB_HEADER_RESERVED_BIT | (uint32_t)kind << 12 | source};
    if (node_id != 0) {
        olcb_frame_append(frame, OLCB_NODE_ID_BYTES, node_id);
    }
}

/* FT 6.2.1: CID4 has bits 0 to 11 of the Node ID, and each higher number the next twelve. */
uint16_t olcb_cid_content(unsigned sequence, olcb_node_id node_id)
{
    const unsigned slice = (unsigned)(node_id >> 12 * (sequence - 4)) & 0xFFFU;
    return (uint16_t)(sequence << 12 | slice);
}

olcb_node_id olcb_frame_node_id(const olcb_frame *frame)
{
    return frame->length == OLCB_NODE_ID_BYTES ? olcb_get_bytes(frame->data, frame->length) : 0;
}

bool olcb_frame_initializes(const olcb_frame *frame)
{
    const uint16_t mti = olcb_frame_mti(frame);
    return mti == OLCB_MTI_INITIALIZATION_COMPLETE ||
           mti == OLCB_MTI_INITIALIZATION_COMPLETE_SIMPLE;
}

bool olcb_frame_announces(const olcb_frame *frame)
{
    const uint16_t mti = olcb_frame_mti(frame);
    return olcb_frame_is(frame, OLCB_CONTROL_AMD) || olcb_frame_initializes(frame) ||
           mti == OLCB_MTI_VERIFIED_NODE || mti == OLCB_MTI_VERIFIED_NODE_SIMPLE;
}

olcb_node_id olcb_frame_announced_id(const olcb_frame *frame)
{
    return olcb_frame_announces(frame) ? olcb_frame_node_id(frame) : 0;
}
