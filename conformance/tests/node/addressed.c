#include "node.h"

enum { SIMPLE_FLAG = 0x800000, DATAGRAM_FLAG = 0x400000, EVENT_FLAG = 0x040000 };
enum { MEMORY_FLAG = 0x100000, INFO_FLAG = 0x001000 };

/* Some nodes learn who a stranger is before they answer it. */
static usec delay_for(node *self, olcb_alias asker)
{
    if (!LEGAL(ASKS_WHO_IS_ASKING) || self->peers[asker] != 0 || asker == alias_of(self)) {
        return reply_delay();
    }
    static usec last_enquiry = -NEVER;
    if (last_enquiry + MS(1000) < now) {
        olcb_frame ame = make_frame(OLCB_CONTROL_AME, alias_of(self), 0, 0);
        post(self, &ame, 1, 0);
        last_enquiry = now;
    }
    return MS(50);
}

/* MN 3.5.1 */
void addressed_reject(node *self, olcb_alias to, uint16_t mti)
{
    static unsigned rejections;
    uint8_t data[4 + 66] = {0};
    uint32_t code = LEGAL(OIR_CODE) ? LEGAL_VALUE(OIR_CODE) : 0x1043;
    if (FAULT(NO_OIR) || FAULT_AT(NO_OIR_FOR, mti) ||
        (FAULT(NO_OIR_WITH_MTI_BITS) && (mti & fault_value()) == fault_value()) ||
        (FAULT(OIR_ONLY) && ++rejections > fault_value())) {
        return;
    }
    olcb_put_bytes(data, 2, FAULT(OIR_CODE) ? fault_value() : code);
    mti = FAULT_AT(OIR_NAMES_NO_MTI_FOR, mti) ? 0xFFFF : mti;
    mti |= FAULT(OIR_MTI_SETS) ? (uint16_t)fault_value() : 0;
    olcb_put_bytes(data + 2, 2, FAULT(OIR_MTI_MASK) ? mti & fault_value() : mti);
    size_t length = FAULT(OIR_LENGTH) ? fault_value() : 4 + LEGAL_VALUE(OIR_EXTRA_BYTES);
    post_addressed(self, OLCB_MTI_OPTIONAL_INTERACTION_REJECTED, to, data,
                   length < sizeof data ? length : sizeof data, delay_for(self, to));
}

static uint32_t protocol_flags(void)
{
    uint32_t flags = (LEGAL(SIMPLE) ? SIMPLE_FLAG : 0U) | (LEGAL(NO_EVENTS) ? 0U : EVENT_FLAG) |
                     (LEGAL(NO_DATAGRAMS) ? 0U : DATAGRAM_FLAG) | (LEGAL(NO_INFO) ? 0U : INFO_FLAG);
    flags |= LEGAL(ANSWERS_OPTIONS) && !LEGAL(NO_DATAGRAMS) ? MEMORY_FLAG : 0U;
    if (FAULT(SETS_FLAGS) || FAULT(PLAIN_CLAIMS)) {
        flags |= fault_value();
    }
    flags &= FAULT(DATAGRAM_OK_UNCLAIMED) ? ~(uint32_t)DATAGRAM_FLAG : ~0U;
    return FAULT(HIDES_FLAGS) ? flags & ~fault_value() : flags;
}

/* MN 3.4.3 */
static void send_protocols(node *self, olcb_alias to)
{
    static usec slot_taken_until;
    uint8_t data[18] = {0};
    size_t length = LEGAL(LONG_PROTOCOL_REPLY) ? LEGAL_VALUE(LONG_PROTOCOL_REPLY) : 6;
    olcb_put_bytes(data, 3, protocol_flags());
    if (FAULT(SETS_FLAG_IN_BYTE)) {
        data[fault_value()] = 1;
        length = fault_value() + 1;
    }
    if (LEGAL(SHORT_PROTOCOL_REPLY)) {
        length = data[1] != 0 ? 2 : 1;
    }
    if (FAULT(ONE_REPLY_SLOT) && now < slot_taken_until) {
        return;
    }
    slot_taken_until = now + MS(5);
    if (FAULT(PROTOCOL_REPLY_IN_TWO_MESSAGES)) {
        post_addressed(self, OLCB_MTI_PROTOCOL_SUPPORT_REPLY, to, data, 6, 0);
        post_addressed(self, OLCB_MTI_PROTOCOL_SUPPORT_REPLY, to, data + 6, 2, 0);
        return;
    }
    post_addressed(self, OLCB_MTI_PROTOCOL_SUPPORT_REPLY, to, data,
                   FAULT(EMPTY_PROTOCOL_REPLY) ? 0 : length, delay_for(self, to));
}

/* MN 3.4.2 */
static void on_verify(node *self, const olcb_frame *frame)
{
    if (FAULT(FIRST_ADDRESSED_VERIFY_CRASHES) && self->requests == 0) {
        device_crash();
    }
    if (FAULT(ADDRESSED_VERIFY_CHECKS_ID) && frame->length == 8 &&
        olcb_get_bytes(frame->data + 2, OLCB_NODE_ID_BYTES) != self->id) {
        return;
    }
    message_send_verified(self, reply_delay());
}

