/* Optional: a gateway between two CAN segments (FT TN 3, MN 3.6, MN TN 2.5).
 *
 * A node of one segment appears on the other as a proxy: an alias from that link's spare slots,
 * defined with the node's ID. Messages cross whole, in the order in which they ended. Control
 * frames never cross. The gateway's own node lives on the first link, and has a proxy like any
 * other.
 *
 * Drive both links as link.h says, from one clock. A frame on one makes work for the other, so
 * call olcb_link_next() on both.
 *
 * Time:      linear in the size of each table.
 * Re-entry:  `notify` may not call the stack.
 * Ownership: it keeps its config and tables, whose contents are private. Its node must not be
 *            removed. Fields are for reading only.
 * Loss:      each kind has an olcb_gateway_notice, which its side counts in `notices`. */
#ifndef OLCB_GATEWAY_H
#define OLCB_GATEWAY_H

#include <olcb/node.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { OLCB_GATEWAY_SIDES = 2, OLCB_GATEWAY_REFUSALS = 8 };

/* A message that waits for an alias holds up later ones for this long: enough for a reservation,
 * and short enough for a request and its reply to cross within OLCB_REPLY_TIME. They then overtake
 * it, and after OLCB_TIMEOUT it is dropped. */
#define OLCB_GATEWAY_ORDER_WAIT UINT32_C(300000)

typedef enum {
    OLCB_GATEWAY_POOL_FULL,      /* a proxy gave its alias to another; nothing is lost */
    OLCB_GATEWAY_NODES_FULL,     /* a node was forgotten, and is asked for its ID when it speaks */
    OLCB_GATEWAY_INTERESTS_FULL, /* every event now goes to this side */
    OLCB_GATEWAY_QUEUE_FULL,     /* a message for this side was lost; a datagram is rejected */
    OLCB_GATEWAY_UNDELIVERABLE,  /* a message for this side had no sender's ID, proxy or receiver */
    OLCB_GATEWAY_BROKEN_MESSAGE, /* a message for this side lacked its first or last frame */
    OLCB_GATEWAY_DUPLICATE_ID    /* a node on this side has the gateway's Node ID */
} olcb_gateway_notice;

enum { OLCB_GATEWAY_NOTICES = OLCB_GATEWAY_DUPLICATE_ID + 1 };

/* What is known of one node. */
typedef struct {
    olcb_node_id id;
    olcb_slot *proxy;     /* on the other side, or NULL */
    uint32_t last_use;    /* a count, to find the node that has been idle longest */
    olcb_time since;      /* of its state */
    olcb_time engaged_at; /* its last addressed message */
    olcb_alias alias;     /* at home; 0 if not known */
    uint16_t held;        /* its frames in the other side's queue */
    uint8_t home;
    uint8_t state;
    uint8_t need;
    bool simple;
    bool engaged;      /* a reply may be on its way to the proxy */
    bool proxy_unused; /* nothing has been sent from it yet */
} olcb_gateway_node;

/* One frame that waits to cross. */
typedef struct {
    olcb_frame frame; /* as it arrived */
    olcb_gateway_node *from;
    olcb_gateway_node *to; /* NULL in a global message */
    olcb_time since;       /* of the message's latest frame */
    uint32_t message;      /* the same in all its frames */
    bool complete;         /* its last frame has arrived */
    bool sent;
} olcb_gateway_frame;

/* An Event ID, or a range, that is consumed. */
typedef struct {
    olcb_event_id id;
    bool is_range;
} olcb_gateway_interest;

typedef struct {
    olcb_link *link;           /* with a slot for the gateway's node, and at least one to spare */
    olcb_gateway_frame *queue; /* towards this side; it must hold the longest message */
    uint16_t queue_size;
    /* If not NULL, this side gets only the events that it consumes (EV 6.1). */
    olcb_gateway_interest *interests;
    size_t interests_size;
    /* While all its nodes are Simple, this side gets only the global messages that they need. */
    bool filters_simple;
} olcb_gateway_side_config;

typedef struct {
    const olcb_node *node; /* on the first side's link */
    olcb_gateway_side_config sides[OLCB_GATEWAY_SIDES];
    olcb_gateway_node *nodes; /* for the nodes of both sides, and the gateway's own */
    size_t nodes_size;
    void (*notify)(void *context, olcb_gateway_notice notice, unsigned side); /* may be NULL */
    void *context;
} olcb_gateway_config;

typedef struct {
    struct olcb_gateway *gateway;
    const olcb_gateway_side_config *config;
    olcb_link *link;
    uint8_t index;
    uint8_t survey; /* how far it is with asking who is there */
    olcb_time surveyed_at;
    bool introduced;     /* the gateway's node has sent Initialization Complete here */
    bool alias_resting;  /* nodes may still use an alias that a proxy has reset (FT 6.2.4) */
    olcb_time reset_at;  /* when it did */
    bool nodes_lost;     /* so it cannot be known that all are Simple */
    bool interests_lost; /* so it cannot be known that an event is unwanted */
    size_t interest_count;
    uint16_t queued;
    uint32_t leaving;        /* the message whose frames are leaving, or 0 */
    olcb_alias leaving_from; /* the aliases that its first frame had */
    olcb_alias leaving_to;
    uint8_t refusal_count;
    olcb_frame refusals[OLCB_GATEWAY_REFUSALS];
    olcb_client client;
    uint16_t notices[OLCB_GATEWAY_NOTICES]; /* each wraps */
    uint16_t refusals_lost;                 /* for want of room in `refusals`; wraps */
} olcb_gateway_side;

typedef struct olcb_gateway {
    const olcb_gateway_config *config;
    olcb_gateway_side sides[OLCB_GATEWAY_SIDES];
    uint32_t uses;
    uint32_t messages;
} olcb_gateway;

/* Keeps `config`. Call it after olcb_node_init() and before either link runs; both links have the
 * node's ID. False if there is room for fewer than three nodes, or the second link has no slot. */
bool olcb_gateway_init(olcb_gateway *gateway, const olcb_gateway_config *config);

#ifdef __cplusplus
}
#endif

#endif
