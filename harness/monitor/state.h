/* What the monitor knows of a segment. Shared by its rule files, and by nothing else. */
#ifndef HARNESS_MONITOR_STATE_H
#define HARNESS_MONITOR_STATE_H

#include "harness/monitor/alias_set.h"
#include "harness/monitor/protocol.h"
#include "harness/wire/roster.h"

#define ABANDONED_US SECONDS(60)      /* how long an alias with no holder is remembered */
#define LONGEST_EXCUSE_US SECONDS(30) /* for a full bus, a restart, or a node that may be gone */
#define CROWD_REVIEW_US MILLISECONDS(10)
#define LONG_AGO (INT64_MIN / 4)

enum { PRIORITY_COUNT = 4, MAX_PROTOCOLS = 24, TALLY_SLOTS = 1024, MTI_COUNT = 0x2000 };

typedef struct suspicion suspicion;

typedef enum {
    START_UNSEEN,    /* it may have been Initialized before the stream began */
    START_LIKELY,    /* it has logged in as it would after a reset */
    START_MOVED,     /* it has changed alias without AMR, as only a reset allows */
    START_CERTAIN,   /* it was powered up, and is Uninitialized */
    START_COMPLETED, /* Initialized */
} start_state;

/* Frames that follow each other closely. */
typedef struct {
    int64_t since_us;
    int64_t last_us;
} talk_spell;

typedef enum { CLAIM_UNSEEN, CLAIM_FULL, CLAIM_SIMPLE } simple_claim;

typedef struct {
    node_history history;
    int64_t heard_us;
    talk_spell spell;
    bool must_be_silent;
    const protocol_rules *const *protocols;
    void *data[MAX_PROTOCOLS]; /* of each, or NULL */
    alias_record *current;     /* the alias of its last AMD, until it is given up */
    uint64_t gaps;             /* of the monitor, when the node was last looked up */
    start_state start;
    bool has_logged_in;
    bool has_had_alias;  /* ever; a reset does not clear it */
    bool gave_up_alias;  /* so its next login needs no Initialization Complete */
    int64_t checking_us; /* when it began a reservation that has not ended */
    olcb_alias first_alias;
    olcb_alias conflict_alias; /* where its last reservation met a conflict */
    unsigned repeats;          /* retries in a row on that alias */
    bool twin_defined;         /* another sender has put this Node ID in an AMD */
    bool twin_spoke;           /* or in any other frame */
    int64_t twin_us;           /* when it last did either */
    kept_frame twin_frame;
    kept_frame duplicate_event;
    olcb_alias stated_by; /* the last to give this Node ID as its own */
    unsigned turns;       /* that two aliases have taken at that */
    bool sharing_reported;
    simple_claim simple_mti;
    bool support_known;
    uint32_t support; /* the first three bytes of its Protocol Support Reply */
    bool simple_reported;
} node_state;

/* What the rules need of the roster's run of CID frames. */
typedef struct {
    bool first_since_power_up;
    bool may_be_dropped; /* after a frame that may or may not count as a conflict */
    uint64_t start;      /* position of its first frame */
    kept_frame last;
    kept_frame disorder;
    kept_frame conflict;
} check_notes;

/* The unfinished message of one priority, which no other of that priority may interrupt. */
typedef struct {
    kept_frame last;
    bool excused; /* it may be cut short, or its fault has been reported */
} open_message;

/* AMD, or Verified Node ID: the requests for it that have had no reply of their own. */
typedef struct {
    unsigned count;
    int64_t asked_us;
} open_requests;

typedef struct {
    const monitor_rule *rule; /* NULL in a free slot */
    uint64_t held;
    uint64_t held_earlier; /* before the evidence was last taken */
    bool broken;
    bool concerns_one; /* of the judged nodes */
    bool spares_one;
} rule_tally;

