/* Consecutive requirements: all of a result's, a standard's, or a section's. */
#ifndef REPORTS_SPAN_H
#define REPORTS_SPAN_H

#include "reports/wording.h"

typedef struct {
    result_requirement *const *items;
    guint count;
} requirement_span;

/* Borrows an array of result_requirement *. */
requirement_span span_of(const GPtrArray *requirements);

/* These take the first standard, or section, from the front of `rest`, which is not empty. */
requirement_span span_take_standard(requirement_span *rest);
requirement_span span_take_section(requirement_span *rest);

result_totals span_totals(requirement_span span);

/* False if every one is not-applicable. */
bool span_applies(requirement_span span);

/* "Gateways (GW), Streams (ST)": the standards of which nothing applies. NULL if there are none. */
char *inapplicable_standards_text(requirement_span all);

#endif
