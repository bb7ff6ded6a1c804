/* The fields that several text formats have in common. */
#ifndef HARNESS_LOGS_TEXT_FIELDS_H
#define HARNESS_LOGS_TEXT_FIELDS_H

#include "harness/logs/text/finders.h"

extern const char problem_identifier[], problem_data[];

/* False if `id` has too many bits. */
bool set_identifier(olcb_frame *frame, uint64_t id, bool extended);

/* True for the headers that OpenLCB gives a meaning: it tells one from any other long number. */
bool is_like_openlcb_header(uint32_t id);

/* Takes blanks and then a word of one or two hexadecimal digits, with or without "0x". Returns the
 * number of digits, or 0. The start of a time or of a longer number is no byte. */
size_t scan_byte_word(const char **at, uint8_t *byte);

/* Takes `frame->length` words of two digits. False if there are fewer, or more. */
bool scan_counted_bytes(const char **at, olcb_frame *frame);

/* Takes blanks and then a word that is a decimal number of at most `most`. */
bool scan_number_word(const char **at, uint64_t most, uint64_t *value);

/* Takes blanks and then "Rx" or "Tx". */
bool scan_direction_word(const char **at, capture_mark *mark);

/* Takes "12", "12.5" or "12,5", a count of `unit_us` since the start of the recording. */
bool scan_offset(const char **at, int64_t unit_us, time_stamp *stamp);

/* Puts the record on the interface "busN". */
void set_bus(text_context *context, capture_record *record, uint64_t number);

/* Makes the record an error frame. `classes` are those of linux/can/error.h. */
void set_bus_error(capture_record *record, uint32_t classes, bool overflow);

#endif
