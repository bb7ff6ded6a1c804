/* A description of received frames, with its values worked out when its step began. */
#ifndef HARNESS_PLAY_PATTERN_H
#define HARNESS_PLAY_PATTERN_H

#include "harness/bench/trace.h"
#include "harness/play/messages.h"
#include "harness/suite/scenario.h"

typedef struct {
    const frame_spec *spec;
    uint32_t header;
    uint32_t mask;
    int from; /* or UNSPECIFIED */
    int to;
    int variant;
    GByteArray *data;   /* NULL if not given */
    GByteArray *is_any; /* for each of its bytes */
    GPtrArray *fields;  /* NULL, or for each of the message's a GBytes or NULL */
    join_policy policy;
    bool every_part; /* match each frame of a message, and not the whole of it */
} pattern;

/* One pattern for each frame of `at`. */
GArray *patterns_resolve(const step *at, value_source *values);

static inline const pattern *pattern_at(const GArray *patterns, size_t index)
{
    return &g_array_index(patterns, pattern, index);
}

/* The first pattern that the frame at `index` in the trace matches, with its values saved. */
const pattern *patterns_match(const GArray *patterns, message_log *log, size_t index,
                              value_source *values);

/* True if it is the right kind of frame from the node, whatever else is wrong with it. */
bool pattern_resembles(const pattern *wanted, const traced_frame *traced);

/* Such as "AMR from 0x123 with 05.01.01.01.22.63". The caller frees it. */
char *patterns_describe(const pattern *patterns, size_t count);

/* Such as "AMR 05.01.01.01.22.63 from 0x123". The caller frees it. */
char *describe_traced(const traced_frame *traced);

#endif
