/* Findings wait here until their attempt is known to count. */
#ifndef HARNESS_BENCH_FINDINGS_H
#define HARNESS_BENCH_FINDINGS_H

#include "harness/monitor/monitor.h"

struct bench;

typedef struct {
    result_finding finding;
    bool timing;      /* a slow host or link could have caused it */
    unsigned attempt; /* set by whoever compares attempts */
} pending_finding;

typedef GArray *finding_list; /* pending_finding */

finding_list finding_list_new(void);

static inline pending_finding *finding_at(finding_list list, size_t index)
{
    return &g_array_index(list, pending_finding, index);
}

/* Moves all of `from` to the end of `to`. */
void findings_move(finding_list from, finding_list to);

/* Adds a scenario's finding to the bench's list. The pointer holds until the next is added. */
pending_finding *findings_add(struct bench *owner, const char *cited, verdict outcome,
                              const char *format, ...) G_GNUC_PRINTF(4, 5);

/* The monitor's callback; `context` is the bench. */
void findings_from_monitor(const monitor_finding *finding, void *context);

/* Adds a pass for each requirement that the monitor has seen hold since the last call. */
void findings_take_evidence(struct bench *owner);

/* Empties `list` into the scenario's record, leaving out repeats. */
void findings_commit(struct bench *owner, finding_list list);

#endif
