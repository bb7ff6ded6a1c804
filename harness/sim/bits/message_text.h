/* Messages as candump writes them and cansend reads them: 123#11AA, 123#R2, 00000123##111AA. */
#ifndef HARNESS_SIM_BITS_MESSAGE_TEXT_H
#define HARNESS_SIM_BITS_MESSAGE_TEXT_H

#include <can/message.h>
#include <glib.h>

char *message_to_text(const can_message *message);

/* NULL, or what is wrong with `text`. */
const char *message_from_text(const char *text, can_message *message);

/* Reads pairs of hexadecimal digits, which dots or spaces may part, into CAN_FD_BYTES at most.
 * Returns where it stopped. */
const char *scan_hex_bytes(const char *text, uint8_t *bytes, size_t *count);

#endif
