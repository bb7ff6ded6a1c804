#include <olcb/cache.h>

#include <string.h>

static olcb_cache_entry *find(const olcb_cache *cache, olcb_node_id node_id)
{
    for (size_t i = 0; i < cache->size; i++) {
        if (cache->entries[i].node_id == node_id) {
            return &cache->entries[i];
        }
    }
    return NULL;
}

olcb_alias olcb_cache_alias(const olcb_cache *cache, olcb_node_id node_id)
{
    const olcb_cache_entry *entry = find(cache, node_id);
    return entry != NULL ? entry->alias : 0;
}

olcb_node_id olcb_cache_node_id(const olcb_cache *cache, olcb_alias alias)
{
    for (size_t i = 0; i < cache->size; i++) {
        if (cache->entries[i].alias == alias) {
            return cache->entries[i].node_id;
        }
    }
    return 0;
}

static void forget_all(olcb_cache *cache)
{
    memset(cache->entries, 0, cache->size * sizeof cache->entries[0]);
}

static void forget(olcb_cache *cache, olcb_alias alias)
{
    for (size_t i = 0; i < cache->size; i++) {
        if (cache->entries[i].alias == alias) {
            cache->entries[i] = (olcb_cache_entry){0};
        }
    }
}

static void learn(olcb_cache *cache, olcb_node_id node_id, olcb_alias alias)
{
    forget(cache, alias);
    olcb_cache_entry *entry = find(cache, node_id);
    if (entry == NULL) {
        entry = find(cache, 0);
    }
    if (entry == NULL) {
        entry = &cache->entries[cache->victim];
        cache->evictions++;
        cache->victim = cache->victim + 1 < cache->size ? cache->victim + 1 : 0;
    }
    *entry = (olcb_cache_entry){node_id, alias};
}

static bool hear(void *context, const olcb_frame *frame, bool own)
{
    olcb_cache *cache = context;
    const olcb_node_id announced = olcb_frame_announced_id(frame);
    if (announced != 0 && !own) {
        learn(cache, announced, olcb_frame_source(frame));
    } else if (olcb_frame_is(frame, OLCB_CONTROL_AMR)) {
        forget(cache, olcb_frame_source(frame));
    } else if (olcb_frame_is(frame, OLCB_CONTROL_AME) && frame->length == 0) {
        forget_all(cache);
    }
    return false;
}

void olcb_cache_init(olcb_cache *cache, olcb_link *link, olcb_cache_entry *entries, size_t size)
{
    static const olcb_handlers handlers = {.hear = hear};
    *cache = (olcb_cache){.entries = entries, .size = size};
    forget_all(cache);
    olcb_clients_attach(&link->clients, &cache->client, &handlers, cache);
}
