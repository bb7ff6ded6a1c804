/* What every format says about a result, so that they all say the same. Text is plain and inert. */
#ifndef REPORTS_WORDING_H
#define REPORTS_WORDING_H

#include "reports/evidence.h"
#include "reports/excerpt.h"

typedef struct {
    unsigned of[VERDICT_FAIL + 1]; /* requirements, by verdict */
    unsigned declared;             /* among the passes */
    unsigned in_part;              /* likewise */
    unsigned known;                /* among the failures */
    unsigned open_shalls;          /* not tested or inconclusive */
    unsigned shalls_in_part;
} result_totals;

typedef struct {
    const char *label;  /* "Not tested", "On the vendor's word"; NULL if there is nothing to say */
    const char *reason; /* may be NULL, as may the remedy */
    const char *remedy;
} verdict_note;

void totals_add(result_totals *totals, const result_requirement *requirement);
result_totals totals_of(const run_result *result);

/* "3 failed (1 known), 80 passed, 2 not tested". A `brief` one has no zeros, and counts what
 * does not apply only if there is nothing else. */
char *totals_text(const result_totals *totals, bool brief);

/* Starts with "Complete" or "Not complete", and says why. */
char *completeness_text(const run_result *result, const result_totals *totals);

/* The link, and a tolerance that was set by hand: what stands beside the verdict. May be NULL. */
char *bench_text(const run_result *result);

/* "FT-4-b, FT-4-c and 12 more", of result_requirement *. */
char *ids_text(const GPtrArray *requirements);

/* char *: what a reader must know before trusting the verdict, such as a changed suite. */
GPtrArray *caveats_of(const run_result *result);

/* char *: label, value, label, value. What it takes to repeat the run. */
GPtrArray *circumstances_of(const run_result *result);

/* The device's name, or else its Node ID or its link. Not yet inert. */
const char *device_title(const run_result *result);

/* Why a requirement has its verdict, where frames do not say. Not yet inert. */
verdict_note note_of(const result_requirement *requirement);

/* What to call a finding that names no requirement of the result. Not yet inert. */
const char *uncited_name(const finding_group *group);

/* "Failed", "Not tested" and so on. */
const char *verdict_heading(verdict value);
const char *verdict_symbol(verdict value);

/* "Failures", "Warnings" or "Inconclusive". */
const char *problems_heading(verdict value);

bool is_checked_log(const run_result *result);

/* "3 more times: intruder=AME, ...", or NULL if the finding has no repeats. */
char *repeats_text(const finding_group *group);

/* "cause", "offending, 12.0 ms after the cause", "40 frames" for a gap; empty for a plain row. */
char *row_mark_text(const run_result *result, const excerpt_row *row);

#endif
