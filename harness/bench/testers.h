/* The harness's own nodes. They log in, defend their aliases and answer enquiries. */
#ifndef HARNESS_BENCH_TESTERS_H
#define HARNESS_BENCH_TESTERS_H

#include "harness/bench/bench.h"

/* A node that no one has heard of. */
#define STRANGER_ID UINT64_C(0x02010D7E57F0)

typedef enum { TESTER_ABSENT, TESTER_RESERVING, TESTER_PERMITTED } tester_state;

typedef struct {
    olcb_node_id id;
    olcb_alias alias;
    tester_state state;
    uint8_t segment;
    bool was_permitted; /* so its next login takes another alias */
    bool forgotten;     /* the device may have lost its AMD */
    bool contested;     /* the device tried its alias */
    bool simple;        /* the scenario has had it announce the Simple subset */
    bool manual;        /* the scenario answers its addressed messages */
} tester;

/* `index` is below TESTER_COUNT. The testers lie in one array. */
const tester *tester_at(const test_bench *bench, size_t index);

/* NULL if no tester has this alias, or this Node ID. */
const tester *tester_with_alias(const test_bench *bench, olcb_alias alias);
const tester *tester_with_id(const test_bench *bench, olcb_node_id id);

/* Logs in those that are absent, all at once. Stops the bench if that cannot be done. */
void testers_join(test_bench *bench, size_t first, size_t count);

/* It falls silent, with no AMR. */
void tester_leave(test_bench *bench, size_t index);

/* Whether the scenario answers the addressed messages that it gets. */
void tester_set_manual(test_bench *bench, size_t index, bool manual);

/* Sends AMD again for those that the device may have forgotten. */
void testers_announce(test_bench *bench);

/* Undoes what a case did to them, and moves any whose alias the device wanted. */
void testers_prepare(test_bench *bench);
bool testers_contested(const test_bench *bench);

/* Neither the device nor a tester has had it. */
bool alias_unused(const test_bench *bench, uint64_t alias);
bool node_id_unused(const test_bench *bench, olcb_node_id id);
olcb_alias stranger_alias(const test_bench *bench);

#endif
