/* Between the frames of the OpenLCB stack and the messages of the bit-level controller. */
#ifndef HARNESS_SIM_BITS_OLCB_MESSAGE_H
#define HARNESS_SIM_BITS_OLCB_MESSAGE_H

#include <can/message.h>
#include <olcb/frame.h>

can_message message_from_olcb(const olcb_frame *frame);

/* False for an FD frame. */
bool message_to_olcb(const can_message *message, olcb_frame *frame);

#endif
