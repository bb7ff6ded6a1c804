/* Optional: remembers the aliases of other nodes, from their AMD, Initialization Complete and
 * Verified Node ID. An AMR drops one (FT 6.2.4), and an empty AME drops all (FT 6.2.3).
 *
 * Time:      linear in the number of entries.
 * Re-entry:  it calls nothing back, and may be read from any callback.
 * Ownership: the link keeps the cache, and the cache its entries. Fields are for reading only.
 * Loss:      see `evictions`. An alias that is not cached is asked for when it is needed. */
#ifndef OLCB_CACHE_H
#define OLCB_CACHE_H

#include <olcb/link.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    olcb_node_id node_id; /* 0 if the entry is free */
    olcb_alias alias;
} olcb_cache_entry;

typedef struct {
    olcb_cache_entry *entries;
    size_t size;
    size_t victim; /* when all are in use, entries are replaced in turn */
    olcb_client client;
    uint16_t evictions; /* entries that gave way to another node; wraps */
} olcb_cache;

/* Keeps the `size` (at least 1) entries. One cache serves all the nodes of a link. */
void olcb_cache_init(olcb_cache *cache, olcb_link *link, olcb_cache_entry *entries, size_t size);

/* Each is 0 if unknown. */
olcb_alias olcb_cache_alias(const olcb_cache *cache, olcb_node_id node_id);
olcb_node_id olcb_cache_node_id(const olcb_cache *cache, olcb_alias alias);

#ifdef __cplusplus
}
#endif

#endif
