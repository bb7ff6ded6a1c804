/* What a layout's owner would notice on one interface of a log, whether or not it breaks a rule.
 * It gives no verdicts. Memory is bounded. */
#ifndef HARNESS_COMMANDS_CHECK_SYMPTOMS_H
#define HARNESS_COMMANDS_CHECK_SYMPTOMS_H

#include "harness/logs/capture.h"

enum { MAX_WATCHED_NODES = 4096 };

/* Requests to one alias since it was last heard. */
typedef struct {
    uint64_t count;
    uint64_t first_place;
    int64_t first_us;
    uint32_t epoch; /* they do not count after a gap */
    bool datagram;  /* the first was one */
} open_requests;

typedef struct {
    olcb_node_id id;
    olcb_alias alias; /* from which it last stated its ID */
    olcb_alias earlier_alias;
    uint32_t epoch;    /* of that statement */
    uint64_t question; /* how many global questions had been asked by then */
    olcb_alias rivals[2];
    uint64_t rivals_place; /* where two aliases first showed to have this ID; 0 if never */
    uint64_t starts;       /* that nobody asked for */
    uint64_t first_start_place;
    int64_t first_start_us;
    int64_t last_start_us;
    olcb_alias checking; /* the alias that it has checked since its last start */
    bool told_to_restart;
    open_requests misdirected; /* to an alias that it had left */
    olcb_alias left_alias;
    uint64_t left_place;
} watched_node;

typedef struct {
    olcb_node_id id; /* of `node` */
    watched_node *node;
    uint64_t heard_place; /* of its last frame; 0 if it has sent none */
    uint64_t left_place;  /* where its node gave it up or took another; 0 if it has not */
    open_requests requests;
    int64_t left_us;
    uint32_t left_epoch;
    bool fresh; /* it has been checked or released since it last stated an ID */
} watched_alias;

typedef struct {
    GPtrArray *nodes; /* watched_node *, in the order seen */
    GHashTable *by_id;
    uint32_t epoch; /* counts gaps and breaks */
    bool has_gaps;
    bool timed;
    int64_t now_us;
    uint64_t marked[MARK_RECEIVED + 1];
    uint64_t global_questions;
    uint64_t questions; /* those, and addressed requests */
    olcb_alias asker;   /* of the latest */
    bool answered;      /* another alias has answered one */
    uint64_t duplicate_event_place;
    uint64_t bus_faults;
    uint64_t unacknowledged;
    watched_alias aliases[ALIAS_COUNT];
} bus_symptoms;

bus_symptoms *symptoms_new(void);
void symptoms_free(bus_symptoms *symptoms);

/* `sender` is a frame's, or 0 if that is unknown. */
void symptoms_take(bus_symptoms *symptoms, const capture_event *event, olcb_node_id sender);

#endif
