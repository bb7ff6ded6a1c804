/* Preloaded before the stack, this moves each array that a device lends it into a heap block of its
 * own. A device keeps them side by side in one struct, where AddressSanitizer sees no overrun.
 * The blocks last as long as the process. */
#include <olcb/olcb.h>

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

/* Declares `next`, the function of this name that the one here stands in front of. */
#define FIND_NEXT(name)                                                                            \
    static __typeof__(name) *next;                                                                 \
    if (next == NULL) {                                                                            \
        *(void **)&next = dlsym(RTLD_NEXT, #name);                                                 \
    }

void olcb_link_init(olcb_link *link, olcb_node_id node_id, olcb_slot *slots, size_t slot_count,
                    olcb_time tick)
{
    FIND_NEXT(olcb_link_init);
    next(link, node_id, calloc(slot_count, sizeof *slots), slot_count, tick);
}

void olcb_cache_init(olcb_cache *cache, olcb_link *link, olcb_cache_entry *entries, size_t size)
{
    FIND_NEXT(olcb_cache_init);
    next(cache, link, calloc(size, sizeof *entries), size);
}

bool olcb_node_init(olcb_node *node, olcb_link *link, const olcb_node_config *config)
{
    FIND_NEXT(olcb_node_init);
    olcb_node_config *copy = malloc(sizeof *copy);
    if (copy == NULL) {
        abort();
    }
    *copy = *config;
    copy->queue = calloc(config->queue_size, sizeof *config->queue);
    return next(node, link, copy);
}

/* A ninth byte would land inside the frame's struct. The message has the form of UBSan's. */
void olcb_frame_append(olcb_frame *frame, size_t count, uint64_t value)
{
    FIND_NEXT(olcb_frame_append);
    if (frame->length + count > sizeof frame->data) {
        fputs("runtime error: more data than a frame holds\n", stderr);
        abort();
    }
    next(frame, count, value);
}
