/* Sorts frames into the kinds that a node's code is likely to tell apart. */
#ifndef HARNESS_WIRE_FRAME_KIND_H
#define HARNESS_WIRE_FRAME_KIND_H

#include <olcb/frame.h>

typedef struct {
    const char *name;     /* "standard frame", "AME"; it lives as long as the program */
    const char *standard; /* that says how to meet it: "FT" */
    bool meaningless;     /* no standard gives it a meaning, so it must change nothing */
} frame_kind;

frame_kind frame_kind_of(const olcb_frame *frame);

/* The same kind, and for OpenLCB's frames the same length too. */
bool frames_are_alike(const olcb_frame *one, const olcb_frame *other);

#endif
