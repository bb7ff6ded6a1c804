/* The reference gateway, with the frames that it hears and sends altered on their way. */
#ifndef HARNESS_COMMANDS_GATEWAY_TESTS_ALTERED_H
#define HARNESS_COMMANDS_GATEWAY_TESTS_ALTERED_H

#include "harness/link/link.h"
#include "harness/sim/frame_queue.h"

typedef struct alteration alteration;

/* What an alteration may remember. All zeros after a restart. */
typedef struct {
    unsigned count;
    bool aliases[OLCB_ALIAS_MASK + 1];
} alteration_memory;

typedef struct {
    bus_link link;
    bus_link *inner;
    const alteration *change;
    alteration_memory memory;
    frame_queue unechoed[MAX_SEGMENTS]; /* the testers' frames, as they sent them */
    frame_queue added;                  /* in the order of their times */
} altered_link;

/* What the gateway does with a frame. Each may also change it, or add others. */
typedef bool frame_filter(altered_link *self, bus_frame *frame);

struct alteration {
    const char *name;
    const char *options; /* of the reference gateway */
    unsigned kind;       /* for the filters: the olcb_frame_kind() that they act on, */
    unsigned mask;       /* in these bits */
    frame_filter *hears; /* false hides a tester's frame from it; NULL hides none */
    frame_filter *sends; /* false drops a frame of its own; NULL drops none */
    bool leaks;          /* the testers' frames of that kind also cross unchanged */
};

/* Ends with a NULL name. */
extern const alteration alterations[];

bool altered_concerns(const altered_link *self, const bus_frame *frame);

/* The gateway sends `frame` on `segment` in `delay_us`. */
void altered_add(altered_link *self, const bus_frame *frame, unsigned segment, int64_t delay_us);

#endif
