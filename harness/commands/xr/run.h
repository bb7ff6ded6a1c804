/* Plays an example on a bus of its own, and judges its expectations. */
#ifndef HARNESS_COMMANDS_XR_RUN_H
#define HARNESS_COMMANDS_XR_RUN_H

#include "harness/commands/xr/example.h"

#include <stdio.h>

/* Prints each round to `terminal`. Appends the waveform to `vcd`, and the frames in candump's
 * format to `log`, unless NULL. True if every round ended and every expectation held. */
bool xr_run(const xr_example *example, FILE *terminal, GString *vcd, GString *log);

#endif
