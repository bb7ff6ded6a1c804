/* The ways in which a node's interactions with a peer end before their time. A protocol hears of
 * them all in one call, `peer_gone`. The function here keeps no state and takes constant time. */
#ifndef OLCB_DEPARTURE_H
#define OLCB_DEPARTURE_H

#include <olcb/message.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    OLCB_PEER_RESET_ALIAS, /* it sent an AMR, so nothing more may go to the alias (FT 6.2.4) */
    OLCB_PEER_RESTARTED,   /* it sent Initialization Complete, and may have forgotten all */
    OLCB_PEER_TERMINATED,  /* one of the two sent Terminate Due to Error (MN 3.5.3) */
    OLCB_OWN_ALIAS_RESET,  /* this node sent an AMR, so every peer has lost it */
    OLCB_NODE_REMOVED      /* this node has left the link; no call follows */
} olcb_departure_cause;

typedef struct {
    olcb_departure_cause cause;
    olcb_peer peer; /* who has gone; a termination gives only the alias */
    uint16_t error; /* an olcb_error for what is left undone; never 0 */
    uint16_t mti;   /* that a termination names; 0 if it ends all that the two have going */
} olcb_departure;

/* True if it ends the interaction with `peer` that has a message `mti`. The messages of Datagram
 * Transport count as one interaction, and so do those of Simple Node Information. For another
 * protocol, ask about each of its MTIs. */
bool olcb_departure_ends(const olcb_departure *departure, olcb_alias peer, uint16_t mti);

/* True if no more messages can pass between the node and the alias `peer`. */
bool olcb_departure_cuts_off(const olcb_departure *departure, olcb_alias peer);

#ifdef __cplusplus
}
#endif

#endif
