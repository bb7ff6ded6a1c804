/* The reference node: one or more nodes on one link, each with every part of the stack, and with
 * actions that a test can ask for. It has no input or output of its own. Drive its `link` as
 * olcb/link.h says, with full_node_next() in place of olcb_link_next().
 *
 * Time:      linear in the number of nodes.
 * Re-entry:  as in olcb/link.h.
 * Ownership: it keeps its config and the storage named there, and must stay where it is.
 * Loss:      see `actions_dropped`, and the counters of the stack. */
#ifndef DEVICES_FULL_NODE_H
#define DEVICES_FULL_NODE_H

#include <olcb/olcb.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
    FULL_NODE_QUEUE = 256,  /* a burst of frames that outrank their replies needs a place each */
    FULL_NODE_ACTIONS = 8,  /* of each kind may be unfinished */
    FULL_NODE_OVERLAPS = 4, /* datagrams, and events with payload, that may arrive at once */
    FULL_NODE_EVENTS = 6,
    FULL_NODE_CACHE = 16
};

/* What a node has beyond Frame Transfer and Message Network. */
typedef struct {
    olcb_datagram_config datagram_config;
    olcb_datagram_receiver receiver;
    olcb_assembly datagram_assemblies[FULL_NODE_OVERLAPS];
    uint8_t datagram_buffers[FULL_NODE_OVERLAPS][OLCB_DATAGRAM_BYTES];
    olcb_restart restart;
    olcb_datagram_sender datagram_sender;
    olcb_datagram datagrams[FULL_NODE_ACTIONS];
    uint8_t datagram_bytes[FULL_NODE_ACTIONS][OLCB_DATAGRAM_BYTES];

    olcb_node_info_server info_server;
    olcb_node_info_query info_query;
    olcb_node_id info_wanted[FULL_NODE_ACTIONS];
    size_t info_wanted_count;

    olcb_event table[FULL_NODE_EVENTS];
    olcb_events_config events_config;
    olcb_events events;
    olcb_assembly event_assemblies[FULL_NODE_OVERLAPS];
    uint8_t event_buffers[FULL_NODE_OVERLAPS][OLCB_EVENT_BUFFER_BYTES];
    olcb_event_report reports[FULL_NODE_ACTIONS];
} full_node_protocols;

/* One of the device's nodes. */
typedef struct {
    olcb_node node;
    olcb_node_config config;
    olcb_frame queue[FULL_NODE_QUEUE];
    olcb_sender sender;
    olcb_outgoing outgoing[FULL_NODE_ACTIONS];
    full_node_protocols protocols; /* unused if minimal */
} full_node_member;

typedef struct {
    olcb_node_id id; /* the device's own; its other nodes have the next ones */
    bool simple;     /* announces the Simple Protocol subset */
    bool minimal;    /* Frame Transfer and Message Network alone */
    olcb_time tick;  /* as for olcb_link_init() */
    const olcb_node_info *info;
    full_node_member *members;
    size_t member_count;
    olcb_slot *slots; /* one for each member, then the spares */
    size_t slot_count;
    /* Both NULL, or they keep the alias generator through a reset (FT 6.3). */
    bool (*load_seed)(void *context, olcb_seed *seed);
    void (*save_seed)(void *context, olcb_seed seed);
    void *context;
} full_node_config;

typedef struct {
    const full_node_config *config;
    olcb_link link;
    olcb_cache cache;
    olcb_cache_entry entries[FULL_NODE_CACHE];
    bool restart_due;
    uint16_t actions_dropped; /* with too many of their kind unfinished, or not offered; wraps */
} full_node;

typedef enum {
    FULL_NODE_INQUIRE, /* a Protocol Support Inquiry to `peer` */
    FULL_NODE_VERIFY,  /* a global Verify Node ID */
    FULL_NODE_RELEASE, /* gives up the alias */
    /* A minimal device has none of the next four. */
    FULL_NODE_SEND_DATAGRAM,
    FULL_NODE_ASK_INFO,
    FULL_NODE_PRODUCE,
    FULL_NODE_PRODUCE_PAYLOAD,
    FULL_NODE_TERMINATE /* ends the interaction that `peer` began with an inquiry */
} full_node_action_kind;

typedef struct {
    full_node_action_kind kind;
    olcb_node_id peer;
    const uint8_t *bytes; /* of a datagram, which are copied */
    size_t length;
} full_node_action;

/* Powers it up, or cycles its power. A frame that the driver holds is forgotten. */
void full_node_start(full_node *device, const full_node_config *config);

/* olcb_link_next() for the whole application. It obeys a restart command to any of its nodes. */
bool full_node_next(full_node *device, olcb_frame *frame, olcb_time now);

/* Has each of its nodes start the action. */
void full_node_act(full_node *device, const full_node_action *action);

#ifdef __cplusplus
}
#endif

#endif
