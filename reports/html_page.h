/* What the parts of the HTML report share. */
#ifndef REPORTS_HTML_PAGE_H
#define REPORTS_HTML_PAGE_H

#include "reports/inert.h"
#include "reports/wording.h"

typedef struct {
    GString *out;
    const run_result *result;
    const evidence_index *evidence;
    GHashTable *anchors; /* of each scenario and requirement, by its address */
} html_page;

void html_badge(const html_page *page, verdict value);

/* A link to the scenario or requirement at `target`. */
void html_link(const html_page *page, const void *target, const char *text);
const char *html_anchor(const html_page *page, const void *target);

/* One row of a description list; nothing if `value` is NULL. */
void html_fact(const html_page *page, const char *label, const char *value);

void html_note(const html_page *page, verdict_note note);

/* An inline SVG sequence diagram of `rows`; nothing if there are none. */
void html_diagram(const html_page *page, const GArray *rows);

/* One row of a description list; nothing if `command` is NULL. */
void html_rerun(const html_page *page, const char *command, bool confirmed);

/* The sections. */
void html_causes(const html_page *page);
void html_problems(const html_page *page, verdict value);
void html_standards(const html_page *page);
void html_unproven(const html_page *page);
void html_timing(const html_page *page);
void html_outline(const html_page *page);
void html_scenarios(const html_page *page);

#endif
