/* A CAN XR example, as its YAML file states it (docs/can-xr.md). */
#ifndef HARNESS_COMMANDS_XR_EXAMPLE_H
#define HARNESS_COMMANDS_XR_EXAMPLE_H

#include "harness/sim/bits/bit_bus.h"
#include "harness/yaml/yaml_tree.h"

enum { XR_MAX_NODES = 32, XR_MAX_TRANSACTIONS = 32, XR_MAX_SLOTS = 512, XR_MAX_ROUNDS = 1000 };

/* In place of a node's index. */
#define XR_EVERY_NODE SIZE_MAX

typedef struct {
    const char *name;
    can_message header;
    can_xr_filter filter;
} xr_transaction;

typedef enum { XR_CODING_PLAIN, XR_CODING_INVERTED, XR_CODING_KEY } xr_coding;

typedef struct {
    const char *name;
    size_t transaction;
    can_xr_slot layout;
    xr_coding coding;
    size_t parties[2]; /* the nodes that make a key; the second complements its bits */
} xr_slot;

typedef struct {
    const char *name;
    bool has_xr;
    can_message headers[XR_MAX_TRANSACTIONS]; /* with the identifiers that it initiates on */
    bool implicit[XR_MAX_TRANSACTIONS];
    bool uses[XR_MAX_SLOTS]; /* it reads the slot, or replies in it in some round */
} xr_node;

typedef struct {
    size_t node;
    size_t slot;
    can_xr_value value; /* as it goes on the bus */
} xr_reply;

/* A transaction that a node initiates, or an ordinary frame that it sends. */
typedef struct {
    size_t node;
    const xr_transaction *transaction; /* NULL for an ordinary frame */
    can_message message;
} xr_start;

typedef struct {
    size_t victim;   /* or XR_EVERY_NODE */
    bit_fault fault; /* without its controllers */
} xr_fault;

typedef enum {
    XR_FACT_FRAMES,
    XR_FACT_ERRORS,
    XR_FACT_BITS,
    XR_FACT_SEPARATE_BITS,
    XR_FACT_READS
} xr_fact;

typedef struct {
    const yaml_node *place;
    xr_fact fact;
    size_t node; /* for XR_FACT_READS */
    size_t slot;
    const char *text; /* spelled as xr_player_fact() spells it */
} xr_expectation;

typedef struct {
    const yaml_node *place;
    const char *title;
    GArray *replies;      /* of xr_reply */
    GArray *starts;       /* of xr_start */
    GArray *faults;       /* of xr_fault */
    GArray *expectations; /* of xr_expectation */
} xr_round;

typedef struct {
    yaml_file *file;
    const char *title;
    uint32_t bit_rate;
    uint32_t data_bit_rate;
    xr_transaction transactions[XR_MAX_TRANSACTIONS];
    size_t transaction_count;
    xr_slot slots[XR_MAX_SLOTS];
    size_t slot_count;
    xr_node nodes[XR_MAX_NODES];
    size_t node_count;
    xr_round *rounds;
    size_t round_count;
} xr_example;

/* NULL, with an ERROR_INPUT that names the place, for a bad file. "-" is stdin. */
xr_example *xr_example_read(const char *path, GError **error);
void xr_example_free(xr_example *example);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(xr_example, xr_example_free)

static inline bool xr_makes_key(const xr_slot *slot, size_t node)
{
    return slot->coding == XR_CODING_KEY && (slot->parties[0] == node || slot->parties[1] == node);
}

#endif
