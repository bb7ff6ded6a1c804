/* A frame as SocketCAN holds it. */
#ifndef HARNESS_LINK_CAN_FRAME_H
#define HARNESS_LINK_CAN_FRAME_H

#include <linux/can.h>
#include <olcb/frame.h>

olcb_frame can_frame_from_kernel(const struct can_frame *raw);
struct can_frame can_frame_to_kernel(const olcb_frame *frame);

#endif
