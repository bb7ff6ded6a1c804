#include "harness/judge/doubt.h"

#include <math.h>

/* A hub, a driver or the device's own program can be held up while this one runs on. No link states
 * that, so the judge allows for it: up to the longer of these two, and rarely for more. */
#define UNSEEN_DELAY_US MILLISECONDS(50)
enum { UNSEEN_DELAY_TOLERANCES = 10 };
#define CHANCE_OF_DELAY 0.1
#define CHANCE_OF_RARE_DELAY 0.01

/* Where this program has stalled for a while, its neighbours may have for twice as long. */
enum { STALL_FACTOR = 2 };

/* A request and its reply may each take a few. */
enum { FRAMES_AN_OCCASION = 4 };

/* The ledger is looked at after every breach, so this is stricter than for one case's repeats. */
#define RUN_CHANCE 1e-4

typedef struct {
    uint64_t stimuli;
    uint64_t breaches;
    double chance; /* the highest of theirs */
} account;

struct ledger {
    GHashTable *accounts; /* by requirement, or "" */
};

static doubt doubt_of_time(const test_bench *bench, int64_t margin_us)
{
    const int64_t tolerance_us = MAX(bench_tolerance_us(bench), bench_limits(bench)->reorder_us);
    const int64_t unseen_us = MAX(UNSEEN_DELAY_US, UNSEEN_DELAY_TOLERANCES * tolerance_us);
    const host_stalls stalls = bench_stalls(bench);
    /* A tolerance of zero that was set by hand does not make a real clock exact. */
    if (tolerance_us == 0 && link_limits_tolerance_us(&bench_link(bench)->limits) == 0) {
        return (doubt){0};
    }
    /* With no margin, frames would have had to cross, or an old reply to come very late. */
    if (margin_us == 0) {
        return (doubt){.by_delay = CHANCE_OF_RARE_DELAY,
                       .by_stall = stalls.recent_us >= UNSEEN_DELAY_US};
    }
    const int64_t excess_us = margin_us - tolerance_us;
    return (doubt){.by_delay = excess_us <= unseen_us ? CHANCE_OF_DELAY
                               : excess_us <= STALL_FACTOR * stalls.longest_us
                                   ? CHANCE_OF_RARE_DELAY
                                   : 0,
                   .by_stall = excess_us <= STALL_FACTOR * stalls.recent_us};
}

doubt doubt_of(const test_bench *bench, const observation *seen)
{
    if (!seen->timing) {
        return (doubt){0};
    }
    doubt reasons = doubt_of_time(bench, seen->margin_us);
    /* No loss brings two frames that were both seen nearer to each other. */
    if (!seen->early) {
        reasons.by_loss = FRAMES_AN_OCCASION * bench_limits(bench)->loss;
    }
    return reasons;
}

double chance_of_at_least(uint64_t breaches, uint64_t occasions, double chance)
{
    if (chance >= 1 || chance <= 0) {
        return chance >= 1 || breaches == 0 ? 1 : 0;
    }
    double fewer = 0;
    double log_term = (double)occasions * log1p(-chance);
    for (uint64_t count = 0; count < breaches && count <= occasions; count++) {
        fewer += exp(log_term);
        log_term += log((double)(occasions - count) / (double)(count + 1) * chance / (1 - chance));
    }
    return MAX(1 - fewer, 0);
}

ledger *ledger_new(void)
{
    ledger *self = g_new(ledger, 1);
    self->accounts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    return self;
}

void ledger_free(ledger *self)
{
    g_hash_table_unref(self->accounts);
    g_free(self);
}

static account *account_of(const ledger *self, const char *cited)
{
    const char *key = cited != NULL ? cited : "";
    account *found = g_hash_table_lookup(self->accounts, key);
    if (found == NULL) {
        found = g_new0(account, 1);
        g_hash_table_insert(self->accounts, g_strdup(key), found);
    }
    return found;
}

void ledger_add_stimuli(ledger *self, const char *cited, uint64_t count)
{
    account_of(self, cited)->stimuli += count;
}

/* Where the monitor keeps no count, each frame that was sent may have been an occasion. */
uint64_t ledger_occasions(const ledger *self, const test_bench *bench, const char *cited)
{
    const uint64_t counted = cited != NULL ? bench_times_held(bench, cited) : 0;
    return counted > 0 ? counted : account_of(self, cited)->stimuli;
}

bool ledger_add_breach(ledger *self, const test_bench *bench, const observation *seen,
                       doubt reasons)
{
    account *sum = account_of(self, seen->requirement);
    sum->breaches++;
    sum->chance = MAX(sum->chance, reasons.by_delay + reasons.by_loss);
    const uint64_t occasions = sum->breaches + ledger_occasions(self, bench, seen->requirement);
    return sum->breaches > 2 &&
           chance_of_at_least(sum->breaches, occasions, sum->chance) < RUN_CHANCE;
}
