/* Who has which alias on one segment (FT 6.2). It judges nothing. */
#ifndef HARNESS_WIRE_ROSTER_H
#define HARNESS_WIRE_ROSTER_H

#include "harness/wire/bus_frame.h"

enum { FIRST_CID = 7, LAST_CID = 4 };

typedef enum {
    ALIAS_UNKNOWN,   /* no frame has shown a holder */
    ALIAS_TENTATIVE, /* CID frames, and no RID yet */
    ALIAS_RESERVED,  /* RID, and no AMD yet */
    ALIAS_PERMITTED, /* in use */
    ALIAS_RELEASED   /* given up */
} alias_phase;

/* The latest run of CID frames. It may be a newcomer's, beside a holder of the same alias. */
typedef struct {
    olcb_node_id id;    /* as far as its frames spell it */
    uint64_t id_mask;   /* the bits of `id` that they gave */
    int64_t checked_us; /* the earliest that its latest frame can have been sent */
    uint8_t last_cid;   /* that frame's sequence number, or 0 if there is no run */
} alias_check;

typedef struct {
    alias_phase phase;
    olcb_node_id holder; /* the latest, kept after it is released; 0 until a frame names it */
    alias_check check;
} roster_entry;

/* All zeros is an empty roster. */
typedef struct {
    roster_entry aliases[ALIAS_COUNT];
} alias_roster;

/* Takes the frame at its word. Returns its sender's Node ID, or 0 if that is unknown. A user that
 * has reason to doubt a frame withholds it, and may set the alias's phase and holder itself. */
olcb_node_id roster_take(alias_roster *roster, const bus_frame *bus);

/* The node that a frame to `alias` would reach, or 0 if that is unknown. */
olcb_node_id roster_node(const alias_roster *roster, olcb_alias alias);

/* Finds the lowest alias that `id` is Permitted on. */
bool roster_find(const alias_roster *roster, olcb_node_id id, olcb_alias *alias);

/* Adds a CID frame of sequence number 4 to 7. Number 7 starts a new run. */
void alias_check_add(alias_check *check, const bus_frame *cid);

/* The Node ID, if the run has spelled all of it; or else 0. */
olcb_node_id alias_check_node(const alias_check *check);

/* True unless a frame of the run has spelled another Node ID. */
static inline bool alias_check_fits(const alias_check *check, olcb_node_id id)
{
    return ((check->id ^ id) & check->id_mask) == 0;
}

/* True for AMD, Initialization Complete and Verified Node ID, whatever their length. */
bool frame_names_sender(const olcb_frame *frame);

/* The Node ID in one of those, or in an AMR, if that is all of its data; or else 0. */
olcb_node_id frame_stated_node(const olcb_frame *frame);

#endif
