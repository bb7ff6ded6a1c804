/* What a protocol gives the monitor, and what it may ask of it. With findings.h and duties.h, this
 * is all that a protocol sees of the monitor. */
#ifndef HARNESS_MONITOR_PROTOCOL_H
#define HARNESS_MONITOR_PROTOCOL_H

#include "harness/monitor/duties.h"
#include "harness/wire/joiner.h"
#include "harness/wire/message_table.h"

#define REPLY_PATIENCE_US MILLISECONDS(1750) /* until then a reply is late, and not yet missing */
#define IN_FLIGHT_US MILLISECONDS(20)        /* how long a queued frame may wait on an idle bus */

/* What all protocols share about a node, since it last started. Positions are 0 for never. */
typedef struct {
    olcb_node_id id;
    bool seen_from_start;    /* its first Initialization Complete has been seen */
    bool seen_from_power_up; /* and so has every frame before it */
    uint64_t initialized_at; /* the position of the last one */
    uint64_t configured_at;  /* of the last frame that may have changed its settings */
    bool told_to_restart;    /* since its last Initialization Complete */
} node_history;

/* One frame of a message, as a hook gets it. Pointers in it are valid during the call. */
typedef struct {
    const bus_monitor *monitor;
    const monitor_options *options;
    kept_frame frame;
    olcb_part part;
    message_view piece;            /* what this frame holds */
    const joined_message *message; /* all of it so far */
    int64_t now_us;                /* stands still in a stream without times */
    alias_record *sender;
    bool excused; /* a reset or a bus fault is expected, and may cut anything short */
    /* For on_frame and on_message: */
    uint64_t sender_since; /* it need not answer what came before this position */
    bool judged;           /* the sender is a node that is judged */
    bool uninitialized;    /* it has been powered up, and sent no Initialization Complete */
    bool out_of_order;     /* the frame breaks MN 7.3.1.3, and has no place in a message */
    /* For on_delivery: */
    alias_record *receiver;    /* of an addressed message, if it is judged and in use; or NULL */
    const GPtrArray *audience; /* the alias_records that a global Identify Events asks */
    duty_strength strength;    /* the most that this frame can demand */
} sighting;

static inline bool starts_message(const sighting *seen)
{
    return seen->part == OLCB_PART_ONLY || seen->part == OLCB_PART_FIRST;
}

/* True if this is the frame that makes its message longer than `limit` bytes. */
static inline bool sighting_passes(const sighting *seen, size_t limit)
{
    const size_t length = seen->message->view.length;
    return length > limit && length - seen->piece.length <= limit;
}

/* Only `standard` is required. The hooks get the messages that the table gives to that standard. */
struct protocol_rules {
    const char *standard;  /* "DG" */
    const char *flag;      /* its name among the protocol flags of the message table */
    const char *also_gets; /* those of other standards, as in "DG ST"; or "*" for every frame */
    const monitor_rule *const *rules; /* from define_rules.h */
    const struct named_check *checks; /* ends with one that has no name */

    /* A message whose reply says what the device is, and what puts that into the result. */
    const char *identity_request;
    void (*identify)(GBytes *reply, run_result *result);
    char *(*short_name)(GBytes *reply); /* for a table of nodes; NULL if the reply gives none */
    const char *const *user_labels;     /* of what it adds that differs from board to board */

    /* Its own state for the segment, each alias and each node. All start as zeros. */
    size_t segment_size;
    size_t alias_size;
    size_t node_size;
    void (*clear_node)(void *state); /* frees what it points to; the node has restarted */

    /* Each frame of a message that a node sends, and then the message, once it is whole. */
    void (*on_frame)(const sighting *seen);
    void (*on_message)(const sighting *seen);
    /* Then what each frame, the tester's too, asks of others. The receiver will owe `asked`, which
     * starts as what MN 3.5.1 says. With no `reply`, it owes nothing but may still answer. */
    void (*on_delivery)(const sighting *seen, demand *asked);
    /* A frame has named the alias's holder, in a login or anywhere else. */
    void (*on_node_id)(alias_record *alias, olcb_node_id id);
    /* These two are called only for an alias that has state. In the first, `peer` has left,
     * restarted or called off what `alias` does with it. In the second, `alias` need finish
     * nothing. */
    void (*on_peer_gone)(alias_record *alias, olcb_alias peer);
    void (*on_interrupted)(void *state);
};

/* The protocol's own state. That of a node, and its history, are NULL until a frame names it. */
void *segment_data(const alias_record *alias, const protocol_rules *protocol);
void *alias_data(alias_record *alias, const protocol_rules *protocol);
void *node_data(const alias_record *alias, const protocol_rules *protocol);
node_history *history_of(const alias_record *alias);

/* What the holder's Protocol Support Reply says of the protocol's flag. */
typedef enum { SUPPORT_UNKNOWN, SUPPORT_CLAIMED, SUPPORT_DENIED } protocol_support;
protocol_support support_of(const alias_record *alias, const protocol_rules *protocol);

/* True if the holder of `alias` may have queued the current frame by the time `since_us`. */
bool may_be_in_flight(const alias_record *alias, int64_t since_us);

/* The same, for a frame that would otherwise break `rule`. If only a wide tolerance excuses it,
 * that is reported. */
bool excuse_as_in_flight(alias_record *alias, int64_t since_us, const monitor_rule *rule);

/* True if the current frame is soon enough after `earlier` to be a reply to it. */
bool is_recent(const bus_monitor *monitor, const kept_frame *earlier);

/* True if the current frame comes soon after `request`, which was for another node, and the holder
 * of `alias` has had nothing else to answer. */
bool is_unasked(const bus_monitor *monitor, const alias_record *alias, const kept_frame *request);

/* True if what `alias` does now cannot have begun before the stream did. */
bool start_was_seen(const alias_record *alias);

/* True if only the device under test can have sent the current frame. */
bool sender_is_certain(const bus_monitor *monitor);

/* Error codes (MN 3.5.5). */
enum { CODE_PERMANENT = 0x1000, CODE_TEMPORARY = 0x2000 };
bool is_valid_error_code(uint16_t code);

#endif
