/* Follows the device's nodes through their logins, so that steps can name their aliases.
 * It judges nothing, and takes a faulty node at its word wherever that lets a run go on. */
#ifndef HARNESS_BENCH_DEVICE_H
#define HARNESS_BENCH_DEVICE_H

#include "harness/bench/trace.h"
#include "harness/wire/roster.h"

#include <glib.h>

typedef struct device_tracker device_tracker;

typedef struct {
    olcb_node_id id;             /* 0 until it is found */
    olcb_node_id reserves_under; /* another Node ID that its CID frames have spelled, or 0 */
    olcb_node_id first_id;       /* if it has come up with another after a reset; or 0 */
    olcb_alias alias;
    olcb_alias old_alias;
    olcb_alias tentative; /* the one that the `reserving` step chose */
    uint32_t protocols;   /* the first three bytes of its Protocol Support Reply */
    unsigned logins;
    unsigned initializations;
    unsigned restarts; /* logins with no AMR, collision or reset before them; of any node meant */
    bool found;        /* discovery has settled on it */
    bool was_meant;    /* before another was chosen */
    bool has_excuse;   /* for a new login */
    bool announced;    /* by Initialization Complete, since power-up */
    bool protocols_known;
    bool permitted;
    bool initialized; /* since power-up */
    bool initialized_on_alias;
    bool initializes_each_alias;
    bool reported_duplicate; /* since power-up */
} device_node;

/* The node that is meant. It stays at this address, whichever node that is. */
const device_node *device_meant(const device_tracker *device);

/* NULL unless it is known to be the device's. The pointer holds until the next frame. */
const device_node *device_node_with_id(const device_tracker *device, olcb_node_id id);

/* Every alias of the first segment that is not a tester's. */
const alias_roster *device_roster(const device_tracker *device);

/* An alias that the device has reserved and not defined, or 0. */
olcb_alias device_spare(const device_tracker *device);

/* The rest is for the bench and its parts. */

/* `id` may be 0. If the link is `exclusive`, the first node that names itself is then meant. */
device_tracker *device_tracker_new(olcb_node_id id, bool exclusive);
void device_tracker_free(device_tracker *device);

/* Also sets what `traced` says of the frame's sender and kind. */
void device_observe(device_tracker *device, traced_frame *traced);
void device_power_up(device_tracker *device);

/* The next login is no restart, since the bench has given cause for it. */
void device_excuse_login(device_tracker *device);

/* Makes the node with this ID the one that is meant, if it has an alias or is the device's. */
bool device_choose(device_tracker *device, olcb_node_id id);

/* Ends discovery, which has found so many nodes on the bus. */
void device_settle(device_tracker *device, size_t nodes);
void device_set_protocols(device_tracker *device, uint32_t protocols);

/* The node has taken an alias and sent no Initialization Complete, so none is awaited next time. */
void device_skipped_initialization(device_tracker *device);

/* These CID frames may be reserving an alias for the node that is meant. */
bool device_may_be_checking(const device_tracker *device, const alias_check *check);

/* The device's latest reservation that has reached CID `number` and whose latest CID came after
 * `since_us`, or 0. */
olcb_alias device_reservation(const device_tracker *device, unsigned number, int64_t since_us);
void device_set_tentative(device_tracker *device, olcb_alias alias);

/* The IDs of all the nodes that have an alias, as olcb_node_id. */
GArray *device_heard_nodes(const device_tracker *device);

#endif
