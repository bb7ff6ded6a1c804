/* The frames that a scenario can name: the message table's, and those that are no one message. */
#ifndef HARNESS_SUITE_FRAME_TYPES_H
#define HARNESS_SUITE_FRAME_TYPES_H

#include "harness/wire/message_table.h"

typedef enum {
    SHAPE_PLAIN,          /* a control frame, a global or an addressed message: see the header */
    SHAPE_HEADER_ADDRESS, /* one datagram or stream frame */
    SHAPE_DATAGRAM,       /* a whole datagram, in as many frames as it takes */
    SHAPE_EVENT_PAYLOAD,  /* a whole event report with payload */
    SHAPE_STANDARD,
    SHAPE_RAW, /* header and data exactly as written */
    SHAPE_ANY,
    SHAPE_REPLY /* any frame that reacts to another */
} frame_shape;

typedef struct {
    const char *name;
    uint32_t header; /* without the top bit and the source */
    uint32_t mask;   /* the bits of `header` that a received frame must share */
    frame_shape shape;
    const message_type *message; /* or NULL */
    const char *field;           /* the key that fills in the rest of the header, or NULL */
    uint32_t field_mask;         /* and the bits that it fills */
    bool only_received;          /* it names a family, so it cannot be sent */
} frame_type;

/* The type that `node` names; after an error in its file, some type. */
const frame_type *frame_type_named(const yaml_node *node);

/* The type of a message that the table has. */
const frame_type *frame_type_of_mti(uint16_t mti);

/* The number of bytes that name its kind of datagram, or 0. */
size_t frame_type_prefix_length(const frame_type *type);

/* True if it stands for a message that may take several frames. */
bool frame_type_splits(const frame_type *type);

/* False if frames of this type never have a destination. */
bool frame_type_takes_destination(const frame_type *type);

#endif
