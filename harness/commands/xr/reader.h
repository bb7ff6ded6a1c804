/* What the parts of the example reader share. */
#ifndef HARNESS_COMMANDS_XR_READER_H
#define HARNESS_COMMANDS_XR_READER_H

#include "harness/commands/xr/example.h"

/* Each list of names is in the order of the example's array, and ends with NULL. */
typedef struct {
    xr_example *example;
    const char *transactions[XR_MAX_TRANSACTIONS + 1];
    const char *slots[XR_MAX_SLOTS + 1];
    const char *nodes[XR_MAX_NODES + 1];
} xr_reader;

/* The pairs of an optional map: none if it is absent or bad, or the file has an error. */
size_t xr_pair_count(const yaml_node *map);

/* Adds the name that `node` gives to `names`, which holds `most`. False if it cannot. */
bool xr_define(const yaml_node *node, const char *what, const char **names, size_t most);

/* The index of the name that `node` gives; 0 after an error. */
size_t xr_find(const yaml_node *node, const char *what, const char *const *names);

uint32_t xr_number_between(const yaml_node *node, uint32_t least, uint32_t most, uint32_t absent);

void xr_read_transactions(xr_reader *reader, const yaml_node *map);
void xr_read_round(xr_reader *reader, const yaml_node *map, xr_round *round);
void xr_read_expectations(xr_reader *reader, const yaml_node *map, xr_round *round);
can_message xr_read_message(const yaml_node *node);

#endif
