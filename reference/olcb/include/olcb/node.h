/* Message Network: one node on a link. It announces itself, answers Verify Node ID and Protocol
 * Support Inquiry, rejects what none of its clients knows, and reports a duplicate Node ID.
 *
 * Time:      linear in the number of its clients and of the frames in its queue.
 * Re-entry:  `notify` and the clients may call any function here but olcb_node_init().
 * Ownership: the node keeps its config and queue until it is removed. It copies what is posted.
 *            Fields are for reading only.
 * Loss:      see `replies_lost` and `messages_dropped`. */
#ifndef OLCB_NODE_H
#define OLCB_NODE_H

#include <olcb/link.h>

#ifdef __cplusplus
extern "C" {
#endif

/* MN 3.3.7: the first three bytes of a Protocol Support Reply. */
#define OLCB_PROTOCOL_SIMPLE UINT32_C(0x800000) /* also selects the Simple MTIs (MN 4.1.4) */
#define OLCB_PROTOCOL_DATAGRAM UINT32_C(0x400000)
#define OLCB_PROTOCOL_STREAM UINT32_C(0x200000)
#define OLCB_PROTOCOL_MEMORY_CONFIGURATION UINT32_C(0x100000)
#define OLCB_PROTOCOL_EVENTS UINT32_C(0x040000)
#define OLCB_PROTOCOL_NODE_INFO UINT32_C(0x001000)

typedef enum {
    OLCB_NOTICE_ALIAS_CHANGED, /* see `node->alias` */
    OLCB_NOTICE_DUPLICATE_ID,  /* show it; a Permitted node also sends the event */
    OLCB_NOTICE_REPLY_LOST     /* see `node->replies_lost` */
} olcb_notice;

typedef struct {
    olcb_node_id id;
    uint32_t protocols; /* beyond those that the stack's optional parts add by themselves */
    /* Messages of one frame wait here. Replies mostly outrank their requests on the bus, so a few
     * places do; unknown MTIs below 0x068 outrank theirs, and each of a burst needs a place. */
    olcb_frame *queue;
    uint16_t queue_size;
    void (*notify)(void *context, olcb_notice notice); /* may be NULL */
    void *context;
} olcb_node_config;

typedef struct {
    const olcb_node_config *config;
    olcb_link *link;
    olcb_slot *slot;
    uint32_t protocols;
    olcb_alias alias; /* from the node's AMD to its AMR; else 0 */
    uint16_t queued;
    uint8_t verifies_owed;
    bool initialized;            /* MN 3.2; each new alias initializes the node again */
    uint8_t duplicates;          /* where its own Node ID was seen, since it got its alias */
    uint8_t duplicates_reported; /* which of those need no event any more */
    uint8_t pulled;              /* what it offered last */
    olcb_client client;
    /* Add protocols and the application here. They hear control frames, global messages, and
     * messages for this node. An addressed message that none of them knows is rejected. */
    olcb_clients clients;
    bool removed;
    uint16_t urgent; /* how many at the head of the queue are urgent, or came before one that is */
    uint16_t replies_lost;     /* for a full queue, no alias, or too much content; wraps */
    uint16_t messages_dropped; /* from the queue, because either alias was reset; wraps */
} olcb_node;

/* Puts a node on the link. False if it is on it already, or olcb_link_define() finds it no slot. */
bool olcb_node_init(olcb_node *node, olcb_link *link, const olcb_node_config *config);

/* Takes the node off the link, with an AMR, and ends what its protocols have pending. Its storage
 * and theirs are free once the stack has returned. To use a protocol again, set it up again. What
 * is queued is dropped, so a datagram handler removes its node in `answered`. The Node ID and the
 * slot are free for olcb_node_init() once the AMR has left and olcb_link_next() has run again. */
void olcb_node_remove(olcb_node *node);

/* Queues a message of one frame: at most 8 bytes, or 6 for the alias `to` if `mti` is addressed.
 * The node takes part in its own messages (MN 3.6). False if the message is too long, the node has
 * no alias, or the queue is full. An AMR for either alias drops the message. Messages leave in
 * order, but for one of a higher priority, which may pass the others. */
bool olcb_node_post(olcb_node *node, uint16_t mti, olcb_alias to, const uint8_t *data,
                    size_t length);

/* Posts a reply that is owed, with the low `length` bytes of `content`; a failure is notified. The
 * reply is urgent: it passes whatever has a lower priority, in any node of the link. */
void olcb_node_reply(olcb_node *node, uint16_t mti, olcb_alias to, uint64_t content, size_t length);

/* True if the queue would take another message. */
bool olcb_node_has_room(const olcb_node *node);

/* MN 3.5.1: replies Optional Interaction Rejected to the message `mti`, with an olcb_error. */
void olcb_node_reject(olcb_node *node, olcb_alias to, uint16_t error, uint16_t mti);

/* MN 3.5.3: ends an interaction in which `mti` was the last received. `error` is an olcb_error. It
 * follows what is queued for `to`. The node's own protocols get `peer_gone` when it has left. */
void olcb_node_terminate(olcb_node *node, olcb_alias to, uint16_t error, uint16_t mti);

/* Gives up the alias with an AMR. The node returns with another. */
static inline void olcb_node_release(olcb_node *node)
{
    olcb_link_release(node->link, node->slot);
}

/* Sends Initialization Complete again, so that other nodes drop what they know of this one. */
static inline void olcb_node_reinitialize(olcb_node *node)
{
    node->initialized = false;
}

/* For a client's `hear`: true for an AMR that ends whatever the node has going with `peer`. */
bool olcb_node_loses(const olcb_node *node, const olcb_frame *frame, olcb_alias peer);

/* For a client with no `peer_gone`: true, with `departure` written, if a frame that it hears causes
 * one. */
bool olcb_node_departure(const olcb_node *node, const olcb_frame *frame, olcb_departure *departure);

/* For a client's `offer`: true if a new message may begin now (MN 3.2, MN 7.3.7). A client that has
 * a message of its own unfinished must ask; the others need not. */
bool olcb_node_may_start(const olcb_node *node, uint16_t mti);

/* For a client that has a new message: lets it pass a frame of lower priority that the driver has
 * not yet got onto the bus. */
void olcb_node_message_waits(olcb_node *node, olcb_client *client, uint16_t mti);

#ifdef __cplusplus
}
#endif

#endif
