/* Appends numbers, without the cost of printf(). */
#ifndef HARNESS_WIRE_WORDS_H
#define HARNESS_WIRE_WORDS_H

#include <glib.h>
#include <olcb/frame.h>

/* The low `digits` (at most 16) digits of `value`, in upper case. */
void append_hex(GString *text, uint64_t value, unsigned digits);

/* "01.02.03" if `separator` is '.'; nothing comes between the bytes if it is '\0'. */
void append_bytes(GString *text, const uint8_t *bytes, size_t count, char separator);

void append_node_id(GString *text, olcb_node_id id);

#endif
