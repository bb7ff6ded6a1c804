/* Cuts a list down to the items that a failure needs. */
#ifndef HARNESS_JUDGE_SHRINK_H
#define HARNESS_JUDGE_SHRINK_H

#include <glib.h>
#include <stdbool.h>

enum { MOST_SHRINK_TRIALS = 200, MOST_REAL_TIME_TRIALS = 40 };

typedef bool (*shrink_test)(const GPtrArray *items, void *context);

/* Drops ever smaller runs of items while `still_fails`, until no single one can go or the trials
 * are used up. The list that is returned borrows the items; the caller frees it. */
GPtrArray *shrink(const GPtrArray *items, shrink_test still_fails, void *context, unsigned trials);

#endif
