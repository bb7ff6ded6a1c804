/* What the monitor knows of a segment. Shared by its rule files, and by nothing else. */
#ifndef HARNESS_MONITOR_STATE_H
#define HARNESS_MONITOR_STATE_H

#include "harness/monitor/event_book.h"
#include "harness/monitor/monitor.h"
#include "harness/monitor/rules.h"

#define REPLY_PATIENCE_US MILLISECONDS(1750) /* until then a reply is late, and not yet missing */
#define IN_FLIGHT_US MILLISECONDS(20)        /* how long a queued frame may wait on an idle bus */
#define ABANDONED_US SECONDS(60)             /* how long an alias with no holder is remembered */
#define LONG_AGO (INT64_MIN / 4)

enum { PRIORITY_COUNT = 4, DESTINATION_BYTES = 2 };

typedef struct alias_state alias_state;
typedef struct suspicion suspicion;
typedef struct info_reader info_reader;

/* Flags of the Protocol Support Reply. */
enum {
    SUPPORT_SIMPLE = 0x800000,
    SUPPORT_DATAGRAM = 0x400000,
    SUPPORT_EVENTS = 0x040000,
    SUPPORT_NODE_INFO = 0x001000
};

/* A frame that later ones may refer to. */
typedef struct {
    uint64_t position; /* its place in the stream, from 1; 0 if there is no such frame */
    bus_frame seen;
} memo;

typedef enum {
    START_UNSEEN,    /* it may have been Initialized before the stream began */
    START_LIKELY,    /* it has logged in as it would after a reset */
    START_MOVED,     /* it has changed alias without AMR, as only a reset allows */
    START_CERTAIN,   /* it was powered up, and is Uninitialized */
    START_COMPLETED, /* Initialized */
} start_state;

typedef enum { CLAIM_UNSEEN, CLAIM_FULL, CLAIM_SIMPLE } simple_claim;

typedef struct {
    olcb_node_id id;
    alias_state *current; /* the alias of its last AMD, until it is given up */
    start_state start;
    bool has_logged_in;
    bool gave_up_alias; /* so its next login needs no Initialization Complete */
    int64_t heard_us;
    int64_t checking_us; /* when it began a reservation that has not ended */
    olcb_alias first_alias;
    olcb_alias conflict_alias; /* where its last reservation met a conflict */
    unsigned repeats;          /* retries in a row on that alias */
    bool twin_defined;         /* another sender has put this Node ID in an AMD */
    bool twin_spoke;           /* or in any other frame */
    memo twin_frame;
    memo duplicate_event;
    bool must_be_silent;
    uint16_t frames_in_silence;
    simple_claim simple_mti;
    bool support_known;
    uint32_t support; /* the first three bytes of its Protocol Support Reply */
    bool simple_reported;
    bool seen_from_start;    /* its first Initialization Complete has been seen */
    uint64_t initialized_at; /* the position of the last one, or 0 */
    uint64_t configured_at;  /* of the last datagram to it */
    uint64_t info_at;        /* of its last node information */
    uint64_t info_hash;
    event_book *events;         /* NULL until it sends an event message */
    olcb_event_id unadvertised; /* the last event that it was blamed for */
} node_state;

typedef enum {
    ALIAS_UNKNOWN,   /* no holder that the stream has shown */
    ALIAS_RESERVED,  /* RID, and no AMD yet */
    ALIAS_PERMITTED, /* in use */
    ALIAS_RELEASED,  /* given up by choice; its holder may keep it reserved */
    ALIAS_LOST       /* given up in a collision */
} alias_phase;

/* A run of CID frames. It may be a rival's, beside a holder of the same alias. */
typedef struct {
    bool active;
    bool first_since_power_up;
    bool may_be_dropped; /* after a frame that may or may not count as a conflict */
    unsigned next;       /* the sequence number that is due; 3 after CID4 */
    olcb_node_id id;
    uint64_t id_mask; /* the bits of `id` that have been seen */
    uint64_t start;   /* position of its first frame */
    memo last;
    memo disorder;
    memo conflict;
} alias_check;

/* A message whose last frame has not been seen. */
typedef struct {
    memo last;
    uint16_t mti;
    olcb_alias destination;
    unsigned bytes;
    bool excused;  /* it may be cut short, or its fault has been reported */
    bool headless; /* its first frame was not seen */
} open_message;

/* The last datagram from an alias. */
typedef struct {
    memo first;
    olcb_alias destination;
    unsigned bytes;
    bool open;
    bool orphan;   /* it has no first frame */
    bool invalid;  /* in any other way */
    bool excused;  /* it may be cut short, or its fault has been reported */
    bool awaited;  /* it has had no reply */
    bool prompted; /* its sender has been sent a datagram since */
    bool tangled;  /* this alias has left a datagram unfinished for one to another node */
    bool jumbled;  /* or to the same node */
} datagram_state;

enum { MAX_SUSPICIONS = 3, VISITOR_SLOTS = 16 };

