/* The harness's own nodes. They log in, defend their aliases and answer enquiries. */
#ifndef HARNESS_BENCH_TESTERS_H
#define HARNESS_BENCH_TESTERS_H

#include "harness/suite/expression.h"
#include "harness/wire/bus_frame.h"

struct bench;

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

void testers_init(struct bench *owner);
void testers_observe(struct bench *owner, const bus_frame *seen);

/* Logs in those that are absent, all at once. Stops the bench if that cannot be done. */
void testers_join(struct bench *owner, size_t first, size_t count);

/* Sends AMD again for those that the device may have forgotten. */
void testers_announce(struct bench *owner);
void testers_forgotten(struct bench *owner);

/* Undoes what a case did to them, and moves any whose alias the device wanted. */
void testers_prepare(struct bench *owner);
bool testers_contested(const struct bench *owner);

/* NULL if no tester has this alias. */
const tester *tester_with_alias(const struct bench *owner, olcb_alias alias);

bool alias_unused(const struct bench *owner, uint64_t alias);
olcb_alias stranger_alias(const struct bench *owner);

olcb_frame control_frame(olcb_control control, olcb_alias source, olcb_node_id id_or_zero);
olcb_frame global_frame(olcb_mti mti, olcb_alias source, olcb_node_id id_or_zero);

/* With the low `count` bytes of `content`, at most 6, after the destination. */
olcb_frame addressed_frame(olcb_mti mti, olcb_alias source, olcb_alias destination,
                           uint64_t content, uint8_t count);

#endif
