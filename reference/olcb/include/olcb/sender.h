/* Optional: sends messages of any length to a peer. For a Node ID it finds the alias in the cache,
 * or else asks with an AME and then, for a node beyond a gateway, with a Verify Node ID.
 *
 * Time:      linear in the number of messages that wait, for each one that it considers sending.
 * Re-entry:  it calls nothing back, and may be called from any callback.
 * Ownership: a message and its data are the sender's while the status is pending. Fields are for
 *            reading only.
 * Loss:      the status tells of each. If either end loses its alias, a message to a Node ID starts
 *            again, and one to a bare alias fails. Terminate Due to Error ends a message of that
 *            interaction which has begun or is to a bare alias. */
#ifndef OLCB_SENDER_H
#define OLCB_SENDER_H

#include <olcb/cache.h>
#include <olcb/node.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    OLCB_SEND_IDLE,
    OLCB_SEND_PENDING,
    OLCB_SEND_DONE,       /* its last frame was on the wire */
    OLCB_SEND_UNREACHABLE /* see `error` */
} olcb_send_status;

/* One message on its way. Starts as all zeros; fields are for reading only. */
typedef struct olcb_outgoing {
    olcb_send_status status;
    olcb_node_id to;
    olcb_message message; /* once done, `destination` is the alias that it went to */
    uint16_t offset;
    uint8_t enquiries;
    olcb_time since; /* of the last enquiry; once done, of the last frame */
    struct olcb_outgoing *next;
    uint16_t error; /* an olcb_error: OLCB_ERROR_NOT_FOUND, or that of a termination */
} olcb_outgoing;

typedef struct {
    olcb_node *node;
    const olcb_cache *cache;
    olcb_outgoing *first;
    olcb_outgoing *current; /* the message of the frame that was offered last, or NULL */
    olcb_client client;
    olcb_outgoing *asking;  /* the same, if that frame asks for the message's alias */
    uint16_t offered;       /* where in `current` that frame ends */
    bool interrupted;       /* a message has just ended, so one that gave way to it goes next */
    uint16_t messages_lost; /* those that ended as unreachable; wraps */
} olcb_sender;

/* With a `cache` of NULL, each message asks for its alias. */
void olcb_sender_init(olcb_sender *sender, olcb_node *node, const olcb_cache *cache);

/* Queues a message, whether or not the node has an alias yet. `to` may be the node's own ID, and is
 * ignored if `mti` is global. Messages to one node leave in order; a long one gives way to one of a
 * higher priority for another node. False if `outgoing` is pending, or if olcb_fragment() cannot
 * carry the message. */
bool olcb_send(olcb_sender *sender, olcb_outgoing *outgoing, uint16_t mti, olcb_node_id to,
               const uint8_t *data, uint16_t length);

/* The same, to a peer. A reply needs only the alias that its request came from. False too for a
 * bare alias while the node has none of its own, since it would then miss that alias's AMR. */
bool olcb_send_to(olcb_sender *sender, olcb_outgoing *outgoing, uint16_t mti, olcb_peer to,
                  const uint8_t *data, uint16_t length);

/* The alias of a node of the same link or in the cache, or 0. */
olcb_alias olcb_sender_alias_of(const olcb_sender *sender, olcb_node_id node_id);

/* Takes a pending message back, and makes it idle. Stream data may stop at any frame; any other
 * message that has begun stays unfinished, so its interaction must be terminated. */
void olcb_send_cancel(olcb_sender *sender, olcb_outgoing *outgoing);

#ifdef __cplusplus
}
#endif

#endif
