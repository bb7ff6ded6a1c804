/* Times as logs write them. */
#ifndef HARNESS_LOGS_STAMP_H
#define HARNESS_LOGS_STAMP_H

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    STAMP_NONE,
    STAMP_ABSOLUTE, /* since some fixed moment */
    STAMP_OF_DAY,
    STAMP_AMBIGUOUS /* seconds since the start, or since the frame before */
} stamp_kind;

typedef struct {
    stamp_kind kind;
    int64_t time_us;
    int64_t resolution_us;
} time_stamp;

/* Takes "1767621787.120345", "000.200113", "14:03:07.120" or "2026-01-05 14:03:07.120345" from a
 * line that ends in '\n'. A comma, or in a time of day a colon, may stand for the point. */
bool scan_stamp(const char **at, time_stamp *stamp);

#endif
