/* A scenario's value is a string of bytes, held in a GBytes. Where a number is needed, its last
 * eight bytes count as one, most significant first. */
#ifndef HARNESS_SUITE_VALUE_H
#define HARNESS_SUITE_VALUE_H

#include "harness/wire/fields.h"

enum { VALUE_MAX_MEBIBYTES = 16, VALUE_MAX_BYTES = VALUE_MAX_MEBIBYTES * 1024 * 1024 };

/* Takes `width` bytes, or more if `number` needs them. */
GBytes *value_of_number(uint64_t number, size_t width);
uint64_t value_number(GBytes *value);

/* Those that fit in a number are compared as numbers, whatever their widths. */
bool values_equal(GBytes *left, GBytes *right);

void value_append_to(GByteArray *bytes, GBytes *value);

static inline bool field_holds_number(const message_field *field)
{
    return field->kind != FIELD_TEXT && field->kind != FIELD_BYTES &&
           field->kind != FIELD_PROTOCOLS;
}

/* `value` as it lies in `field`: a number in `width` bytes, a text with its null. NULL if it does
 * not fit. */
GBytes *value_in_field(GBytes *value, const message_field *field, size_t width);

#endif
