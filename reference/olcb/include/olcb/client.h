/* How one layer plugs into the one below, frame by frame: a node, cache or gateway into a link, and
 * a protocol or the application into a node. protocol.h is simpler, where whole messages will do.
 *
 * Clients take turns, a frame at a time. While one has a message unfinished, the others send only
 * what may interrupt it (MN 7.3.7). An urgent frame does not wait for its turn.
 *
 * Time:      linear in the number of clients.
 * Re-entry:  a client may queue work and remove clients, but not call the link's driver functions.
 * Ownership: a list keeps each client, its table of calls and its context, until it is removed.
 *            So do not set up a protocol or a cache again while its `client` is on a list.
 * Loss:      only of a frame from `pull`; see `frames_dropped`. */
#ifndef OLCB_CLIENT_H
#define OLCB_CLIENT_H

#include <olcb/departure.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum { OLCB_OFFER_NONE, OLCB_OFFER_IN_TURN, OLCB_OFFER_URGENT } olcb_offer;

/* The calls of a client that makes each frame from its state, so that none can go stale. Any of
 * them may be NULL. */
typedef struct {
    /* A frame was on the wire; `own` if this link sent it. True if the client knows the message. */
    bool (*hear)(void *context, const olcb_frame *frame, bool own);

    /* The link is free: do what is due, and write the frame that would go next, from a Permitted
     * alias. Another may be chosen, so move on only in `sent`. A client that offers neither the
     * next frame of its unfinished message nor one that interrupts it has abandoned the message. */
    olcb_offer (*offer)(void *context, olcb_frame *frame);

    /* The frame last offered is on the wire. Every client hears it next. */
    void (*sent)(void *context, const olcb_frame *frame);

    /* Comes after `hear` of the frame that caused it. A link's clients are told only of nodes that
     * are removed from that link. */
    void (*peer_gone)(void *context, const olcb_departure *departure);
} olcb_handlers;

/* The calls of a client that gives each frame just once. Any of them may be NULL. */
typedef struct {
    /* As in olcb_handlers. */
    bool (*hear)(void *context, const olcb_frame *frame, bool own);

    /* The link is free: write the next frame and return true, or return false. That frame is then
     * sent, unless an AMR for its source or destination is heard first. Between its messages, a
     * node's client is called only while the node's queue is empty. */
    bool (*pull)(void *context, olcb_frame *frame);

    /* The frame last pulled from this client is on the wire. Every client hears it next. */
    void (*sent)(void *context, const olcb_frame *frame);
} olcb_client_calls;

/* Fields are for reading only. */
typedef struct olcb_client {
    const olcb_client_calls *calls; /* NULL unless it was added with olcb_clients_add() */
    void *context;
    struct olcb_client *next;
    const olcb_handlers *handlers;
    bool cuts_in;            /* the link has taken a frame back for it, so its next is urgent */
    bool holding;            /* `held` was pulled and is not yet sent */
    uint16_t frames_dropped; /* held, and then one of its aliases went; wraps */
    olcb_frame held;
} olcb_client;

/* Starts as all zeros; fields are for reading only. */
typedef struct {
    olcb_client *first;
    olcb_client *speaker; /* the last to give a frame */
    bool mid_message;     /* some message is unfinished */
    bool queue_waits;     /* the node has frames queued, so `pull` is not asked for a new message */
    olcb_client *turn;    /* whose turn it is; NULL for the first */
    /* By priority: whose message has begun and not ended, or NULL; and the MTI of that message. */
    olcb_client *unfinished_by[OLCB_PRIORITIES];
    uint16_t unfinished_mti[OLCB_PRIORITIES];
} olcb_clients;

/* Each puts a client on the list. */
void olcb_clients_attach(olcb_clients *clients, olcb_client *client, const olcb_handlers *handlers,
                         void *context);
void olcb_clients_add(olcb_clients *clients, olcb_client *client, const olcb_client_calls *calls,
                      void *context);

bool olcb_clients_contain(const olcb_clients *clients, const olcb_client *client);

/* The client gets no further call, and a frame that it is offering just then is ignored. Its
 * storage is free once the stack has returned. Does nothing if the client is not on the list. */
void olcb_clients_remove(olcb_clients *clients, olcb_client *client);

/* The rest is for the layer that has the list. These four pass a call on. */
bool olcb_clients_hear(const olcb_clients *clients, const olcb_frame *frame, bool own);
olcb_offer olcb_clients_offer(olcb_clients *clients, olcb_frame *frame);
void olcb_clients_sent(const olcb_clients *clients, const olcb_frame *frame);
void olcb_clients_peer_gone(const olcb_clients *clients, const olcb_departure *departure);

/* The frame last offered is taken for good, and the turn moves on. Call it before `sent`. */
void olcb_clients_take(olcb_clients *clients, const olcb_frame *frame);

/* Takes the next frame at once, if there is one. */
bool olcb_clients_pull(olcb_clients *clients, olcb_frame *frame);

/* Drops the frame last offered, if it came from `pull`. True if it did. */
bool olcb_clients_drop(olcb_clients *clients);

/* True if a new message may begin, given those that are unfinished. */
bool olcb_clients_may_start(const olcb_clients *clients, uint16_t mti);

/* Takes every unfinished message as abandoned. */
void olcb_clients_abandon(olcb_clients *clients);

#ifdef __cplusplus
}
#endif

#endif
