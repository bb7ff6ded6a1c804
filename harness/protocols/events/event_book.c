#include "harness/protocols/events/event_book.h"

#include <glib.h>

enum { MAX_EVENTS = 4096, MAX_RANGES = 64, SHORTCUTS = 32 };

struct event_book {
    GHashTable *events[ROLE_COUNT]; /* event_entry, by Event ID */
    unsigned range_count;
    unsigned listed; /* entries that Identify Events must list */
    unsigned awaited;
    unsigned round;
    bool overflowed;
    event_entry
        *shortcuts[SHORTCUTS]; /* by the low bits, which tell most of a node's events apart */
    event_entry ranges[MAX_RANGES];
};

event_book *event_book_new(void)
{
    event_book *book = g_new0(event_book, 1);
    for (size_t role = 0; role < ROLE_COUNT; role++) {
        book->events[role] = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
    }
    return book;
}

void event_book_free(event_book *book)
{
    for (size_t role = 0; book != NULL && role < ROLE_COUNT; role++) {
        g_hash_table_unref(book->events[role]);
    }
    g_free(book);
}

uint64_t event_range_mask(olcb_event_id range)
{
    const uint64_t ones = (range & 1U) != 0 ? range : ~range;
    return ones & ~(ones + 1);
}

bool event_is_automatically_routed(olcb_event_id event)
{
    return event >> 48 == 0x0100;
}

/* A train answers a search with the query's own Event ID, which is no event of the train's. */
static bool must_be_listed(const event_entry *entry)
{
    return !event_is_automatically_routed(entry->event) && entry->event >> 32 != 0x090099FF;
}

static bool overlaps(const event_entry *entry, const event_entry *other)
{
    return entry->role == other->role &&
           ((entry->event ^ other->event) & ~(entry->mask | other->mask)) == 0;
}

static bool is_awaited(const event_book *book, const event_entry *entry)
{
    return entry->round != book->round && must_be_listed(entry);
}

static void tick(event_book *book, event_entry *entry)
{
    book->awaited -= is_awaited(book, entry);
    entry->round = book->round;
}

/* Returns the entry of the range `added`, or NULL if there is no room for one. */
static event_entry *add_range(event_book *book, const event_entry *added)
{
    GHashTableIter events;
    gpointer entry = NULL;
    g_hash_table_iter_init(&events, book->events[added->role]);
    while (book->awaited > 0 && g_hash_table_iter_next(&events, &entry, NULL)) {
        if (overlaps(entry, added)) {
            tick(book, entry);
        }
    }
    for (unsigned i = 0; i < book->range_count; i++) {
        if (overlaps(&book->ranges[i], added) && book->ranges[i].mask == added->mask) {
            return &book->ranges[i];
        }
    }
    if (book->range_count == MAX_RANGES) {
        return NULL;
    }
    book->listed += must_be_listed(added);
    book->ranges[book->range_count] = *added;
    return &book->ranges[book->range_count++];
}

static event_entry *find_event(const event_book *book, event_role role, olcb_event_id event)
{
    event_entry *entry = book->shortcuts[event % SHORTCUTS];
    return entry != NULL && entry->event == event && entry->role == role
               ? entry
               : g_hash_table_lookup(book->events[role], &event);
}

static event_entry *add_event(event_book *book, const event_entry *added)
{
    GHashTable *events = book->events[added->role];
    event_entry *entry = find_event(book, added->role, added->event);
    if (entry == NULL && g_hash_table_size(events) < MAX_EVENTS) {
        entry = g_memdup2(added, sizeof *added);
        book->listed += must_be_listed(added);
        g_hash_table_add(events, entry);
    }
    book->shortcuts[added->event % SHORTCUTS] = entry;
    return entry;
}

void event_book_add(event_book *book, event_role role, olcb_event_id event, uint64_t mask,
                    uint64_t position)
{
    const event_entry added = {event & ~mask, mask, role, position, book->round};
    event_entry *entry = mask != 0 ? add_range(book, &added) : add_event(book, &added);
    if (entry == NULL) {
        book->overflowed = true;
    } else {
        entry->position = position;
        tick(book, entry);
    }
    /* Half of a range may be unused, so any part of it counts for the whole. */
    for (unsigned i = 0; i < book->range_count; i++) {
        if (overlaps(&book->ranges[i], &added)) {
            tick(book, &book->ranges[i]);
        }
    }
}

const event_entry *event_book_find(const event_book *book, event_role role, olcb_event_id event)
{
    const event_entry wanted = {.event = event, .role = role};
    const event_entry *found = find_event(book, role, event);
    for (unsigned i = 0; i < book->range_count; i++) {
        const event_entry *range = &book->ranges[i];
        if (overlaps(range, &wanted) && (found == NULL || range->position > found->position)) {
            found = range;
        }
    }
    return found;
}

bool event_book_is_whole(const event_book *book)
{
    return !book->overflowed;
}

void event_book_start_round(event_book *book)
{
    book->round++;
    book->awaited = book->listed;
}

unsigned event_book_awaited(const event_book *book)
{
    return book->awaited;
}

const event_entry *event_book_first_awaited(const event_book *book)
{
    for (size_t role = 0; role < ROLE_COUNT; role++) {
        GHashTableIter events;
        gpointer entry = NULL;
        g_hash_table_iter_init(&events, book->events[role]);
        while (g_hash_table_iter_next(&events, &entry, NULL)) {
            if (is_awaited(book, entry)) {
                return entry;
            }
        }
    }
    for (unsigned i = 0; i < book->range_count; i++) {
        if (is_awaited(book, &book->ranges[i])) {
            return &book->ranges[i];
        }
    }
    return NULL;
}
