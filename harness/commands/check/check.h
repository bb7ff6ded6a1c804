/* Judges the nodes in a capture, with one monitor for each interface. */
#ifndef HARNESS_COMMANDS_CHECK_CHECK_H
#define HARNESS_COMMANDS_CHECK_CHECK_H

#include "harness/logs/capture.h"
#include "reports/result.h"

enum { TOLERANCE_OF_FORMAT = -1 };

typedef struct {
    olcb_node_id node;   /* 0 judges every node */
    capture_mark tester; /* frames so marked are not judged; MARK_NONE if there are none */
    capture_times times;
    unsigned edition;
    int64_t tolerance_us; /* or TOLERANCE_OF_FORMAT */
} check_options;

/* A concluded result, or NULL if the capture cannot be read. */
run_result *check_capture(const char *path, const check_options *options, GError **error);

#endif
