/* Turns what a bench observed into findings, which wait in a list until they are known to count. */
#ifndef HARNESS_JUDGE_FINDINGS_H
#define HARNESS_JUDGE_FINDINGS_H

#include "harness/bench/observations.h"
#include "harness/judge/doubt.h"

/* Judges what happens on one bench. */
typedef struct {
    test_bench *bench;
    const catalogue *requirements;
    run_result *result;
    result_scenario *record; /* the scenario being played, or NULL */
    GArray *nodes;           /* olcb_node_id: each gets every scenario; if empty, the one meant */
    GHashTable *confirmed;   /* requirements that have failed beyond doubt */
    ledger *ledger;          /* the breaches that were in doubt */
    GHashTable *unjudged;    /* requirements that the edition or the selectors leave out */
} bench_judge;

/* Takes `bench`. */
bench_judge *judge_new(test_bench *bench, const catalogue *requirements, run_result *result);

/* Of a second bench, with the simulated device `name`, which has been discovered. It takes neither
 * the node nor the reset from `profile`. NULL if there is no such device. */
bench_judge *judge_new_reference(const bench_judge *first, const char *name,
                                 const device_profile *profile, run_result *result);
void judge_free(bench_judge *judge);

/* From now on a breach in doubt must be proved afresh. */
void judge_forget_breaches(bench_judge *judge);

/* Moves the bench's notes to the result, leaving out repeats. */
void judge_take_notes(bench_judge *judge);

/* Of one sight. Advice cannot be failed, so a breach of it only warns. `id` may be NULL. */
verdict verdict_of(const catalogue *requirements, const char *id, observation_kind kind);

typedef struct {
    observation *seen;
    verdict verdict;
    bool in_doubt; /* a failure that the link or the host could have caused */
} pending_finding;

typedef GArray *finding_list; /* pending_finding */

static inline pending_finding *finding_at(finding_list list, size_t index)
{
    return &g_array_index(list, pending_finding, index);
}

/* Takes the bench's observations, and gives each its verdict. `script` is the scenario that drew
 * them, or NULL. The caller frees the list. */
finding_list findings_take(bench_judge *judge, const scenario *script);
finding_list finding_list_new(void);

/* Moves all of `from` to the end of `to`. */
void findings_move(finding_list from, finding_list to);

/* Empties `list` into the scenario's record, leaving out repeats. */
void findings_commit(bench_judge *judge, finding_list list);

/* The same observation for all that `script` covers. */
void observe_for_all(test_bench *bench, const scenario *script, observation_kind kind,
                     const char *reason, const char *remedy);

/* All that `script` covers lacks `need`, for which the report words the remedy. */
void observe_untested(test_bench *bench, const scenario *script, const char *reason,
                      test_need need);

#endif