struct alias_state {
    olcb_alias alias;
    alias_phase phase;
    bool judged;
    bool initialized; /* its holder has sent a message from it */
    bool away;        /* its holder may be gone, and owes nothing until it speaks */
    bool addressed;   /* a message has been sent to it */
    bool challenged;  /* another node has tried to reserve it */
    uint8_t open_priorities;
    uint8_t suspicion_count;
    node_state *node; /* NULL until a frame names it */
    int64_t heard_us;
    int64_t away_until_us; /* frames before this do not show that it is back */
    int64_t since_us;      /* when it took its phase, or became Initialized */
    uint64_t since;        /* the same, as a position */
    unsigned epoch;        /* of the monitor, when it was reserved */
    GQueue duties;
    GQueue claims;                     /* the duties that its frames have set */
    int64_t visited_us[VISITOR_SLOTS]; /* by source alias: frames to it that set no duty */
    memo intrusion;                    /* a frame of the tester's that collides with the holder */
    rule_id collision_rule;            /* what that asks of the holder */
    memo farewell;                     /* its AMR, if nothing has come from it since */
    memo last_request;                 /* the last addressed frame that came from it */
    memo last_global;
    memo inquiry;           /* its last Protocol Support Inquiry */
    memo long_request;      /* the last frame of an unfinished, well-formed message from it */
    int64_t asked_us[2];    /* for AMD, and for Verified Node ID */
    unsigned credit[2];     /* such requests that have had no reply of their own */
    olcb_node_id tester_id; /* what the tester has defined it as */
    alias_check check;
    open_message open[PRIORITY_COUNT];
    int64_t muddled_until_us; /* frames of a message that another displaced may still come */
    open_message payload;
    datagram_state datagram;
    info_reader *readers;
    suspicion *suspicions[MAX_SUSPICIONS];
};

struct bus_monitor {
    monitor_options options;
    const bus_frame *frame; /* the one being judged */
    uint64_t position;
    int64_t now_us;
    int64_t previous_us;
    int64_t busy_since_us; /* the bus has not been idle since */
    int64_t previous_node_us;
    int64_t crowded_since_us; /* the same, leaving out the tester's frames */
    int64_t next_review_us;
    int64_t tidied_us;
    int64_t excused_until_us; /* a reset or a bus fault is expected */
    int64_t fault_until_us;
    int64_t watching_since_us; /* the start of the stream, or its last gap */
    uint64_t watching_since;
    bool powered_up; /* every frame since power-up has been seen */
    bool strangers;  /* there is more than one node */
    bool zero_spoke; /* a frame has come from alias 000 */
    unsigned checks; /* reservations begun since power-up */
    unsigned epoch;  /* counts the signs of a reset, after which spare aliases may be gone */
    unsigned suspicion_count;
    olcb_node_id first_node;
    memo enquiry;       /* the last AME */
    memo stray_enquiry; /* the last AME, and Verify Node ID, that was not for everyone */
    memo stray_verify;
    memo identity;        /* the last AMD, Initialization Complete or Verified Node ID */
    GQueue duties;        /* oldest first */
    GQueue spare_duties;  /* for reuse */
    GHashTable *nodes;    /* by Node ID */
    GPtrArray *known;     /* every alias_state */
    GPtrArray *permitted; /* those that are judged and in use */
    uint64_t held[RULE_COUNT];
    bool broken[RULE_COUNT];
    alias_state *aliases[ALIAS_COUNT];
};

void mon_state_init(bus_monitor *monitor);
void mon_state_clear(bus_monitor *monitor);

alias_state *mon_new_alias(bus_monitor *monitor, olcb_alias alias);
void mon_forget_abandoned_aliases(bus_monitor *monitor);
node_state *mon_find_node(const bus_monitor *monitor, olcb_node_id id);
node_state *mon_node(bus_monitor *monitor, olcb_node_id id);
void mon_set_phase(bus_monitor *monitor, alias_state *alias, alias_phase phase, node_state *node);

/* Drops all that is known of the alias's holder, and what it owes. */
void mon_forget_holder(bus_monitor *monitor, alias_state *alias);

/* The messages that it has begun need not be finished. */
void mon_forget_messages(alias_state *alias);
void mon_restart_node(node_state *node, start_state start);

/* The holder owes nothing until it is heard after `until_us`. */
void mon_excuse(alias_state *alias, int64_t until_us);

/* True if the current frame may have been queued by the time `since_us`. */
bool mon_in_flight(const bus_monitor *monitor, int64_t since_us);

/* True if the current frame is soon enough after `earlier` to be a reply to it. */
bool mon_recent(const bus_monitor *monitor, const memo *earlier);

/* True once a reply from `alias` cannot be to a request that was missed, or held back. */
bool mon_settled(const bus_monitor *monitor, const alias_state *alias);

/* True if only the device under test can have sent the current frame. */
bool mon_sure(const bus_monitor *monitor);

/* The six bytes from `offset`, if they are all that the current frame has there; or else 0. */
olcb_node_id mon_node_id_at(const bus_monitor *monitor, unsigned offset);

static inline alias_state *mon_alias(bus_monitor *monitor, olcb_alias alias)
{
    alias_state *state = monitor->aliases[alias];
    return state != NULL ? state : mon_new_alias(monitor, alias);
}

static inline void mon_remember(const bus_monitor *monitor, memo *note)
{
    note->position = monitor->position;
    note->seen = *monitor->frame;
}

static inline bool mon_has(const memo *note)
{
    return note->position != 0;
}

static inline bool mon_judges(const bus_monitor *monitor, olcb_node_id id)
{
    return monitor->options.node == 0 || monitor->options.node == id;
}

static inline bool mon_claims(const alias_state *alias, uint32_t protocol)
{
    return alias->node != NULL && (alias->node->support & protocol) != 0;
}

static inline bool mon_disclaims(const alias_state *alias, uint32_t protocol)
{
    return alias->node != NULL && alias->node->support_known && !mon_claims(alias, protocol);
}

static inline void mon_held(bus_monitor *monitor, const alias_state *alias, rule_id rule)
{
    monitor->held[rule] += alias->judged;
}

#endif
