#include "harness/wire/parts.h"

#include "harness/wire/message_table.h"

#include <string.h>

enum { PART_COUNT = 4 };

static const unsigned datagram_formats[PART_COUNT] = {
    [OLCB_PART_ONLY] = OLCB_FORMAT_DATAGRAM_ONLY,
    [OLCB_PART_FIRST] = OLCB_FORMAT_DATAGRAM_FIRST,
    [OLCB_PART_MIDDLE] = OLCB_FORMAT_DATAGRAM_MIDDLE,
    [OLCB_PART_LAST] = OLCB_FORMAT_DATAGRAM_LAST};

/* An event with payload has no only frame: without a first one it is a stray last. */
static const unsigned payload_mtis[PART_COUNT] = {[OLCB_PART_ONLY] = OLCB_MTI_EVENT_PAYLOAD_LAST,
                                                  [OLCB_PART_FIRST] = OLCB_MTI_EVENT_PAYLOAD_FIRST,
                                                  [OLCB_PART_MIDDLE] =
                                                      OLCB_MTI_EVENT_PAYLOAD_MIDDLE,
                                                  [OLCB_PART_LAST] = OLCB_MTI_EVENT_PAYLOAD_LAST};

static bool is_payload_mti(uint16_t mti)
{
    return mti >= OLCB_MTI_EVENT_PAYLOAD_LAST && mti <= OLCB_MTI_EVENT_PAYLOAD_FIRST;
}

static bool has_destination_bytes(uint16_t mti)
{
    return (mti & OLCB_MTI_ADDRESS_PRESENT) != 0 && mti != OLCB_MTI_DATAGRAM &&
           mti != OLCB_MTI_STREAM_DATA;
}

static uint16_t mti_of(const olcb_frame *frame)
{
    return olcb_frame_is_openlcb(frame) ? olcb_frame_mti(frame) : 0;
}

static olcb_part part_marked_by(const unsigned marks[PART_COUNT], unsigned mark)
{
    unsigned part = PART_COUNT - 1;
    while (part != OLCB_PART_ONLY && marks[part] != mark) {
        part--;
    }
    return (olcb_part)part;
}

bool frame_is_addressed_message(const olcb_frame *frame)
{
    return has_destination_bytes(mti_of(frame)) && frame->length >= DESTINATION_BYTES;
}

olcb_part frame_part(const olcb_frame *frame)
{
    const uint16_t mti = mti_of(frame);
    if (mti == OLCB_MTI_DATAGRAM) {
        return part_marked_by(datagram_formats, olcb_frame_format(frame));
    }
    if (is_payload_mti(mti)) {
        return part_marked_by(payload_mtis, mti);
    }
    const bool marked = has_destination_bytes(mti) && frame->length >= DESTINATION_BYTES;
    return marked ? olcb_frame_part(frame) : OLCB_PART_ONLY;
}

bool frame_view(const olcb_frame *frame, message_view *view)
{
    const uint16_t mti = mti_of(frame);
    const size_t skipped = has_destination_bytes(mti) ? DESTINATION_BYTES : 0;
    const bool whole = frame->length >= skipped;
    *view = (message_view){.mti = is_payload_mti(mti) ? OLCB_MTI_EVENT_PAYLOAD_LAST : mti,
                           .source = olcb_frame_source(frame),
                           .destination = mti != 0 ? olcb_frame_destination(frame) : 0,
                           .content = frame->data + (whole ? skipped : 0),
                           .length = frame->length - (whole ? skipped : 0)};
    return mti != 0 && whole;
}

bool frame_is_long_enough(const olcb_frame *frame)
{
    const message_type *type = message_type_of_frame(frame);
    const olcb_part part = frame_part(frame);
    message_view view;
    if (!frame_view(frame, &view) && view.mti != 0) {
        return false;
    }
    if (view.mti != OLCB_MTI_DATAGRAM && (part == OLCB_PART_FIRST || part == OLCB_PART_MIDDLE)) {
        return frame->length == OLCB_FRAME_BYTES;
    }
    if (type != NULL && type->parts_may_be_unmarked) {
        /* Such a message ends with a text, and fills the frames before that. */
        return frame->length == OLCB_FRAME_BYTES ||
               (view.length > 0 && view.content[view.length - 1] == 0);
    }
    return type == NULL || part == OLCB_PART_LAST ||
           message_has_all_fields(type, view.content, view.length);
}

bool message_asks_for_restart(const message_view *message)
{
    static const uint8_t commands[] = {0xA0, 0xA1, 0xA9, 0xAA};
    return message->mti == OLCB_MTI_DATAGRAM && message->length >= 2 &&
           message->content[0] == 0x20 &&
           memchr(commands, message->content[1], sizeof commands) != NULL;
}

size_t message_frame_room(uint16_t mti)
{
    return OLCB_FRAME_BYTES - (has_destination_bytes(mti) ? DESTINATION_BYTES : 0);
}

olcb_frame message_frame(const message_view *piece, olcb_part part)
{
    uint32_t format = OLCB_FORMAT_MESSAGE;
    uint32_t variable = piece->mti;
    olcb_frame frame = {0};
    if (piece->mti == OLCB_MTI_DATAGRAM || piece->mti == OLCB_MTI_STREAM_DATA) {
        format = piece->mti == OLCB_MTI_DATAGRAM ? datagram_formats[part] : OLCB_FORMAT_STREAM;
        variable = piece->destination;
    } else if (piece->mti == OLCB_MTI_EVENT_PAYLOAD_LAST) {
        variable = payload_mtis[part];
    } else if (has_destination_bytes(piece->mti)) {
        frame.length = DESTINATION_BYTES;
        olcb_put_bytes(frame.data, DESTINATION_BYTES, (unsigned)part << 12 | piece->destination);
    }
    frame.id = OLCB_HEADER_RESERVED_BIT | OLCB_HEADER_MESSAGE_BIT | format << 24 | variable << 12 |
               piece->source;
    if (piece->length > 0) {
        memcpy(frame.data + frame.length, piece->content, piece->length);
    }
    frame.length = (uint8_t)(frame.length + piece->length);
    return frame;
}

size_t message_frame_count(const message_view *message)
{
    const size_t room = message_frame_room(message->mti);
    return MAX(1, (message->length + room - 1) / room);
}

olcb_frame message_frame_at(const message_view *message, size_t index)
{
    const size_t room = message_frame_room(message->mti);
    const bool last = index + 1 == message_frame_count(message);
    message_view piece = *message;
    if (index > 0) {
        piece.content += index * room;
    }
    piece.length = MIN(room, message->length - index * room);
    if (index == 0) {
        return message_frame(&piece, last ? OLCB_PART_ONLY : OLCB_PART_FIRST);
    }
    return message_frame(&piece, last ? OLCB_PART_LAST : OLCB_PART_MIDDLE);
}
