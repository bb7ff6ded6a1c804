/* A description of received frames, with its values worked out when its step began. */
#ifndef HARNESS_PLAY_PATTERN_H
#define HARNESS_PLAY_PATTERN_H

#include "harness/bench/trace.h"
#include "harness/suite/scenario.h"

typedef struct {
    const frame_spec *spec;
    uint32_t header;
    uint32_t mask;
    int from; /* or UNSPECIFIED */
    int to;
    value data;
    bool any_byte[VALUE_MAX_BYTES];
    bool every_part; /* match each frame of a message, and not the whole of it */
} pattern;

/* One pattern for each frame of `at`. The caller frees them. */
pattern *patterns_resolve(const step *at, const value_source *values);

/* The first of `count` patterns that the frame at `index` matches, with its values saved. */
const pattern *patterns_match(const pattern *patterns, size_t count, const GArray *trace,
                              size_t index, const value_source *values);

/* True if it is the right kind of frame from the node, whatever else is wrong with it. */
bool pattern_resembles(const pattern *wanted, const traced_frame *traced);

/* Such as "AMR from 0x123 with 05.01.01.01.22.63". The caller frees it. */
char *patterns_describe(const pattern *patterns, size_t count);

/* Such as "AMR 05.01.01.01.22.63 from 0x123". The caller frees it. */
char *describe_traced(const traced_frame *traced);

#endif
