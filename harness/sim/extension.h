/* The extension lines of docs/lockstep.md, as the reference device reads them. */
#ifndef HARNESS_SIM_EXTENSION_H
#define HARNESS_SIM_EXTENSION_H

#include <olcb/datagram.h>

typedef enum {
    ACTION_ADDRESS,
    ACTION_VERIFY,
    ACTION_RELEASE,
    ACTION_TERMINATE,
    FAULT_OVERLOAD,
    FAULT_TX_ERROR,
    FAULT_STATE,
    /* A minimal device has none of the rest. */
    ACTION_DATAGRAM,
    ACTION_INFO,
    ACTION_PRODUCE,
    ACTION_PRODUCE_PAYLOAD,
    EXTENSION_KINDS
} extension_kind;

typedef struct {
    extension_kind kind;
    olcb_node_id id;
    uint8_t bytes[OLCB_DATAGRAM_BYTES];
    uint16_t length;
    uint32_t header, mask;
    olcb_bus_state state;
} extension;

/* A line's first two words, by kind. */
extern const char *const extension_names[EXTENSION_KINDS];

/* False if the line is unknown or malformed. */
bool extension_parse(const char *line, extension *parsed);

#endif
