/* The fields of a message: where each lies in its content. */
#ifndef HARNESS_WIRE_FIELDS_H
#define HARNESS_WIRE_FIELDS_H

#include "harness/yaml/yaml_tree.h"

typedef enum {
    FIELD_NUMBER,
    FIELD_NODE_ID,
    FIELD_EVENT_ID,
    FIELD_EVENT_RANGE,
    FIELD_ERROR_CODE,
    FIELD_MTI,
    FIELD_REPLY_FLAGS,    /* of Datagram Received OK */
    FIELD_MEMORY_ADDRESS, /* four bytes, and then the space unless the command implies it */
    FIELD_TEXT,           /* up to and with a null */
    FIELD_PROTOCOLS,      /* all that is left, and at least a byte */
    FIELD_BYTES           /* all that is left, if anything */
} field_kind;

typedef struct {
    const char *name;
    const char *label; /* for a number or a text in words; without one it is not shown */
    field_kind kind;
    size_t shortest;
    size_t longest; /* SIZE_MAX if there is no limit */
    bool optional;  /* the message may end before it */
} message_field;

typedef struct {
    const message_field *items;
    size_t count;
} field_list;

typedef struct {
    size_t offset;
    size_t length;
} field_span;

field_list fields_read(const yaml_node *list);

/* The most bytes that `field` can take after the first `offset` bytes of `content`. */
size_t field_room(const message_field *field, const uint8_t *content, size_t offset);

/* Moves `span` on to `field`, which follows it. False if `content` ends before the field does. A
 * text that is longer than it may be is still found. */
bool field_next(const message_field *field, const uint8_t *content, size_t length,
                field_span *span);

#endif
