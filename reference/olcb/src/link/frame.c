#include <olcb/frame.h>

uint16_t olcb_frame_mti(const olcb_frame *frame)
{
    if (olcb_frame_is_control(frame)) {
        return 0;
    }
    switch (olcb_frame_format(frame)) {
    case OLCB_FORMAT_MESSAGE:
        return olcb_frame_variable(frame);
    case OLCB_FORMAT_DATAGRAM_ONLY:
    case OLCB_FORMAT_DATAGRAM_FIRST:
    case OLCB_FORMAT_DATAGRAM_MIDDLE:
    case OLCB_FORMAT_DATAGRAM_LAST:
        return OLCB_MTI_DATAGRAM;
    case OLCB_FORMAT_STREAM:
        return OLCB_MTI_STREAM_DATA;
    default:
        return 0;
    }
}

bool olcb_frame_is_addressed(const olcb_frame *frame)
{
    if (olcb_frame_is_control(frame)) {
        return false;
    }
    return olcb_frame_format(frame) != OLCB_FORMAT_MESSAGE ||
           (olcb_frame_variable(frame) & OLCB_MTI_ADDRESS_PRESENT) != 0;
}

olcb_alias olcb_frame_destination(const olcb_frame *frame)
{
    if ((olcb_frame_mti(frame) & OLCB_MTI_ADDRESS_PRESENT) == 0) {
        return 0;
    }
    if (olcb_frame_format(frame) != OLCB_FORMAT_MESSAGE) {
        return olcb_frame_variable(frame); /* MN 7.3.1.4 */
    }
    if (frame->length < 2) {
        return 0;
    }
    return (olcb_alias)(olcb_get_bytes(frame->data, 2) & OLCB_ALIAS_MASK); /* MN 7.3.1.3 */
}

bool olcb_frame_carries(const olcb_frame *frame, olcb_node_id node_id)
{
    return frame->length == OLCB_NODE_ID_BYTES &&
           olcb_get_bytes(frame->data, OLCB_NODE_ID_BYTES) == node_id;
}

uint64_t olcb_get_bytes(const uint8_t *bytes, size_t count)
{
    uint64_t value = 0;
    for (size_t i = 0; i < count; i++) {
        value = value << 8 | bytes[i];
    }
    return value;
}

void olcb_put_bytes(uint8_t *bytes, size_t count, uint64_t value)
{
    while (count > 0) {
        bytes[--count] = (uint8_t)value;
        value >>= 8;
    }
}
