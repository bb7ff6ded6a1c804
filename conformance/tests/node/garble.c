#include "node.h"

static void set_source(olcb_frame *frame, olcb_alias alias)
{
    frame->id = (frame->id & ~(uint32_t)OLCB_ALIAS_MASK) | alias;
}

static void garble_header(const node *self, olcb_frame *frame)
{
    bool defending = self->permitted && olcb_frame_is(frame, OLCB_CONTROL_RID);
    if (FAULT_ON(TOP_BIT_CLEAR, frame) || (FAULT(DEFENCE_TOP_BIT_CLEAR) && defending)) {
        frame->id &= ~OLCB_HEADER_RESERVED_BIT;
    } else if (FAULT_ON(SENT_AS_STANDARD, frame) && self->initialized) {
        frame->id = olcb_frame_variable(frame) & 0x7FFU;
        frame->flags = OLCB_FRAME_STANDARD;
    } else if (FAULT_ON(SENT_AS_REMOTE, frame) && self->initialized) {
        frame->flags = OLCB_FRAME_REMOTE;
    } else if (FAULT_ON(SENT_FROM_OLD_ALIAS, frame) && self->old_alias != 0 && self->permitted) {
        set_source(frame, self->old_alias);
    } else if (FAULT_ON(SENT_FROM_ALIAS_ZERO, frame)) {
        set_source(frame, 0);
    } else if (FAULT_ON(SENT_FROM_OTHER_ALIAS, frame)) {
        set_source(frame, olcb_frame_source(frame) ^ 0x800U);
    } else if (FAULT(DEFENCE_HAS_DATA) && defending) {
        frame->length = OLCB_NODE_ID_BYTES;
    }
}

static void garble_cid(const node *self, olcb_frame *frame)
{
    unsigned number = olcb_frame_format(frame);
    uint32_t slice = olcb_frame_variable(frame);
    if (FAULT(CID_SLICES_ZERO) || (FAULT(RETRY_CID_SLICES_ZERO) && self->retries > 0)) {
        slice = 0;
    } else if (FAULT(CID_SLICES_REVERSED)) {
        slice = (uint32_t)(self->id >> 12 * (7 - number)) & 0xFFFU;
    } else if (FAULT_AT(CID_SLICE_WRONG, number)) {
        slice ^= 1U;
    }
    frame->id = (frame->id & ~UINT32_C(0xFFF000)) | slice << 12;
}

static void garble_data(const node *self, olcb_frame *frame)
{
    if (FAULT_ON(SENT_EMPTY, frame)) {
        frame->length = 0;
    } else if (FAULT_ON(SENT_PADDED, frame)) {
        frame->length = OLCB_FRAME_BYTES;
    } else if (FAULT_ON(SENT_A_BYTE_SHORT, frame) && frame->length > 0) {
        frame->length--;
    } else if ((FAULT_ON(SENT_WITH_WRONG_ID, frame) ||
                (FAULT_ON(REPLY_WITH_WRONG_ID, frame) && self->initialized)) &&
               frame->length > 0) {
        frame->data[frame->length - 1] ^= 0x10U;
    } else if (FAULT_ON(SENT_BACKWARDS, frame)) {
        for (size_t i = 0; i < OLCB_NODE_ID_BYTES; i++) {
            frame->data[i] = (uint8_t)(self->id >> 8 * i);
        }
    } else if (FAULT(OIR_FIELDS_SWAPPED) &&
               olcb_frame_mti(frame) == OLCB_MTI_OPTIONAL_INTERACTION_REJECTED) {
        uint64_t fields = olcb_get_bytes(frame->data + 2, 4);
        olcb_put_bytes(frame->data + 2, 4, fields << 16 | fields >> 16);
    }
}

static void garble_destination(olcb_frame *frame)
{
    static olcb_alias first_asker;
    static const uint8_t misplaced[] = {0x00, 0x40, 0x80, 0xC0};
    olcb_part part = olcb_frame_part(frame);
    unsigned flags = frame->data[0] & 0xF0U;
    unsigned to = olcb_frame_destination(frame);
    if (FAULT(PART_IN_RESERVED_BITS)) {
        flags = misplaced[part];
    } else if (FAULT_ON(RESERVED_BIT_SET, frame)) {
        flags |= 0x80U;
    } else if (FAULT_AT(PART_SENT_AS_ONLY, part)) {
        flags = 0;
    } else if (FAULT(INFO_WITHOUT_LAST_MARK) && part == OLCB_PART_LAST &&
               olcb_frame_mti(frame) == OLCB_MTI_NODE_INFO_REPLY) {
        flags = 0x30;
    } else if (FAULT(PARTS_SWAPPED) && part != OLCB_PART_ONLY && part != OLCB_PART_MIDDLE) {
        flags ^= 0x30U;
    } else if (FAULT(REPLY_DESTINATION_MASK)) {
        to &= fault_value();
    } else if (FAULT(REPLY_DESTINATION_SIGN_EXTENDS) && (to & 0x80U) != 0) {
        to |= 0xF00U;
    } else if (FAULT_ON(REPLIES_TO_FIRST_ASKER, frame)) {
        first_asker = first_asker != 0 ? first_asker : (olcb_alias)to;
        to = first_asker;
    }
    olcb_put_bytes(frame->data, 2, flags << 8 | to);
}

void garble(const node *self, olcb_frame *frame)
{
    if (olcb_frame_is_cid(frame)) {
        garble_cid(self, frame);
    }
    if (olcb_frame_destination(frame) != 0 && olcb_frame_format(frame) == OLCB_FORMAT_MESSAGE) {
        garble_destination(frame);
    }
    garble_data(self, frame);
    garble_header(self, frame);
}
