/* The last frames of a log, from which a finding's evidence is picked. */
#ifndef HARNESS_COMMANDS_CHECK_RECENT_FRAMES_H
#define HARNESS_COMMANDS_CHECK_RECENT_FRAMES_H

#include "harness/monitor/monitor.h"

/* Over four seconds of a full bus. */
enum { RECENT_FRAMES = 4096 };

typedef struct {
    bus_frame frame;
    uint64_t serial;     /* orders the frames of one line; 0 if it had left the ring */
    olcb_node_id sender; /* 0 if unknown */
    frame_sender role;   /* set when it is quoted */
} seen_frame;

/* All zeros is empty. */
typedef struct {
    uint64_t count;
    seen_frame ring[RECENT_FRAMES];
} recent_frames;

void recent_frames_add(recent_frames *recent, const bus_frame *frame, olcb_node_id sender);

/* Merges into `quoted` (seen_frame, in order) the finding's own frames, which `cause` and
 * `offending` are set to, and the last few others to or from its node. */
void recent_frames_quote(const recent_frames *recent, uint8_t interface,
                         const monitor_finding *finding, GArray *quoted, seen_frame *cause,
                         seen_frame *offending);

/* Its index in `quoted`, or NO_FRAME. */
int64_t seen_frame_index(const GArray *quoted, const seen_frame *seen);

#endif
