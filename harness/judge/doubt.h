/* Whether the link or the host could have caused a breach, and how often (docs/verdicts.md). */
#ifndef HARNESS_JUDGE_DOUBT_H
#define HARNESS_JUDGE_DOUBT_H

#include "harness/bench/observations.h"

/* All zeros is no doubt. A chance is that of one occasion: one reply, or one login. */
typedef struct {
    double by_delay; /* that an unseen delay makes a correct node look so */
    double by_loss;  /* that a lost frame does */
    bool by_stall;   /* this host was seen to stall for long enough, so the sight shows nothing */
} doubt;

/* For a breach that was observed since the bench's mishaps were last cleared. */
doubt doubt_of(const test_bench *bench, const observation *seen);

static inline bool doubt_exists(doubt reasons)
{
    return reasons.by_delay > 0 || reasons.by_loss > 0 || reasons.by_stall;
}

/* A lost frame is the likely cause, and a delay at most a far-fetched one. */
bool doubt_is_of_loss(const observation *seen, doubt reasons);

/* One breach is laid to the loss of one of so many frames at most. */
enum { MOST_FRAMES_AT_STAKE = 128 };

/* That the link loses any of so many frames. */
double chance_of_loss(const test_bench *bench, size_t frames);

/* The chance of `breaches` or more in `occasions`, if each has `chance` by itself. */
double chance_of_at_least(uint64_t breaches, uint64_t occasions, double chance);

/* Adds up the breaches in doubt, for each requirement, over a whole run. */
typedef struct ledger ledger;

ledger *ledger_new(void);
void ledger_free(ledger *self);

/* A case about `cited` has sent the node so many frames. */
void ledger_add_stimuli(ledger *self, const char *cited, uint64_t count);

/* How often `cited` has been at stake so far and has held. */
uint64_t ledger_occasions(const ledger *self, const test_bench *bench, const char *cited);

/* Enters one breach. True if there have now been more than the link explains. */
bool ledger_add_breach(ledger *self, const test_bench *bench, const observation *seen,
                       doubt reasons);

/* There have been too many for comfort, though too few for proof. */
bool ledger_is_suspicious(const ledger *self, const test_bench *bench, const char *cited);

#endif
