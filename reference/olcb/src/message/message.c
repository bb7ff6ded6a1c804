#include <olcb/message.h>

unsigned olcb_mti_priority(uint16_t mti)
{
    if (mti == OLCB_MTI_STREAM_DATA) {
        return OLCB_PRIORITIES;
    }
    return (unsigned)(mti & OLCB_MTI_PRIORITY_MASK) >> 10;
}

bool olcb_mti_outranks(uint16_t mti, uint16_t other)
{
    return olcb_mti_priority(mti) < olcb_mti_priority(other);
}

bool olcb_mti_is_payload(uint16_t mti)
{
    return mti == OLCB_MTI_EVENT_PAYLOAD_FIRST || mti == OLCB_MTI_EVENT_PAYLOAD_MIDDLE ||
           mti == OLCB_MTI_EVENT_PAYLOAD_LAST;
}

bool olcb_mti_may_interrupt(uint16_t mti, uint16_t unfinished)
{
    if (mti == OLCB_MTI_EVENT_REPORT && olcb_mti_is_payload(unfinished)) { /* EV 7 */
        return false;
    }
    return olcb_mti_outranks(mti, unfinished);
}

void olcb_message_start(olcb_frame *frame, uint16_t mti, olcb_alias source, olcb_alias destination)
{
    olcb_control_frame(frame, (uint16_t)(OLCB_KIND_MESSAGE | mti), source, 0);
    if (olcb_mti_is_addressed(mti)) {
        olcb_frame_append(frame, OLCB_ADDRESS_BYTES, destination);
    }
}

void olcb_message_frame(olcb_frame *frame, const olcb_message *message)
{
    olcb_message_start(frame, message->mti, message->source, message->destination);
    for (uint16_t i = 0; i < message->length; i++) {
        olcb_frame_append(frame, 1, message->data[i]);
    }
}
