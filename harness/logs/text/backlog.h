/* The last frames of a text log, on their way to the sink. It drops a frame that the log has twice,
 * and holds a frame back while a later line may say more of it. */
#ifndef HARNESS_LOGS_TEXT_BACKLOG_H
#define HARNESS_LOGS_TEXT_BACKLOG_H

#include "harness/logs/sink.h"

enum { BACKLOG_FRAMES = 256 };

typedef struct {
    capture_record record;
    const capture_format *format;
    uint64_t place;
    bool repeated;  /* its second copy has come */
    bool unspelled; /* a CID frame from JMRI's words, before the AMD that gives its Node ID */
} backlog_entry;

/* All zeros but `sink` is empty. */
typedef struct {
    capture_sink *sink;
    uint64_t added;
    uint64_t released;
    bool has_checker_frames;
    backlog_entry ring[BACKLOG_FRAMES];
} frame_backlog;

void backlog_add(frame_backlog *backlog, const capture_format *format,
                 const capture_record *record);

/* Call it before anything else goes to the sink. */
void backlog_release(frame_backlog *backlog);

#endif
