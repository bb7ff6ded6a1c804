/* Follows the node under test through its logins, so that steps can name its alias.
 * It judges nothing, and takes a faulty node at its word wherever that lets a run go on. */
#ifndef HARNESS_BENCH_DEVICE_H
#define HARNESS_BENCH_DEVICE_H

#include "harness/bench/trace.h"

typedef enum {
    ALIAS_FREE,
    ALIAS_TENTATIVE,
    ALIAS_RESERVED,
    ALIAS_DEFINED,
    ALIAS_RELEASED /* given up, or lost to a tester's frame */
} alias_state;

typedef struct {
    alias_state state;
    olcb_node_id owner;
    int64_t checked_us; /* the earliest that its latest CID can have been sent */
    uint8_t last_cid;
    bool foreign; /* another node on the bus is reserving it */
} alias_entry;

enum { RECENT_RESERVATIONS = 16 };

typedef struct {
    olcb_node_id id; /* 0 until it is found */
    olcb_alias alias;
    olcb_alias old_alias;
    olcb_alias tentative; /* the one that the `reserving` step chose */
    uint32_t protocols;   /* the first three bytes of its Protocol Support Reply */
    unsigned logins;
    unsigned initializations;
    unsigned restarts; /* logins with no AMR, collision or reset before them */
    bool has_excuse;   /* for such a login */
    bool announced;    /* by Initialization Complete, since power-up */
    bool protocols_known;
    bool permitted;
    bool initialized; /* since power-up */
    bool initialized_on_alias;
    bool initializes_each_alias;
    bool reported_duplicate; /* since power-up */
    bool exclusive;          /* every frame that is not a tester's is the device's */
    bool alone;              /* no other OpenLCB node is on the bus */
    bool has_company;        /* another node has named itself */
    bool adopt_first;        /* the first node that names itself is the one to test */
    olcb_alias recent[RECENT_RESERVATIONS];
    size_t reservation_count;
    alias_entry aliases[ALIAS_COUNT];
} device_tracker;

/* Also sets what `traced` says of the frame's sender and kind. */
void device_observe(device_tracker *device, traced_frame *traced);
void device_power_up(device_tracker *device);

/* Makes the node with this ID the one under test, if it has been heard. */
bool device_choose(device_tracker *device, olcb_node_id id);

/* The device's latest reservation that has reached CID `number` and whose latest CID came after
 * `since_us`, or 0. */
olcb_alias device_reservation(const device_tracker *device, unsigned number, int64_t since_us);

/* An alias that the device has reserved and not defined, or 0. */
olcb_alias device_spare(const device_tracker *device);

/* The IDs of the nodes that have named themselves, as olcb_node_id. */
GArray *device_list_nodes(const device_tracker *device);

#endif
