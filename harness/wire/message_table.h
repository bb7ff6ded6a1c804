/* Every kind of message and control frame, as conformance/messages/ describes it.
 * The table is read on first use, and lives as long as the program. */
#ifndef HARNESS_WIRE_MESSAGE_TABLE_H
#define HARNESS_WIRE_MESSAGE_TABLE_H

#include "harness/wire/fields.h"

#include <olcb/frame.h>

/* What a message can do to a device or a layout. */
typedef enum {
    HARM_NONE,
    HARM_RESTART,
    HARM_WRITE,
    HARM_ERASE,
    HARM_FIRMWARE,
    HARM_CONSUME,
    HARM_DRIVE,
    HARM_ALLOCATE,
    HARM_CLOCK
} harm_kind;

enum { MAX_REPLY_TYPES = 2 };

typedef struct message_type {
    const char *name;        /* in scenarios: "ProtocolSupportInquiry" */
    const char *const *also; /* other names for it, such as "PIP"; ends with NULL */
    const char *title;       /* in words */
    const char *standard;    /* "MN" */
    uint16_t control;        /* the olcb_control of a control frame, or 0 */
    uint16_t mti;            /* of a message, or 0 */
    uint16_t prefix;         /* the first `prefix_length` bytes of a kind of datagram */
    uint8_t prefix_length;
    uint8_t
        variants; /* the low bits of the prefix, or else of the MTI, that its name leaves open */
    field_list fields; /* they follow the prefix */
    size_t shortest;   /* lengths of its content, without the destination */
    size_t longest;    /* SIZE_MAX if there is no limit */
    const struct message_type *replies[MAX_REPLY_TYPES]; /* one of them is owed; NULL if unused */
    harm_kind harm;
    bool only_answers; /* it is never sent unasked */
    bool names_sender; /* its Node ID is that of the alias that sends it */
    bool one_frame;    /* it is one frame of something longer, and is never split or joined */
    bool parts_may_be_unmarked;
} message_type;

/* In the order of the files; ends with NULL. */
const message_type *const *message_types(void);

/* Each returns NULL if the table has no such entry. */
const message_type *message_type_named(const char *name);
const message_type *message_type_of_mti(uint16_t mti);

/* By its header alone. For a frame of an event with payload, the type of that one frame. */
const message_type *message_type_of_frame(const olcb_frame *frame);

/* Of a whole message: for a datagram, the kind that its first bytes name, if there is one. */
const message_type *message_type_of_content(uint16_t mti, const uint8_t *content, size_t length);

/* Finds the bytes of the field called `name`. False unless they are all in `content`. */
bool message_field_find(const message_type *type, const char *name, const uint8_t *content,
                        size_t length, field_span *span);

/* True if every field that is not optional is in `content`. */
bool message_has_all_fields(const message_type *type, const uint8_t *content, size_t length);

/* True if a standard or a former draft gives a meaning to the low 12 bits of this MTI. */
bool mti_is_assigned(uint16_t mti);

/* A flag of the Protocol Support Reply, among its first three bytes. */
typedef struct {
    const char *name; /* "datagram" */
    const char *const *also;
    const char *title;
    uint32_t flag;
} protocol_flag_entry;

/* Ends with NULL. */
const protocol_flag_entry *const *protocol_flags(void);
const protocol_flag_entry *protocol_flag_named(const char *name);

/* In words, or NULL if it has no known meaning. */
const char *error_code_meaning(uint16_t code);
const char *event_meaning(olcb_event_id event);

#endif
