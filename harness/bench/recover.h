/* Brings the node into the state that a step needs, in whichever legal way it gets there. */
#ifndef HARNESS_BENCH_RECOVER_H
#define HARNESS_BENCH_RECOVER_H

#include "harness/bench/observations.h"

/* What the bench has learnt of the device, so as not to wait for the same thing twice. */
typedef struct node_habits {
    bool never_returns; /* after AMR */
    bool returns;       /* by itself, or when nudged */
    bool ignores_provoking;
    bool never_initializes;
    bool keeps_spares;
    bool deaf_after_login; /* one scenario shows that; the probes need not show it again */
    bool silent;           /* it has stopped answering */
    bool answers_messages; /* it has, so from then on it must */
    bool answers_on_link;  /* likewise */
    bool ignores_enquiry;  /* so its link layer is probed with a CID */
    bool ignores_link_probes;
    unsigned probe;        /* the kind of liveness probe that it answers */
    unsigned probed_login; /* the last login that answered one */
    const GArray *withheld;
} node_habits;

const node_habits *recover_habits(const test_bench *bench);

/* The node must prove alive again before the next case. */
void recover_doubt_life(test_bench *bench);

/* make_reserving() tries a collision again, though the node has ignored one. */
void recover_retry_provoking(test_bench *bench);

/* Waits up to `patience_us`, and on while a login is under way, until the node is Permitted and
 * Initialized. Nudges a node that logs in only when it has something to say. */
bool await_login(test_bench *bench, int64_t patience_us);

/* Like await_login(), but a fresh CID will do. */
bool await_reservation(test_bench *bench);

/* Like await_login(), for a node that has given up its alias, and need not come back. */
bool await_return(test_bench *bench);

/* Resets it if need be. Returns NULL, or why it cannot be done. */
const char *make_ready(test_bench *bench);

/* Gets the node to start a login, and returns when it has sent CID `number`, with its `tentative`
 * set. Returns NULL, or why it cannot be done. */
const char *make_reserving(test_bench *bench, unsigned number);

typedef enum { LIFE_WHOLE, LIFE_WITHOUT_LINK, LIFE_WITHOUT_MESSAGES, LIFE_NONE } node_life;

/* Asks the node's message layer and its link layer. One that has never answered is not missed,
 * since a scenario of its own fails that. */
node_life probe_life(test_bench *bench);

static inline bool probe_alive(test_bench *bench)
{
    return probe_life(bench) == LIFE_WHOLE;
}

/* Marks the observation that the node has stopped answering, and adds what its program last wrote
 * to stderr, if this bench started it. */
void recover_mark_fatal(test_bench *bench, observation *seen);

/* From now on no step sends a frame that is like one of `frames`: olcb_frame, borrowed; or NULL. */
void recover_withhold(test_bench *bench, const GArray *frames);
bool recover_withholds(const test_bench *bench, const olcb_frame *frame);

/* Brings back a device that is gone, or else stops the bench. */
bool revive(test_bench *bench);

/* The first tester sends the node the request of this name. Returns the content of the reply that
 * the message table says is owed, or NULL. The caller frees it. */
GBytes *ask_node(test_bench *bench, const char *request_name);

/* After a frame may have been lost: makes the monitor forget what it knew, and the node and the
 * testers say again who they are. If the node has asked a tester anything since `first_frame` of
 * the trace, it also gets time to give up on the answer. */
void resynchronize(test_bench *bench, size_t first_frame);

#endif
