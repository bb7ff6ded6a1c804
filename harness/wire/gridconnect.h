/* GridConnect text, such as ":X19490123N;". Read leniently, written strictly. */
#ifndef HARNESS_WIRE_GRIDCONNECT_H
#define HARNESS_WIRE_GRIDCONNECT_H

#include <olcb/frame.h>

enum { GRIDCONNECT_SIZE = 32 };

/* Writes a NUL-terminated frame with no line end, and returns its length. */
size_t gridconnect_format(const olcb_frame *frame, char text[GRIDCONNECT_SIZE]);

/* `text` is exactly one frame, from ':' to ';'. Returns NULL, or why it cannot be read. */
const char *gridconnect_parse(const char *text, size_t length, olcb_frame *frame);

/* The same, with the header laid out as MERG adapters have it. */
size_t gridconnect_format_merg(const olcb_frame *frame, char text[GRIDCONNECT_SIZE]);
const char *gridconnect_parse_merg(const char *text, size_t length, olcb_frame *frame);

#endif
