/* Names the device in the result, from its Simple Node Information. */
#ifndef HARNESS_JUDGE_IDENTITY_H
#define HARNESS_JUDGE_IDENTITY_H

#include "harness/bench/bench.h"

/* The standard whose message is sent. A run that leaves that standard out does not ask. */
const char *identity_standard(void);

/* Asks only a node that claims the protocol. */
void identity_ask(test_bench *bench, run_result *result);

#endif
