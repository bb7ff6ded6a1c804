/* Says when a failure shows and when it does not, as far as replays have proved. */
#ifndef HARNESS_JUDGE_PATTERNS_H
#define HARNESS_JUDGE_PATTERNS_H

#include "harness/judge/reproduce.h"

/* Adds a sentence to the cause's pattern. */
void pattern_add(result_cause *cause, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* "st", "nd", "rd" or "th". */
const char *ordinal_suffix(unsigned number);

/* From what a reproducer of moves needs, and from trying its trigger with other askers. */
void patterns_find(run_session *session, result_cause *cause, const reproducer *found);

#endif
