#include "harness/wire/describe.h"

#include "harness/wire/content.h"
#include "harness/wire/parts.h"
#include "harness/wire/words.h"
#include "reports/error.h"

#include <string.h>

char *node_id_format(olcb_node_id id, char text[NODE_ID_TEXT_SIZE])
{
    uint8_t bytes[OLCB_NODE_ID_BYTES];
    olcb_put_bytes(bytes, sizeof bytes, id);
    g_snprintf(text, NODE_ID_TEXT_SIZE, "%02X.%02X.%02X.%02X.%02X.%02X", bytes[0], bytes[1],
               bytes[2], bytes[3], bytes[4], bytes[5]);
    return text;
}

bool node_id_parse(const char *text, olcb_node_id *id, GError **error)
{
    const size_t length = strlen(text);
    const bool dotted = length == NODE_ID_TEXT_SIZE - 1;
    bool valid = dotted || length == 2 * OLCB_NODE_ID_BYTES;
    olcb_node_id value = 0;
    for (size_t i = 0; valid && i < length; i++) {
        if (dotted && i % 3 == 2) {
            valid = text[i] == '.';
        } else {
            valid = g_ascii_isxdigit(text[i]);
            value = value << 4 | ((unsigned)g_ascii_xdigit_value(text[i]) & 0xFU);
        }
    }
    if (!valid || value == 0) {
        g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT, "'%s' is not a Node ID: %s", text,
                    valid ? "all zeros means no node"
                          : "write six bytes in hex, as 05.01.01.01.22.63 or 050101012263");
        return false;
    }
    *id = value;
    return true;
}

static void describe_foreign(const olcb_frame *frame, GString *text)
{
    const bool standard = (frame->flags & OLCB_FRAME_STANDARD) != 0;
    const bool remote = (frame->flags & OLCB_FRAME_REMOTE) != 0;
    g_string_append(text, !standard ? "Remote frame 0x"
                          : remote  ? "Standard remote frame 0x"
                                    : "Standard frame 0x");
    append_hex(text, frame->id, standard ? 3 : 8);
    append_raw_content(text, frame->data, remote ? 0 : frame->length);
}

static void describe_control(const olcb_frame *frame, GString *text)
{
    const message_type *type = message_type_of_frame(frame);
    if (type != NULL) {
        g_string_append(text, type->title);
    } else if (olcb_frame_is_cid(frame)) {
        g_string_append_printf(text, "CID%u 0x%03X", olcb_frame_format(frame),
                               olcb_frame_variable(frame));
    } else {
        g_string_append_printf(text, "Reserved control frame 0x%03X", olcb_frame_variable(frame));
    }
    if (olcb_frame_is(frame, OLCB_CONTROL_AME) && frame->length == 0) {
        g_string_append(text, " (global)");
    }
    append_content(text, type, frame->data, frame->length);
}

static void describe_addressed(const olcb_frame *frame, olcb_node_id destination, GString *text)
{
    static const char *const part_names[] = {"", " (first)", " (last)", " (middle)"};
    message_view piece;
    if (!frame_view(frame, &piece)) {
        append_raw_content(text, frame->data, frame->length);
        g_string_append(text, " (no destination)");
        return;
    }
    g_string_append(text, part_names[frame_part(frame)]);
    g_string_append(text, " to ");
    append_hex(text, piece.destination, 3);
    if (destination != 0) {
        g_string_append(text, " (");
        append_node_id(text, destination);
        g_string_append_c(text, ')');
    }
    const message_type *type = message_type_of_content(piece.mti, piece.content, piece.length);
    const bool whole =
        frame_part(frame) == OLCB_PART_ONLY && type != NULL && !type->parts_may_be_unmarked;
    append_content(text, whole ? type : NULL, piece.content, piece.length);
    if (frame_is_addressed_message(frame) && (frame->data[0] & RESERVED_FLAG_BITS) != 0) {
        g_string_append(text, " (reserved flags set)");
    }
}

static void describe_message(const olcb_frame *frame, olcb_node_id destination, GString *text)
{
    const unsigned format = olcb_frame_format(frame);
    const uint16_t mti = olcb_frame_mti(frame);
    if (mti == 0 && format != OLCB_FORMAT_MESSAGE) {
        g_string_append(text, "Reserved frame format ");
        append_hex(text, format, 1);
        append_raw_content(text, frame->data, frame->length);
        return;
    }
    append_mti_name(text, mti);
    if ((mti & OLCB_MTI_ADDRESS_PRESENT) != 0) {
        describe_addressed(frame, destination, text);
    } else {
        append_content(text, message_type_of_mti(mti), frame->data, frame->length);
    }
}

void frame_describe(const olcb_frame *frame, GString *text)
{
    frame_describe_to(frame, 0, text);
}

void frame_describe_to(const olcb_frame *frame, olcb_node_id destination, GString *text)
{
    if (!olcb_frame_is_openlcb(frame)) {
        describe_foreign(frame, text);
        return;
    }
    if (olcb_frame_is_control(frame)) {
        describe_control(frame, text);
    } else {
        describe_message(frame, destination, text);
    }
    if ((frame->id & OLCB_HEADER_RESERVED_BIT) == 0) {
        g_string_append(text, " (reserved bit clear)");
    }
}
