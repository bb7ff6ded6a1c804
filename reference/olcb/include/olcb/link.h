/* CAN Frame Transfer: the aliases that one device holds on one CAN segment.
 *
 * The driver takes frames from the link one at a time and reports what became of each, so nothing
 * waits in a queue where it could go stale. After any call into the stack, and when
 * olcb_link_idle_time() has passed, call olcb_link_next().
 *
 * Time:      linear in the number of slots, clients and timers. `now` is when the event happened,
 *            and may be up to OLCB_CLOCK_DISORDER older than the `now` of an earlier call.
 * Re-entry:  all calls come from one thread, in the order of events on the bus. No callback may
 *            call a function that is marked "for the driver".
 * Ownership: the link keeps its slots, and copies frames. Fields are for reading only.
 * Loss:      see `frames_ignored` and `replies_lost`. What a slot owes goes with its alias. */
#ifndef OLCB_LINK_H
#define OLCB_LINK_H

#include <olcb/alias.h>
#include <olcb/client.h>
#include <olcb/message.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Microseconds from any origin. It may wrap around. */
typedef uint32_t olcb_time;

#define OLCB_NEVER UINT32_MAX
#define OLCB_RESERVATION_WAIT UINT32_C(200000) /* FT 6.2.1 */
#define OLCB_REPLY_TIME UINT32_C(750000)       /* MN 3.7 */
#define OLCB_TIMEOUT UINT32_C(3000000)         /* MN 3.7 */

/* How far `now` may step back, as when an interrupt stamps an event after the loop has read the
 * clock. */
#define OLCB_CLOCK_DISORDER UINT32_C(60000000)

/* After bus-off, the driver has from half of this to all of it to report the frame that it had. */
#define OLCB_RECOVERY_WAIT UINT32_C(200000)

/* The steps of FT 6.2.1 and 6.2.2, in order. All but OLCB_SLOT_PERMITTED are Inhibited. */
typedef enum {
    OLCB_SLOT_CID7,
    OLCB_SLOT_CID6,
    OLCB_SLOT_CID5,
    OLCB_SLOT_CID4,
    OLCB_SLOT_WAITING,
    OLCB_SLOT_RESERVED,
    OLCB_SLOT_PERMITTED,
    OLCB_SLOT_SILENT /* FT 6.2.6 */
} olcb_slot_state;

/* Room for one alias. A slot always works towards holding one, and defines it if it has a node. */
typedef struct {
    olcb_node_id node_id; /* 0 in a spare */
    olcb_time checked_at; /* when CID4 was on the wire */
    olcb_alias alias;
    uint8_t state; /* olcb_slot_state */
    bool lost;     /* the alias may not be used again, but for its AMR */
    bool leaving;  /* the node goes after an AMR, and the alias stays */
    uint8_t rids_owed;
    uint8_t amds_owed;
    uint16_t report; /* the Error Information Report to send, or 0 */
} olcb_slot;

typedef enum { OLCB_BUS_ACTIVE, OLCB_BUS_PASSIVE, OLCB_BUS_OFF } olcb_bus_state;

typedef struct {
    olcb_slot *slots;
    olcb_slot *slots_end;
    olcb_slot *sending;       /* the source of the frame that the driver has, or NULL */
    uint16_t sending_control; /* its Content Field; 0 if it is `outbox` */
    uint8_t bus_state;        /* olcb_bus_state */
    bool overtaken;           /* something has come up since the frame was chosen */
    bool outbox_full;         /* `outbox` is not yet sent */
    olcb_time now;
    olcb_time tick;
    olcb_time idle_time;
    olcb_clients clients;
    olcb_frame outbox; /* the clients' frame that was chosen last */
    olcb_node_id node_id;
    olcb_seed seed;            /* gave the newest alias; save it for olcb_link_restore() */
    struct olcb_timer *timers; /* those that run */
    olcb_time off_bus_at;      /* the last reading of the clock before the recovery */
    bool was_bus_off;          /* since the driver took its frame */
    bool checks_have_turn;     /* CID frames take turns with messages */
    uint16_t frames_ignored;   /* received from alias 0, or with a length above 8; wraps */
    uint16_t replies_lost;     /* RID or AMD frames, with 255 owed already; wraps */
} olcb_link;

