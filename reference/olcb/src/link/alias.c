#include <olcb/alias.h>

#define INCREMENT UINT64_C(0x1B0CA37A4BA9)
#define SEED_MASK UINT64_C(0xFFFFFFFFFFFF)

olcb_alias olcb_seed_fold(olcb_seed seed)
{
    return (olcb_alias)((seed ^ seed >> 12 ^ seed >> 24 ^ seed >> 36) & OLCB_ALIAS_MASK);
}

olcb_seed olcb_seed_step(olcb_seed seed)
{
    return ((seed << 9) + seed + INCREMENT) & SEED_MASK;
}
