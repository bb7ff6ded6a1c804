/* A set of aliases that is quick to add to, and to go through when it has few. */
#ifndef HARNESS_MONITOR_ALIAS_SET_H
#define HARNESS_MONITOR_ALIAS_SET_H

#include "harness/wire/roster.h"

enum { ALIASES_A_WORD = 64 };

typedef struct {
    uint64_t words[ALIAS_COUNT / ALIASES_A_WORD];
    uint64_t words_in_use; /* a bit for each that is not 0 */
} alias_set;

static inline void alias_set_add(alias_set *set, olcb_alias alias)
{
    set->words[alias / ALIASES_A_WORD] |= UINT64_C(1) << alias % ALIASES_A_WORD;
    set->words_in_use |= UINT64_C(1) << alias / ALIASES_A_WORD;
}

/* Takes out the lowest. Returns false if the set is empty. */
static inline bool alias_set_take(alias_set *set, olcb_alias *alias)
{
    if (set->words_in_use == 0) {
        return false;
    }
    const int word = __builtin_ctzll(set->words_in_use);
    *alias = (olcb_alias)(word * ALIASES_A_WORD + __builtin_ctzll(set->words[word]));
    set->words[word] &= set->words[word] - 1;
    if (set->words[word] == 0) {
        set->words_in_use &= set->words_in_use - 1;
    }
    return true;
}

#endif