/* `node_id` is the device's own: it seeds the generator, and every CID carries it. The link keeps
 * the `slot_count` (1 to 2048) slots. `tick` is the step of the clock: 1000 for a millisecond
 * counter, 0 for an exact one. Every wait is that much longer, so that none is short. */
void olcb_link_init(olcb_link *link, olcb_node_id node_id, olcb_slot *slots, size_t slot_count,
                    olcb_time tick);

/* Resumes the generator at a saved `link->seed` (FT 6.3). Call it straight after init. */
static inline void olcb_link_restore(olcb_link *link, olcb_seed seed)
{
    link->seed = seed;
}

/* For the driver: another device's frame, of any kind, has arrived. */
void olcb_link_receive(olcb_link *link, const olcb_frame *frame, olcb_time now);

/* For the driver: does what is due, and hands over a frame if there is one. No other follows
 * before olcb_link_sent() or olcb_link_unsent(), but see olcb_link_bus_state(). */
bool olcb_link_next(olcb_link *link, olcb_frame *frame, olcb_time now);

/* For the driver: the frame is on the wire, not merely queued. */
void olcb_link_sent(olcb_link *link, olcb_time now);

/* For the driver: the frame did not leave and will not. It is offered again if it still holds. */
void olcb_link_unsent(olcb_link *link);

/* For the driver: the frame met an error, which restarts a reservation (FT 6.2.1). Follow it with
 * olcb_link_sent() if the controller's own retry succeeds, or else with olcb_link_unsent(). */
void olcb_link_transmit_error(olcb_link *link);

/* For the driver: the frame that it has is stale, or holds up a more urgent one. A controller that
 * can abort a transmission should, and then report olcb_link_unsent(). */
static inline bool olcb_link_wants_abort(const olcb_link *link)
{
    return link->sending != NULL && link->overtaken;
}

/* For the driver: the controller's error state, which a Permitted node reports (FT 6.2.7). At
 * bus-off, abort the frame if the controller can. One that is not reported within
 * OLCB_RECOVERY_WAIT of the recovery counts as unsent. */
void olcb_link_bus_state(olcb_link *link, olcb_bus_state state);

/* For the driver, after olcb_link_next(): how long after that call's `now` it is needed again if
 * nothing else happens, or OLCB_NEVER. */
static inline olcb_time olcb_link_idle_time(const olcb_link *link)
{
    return link->idle_time;
}

/* Gives a node, local or remote, the spare slot that is nearest to being reserved. Its AMD follows.
 * The slot stays the node's through every change of alias. NULL if no slot is spare, or if
 * `node_id` is 0 or has a slot already. */
olcb_slot *olcb_link_define(olcb_link *link, olcb_node_id node_id);

/* Takes the node out of its slot, after an AMR if it was Permitted. The alias stays as a spare,
 * from when olcb_link_next() has dealt with that. An olcb_node in the slot is removed at once. */
void olcb_link_undefine(olcb_link *link, olcb_slot *slot);

/* Gives up the slot's alias (FT 6.2.4). Its node returns with another. */
void olcb_link_release(olcb_link *link, olcb_slot *slot);

/* Nothing more leaves the slot before a reset (FT 6.2.6). For the device's own node, all slots. */
void olcb_link_silence(olcb_link *link, olcb_slot *slot);

/* The slot that holds or is testing `alias`, or NULL. */
olcb_slot *olcb_link_find_alias(const olcb_link *link, olcb_alias alias);

/* The slot of the node, or NULL. */
olcb_slot *olcb_link_find_node(const olcb_link *link, olcb_node_id node_id);

/* For a client's `offer` or `pull`: true once `duration` (at most an hour) has surely passed; until
 * then, it limits the idle time. Take `since` from `link->now`. */
bool olcb_link_elapsed(olcb_link *link, olcb_time since, olcb_time duration);

/* Has all clients asked again, because one has new work or the chosen frame no longer holds. */
static inline void olcb_link_pull_again(olcb_link *link)
{
    link->overtaken = true;
}

/* A client has a new message. True if that outranks the frame that the driver has, which the link
 * then wants aborted. */
bool olcb_link_message_waits(olcb_link *link, uint16_t mti);

/* True if the slot's node may send, from `slot->alias`. */
bool olcb_slot_is_permitted(const olcb_slot *slot);

#ifdef __cplusplus
}
#endif

#endif
