/* Optional: Event Transport. The node advertises its table after each Initialization Complete and
 * on request, and only then produces.
 *
 * Time:      linear in the size of the table, and in the number of reports that wait.
 * Re-entry:  `consume` may produce events and queue other work, but not call the driver functions.
 * Ownership: it keeps its config and table. A payload that it delivers lasts only for that call.
 *            Fields are for reading only.
 * Loss:      see `payloads_lost` and `reports_lost`. The node's queue takes the answers to
 *            inquiries. A report that a new alias interrupts starts again. */
#ifndef OLCB_EVENTS_H
#define OLCB_EVENTS_H

#include <olcb/reassembly.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
    OLCB_EVENT_PAYLOAD_BYTES = 256,
    OLCB_EVENT_BUFFER_BYTES = OLCB_EVENT_ID_BYTES + OLCB_EVENT_PAYLOAD_BYTES
};

typedef enum { OLCB_PRODUCER, OLCB_CONSUMER } olcb_event_role;

/* EV 4.3, EV 4.6. */
typedef enum { OLCB_EVENT_UNKNOWN, OLCB_EVENT_VALID, OLCB_EVENT_INVALID } olcb_event_state;

typedef struct {
    olcb_event_id id; /* or a range, from olcb_event_range() */
    olcb_event_role role;
    bool is_range;
    olcb_event_state state; /* the application may change it at any time */
} olcb_event;

typedef struct {
    const olcb_event *table;
    size_t table_size;
    /* Room for `count` payloads that overlap: at least 2 in a node that consumes any (EV 7). */
    olcb_assembly *assemblies;
    uint8_t (*buffers)[OLCB_EVENT_BUFFER_BYTES];
    size_t count;
    /* Called for each event that a consumer matches, the node's own too. May be NULL. */
    void (*consume)(void *context, olcb_event_id id, const uint8_t *payload, size_t length);
    void *context;
} olcb_events_config;

/* One event on its way. Starts as all zeros; fields are for reading only. */
typedef struct olcb_event_report {
    bool pending;
    olcb_event_id id;
    const uint8_t *payload;
    uint16_t length;
    struct olcb_event_report *next;
} olcb_event_report;

typedef struct {
    const olcb_events_config *config;
    olcb_reassembler reassembler;
    size_t cursor;       /* the next entry to identify */
    size_t unidentified; /* how many are still to go */
    olcb_event_report *first;
    uint16_t offset;        /* in the first report, counting its Event ID */
    uint16_t payloads_lost; /* of consumed events: broken, stalled, left or with no room; wraps */
    olcb_client client;
    uint16_t reports_lost; /* pending when the node was removed; wraps */
} olcb_events;

/* EV 4: the range of 2 to the power of `bits` (1 to 63) Event IDs that holds `id`. */
olcb_event_id olcb_event_range(olcb_event_id id, unsigned bits);

bool olcb_event_in_range(olcb_event_id id, olcb_event_id range);

/* Keeps `config`, and adds the protocol to the node's Protocol Support Reply. Call it before the
 * node is initialized; after a change to the table's IDs, call olcb_node_reinitialize(). */
void olcb_events_init(olcb_events *events, olcb_node *node, const olcb_events_config *config);

/* Queues an event, with a payload unless `length` is 0. `report` and `payload` are the stack's
 * while `report->pending`. False if it is pending, the payload is too long, or `id` has no producer
 * in the table and is not automatically routed (EV 6). */
bool olcb_events_produce(olcb_events *events, olcb_event_report *report, olcb_event_id id,
                         const uint8_t *payload, size_t length);

#ifdef __cplusplus
}
#endif

#endif