/* The questions that go to every node: AME, Verify Node ID and Identify Events. */
typedef enum { QUESTION_ENQUIRY, QUESTION_VERIFY, QUESTION_EVENTS, QUESTION_KINDS } question_kind;

typedef struct {
    unsigned number;   /* its place in the audience, from 1; 0 if it is not there */
    unsigned unheeded; /* questions since its last frame */
} audience_seat;

/* The frames in which an alias has stated its holder's Node ID. */
typedef struct {
    unsigned count;
    int64_t first_us;
    uint64_t last; /* a position */
} id_statements;

enum { MAX_SUSPICIONS = 3, VISITOR_SLOTS = 16 };

/* What every frame touches comes first, in this and in node_state, to share the cache's lines. */
struct alias_record {
    bus_monitor *monitor;
    olcb_alias alias;
    roster_entry *entry; /* set by the rules, which take no frame at its word */
    bool lost;           /* it was released in a collision, and so is not kept reserved */
    bool judged;
    bool initialized; /* its holder has sent a message from it */
    bool away;        /* its holder may be gone, and owes nothing until it speaks */
    bool addressed;   /* a message has been sent to it */
    bool challenged;  /* another node has tried to reserve it */
    bool was_asked;   /* a global question has come since its last frame */
    uint8_t open_priorities;
    uint8_t suspicion_count;
    node_state *node; /* NULL until a frame names it */
    int64_t heard_us;
    talk_spell spell;
    kept_frame last_global;
    void *data[MAX_PROTOCOLS]; /* of each protocol, or NULL */
    int64_t reported_us;       /* when it last sent the duplicate event */
    int64_t away_until_us;     /* frames before this do not show that it is back */
    int64_t since_us;          /* when it took its phase, or became Initialized */
    uint64_t since;            /* the same, as a position */
    unsigned epoch;            /* of the monitor, when it was reserved */
    GQueue duties;
    GQueue claims;                      /* the duties that its frames have set */
    int64_t visited_us[VISITOR_SLOTS];  /* by source alias: frames to it that set no duty */
    kept_frame intrusion;               /* a frame of the tester's that collides with the holder */
    const monitor_rule *collision_rule; /* what that asks of the holder */
    kept_frame farewell;                /* its AMR, if nothing has come from it since */
    kept_frame last_request;            /* the last addressed frame that came from it */
    kept_frame inquiry;                 /* its last Protocol Support Inquiry */
    kept_frame long_request; /* the last frame of an unfinished, well-formed message from it */
    open_requests enquiries;
    open_requests verifications;
    olcb_node_id tester_id; /* what the tester has defined it as */
    audience_seat seats[QUESTION_KINDS];
    id_statements statements;
    check_notes check;
    open_message open[PRIORITY_COUNT];
    suspicion *suspicions[MAX_SUSPICIONS];
};

