/* Which node is behind each alias of one segment, going by what the frames say. */
#ifndef HARNESS_WIRE_ALIAS_BOOK_H
#define HARNESS_WIRE_ALIAS_BOOK_H

#include <olcb/frame.h>

/* All zeros is an empty book. */
typedef struct {
    olcb_node_id owner[OLCB_ALIAS_MASK + 1];   /* 0 if unknown */
    uint64_t reservation[OLCB_ALIAS_MASK + 1]; /* a 1 bit, then the CID slices so far */
} alias_book;

/* The Node ID in an AMD, AMR, Initialization Complete or Verified Node ID; otherwise 0. */
olcb_node_id frame_stated_node(const olcb_frame *frame);

/* Learns from `frame`, and returns its sender's Node ID, or 0 if that is unknown. */
olcb_node_id alias_book_take(alias_book *book, const olcb_frame *frame);

#endif
