/* The events that one node has identified, as producer or as consumer. */
#ifndef HARNESS_PROTOCOLS_EVENTS_EVENT_BOOK_H
#define HARNESS_PROTOCOLS_EVENTS_EVENT_BOOK_H

#include <olcb/frame.h>

typedef struct event_book event_book;

typedef enum { ROLE_PRODUCER, ROLE_CONSUMER, ROLE_COUNT } event_role;

typedef struct {
    olcb_event_id event; /* the lowest of a range */
    uint64_t mask;       /* the bits that vary in a range */
    event_role role;
    uint64_t position; /* of the frame that last identified it */
    unsigned round;    /* the last in which it was identified */
} event_entry;

event_book *event_book_new(void);
void event_book_free(event_book *book);

/* The bits that vary in the Event ID Range `range` (EV 4). */
uint64_t event_range_mask(olcb_event_id range);

bool event_is_automatically_routed(olcb_event_id event);

void event_book_add(event_book *book, event_role role, olcb_event_id event, uint64_t mask,
                    uint64_t position);

/* The latest entry that covers `event`, or NULL. */
const event_entry *event_book_find(const event_book *book, event_role role, olcb_event_id event);

/* False once the node has identified more events than the book keeps. */
bool event_book_is_whole(const event_book *book);

/* Starts a round, in which each entry that Identify Events must list is awaited again. */
void event_book_start_round(event_book *book);
unsigned event_book_awaited(const event_book *book);

/* One entry that is still awaited, or NULL. */
const event_entry *event_book_first_awaited(const event_book *book);

#endif
