/* The random choices of an episode. */
#ifndef HARNESS_COMMANDS_EXPLORE_DICE_H
#define HARNESS_COMMANDS_EXPLORE_DICE_H

#include "harness/yaml/yaml_tree.h"

static inline unsigned below(GRand *dice, unsigned limit)
{
    return (unsigned)g_rand_int_range(dice, 0, (gint32)limit);
}

static inline bool one_in(GRand *dice, unsigned count)
{
    return below(dice, count) == 0;
}

static inline const char *pick(GRand *dice, const char *const *choices)
{
    return choices[below(dice, g_strv_length((char **)choices))];
}

static inline const char *any_tester(GRand *dice)
{
    return pick(dice,
                WORDS("tester", "tester", "tester2", "tester3", "tester4", "tester5", "tester6"));
}

#endif
