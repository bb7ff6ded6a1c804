/* The kinds of content that frames and messages carry. Each appends its leading punctuation, and
 * shows as bytes whatever does not fit. */
#ifndef HARNESS_WIRE_CONTENT_H
#define HARNESS_WIRE_CONTENT_H

#include <glib.h>
#include <stdint.h>

typedef void content_describer(const uint8_t *content, size_t length, GString *text);

content_describer content_bytes;
content_describer content_node_id;
content_describer content_optional_node_id;
content_describer content_event;
content_describer content_event_range;
content_describer content_error;
content_describer content_error_and_mti;
content_describer content_protocols;
content_describer content_node_information;
content_describer content_datagram;
content_describer content_datagram_flags;
content_describer content_stream_setup;

#endif
