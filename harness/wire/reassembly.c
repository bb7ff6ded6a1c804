#include "harness/wire/reassembly.h"

#include "harness/wire/message.h"

#include <string.h>

enum { MAX_UNFINISHED = 4096, NODE_INFORMATION_STRINGS = 6 };

typedef struct {
    int64_t key; /* MTI, destination and source */
    whole_message message;
} unfinished;

struct reassembly {
    GHashTable *by_key;
    whole_message finished;
};

reassembly *reassembly_new(void)
{
    reassembly *parts = g_new(reassembly, 1);
    parts->by_key = g_hash_table_new_full(g_int64_hash, g_int64_equal, NULL, g_free);
    return parts;
}

void reassembly_free(reassembly *parts)
{
    g_hash_table_unref(parts->by_key);
    g_free(parts);
}

void reassembly_clear(reassembly *parts)
{
    g_hash_table_remove_all(parts->by_key);
}

static unfinished *start(reassembly *parts, int64_t key, uint16_t mti)
{
    if (g_hash_table_size(parts->by_key) == MAX_UNFINISHED) {
        reassembly_clear(parts);
    }
    unfinished *entry = g_new0(unfinished, 1);
    entry->key = key;
    entry->message.mti = mti;
    g_hash_table_replace(parts->by_key, &entry->key, entry);
    return entry;
}

static bool has_all_strings(const whole_message *message)
{
    unsigned ends = 0;
    for (size_t i = 0; i < message->length; i++) {
        ends += message->content[i] == 0;
    }
    return ends >= NODE_INFORMATION_STRINGS;
}

const whole_message *reassembly_take(reassembly *parts, const olcb_frame *frame)
{
    message_piece piece;
    if (!message_piece_of(frame, &piece)) {
        return NULL;
    }
    /* Early nodes send their information with every frame marked as the only one. */
    const bool unmarked = piece.mti == OLCB_MTI_NODE_INFO_REPLY && piece.part == OLCB_PART_ONLY;
    if (piece.part == OLCB_PART_ONLY && !unmarked) {
        return NULL;
    }
    const int64_t key =
        (int64_t)piece.mti << 24 | olcb_frame_destination(frame) << 12 | olcb_frame_source(frame);
    unfinished *entry = g_hash_table_lookup(parts->by_key, &key);
    if (piece.part == OLCB_PART_FIRST || (unmarked && entry == NULL)) {
        entry = start(parts, key, piece.mti);
    }
    if (entry == NULL || entry->message.length + piece.length > MAX_MESSAGE_BYTES) {
        g_hash_table_remove(parts->by_key, &key);
        return NULL;
    }
    whole_message *message = &entry->message;
    memcpy(message->content + message->length, piece.content, piece.length);
    message->length += piece.length;
    message->frames++;
    if (piece.part != OLCB_PART_LAST && !(unmarked && has_all_strings(message))) {
        return NULL;
    }
    parts->finished = *message;
    g_hash_table_remove(parts->by_key, &key);
    return &parts->finished;
}
