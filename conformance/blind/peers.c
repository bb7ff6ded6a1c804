/* The table of other nodes' aliases. The oldest entry makes room for a new one. */
#include "node.h"

#include <string.h>

enum { ENTRIES = 8 };

static struct {
    uint64_t id;
    uint16_t alias; /* 0 in a free entry */
} table[ENTRIES];
static size_t oldest;

void peers_learn(uint64_t id, uint16_t alias)
{
    size_t slot = ENTRIES;
    for (size_t i = ENTRIES; i-- > 0;) {
        if (table[i].id == id || table[i].alias == alias) {
            table[i].alias = 0;
        }
        slot = table[i].alias == 0 ? i : slot;
    }
    if (slot == ENTRIES) {
        slot = oldest++ % ENTRIES;
        alias = has(FULL_TABLE_KEEPS_ALIAS) ? table[slot].alias : alias;
    }
    table[slot].id = id;
    table[slot].alias = alias;
}

void peers_forget(uint16_t alias)
{
    for (size_t i = 0; i < (has(AMR_NEEDS_FIRST_SLOT) ? 1 : ENTRIES); i++) {
        if (table[i].alias == alias) {
            table[i].alias = 0;
        }
    }
}

void peers_forget_all(void)
{
    memset(table, 0, sizeof table);
}

uint16_t peers_alias_of(uint64_t id)
{
    if (id == node_id()) {
        return link_alias();
    }
    for (size_t i = 0; i < ENTRIES; i++) {
        if (table[i].id == id && table[i].alias != 0) {
            return table[i].alias;
        }
    }
    return 0;
}

void peers_look_up(uint64_t id)
{
    if (has(LOOKUP_VERIFY_SHORT)) {
        send_global(MTI_VERIFY, id >> 16, 4);
    } else if (has(LOOKS_UP_BY_VERIFY)) {
        send_global(MTI_VERIFY, id, ID_BYTES);
    } else {
        link_send(AME, link_alias(), id, ID_BYTES);
    }
}
