/* Plays one scenario on the bench, into its record in the result. */
#ifndef HARNESS_JUDGE_RECORD_H
#define HARNESS_JUDGE_RECORD_H

#include "harness/judge/attempts.h"

/* The worst of its cases. Frames and findings from before the first scenario join its record. */
case_result record_scenario(bench_judge *judge, const scenario *script, result_scenario *record,
                            bool fail_fast);

/* Records what was seen of a device on which no scenario could be played. */
void record_start_up(bench_judge *judge);

/* NULL if a device with these protocol flags has `protocol`, which may be NULL; or else why not. */
const char *protocol_absence(const test_bench *bench, uint32_t claims, const char *protocol);

#endif
