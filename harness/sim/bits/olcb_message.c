#include "harness/sim/bits/olcb_message.h"

#include <glib.h>
#include <string.h>

can_message message_from_olcb(const olcb_frame *frame)
{
    can_message message = {.id = frame->id, .dlc = frame->length};
    if ((frame->flags & OLCB_FRAME_STANDARD) == 0) {
        message.flags |= CAN_MESSAGE_EXTENDED;
    }
    if ((frame->flags & OLCB_FRAME_REMOTE) != 0) {
        message.flags |= CAN_MESSAGE_REMOTE;
    }
    memcpy(message.data, frame->data, can_message_length(&message));
    return message;
}

bool message_to_olcb(const can_message *message, olcb_frame *frame)
{
    if ((message->flags & CAN_MESSAGE_FD) != 0) {
        return false;
    }
    *frame = (olcb_frame){.id = message->id, .length = MIN(message->dlc, OLCB_FRAME_BYTES)};
    if ((message->flags & CAN_MESSAGE_EXTENDED) == 0) {
        frame->flags |= OLCB_FRAME_STANDARD;
    }
    if ((message->flags & CAN_MESSAGE_REMOTE) != 0) {
        frame->flags |= OLCB_FRAME_REMOTE;
    }
    memcpy(frame->data, message->data, can_message_length(message));
    return true;
}
