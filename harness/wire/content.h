/* A message's content in words. Each function appends its own leading punctuation. */
#ifndef HARNESS_WIRE_CONTENT_H
#define HARNESS_WIRE_CONTENT_H

#include "harness/wire/message_table.h"

void append_raw_content(GString *text, const uint8_t *content, size_t length);

/* Field by field. What does not fit `type`, which may be NULL, is shown as bytes. */
void append_content(GString *text, const message_type *type, const uint8_t *content, size_t length);

/* "Verified Node ID", or "MTI 0x048" for one that is not in the table. No punctuation. */
void append_mti_name(GString *text, uint16_t mti);

#endif
