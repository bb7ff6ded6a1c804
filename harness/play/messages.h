/* The messages that the frames of a case add up to. They are joined only when a pattern asks. */
#ifndef HARNESS_PLAY_MESSAGES_H
#define HARNESS_PLAY_MESSAGES_H

#include "harness/wire/joiner.h"

typedef struct {
    GBytes *content; /* of the whole message that ends with this frame, or NULL */
    bool unfinished; /* more of its message is to come */
} message_end;

enum { JOIN_POLICIES = JOIN_UNMARKED_TOO + 1 };

/* Starts with all but its first two fields zero. */
typedef struct {
    const GArray *trace;
    size_t first; /* frames before it in the trace are left out */
    joiner *joiners[JOIN_POLICIES][MAX_SEGMENTS];
    GArray *ends[JOIN_POLICIES]; /* message_end, for each frame from `first` on */
} message_log;

/* What the frame at `index` does for its message. The log keeps `content`. */
message_end message_log_at(message_log *log, size_t index, join_policy policy);
void message_log_clear(message_log *log);

#endif
