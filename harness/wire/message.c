#include "harness/wire/message.h"

#include "harness/wire/content.h"
#include "harness/wire/words.h"

typedef struct {
    uint16_t mti;
    const char *name;
    content_describer *describe;
} message_kind;

static const message_kind kinds[] = {
    {OLCB_MTI_INITIALIZATION_COMPLETE, "Initialization Complete", content_node_id},
    {OLCB_MTI_INITIALIZATION_COMPLETE_SIMPLE, "Initialization Complete (Simple)", content_node_id},
    {OLCB_MTI_VERIFY_NODE_ADDRESSED, "Verify Node ID", content_optional_node_id},
    {OLCB_MTI_VERIFY_NODE_GLOBAL, "Verify Node ID (global)", content_optional_node_id},
    {OLCB_MTI_VERIFIED_NODE, "Verified Node ID", content_node_id},
    {OLCB_MTI_VERIFIED_NODE_SIMPLE, "Verified Node ID (Simple)", content_node_id},
    {OLCB_MTI_OPTIONAL_INTERACTION_REJECTED, "Optional Interaction Rejected",
     content_error_and_mti},
    {OLCB_MTI_TERMINATE_DUE_TO_ERROR, "Terminate Due to Error", content_error_and_mti},
    {OLCB_MTI_PROTOCOL_SUPPORT_INQUIRY, "Protocol Support Inquiry", content_bytes},
    {OLCB_MTI_PROTOCOL_SUPPORT_REPLY, "Protocol Support Reply", content_protocols},
    {OLCB_MTI_EVENT_REPORT, "Event Report", content_event},
    {OLCB_MTI_IDENTIFY_CONSUMER, "Identify Consumer", content_event},
    {OLCB_MTI_CONSUMER_RANGE_IDENTIFIED, "Consumer Range Identified", content_event_range},
    {OLCB_MTI_CONSUMER_IDENTIFIED_VALID, "Consumer Identified (valid)", content_event},
    {OLCB_MTI_CONSUMER_IDENTIFIED_INVALID, "Consumer Identified (invalid)", content_event},
    {0x4C6, "Consumer Identified (reserved)", content_event},
    {OLCB_MTI_CONSUMER_IDENTIFIED_UNKNOWN, "Consumer Identified (unknown)", content_event},
    {OLCB_MTI_IDENTIFY_PRODUCER, "Identify Producer", content_event},
    {OLCB_MTI_PRODUCER_RANGE_IDENTIFIED, "Producer Range Identified", content_event_range},
    {OLCB_MTI_PRODUCER_IDENTIFIED_VALID, "Producer Identified (valid)", content_event},
    {OLCB_MTI_PRODUCER_IDENTIFIED_INVALID, "Producer Identified (invalid)", content_event},
    {0x546, "Producer Identified (reserved)", content_event},
    {OLCB_MTI_PRODUCER_IDENTIFIED_UNKNOWN, "Producer Identified (unknown)", content_event},
    {OLCB_MTI_IDENTIFY_EVENTS_ADDRESSED, "Identify Events", content_bytes},
    {OLCB_MTI_IDENTIFY_EVENTS_GLOBAL, "Identify Events (global)", content_bytes},
    {OLCB_MTI_LEARN_EVENT, "Learn Event", content_event},
    {OLCB_MTI_EVENT_PAYLOAD_FIRST, "Event Report with Payload (first)", content_event},
    {OLCB_MTI_EVENT_PAYLOAD_MIDDLE, "Event Report with Payload (middle)", content_bytes},
    {OLCB_MTI_EVENT_PAYLOAD_LAST, "Event Report with Payload (last)", content_bytes},
    {0x5EB, "Traction Control Command", content_bytes},
    {0x1E9, "Traction Control Reply", content_bytes},
    {0xDA8, "Train Information Request", content_bytes},
    {0x9C8, "Train Information Reply", content_bytes},
    {OLCB_MTI_NODE_INFO_REQUEST, "Node Information Request", content_bytes},
    {OLCB_MTI_NODE_INFO_REPLY, "Node Information Reply", content_node_information},
    {OLCB_MTI_DATAGRAM, "Datagram", content_datagram},
    {OLCB_MTI_DATAGRAM_RECEIVED_OK, "Datagram Received OK", content_datagram_flags},
    {OLCB_MTI_DATAGRAM_REJECTED, "Datagram Rejected", content_error},
    {0xCC8, "Stream Initiate Request", content_stream_setup},
    {0x868, "Stream Initiate Reply", content_stream_setup},
    {OLCB_MTI_STREAM_DATA, "Stream Data", content_bytes},
    {0x888, "Stream Data Proceed", content_bytes},
    {0x8A8, "Stream Data Complete", content_bytes},
};

static const message_kind *kind_of(uint16_t mti)
{
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
        if (kinds[i].mti == mti) {
            return &kinds[i];
        }
    }
    return NULL;
}

bool message_piece_of(const olcb_frame *frame, message_piece *piece)
{
    static const olcb_part by_format[8] = {[OLCB_FORMAT_DATAGRAM_FIRST] = OLCB_PART_FIRST,
                                           [OLCB_FORMAT_DATAGRAM_MIDDLE] = OLCB_PART_MIDDLE,
                                           [OLCB_FORMAT_DATAGRAM_LAST] = OLCB_PART_LAST};
    static const olcb_part by_modifier[] = {OLCB_PART_LAST, OLCB_PART_MIDDLE, OLCB_PART_FIRST};
    const unsigned format = olcb_frame_format(frame);
    const uint16_t mti = olcb_frame_is_openlcb(frame) ? olcb_frame_mti(frame) : 0;
    *piece = (message_piece){mti, by_format[format], frame->data, frame->length};
    if (mti >= OLCB_MTI_EVENT_PAYLOAD_LAST && mti <= OLCB_MTI_EVENT_PAYLOAD_FIRST) {
        piece->mti = OLCB_MTI_EVENT_PAYLOAD_FIRST;
        piece->part = by_modifier[mti - OLCB_MTI_EVENT_PAYLOAD_LAST];
    } else if (format == OLCB_FORMAT_MESSAGE && (mti & OLCB_MTI_ADDRESS_PRESENT) != 0) {
        if (frame->length < 2) {
            return false;
        }
        *piece = (message_piece){mti, olcb_frame_part(frame), frame->data + 2, frame->length - 2U};
    }
    return mti != 0;
}

void message_append_name(uint16_t mti, GString *text)
{
    const message_kind *kind = kind_of(mti);
    if (kind != NULL) {
        g_string_append(text, kind->name);
    } else {
        g_string_append(text, "MTI 0x");
        append_hex(text, mti, mti > 0xFFF ? 4 : 3);
    }
}

void message_append_content(uint16_t mti, const uint8_t *content, size_t length, GString *text)
{
    const message_kind *kind = kind_of(mti);
    (kind != NULL ? kind->describe : content_bytes)(content, length, text);
}
