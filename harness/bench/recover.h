/* Brings the node into the state that a step needs, in whichever legal way it gets there. */
#ifndef HARNESS_BENCH_RECOVER_H
#define HARNESS_BENCH_RECOVER_H

#include "harness/bench/bench.h"

/* Waits up to `patience_us`, and on while a login is under way, until the node is Permitted and
 * Initialized. Nudges a node that logs in only when it has something to say. */
bool await_login(bench *owner, int64_t patience_us);

/* The same for a node that has given up its alias, and need not come back. */
bool await_return(bench *owner);

/* Resets it if need be. Returns NULL, or why it cannot be done. */
const char *make_ready(bench *owner);

/* Gets the node to start a login, and returns when it has sent CID `number`, with
 * `device.tentative` set. Returns NULL, or why it cannot be done. */
const char *make_reserving(bench *owner, unsigned number);

/* True if the node answers an enquiry of some kind. */
bool probe_alive(bench *owner);

/* Brings back a device that is gone, or else stops the bench. */
bool revive(bench *owner);

/* Sends `request`, and waits for the node's message of type `mti`: to the sender, if addressed. */
bool ask_node(bench *owner, const olcb_frame *request, uint16_t mti, value *answer);

#endif
