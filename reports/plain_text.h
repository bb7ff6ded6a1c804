/* Parts of a report as lines of text, for the terminal and for JUnit. */
#ifndef REPORTS_PLAIN_TEXT_H
#define REPORTS_PLAIN_TEXT_H

#include "reports/render.h"
#include "reports/wording.h"

typedef struct {
    GString *out;
    const run_result *result;
    const char *indent;
    terminal_style style;
} text_page;

#define STYLE_BOLD "\033[1m"
#define STYLE_DIM "\033[2m"
#define STYLE_CAUSE "\033[36m"
#define STYLE_PLAIN "\033[0m"

const char *verdict_style(verdict value);

/* Does nothing on a page without colour. */
void set_style(const text_page *page, const char *style);

/* Ends the line that is being written. One that is too wide for the page is broken at its spaces,
 * and goes on at column `hang`. */
void end_line(const text_page *page, size_t hang);

void put_styled(const text_page *page, const char *style, const char *text);
void put_heading(const text_page *page, const char *style, const char *text);
void put_note(const text_page *page, verdict_note note);

/* What was expected, what happened, the frames, and how to rerun it. */
void put_finding(const text_page *page, const finding_group *group);

/* The gravest of `groups` in full, and a line each for the next few that did not pass. */
void put_findings(const text_page *page, const GArray *groups);

/* Its shortest evidence, its pattern and its command. `groups` are those of cause_findings(). */
void put_cause(const text_page *page, const result_cause *cause, const GArray *groups);

/* Notes, caveats, totals and the verdict. */
void put_summary(const text_page *page);

#endif
