#ifndef HARNESS_LOGS_USUAL_LENGTH_H
#define HARNESS_LOGS_USUAL_LENGTH_H

#include <olcb/frame.h>

/* The fewest bytes of a well-formed OpenLCB frame that starts as this one does. */
unsigned usual_length(const olcb_frame *frame);

#endif
