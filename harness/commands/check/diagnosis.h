/* What went wrong on a layout, in its owner's words, with what to look at. */
#ifndef HARNESS_COMMANDS_CHECK_DIAGNOSIS_H
#define HARNESS_COMMANDS_CHECK_DIAGNOSIS_H

#include "harness/commands/check/symptoms.h"

/* Adds a sentence or two (char *) for each symptom. `unit` is "line" or "packet". `interface` may
 * be NULL. */
void diagnose(const bus_symptoms *symptoms, const char *unit, const char *interface,
              GPtrArray *diagnoses);

#endif
