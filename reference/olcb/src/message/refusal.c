#include <olcb/message.h>

uint16_t olcb_message_error(const olcb_message *message)
{
    const unsigned high = message->length > 0 ? message->data[0] : 0;
    const unsigned low = message->length > 1 ? message->data[1] : 0;
    return (uint16_t)(high << 8 | low);
}

uint16_t olcb_frame_refusal(const olcb_frame *frame, uint16_t mti)
{
    const olcb_message message = olcb_fragment_content(frame);
    const bool refuses = message.mti == OLCB_MTI_OPTIONAL_INTERACTION_REJECTED ||
                         message.mti == OLCB_MTI_TERMINATE_DUE_TO_ERROR;
    if (!refuses || !olcb_part_starts(olcb_fragment_part(frame))) {
        return 0;
    }
    /* MN 3.3.4: it may give only the part of the MTI that CAN carries. */
    if (message.length >= 4 && ((olcb_get_bytes(message.data + 2, 2) ^ mti) & 0xFFFU) != 0) {
        return 0;
    }
    const uint16_t error = olcb_message_error(&message);
    return error != 0 ? error : OLCB_ERROR_PERMANENT;
}
