/* The configurations of the reference device. */
#ifndef HARNESS_SIM_DEVICE_OPTIONS_H
#define HARNESS_SIM_DEVICE_OPTIONS_H

#include "harness/sim/device_memory.h"

/* In the range that the Unique Identifiers standard leaves to do-it-yourself nodes. */
#define DEVICE_DEFAULT_ID UINT64_C(0x02010D4C4301)

/* Which node of reference/devices it is. The smaller two heed only `id` and `margin_us`. */
typedef enum { DEVICE_FULL, DEVICE_SMALL, DEVICE_TINY } device_size;

typedef struct {
    device_size size;
    olcb_node_id id;
    bool simple;           /* announces the Simple Protocol subset */
    bool minimal;          /* Frame Transfer and Message Network alone */
    uint8_t virtual_nodes; /* beyond its own, with the next Node IDs */
    uint8_t spares;        /* aliases that it keeps reserved and never defines */
    device_memory *memory; /* keeps the alias generator through a reset; may be NULL */
    uint32_t margin_us;    /* added to every wait */
} device_options;

/* Each reads a number. Set the Node ID first. `nodes` counts the device's own node too. */
bool device_options_set_nodes(device_options *options, const char *nodes, GError **error);
bool device_options_set_spares(device_options *options, const char *spares, GError **error);

#endif
