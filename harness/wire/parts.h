/* How a message lies in frames: only, first, middle and last, for addressed messages (MN 7.3.1.3),
 * datagrams (DG 7.1) and events with payload (EV 7) alike. */
#ifndef HARNESS_WIRE_PARTS_H
#define HARNESS_WIRE_PARTS_H

#include <olcb/frame.h>

enum { DESTINATION_BYTES = 2, RESERVED_FLAG_BITS = 0xC0 };

/* A message, or what one frame holds of it. */
typedef struct {
    uint16_t mti; /* OLCB_MTI_EVENT_PAYLOAD_LAST for every frame of an event with payload */
    olcb_alias source;
    olcb_alias destination; /* 0 in a global message */
    const uint8_t *content; /* without the destination */
    size_t length;
} message_view;

/* False unless `frame` is a message's, with its destination if it needs one. Then `view` still has
 * all its data. `view` points into `frame`. */
bool frame_view(const olcb_frame *frame, message_view *view);

/* OLCB_PART_ONLY for a frame that cannot be part of anything longer. */
olcb_part frame_part(const olcb_frame *frame);

/* True if its first two bytes hold a destination and flags. */
bool frame_is_addressed_message(const olcb_frame *frame);

/* True if its data has all that its type and part call for. It may have more. */
bool frame_is_long_enough(const olcb_frame *frame);

/* True for Memory Configuration's Unfreeze, Freeze, Reset and Factory Reset. */
bool message_asks_for_restart(const message_view *message);

/* How many bytes of content one frame of such a message holds. */
size_t message_frame_room(uint16_t mti);

/* The frame with all of `piece`, which must fit, marked as `part` if such a message has parts. */
olcb_frame message_frame(const message_view *piece, olcb_part part);

/* Splitting: a message takes at least one frame, and `index` counts from 0. */
size_t message_frame_count(const message_view *message);
olcb_frame message_frame_at(const message_view *message, size_t index);

#endif
