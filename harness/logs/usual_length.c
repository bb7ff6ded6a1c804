#include "harness/logs/usual_length.h"

unsigned usual_length(const olcb_frame *frame)
{
    const uint16_t mti = olcb_frame_mti(frame);
    if (olcb_frame_is_control(frame)) {
        const bool bare = olcb_frame_is_cid(frame) || olcb_frame_is(frame, OLCB_CONTROL_RID) ||
                          (olcb_frame_is(frame, OLCB_CONTROL_AME) && frame->length == 0);
        return bare ? 0 : OLCB_NODE_ID_BYTES;
    }
    if (olcb_frame_format(frame) != OLCB_FORMAT_MESSAGE) {
        return 0;
    }
    const bool addressed = (mti & OLCB_MTI_ADDRESS_PRESENT) != 0;
    if ((mti & OLCB_MTI_EVENT_PRESENT) != 0 || (addressed && (frame->data[0] & 0x10U) != 0)) {
        return OLCB_FRAME_BYTES;
    }
    switch (mti) {
    case OLCB_MTI_VERIFY_NODE_GLOBAL:
        return frame->length == 0 ? 0 : OLCB_NODE_ID_BYTES;
    case OLCB_MTI_VERIFY_NODE_ADDRESSED:
        return frame->length == 2 ? 2 : OLCB_FRAME_BYTES;
    case OLCB_MTI_INITIALIZATION_COMPLETE:
    case OLCB_MTI_INITIALIZATION_COMPLETE_SIMPLE:
    case OLCB_MTI_VERIFIED_NODE:
    case OLCB_MTI_VERIFIED_NODE_SIMPLE:
    case OLCB_MTI_OPTIONAL_INTERACTION_REJECTED:
    case OLCB_MTI_TERMINATE_DUE_TO_ERROR:
        return 6;
    case OLCB_MTI_PROTOCOL_SUPPORT_REPLY:
        return 3;
    case OLCB_MTI_DATAGRAM_REJECTED:
        return 4;
    case OLCB_MTI_NODE_INFO_REPLY:
        return olcb_frame_part(frame) == OLCB_PART_LAST && frame->length > 2 &&
                       frame->data[frame->length - 1] == 0
                   ? frame->length
                   : OLCB_FRAME_BYTES;
    default:
        return addressed ? 2 : 0;
    }
}