static void on_reply(node *self, const olcb_frame *frame)
{
    uint16_t mti = olcb_frame_mti(frame);
    if (FAULT_AT(REJECTS_REPLY, mti) || (FAULT_AT(REJECTS_SHORT_REPLY, mti) && frame->length < 6) ||
        (LEGAL(REJECTS_STRAY_REPLIES) && mti == OLCB_MTI_NODE_INFO_REPLY && LEGAL(NO_INFO))) {
        addressed_reject(self, olcb_frame_source(frame), mti);
    }
}

static void dispatch(node *self, const olcb_frame *frame)
{
    olcb_alias from = olcb_frame_source(frame);
    uint16_t mti = olcb_frame_mti(frame);
    if (FAULT(MTI_SKIPS_BITS) &&
        (mti & ~fault_value()) == (OLCB_MTI_PROTOCOL_SUPPORT_INQUIRY & ~fault_value())) {
        mti = OLCB_MTI_PROTOCOL_SUPPORT_INQUIRY;
    }
    bool datagram_reply = mti == OLCB_MTI_DATAGRAM_RECEIVED_OK || mti == OLCB_MTI_DATAGRAM_REJECTED;
    if (mti == OLCB_MTI_VERIFY_NODE_ADDRESSED) {
        on_verify(self, frame);
    } else if (mti == OLCB_MTI_PROTOCOL_SUPPORT_INQUIRY) {
        send_protocols(self, from);
    } else if (mti == OLCB_MTI_NODE_INFO_REQUEST && !LEGAL(NO_INFO)) {
        info_reply(self, from);
    } else if (mti == OLCB_MTI_IDENTIFY_EVENTS_ADDRESSED &&
               (!LEGAL(NO_EVENTS) || LEGAL(LISTS_NO_EVENTS))) {
        event_identify_all(self, true);
    } else if (mti == OLCB_MTI_OPTIONAL_INTERACTION_REJECTED ||
               mti == OLCB_MTI_TERMINATE_DUE_TO_ERROR || mti == OLCB_MTI_PROTOCOL_SUPPORT_REPLY ||
               mti == OLCB_MTI_NODE_INFO_REPLY || (datagram_reply && !LEGAL(NO_DATAGRAMS))) {
        on_reply(self, frame);
    } else if (FAULT(TERMINATES_WITH_LENGTH)) {
        static const uint8_t data[6] = {0x10, 0x43};
        post_addressed(self, OLCB_MTI_TERMINATE_DUE_TO_ERROR, from, data, fault_value(), 0);
    } else {
        addressed_reject(self, from, mti);
    }
}

/* MN 7.3.4: a message in several frames is acted on once, at its first frame or at its last. */
static bool completes_request(node *self, const olcb_frame *frame)
{
    uint16_t mti = olcb_frame_mti(frame);
    uint16_t *started = &self->long_requests[olcb_frame_source(frame)];
    static olcb_alias slot_owner;
    olcb_part part = olcb_frame_part(frame);
    if (part == OLCB_PART_ONLY || LEGAL(ACTS_ON_EVERY_FRAME)) {
        return true;
    }
    if (FAULT_ON(LONG_REQUEST_IGNORED, frame)) {
        return false;
    }
    if (FAULT(ONE_REASSEMBLY_SLOT)) {
        slot_owner = part == OLCB_PART_FIRST ? olcb_frame_source(frame) : slot_owner;
        return part == OLCB_PART_LAST && slot_owner == olcb_frame_source(frame);
    }
    if (!LEGAL(ACTS_ON_LAST_FRAME)) {
        return part == OLCB_PART_FIRST;
    }
    bool finished = part == OLCB_PART_LAST && *started != 0;
    *started = part == OLCB_PART_FIRST ? mti : part == OLCB_PART_MIDDLE ? *started : 0;
    return finished;
}

void addressed_receive(node *self, const olcb_frame *frame)
{
    if (frame->length < 2 || (LEGAL(CHECKS_RESERVED_BITS) && (frame->data[0] & 0xC0U) != 0)) {
        return;
    }
    if (olcb_frame_mti(frame) == OLCB_MTI_TERMINATE_DUE_TO_ERROR) {
        if (FAULT(SPACED_REPLY_ENDED_BY_ANY_TERMINATE) && now < self->info_until) {
            outbox_drop_from(alias_of(self));
        }
        if (FAULT(JOINED_REQUEST_ENDED_BY_ANY_TERMINATE)) {
            memset(self->long_requests, 0, sizeof self->long_requests);
        }
    }
    if (olcb_frame_mti(frame) == OLCB_MTI_TERMINATE_DUE_TO_ERROR && !LEGAL(KEEPS_HALF_DATAGRAM)) {
        assembly *half = &self->assemblies[olcb_frame_source(frame)];
        half->stuck |= FAULT(TERMINATED_DATAGRAM_STICKS) && half->open;
        half->open = false;
    }
    errand_on_reply(self, frame);
    if (completes_request(self, frame)) {
        dispatch(self, frame);
    }
}
