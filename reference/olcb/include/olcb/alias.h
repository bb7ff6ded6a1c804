/* The preferred alias generator (FT 6.3, FT TN 6.1). These functions keep no state and take
 * constant time, so they may be called from anywhere. */
#ifndef OLCB_ALIAS_H
#define OLCB_ALIAS_H

#include <olcb/frame.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The generator's 48-bit state. A sequence starts at the Node ID. */
typedef uint64_t olcb_seed;

/* The XOR of the seed's four 12-bit parts. If that is 0, which is no alias, step and fold again. */
olcb_alias olcb_seed_fold(olcb_seed seed);

olcb_seed olcb_seed_step(olcb_seed seed);

#ifdef __cplusplus
}
#endif

#endif
