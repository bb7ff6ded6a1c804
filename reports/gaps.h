/* What a run set out to test and did not, gathered by what would get it tested. */
#ifndef REPORTS_GAPS_H
#define REPORTS_GAPS_H

#include "reports/span.h"

typedef struct {
    test_need need;
    const char *remedy;      /* may be NULL */
    GPtrArray *requirements; /* result_requirement *: not tested, or only in part */
} test_gap;

/* result_requirement *: all but those that the selectors left out, or a log does not exercise. */
GPtrArray *requirements_in_scope(const run_result *result, const evidence_index *evidence);

/* What to say of the others: "this run did not select". */
const char *left_out_text(const run_result *result);

/* test_gap *, in the order of test_need, with NEED_OTHER last. */
GPtrArray *gaps_of(requirement_span requirements);

/* "12 need a reset" */
char *gap_text(const test_gap *gap);

/* NULL unless all were left untested for one reason. */
const char *gap_reason(const test_gap *gap);

#endif
