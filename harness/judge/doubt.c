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
#define SUSPICIOUS_CHANCE 0.02

typedef struct {
    uint64_t stimuli;
    uint64_t breaches;
    double chance; /* the highest of theirs */
} account;

struct ledger {
    GHashTable *accounts; /* by requirement, or "" */
};

static doubt doubt_of_time(const test_bench *bench, const observation *seen)
{
    const link_limits *limits = bench_limits(bench);
    const int64_t margin_us = seen->margin_us;
    /* The monitor's waits are between two of the node's frames, so a steady delay cancels. */
    const int64_t tolerance_us = seen->early && seen->source == SOURCE_MONITOR
                                     ? limits->jitter_us
                                     : MAX(bench_tolerance_us(bench), limits->reorder_us);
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
    return (doubt){.by_delay =
                       excess_us <= unseen_us ? CHANCE_OF_DELAY
                       : excess_us <= MAX(limits->stall_us, STALL_FACTOR * stalls.longest_us)
                           ? CHANCE_OF_RARE_DELAY
                           : 0,
                   .by_stall = excess_us <= STALL_FACTOR * stalls.recent_us};
}

double chance_of_loss(const test_bench *bench, size_t frames)
{
    return 1 - pow(1 - bench_limits(bench)->loss, (double)frames);
}

/* The tester's frames that led up to the breach, and the node's frames that followed them. */
static size_t frames_at_stake(const test_bench *bench, const observation *seen)
{
    const GArray *trace = bench_trace(bench);
    const int64_t known = seen->frame != NO_FRAME ? seen->frame : seen->cause;
    if (known == NO_FRAME) {
        return FRAMES_AN_OCCASION;
    }
    size_t first = (size_t)known;
    size_t end = first;
    while (first > 0 && trace_at(trace, first)->bus.origin == ORIGIN_BUS) {
        first--;
    }
    while (first > 0 && trace_at(trace, first - 1)->bus.origin != ORIGIN_BUS) {
        first--;
    }
    while (end < trace->len && trace_at(trace, end)->bus.origin != ORIGIN_BUS) {
        end++;
    }
    while (end < trace->len && trace_at(trace, end)->bus.origin == ORIGIN_BUS) {
        end++;
    }
    return CLAMP(end - first, FRAMES_AN_OCCASION, MOST_FRAMES_AT_STAKE);
}

doubt doubt_of(const test_bench *bench, const observation *seen)
{
    doubt reasons = seen->timing ? doubt_of_time(bench, seen) : (doubt){0};
    /* No loss brings two frames that were both seen nearer to each other, or changes a frame. */
    if (!seen->early && !seen->of_form && bench_limits(bench)->loss > 0) {
        reasons.by_loss = chance_of_loss(bench, frames_at_stake(bench, seen));
    }
    return reasons;
}

bool doubt_is_of_loss(const observation *seen, doubt reasons)
{
    return reasons.by_loss > 0 && !reasons.by_stall &&
           (reasons.by_delay <= 0 || seen->margin_us == 0);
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

/* Where the monitor keeps no count, each frame that was sent may have been an occasion. And a
 * step may check more occasions than the monitor counts. */
uint64_t ledger_occasions(const ledger *self, const test_bench *bench, const char *cited)
{
    const uint64_t counted = cited != NULL ? bench_times_held(bench, cited) : 0;
    const uint64_t stimuli = account_of(self, cited)->stimuli;
    return counted > 0 ? MAX(counted, stimuli / FRAMES_AN_OCCASION) : stimuli;
}

static double chance_of_account(const ledger *self, const test_bench *bench, const char *cited)
{
    const account *sum = account_of(self, cited);
    return chance_of_at_least(sum->breaches, sum->breaches + ledger_occasions(self, bench, cited),
                              sum->chance);
}

bool ledger_add_breach(ledger *self, const test_bench *bench, const observation *seen,
                       doubt reasons)
{
    account *sum = account_of(self, seen->requirement);
    sum->breaches++;
    sum->chance = MAX(sum->chance, reasons.by_delay + reasons.by_loss);
    return sum->breaches > 2 && chance_of_account(self, bench, seen->requirement) < RUN_CHANCE;
}

bool ledger_is_suspicious(const ledger *self, const test_bench *bench, const char *cited)
{
    return account_of(self, cited)->breaches > 1 &&
           chance_of_account(self, bench, cited) < SUSPICIOUS_CHANCE;
}
