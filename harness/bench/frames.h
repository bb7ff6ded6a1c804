/* The frames that the bench itself sends and looks for, by their names in the message table. */
#ifndef HARNESS_BENCH_FRAMES_H
#define HARNESS_BENCH_FRAMES_H

#include <olcb/frame.h>

/* With the low `length` bytes of `content`, which must fit one frame. */
olcb_frame frame_named(const char *name, olcb_alias source, olcb_alias destination,
                       uint64_t content, size_t length);

/* A control frame or a global message that holds a Node ID, or nothing if `id` is 0. */
olcb_frame frame_with_node(const char *name, olcb_alias source, olcb_node_id id);

/* Also true of the variants that `name` leaves open, such as the Simple one. */
bool frame_is_named(const olcb_frame *frame, const char *name);

/* True for the messages that exist only to answer another, such as OIR. */
bool frame_only_answers(const olcb_frame *frame);

bool frame_reports_duplicate(const olcb_frame *frame);

#endif
