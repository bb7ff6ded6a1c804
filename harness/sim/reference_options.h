/* The OPTION,... of the link reference:OPTION,... */
#ifndef HARNESS_SIM_REFERENCE_OPTIONS_H
#define HARNESS_SIM_REFERENCE_OPTIONS_H

#include "harness/sim/device_options.h"

typedef struct {
    device_options device;
    const char *nodes; /* read last, since it depends on the ID */
    bool saved;
    bool bits;
    bool xr;
} reference_options;

/* The caller frees `options->device.memory`, if there is one. */
bool reference_options_parse(const char *argument, reference_options *options, GError **error);

#endif
