/* Follows the breaches in doubt through the attempts at one case, until each is proved or not. */
#ifndef HARNESS_JUDGE_SUSPECTS_H
#define HARNESS_JUDGE_SUSPECTS_H

#include "harness/judge/findings.h"

typedef GArray *suspect_list; /* the caller frees it */

typedef enum {
    ATTEMPT_SPOILED,  /* the bench spoiled it */
    ATTEMPT_ENDED,    /* early, by no one's fault */
    ATTEMPT_BREACHED, /* a breach ended it */
    ATTEMPT_PLAYED    /* to its end */
} attempt_end;

suspect_list suspects_new(void);

/* Weighs one attempt, whose frames start at `first_frame` of the trace, and marks the findings that
 * are in doubt. Call it before the bench's mishaps are cleared. */
void suspects_weigh(suspect_list suspects, bench_judge *judge, finding_list attempt,
                    size_t first_frame, attempt_end end);

/* True if another attempt could settle one of them. One more is wanted `with_resets`. */
bool suspects_need_repeat(suspect_list suspects, bool with_resets);

/* Gives the findings in doubt their final verdicts. Those that were not proved become `unsettled`
 * unless a repeat has cleared them. */
void suspects_settle(suspect_list suspects, bench_judge *judge, finding_list list,
                     verdict unsettled);

#endif
