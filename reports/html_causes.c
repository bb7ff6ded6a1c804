/* The first section of the HTML report: one entry for each bug. */
#include "reports/causes.h"
#include "reports/html_page.h"

void html_rerun(const html_page *page, const char *command, bool confirmed)
{
    if (command != NULL) {
        put_markup(page->out, "<dt>%s</dt><dd><code>%s</code>%s</dd>\n",
                   confirmed ? "Rerun" : "Try", command, confirmed ? "" : " (unconfirmed)");
    }
}

static void put_requirement_link(const html_page *page, const char *id)
{
    const result_requirement *requirement = requirement_named(page->result, id);
    if (requirement != NULL) {
        html_link(page, requirement, id);
    } else {
        put_markup(page->out, "<span class=\"id\">%s</span>", id);
    }
}

static void put_details(const html_page *page, const result_cause *cause)
{
    g_auto(GStrv) steps = cause_steps(cause);
    g_string_append(page->out, "<dl class=\"aside\">");
    html_fact(page, "Scenario", cause->scenario);
    for (guint i = 0; i < cause->also->len; i++) {
        g_string_append(page->out, i == 0 ? "<dt>Also breaks</dt><dd>" : ", ");
        put_requirement_link(page, cause->also->pdata[i]);
    }
    g_string_append(page->out, cause->also->len > 0 ? "</dd>\n" : "");
    for (size_t i = 0; steps[i] != NULL; i++) {
        g_string_append(page->out, i == 0 ? "<dt>Steps</dt><dd>" : "<br>");
        put_markup(page->out, "<code>%s</code>", steps[i]);
    }
    g_string_append(page->out, steps[0] != NULL ? "</dd>\n" : "");
    html_fact(page, "Saved as", cause->saved_as);
    html_rerun(page, cause->rerun, cause->confirmed);
    g_string_append(page->out, "</dl>");
}

static void put_entry(const html_page *page, const result_cause *cause)
{
    const finding_group shown = cause_sight(cause, cause_findings(cause, page->evidence));
    g_string_append(page->out, "<article class=\"problem fail\"><h3>");
    put_requirement_link(page, cause_name(cause));
    put_markup(page->out, " %s</h3>\n<dl class=\"gist\">", cause_summary(page->result, cause));
    if (shown.first != NULL) {
        html_fact(page, "Node", shown.first->node);
        html_fact(page, "Expected", shown.first->expected);
        put_markup(page->out, "<dt>Observed</dt><dd><b>%s</b></dd>\n", shown.first->message);
    }
    html_fact(page, "Pattern", cause->pattern);
    g_string_append(page->out, "</dl>\n");
    if (shown.first != NULL) {
        g_autoptr(GArray) rows = excerpt_of_finding(shown.scenario, shown.first);
        html_diagram(page, rows);
    }
    put_details(page, cause);
    g_string_append(page->out, "</article>\n");
}

void html_causes(const html_page *page)
{
    const GPtrArray *causes = page->result->causes;
    if (causes->len == 0) {
        return;
    }
    put_markup(page->out, "<section id=\"causes\"><h2>Causes <small>%u</small></h2>\n",
               causes->len);
    for (guint i = 0; i < causes->len; i++) {
        put_entry(page, causes->pdata[i]);
    }
    g_string_append(page->out, "</section>\n");
}
