/* Messages in words, whether they took one frame or many. */
#ifndef HARNESS_WIRE_MESSAGE_H
#define HARNESS_WIRE_MESSAGE_H

#include <glib.h>
#include <olcb/frame.h>

/* What one frame holds of a message. */
typedef struct {
    uint16_t mti; /* OLCB_MTI_EVENT_PAYLOAD_FIRST for every frame of an event with a payload */
    olcb_part part;
    const uint8_t *content; /* in the frame, after the destination */
    size_t length;
} message_piece;

/* False unless `frame` is a message's, with its destination if it needs one. */
bool message_piece_of(const olcb_frame *frame, message_piece *piece);

/* "Verified Node ID", or "MTI 0x048" for one that is not allocated. */
void message_append_name(uint16_t mti, GString *text);

/* Appends the content of a whole message, which excludes its destination, with its leading
 * punctuation. Content that does not fit the MTI is shown as bytes. */
void message_append_content(uint16_t mti, const uint8_t *content, size_t length, GString *text);

#endif
