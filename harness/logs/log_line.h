/* One parser for each text format. A line ends in '\n', and starts with no blank. */
#ifndef HARNESS_LOGS_LOG_LINE_H
#define HARNESS_LOGS_LOG_LINE_H

#include "harness/logs/sink.h"

typedef struct {
    capture_record record;
    const char *problem; /* if the line looks like the format's, and is not */
} parsed_line;

/* These return whether `parsed->record` was read. */
bool candump_parse_line(const char *line, parsed_line *parsed);
bool jmri_parse_line(const char *line, parsed_line *parsed);

/* What a line says before a GridConnect frame. */
typedef struct {
    time_stamp stamp;
    capture_mark mark;
    bool from_hub; /* it has the port tag of an OpenMRN hub */
    bool prose;    /* it has words that are none of these */
} gridconnect_prefix;

void gridconnect_parse_prefix(const char *line, const char *frame, gridconnect_prefix *prefix);

/* Finds the next thing before `end` that looks like a GridConnect frame, and sets its length. */
const char *gridconnect_find(const char *at, const char *end, size_t *length);

#endif
