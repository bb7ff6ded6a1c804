/* What slots hold, as example files and the output spell it. */
#ifndef HARNESS_COMMANDS_XR_VALUE_TEXT_H
#define HARNESS_COMMANDS_XR_VALUE_TEXT_H

#include "harness/commands/xr/example.h"

typedef enum {
    XR_SPELL_NUMBER, /* of a static slot: 291, 0x123 or 0b100100011 */
    XR_SPELL_BYTES,  /* of a dynamic slot: 01.23, or "empty" */
    XR_SPELL_KEY     /* every digit counts: 0b0010, 0x2, or "empty" */
} xr_spelling;

/* How `node` reads `slot`. */
xr_spelling xr_spelling_of(const xr_slot *slot, size_t node);

/* A number gets `size` bits. Fails the file if `node` is no such value. */
can_xr_value xr_value_read(const yaml_node *node, xr_spelling spelling, unsigned size);

/* Equal values get equal text. */
void xr_value_append(GString *text, const can_xr_value *value, xr_spelling spelling);

/* The word for a dynamic slot that carried no value. */
const char *xr_content_word(can_xr_content content);

/* Starts the next item of a list. A list with none is spelled XR_NOTHING. */
GString *xr_next_item(GString *list);
#define XR_NOTHING "nothing"

#endif
