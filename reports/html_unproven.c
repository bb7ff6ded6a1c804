/* The requirements that no frame proves: those not tested, and those on the vendor's word. */
#include "reports/gaps.h"
#include "reports/html_page.h"

enum { MOST_WITH_SUMMARIES = 4 };

static bool same_note(verdict_note a, verdict_note b)
{
    return g_strcmp0(a.label, b.label) == 0 && g_strcmp0(a.reason, b.reason) == 0 &&
           g_strcmp0(a.remedy, b.remedy) == 0;
}

static GPtrArray *take_with_note(GPtrArray *rest, verdict_note note)
{
    GPtrArray *taken = g_ptr_array_new();
    for (guint i = 0; i < rest->len;) {
        if (same_note(note, note_of(rest->pdata[i]))) {
            g_ptr_array_add(taken, g_ptr_array_remove_index(rest, i));
        } else {
            i++;
        }
    }
    return taken;
}

static void put_requirements(const html_page *page, const GPtrArray *requirements)
{
    const bool few = requirements->len <= MOST_WITH_SUMMARIES;
    g_string_append(page->out, few ? "<dl>" : "<p>");
    for (guint i = 0; i < requirements->len; i++) {
        const result_requirement *requirement = requirements->pdata[i];
        g_string_append(page->out, few ? "<dt>" : " ");
        html_link(page, requirement, requirement->id);
        if (few) {
            put_markup(page->out, "</dt><dd>%s</dd>", requirement->summary);
        }
    }
    g_string_append(page->out, few ? "</dl>" : "</p>");
}

/* Empties `rest`. Requirements that share a reason are listed together. A remedy that was `said`
 * above them is not repeated. */
static void put_by_reason(const html_page *page, GPtrArray *rest, const char *said)
{
    while (rest->len > 0) {
        verdict_note note = note_of(rest->pdata[0]);
        g_autoptr(GPtrArray) alike = take_with_note(rest, note);
        note.remedy = g_strcmp0(note.remedy, said) == 0 ? NULL : note.remedy;
        g_string_append(page->out, "<div class=\"gap\">");
        put_requirements(page, alike);
        html_note(page, note);
        g_string_append(page->out, "</div>\n");
    }
}

static void put_untested(const html_page *page)
{
    const run_result *result = page->result;
    const result_totals totals = totals_of(result);
    g_autoptr(GPtrArray) in_scope = requirements_in_scope(result, page->evidence);
    g_autoptr(GPtrArray) gaps = gaps_of(span_of(in_scope));
    if (gaps->len == 0 && totals.of[VERDICT_NOT_TESTED] == 0) {
        return;
    }
    g_string_append(page->out, "<section id=\"not-tested\"><h2>What was not tested</h2>\n");
    for (guint i = 0; i < gaps->len; i++) {
        const test_gap *gap = gaps->pdata[i];
        g_autofree char *heading = gap_text(gap);
        put_markup(page->out, "<h4>%s. <small>%s</small></h4>\n", heading, gap->remedy);
        put_by_reason(page, gap->requirements, gap->remedy);
    }
    const unsigned left_out =
        totals.of[VERDICT_NOT_TESTED] - span_totals(span_of(in_scope)).of[VERDICT_NOT_TESTED];
    if (left_out > 0) {
        put_markup(page->out, "<h4>%u that %s.</h4>\n", left_out, left_out_text(result));
    }
    g_string_append(page->out, "</section>\n");
}

static void put_declared(const html_page *page)
{
    g_autoptr(GPtrArray) declared = g_ptr_array_new();
    for (guint i = 0; i < page->result->requirements->len; i++) {
        result_requirement *requirement = page->result->requirements->pdata[i];
        if (requirement->basis == BASIS_DECLARED) {
            g_ptr_array_add(declared, requirement);
        }
    }
    if (declared->len > 0) {
        put_markup(page->out,
                   "<section id=\"declared\"><h2>What rests on the vendor's word "
                   "<small>%u</small></h2>\n",
                   declared->len);
        put_by_reason(page, declared, NULL);
        g_string_append(page->out, "</section>\n");
    }
}

void html_unproven(const html_page *page)
{
    put_untested(page);
    put_declared(page);
}
