/* What a run in real time leaves out: more proof of a failure, and some of a slow node's cases.
 * Each requirement that loses something by it is said to be not tested in that part. */
#ifndef HARNESS_JUDGE_ABRIDGE_H
#define HARNESS_JUDGE_ABRIDGE_H

#include "harness/bench/tempo.h"
#include "harness/judge/findings.h"

/* Of one scenario on one node. It starts as zeros. */
typedef struct {
    sample cases;
    size_t findings_before_case; /* in the record */
    size_t failed_cases;
    size_t after_failure; /* cases that were left out for that */
} abridgement;

/* True if the scenario is left out for the node that is meant. */
bool abridge_scenario(bench_judge *judge, const scenario *script);

/* True if that case is left out. Ask for each in turn. */
bool abridge_case(abridgement *self, bench_judge *judge, const scenario *script, size_t index);
void abridge_report(const abridgement *self, bench_judge *judge, const scenario *script);

#endif