struct bus_monitor {
    monitor_options options;
    const bus_frame *frame; /* the one being judged */
    uint64_t position;
    int64_t now_us;
    talk_spell busy;  /* with no idle bus between them */
    talk_spell crowd; /* the same, of which the nodes sent enough to hold back each other */
    int64_t next_review_us;
    int64_t tidied_us;
    int64_t excused_until_us; /* a reset or a bus fault is expected */
    int64_t fault_until_us;
    int64_t watching_since_us; /* the start of the stream, or its last gap */
    uint64_t watching_since;
    bool powered_up; /* every frame since power-up has been seen */
    bool strangers;  /* there is more than one node */
    bool has_standard_frames;
    unsigned checks; /* reservations begun since power-up */
    unsigned epoch;  /* counts the signs of a reset, after which spare aliases may be gone */
    uint64_t gaps;   /* and power-ups */
    unsigned suspicion_count;
    unsigned falling_due; /* those of them that time alone confirms */
    olcb_node_id first_node;
    kept_frame enquiry;       /* the last AME */
    kept_frame stray_enquiry; /* the last AME, and Verify Node ID, that was not for everyone */
    kept_frame stray_verify;
    kept_frame identity;      /* the last AMD, Initialization Complete or Verified Node ID */
    kept_frame from_zero;     /* the last frame from alias 000 */
    kept_frame zero_stimulus; /* the tester's last frame, if it was from or to that alias */
    GQueue duties;            /* oldest first */
    GQueue spare_duties;      /* for reuse */
    GHashTable *nodes;        /* by Node ID */
    GPtrArray *known;         /* every alias_record */
    GPtrArray *audiences[QUESTION_KINDS]; /* those that are judged and in use; see audience.c */
    kept_frame questions[QUESTION_KINDS];
    unsigned questions_in_a_row[QUESTION_KINDS];
    alias_set *callers[ALIAS_COUNT]; /* of each alias: those that have addressed its holder */
    alias_set to_forget;             /* those that the next gap concerns; see note_involved() */
    alias_set to_excuse;             /* and the next bus fault */
    void *data[MAX_PROTOCOLS];       /* of each protocol, or NULL */
    GPtrArray *rules;
    joiner *joiner;
    sighting sighting;
    uint32_t protocol_flags[MAX_PROTOCOLS];
    uint32_t readers[MTI_COUNT]; /* a bit for each protocol that gets such messages */
    uint32_t readers_of_all;
    rule_tally tallies[TALLY_SLOTS];
    alias_roster roster;
    alias_record *aliases[ALIAS_COUNT];
};

void segment_state_init(bus_monitor *monitor);
void segment_state_clear(bus_monitor *monitor);

alias_record *new_alias_record(bus_monitor *monitor, olcb_alias alias);
void end_check(alias_record *alias);
void forget_abandoned_aliases(bus_monitor *monitor);
node_state *known_node(const bus_monitor *monitor, olcb_node_id id);
node_state *node_of(bus_monitor *monitor, olcb_node_id id);
void set_alias_phase(alias_record *alias, alias_phase phase, node_state *node);

/* Drops all that is known of the alias's holder, and what it owes. */
void forget_holder(alias_record *alias);

rule_tally *tally_of(bus_monitor *monitor, const monitor_rule *rule);
void restart_node(node_state *node, start_state start);

/* The holder owes nothing until it is heard after `until_us`. */
void excuse_holder(alias_record *alias, int64_t until_us);

/* True once a reply from `alias` cannot be to a request that was missed, or held back. */
bool has_settled(const alias_record *alias);

/* The data of the current frame, if it is six bytes; or else 0. */
olcb_node_id sole_node_id(const bus_monitor *monitor);

static inline alias_record *alias_of(bus_monitor *monitor, olcb_alias alias)
{
    alias_record *state = monitor->aliases[alias];
    return state != NULL ? state : new_alias_record(monitor, alias);
}

/* The last gap or bus fault has dealt with every other alias, so the next need not visit them. */
static inline void note_involved(bus_monitor *monitor, olcb_alias alias)
{
    alias_set_add(&monitor->to_forget, alias);
    alias_set_add(&monitor->to_excuse, alias);
}

/* Takes the next alias that has a record out of `set`. NULL if there is none. */
static inline alias_record *take_alias(const bus_monitor *monitor, alias_set *set)
{
    for (olcb_alias alias = 0; alias_set_take(set, &alias);) {
        if (monitor->aliases[alias] != NULL) {
            return monitor->aliases[alias];
        }
    }
    return NULL;
}

static inline void keep_frame(const bus_monitor *monitor, kept_frame *note)
{
    note->position = monitor->position;
    note->seen = *monitor->frame;
}

static inline bool node_is_judged(const bus_monitor *monitor, olcb_node_id id)
{
    return monitor->options.node == 0 || monitor->options.node == id;
}

static inline bool has_holder(const alias_record *alias)
{
    return alias->entry->phase > ALIAS_TENTATIVE;
}

static inline bool is_being_checked(const alias_record *alias)
{
    return alias->entry->check.last_cid != 0;
}

#endif
