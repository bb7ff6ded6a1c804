/* --against reference: plays each scenario on the reference node too, and finds where the device
 * first departs from it. A difference changes no verdict. */
#ifndef HARNESS_JUDGE_GOLDEN_H
#define HARNESS_JUDGE_GOLDEN_H

#include "harness/judge/findings.h"

typedef struct golden_model golden_model;

/* The reference takes the device's Node ID, and drops the protocols that the device has none of. */
golden_model *golden_new(const bench_judge *judge);
void golden_free(golden_model *model);

/* Call it after `script` has been played on the device, into `record`. NULL skips it. */
void golden_compare(golden_model *model, const scenario *script, const result_scenario *record);

/* Adds what was found to the result's notes. */
void golden_report(const golden_model *model);

#endif
