/* How each kind of long message is cut into frames, and how those frames are told apart. */
#include <olcb/message.h>

/* True where the destination takes the first two data bytes (MN 7.3.1.3). */
static bool has_address_bytes(uint16_t mti)
{
    return olcb_mti_fits_header(mti) && olcb_mti_is_addressed(mti);
}

static olcb_part part_of(bool starts, bool ends)
{
    if (starts) {
        return ends ? OLCB_PART_ONLY : OLCB_PART_FIRST;
    }
    return ends ? OLCB_PART_LAST : OLCB_PART_MIDDLE;
}

/* MN 7.3.1.4: datagrams and streams have the destination where other messages have the MTI. */
static void start_in_format(olcb_frame *frame, uint32_t format, const olcb_message *message)
{
    *frame = (olcb_frame){.id = OLCB_HEADER_RESERVED_BIT | OLCB_HEADER_MESSAGE_BIT | format << 24 |
                                (uint32_t)message->destination << 12 | message->source};
}

/* Starts the frame with all that comes before its share of the data. */
static void start_part(olcb_frame *frame, const olcb_message *message, olcb_part part)
{
    static const uint8_t datagram_formats[] = {[OLCB_PART_ONLY] = OLCB_FORMAT_DATAGRAM_ONLY,
                                               [OLCB_PART_FIRST] = OLCB_FORMAT_DATAGRAM_FIRST,
                                               [OLCB_PART_MIDDLE] = OLCB_FORMAT_DATAGRAM_MIDDLE,
                                               [OLCB_PART_LAST] = OLCB_FORMAT_DATAGRAM_LAST};
    if (message->mti == OLCB_MTI_DATAGRAM) { /* DG 7.1 */
        start_in_format(frame, datagram_formats[part], message);
    } else if (message->mti == OLCB_MTI_STREAM_DATA) { /* ST 7.1 */
        start_in_format(frame, OLCB_FORMAT_STREAM, message);
        if (!olcb_part_starts(part)) {
            olcb_frame_append(frame, 1, message->data[0]);
        }
    } else if (olcb_mti_is_addressed(message->mti)) { /* MN 7.3.1.3 */
        olcb_message_start(frame, message->mti, message->source, message->destination);
        frame->data[0] |= (uint8_t)(part << 4);
    } else if (part == OLCB_PART_FIRST) { /* EV 7 */
        olcb_message_start(frame, OLCB_MTI_EVENT_PAYLOAD_FIRST, message->source, 0);
    } else if (part == OLCB_PART_MIDDLE) {
        olcb_message_start(frame, OLCB_MTI_EVENT_PAYLOAD_MIDDLE, message->source, 0);
    } else {
        olcb_message_start(frame, message->mti, message->source, 0);
    }
}

/* How many bytes of the message the frame that starts at `offset` can take. */
static uint16_t room_at(const olcb_message *message, uint16_t offset)
{
    if (message->mti == OLCB_MTI_STREAM_DATA && offset > 0) {
        return OLCB_FRAME_BYTES - 1;
    }
    return has_address_bytes(message->mti) ? OLCB_ADDRESSED_BYTES : OLCB_FRAME_BYTES;
}

uint16_t olcb_fragment(olcb_frame *frame, const olcb_message *message, uint16_t offset)
{
    const uint16_t room = room_at(message, offset);
    const bool ends = message->length - offset <= room;
    const uint16_t end = ends ? message->length : (uint16_t)(offset + room);
    start_part(frame, message, part_of(offset == 0, ends));
    for (uint16_t at = offset; at < end; at++) {
        olcb_frame_append(frame, 1, message->data[at]);
    }
    return end;
}

olcb_part olcb_fragment_part(const olcb_frame *frame)
{
    const uint16_t mti = olcb_frame_mti(frame);
    if (mti == OLCB_MTI_DATAGRAM) {
        const unsigned format = olcb_frame_format(frame);
        return part_of(format == OLCB_FORMAT_DATAGRAM_ONLY || format == OLCB_FORMAT_DATAGRAM_FIRST,
                       format == OLCB_FORMAT_DATAGRAM_ONLY || format == OLCB_FORMAT_DATAGRAM_LAST);
    }
    if (olcb_mti_is_payload(mti)) {
        return part_of(mti == OLCB_MTI_EVENT_PAYLOAD_FIRST, mti == OLCB_MTI_EVENT_PAYLOAD_LAST);
    }
    if (has_address_bytes(mti) && frame->length >= OLCB_ADDRESS_BYTES) {
        return olcb_frame_part(frame);
    }
    return OLCB_PART_ONLY;
}

olcb_message olcb_fragment_content(const olcb_frame *frame)
{
    olcb_message content = {olcb_frame_mti(frame), olcb_frame_source(frame),
                            olcb_frame_destination(frame), frame->length, frame->data};
    if (olcb_mti_is_payload(content.mti)) {
        content.mti = OLCB_MTI_EVENT_PAYLOAD_LAST;
    }
    if (has_address_bytes(content.mti) && content.length >= OLCB_ADDRESS_BYTES) {
        content.data += OLCB_ADDRESS_BYTES;
        content.length -= OLCB_ADDRESS_BYTES;
    }
    return content;
}
