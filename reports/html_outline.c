/* The requirements by standard: their totals, and their outline with its filters. */
#include "reports/html_page.h"
#include "reports/names.h"
#include "reports/span.h"

enum { MOST_LINKED_SCENARIOS = 12 };

/* The filters are style rules over these classes: a block shows if it holds a match. */
static void open_block(const html_page *page, const char *role, requirement_span span)
{
    bool holds[VERDICT_FAIL + 1] = {false};
    bool declared = false;
    bool in_part = false;
    for (guint i = 0; i < span.count; i++) {
        holds[span.items[i]->verdict] = true;
        declared |= span.items[i]->basis == BASIS_DECLARED;
        in_part |= span.items[i]->partly_tested;
    }
    put_markup(page->out, "<div class=\"block %s%s%s", role, declared ? " has-declared" : "",
               in_part ? " has-in-part" : "");
    for (verdict value = 0; value <= VERDICT_FAIL; value++) {
        if (holds[value]) {
            put_markup(page->out, " has-%s", verdict_name(value));
        }
    }
    g_string_append_c(page->out, '"');
}

static void put_evidence_links(const html_page *page, const result_requirement *requirement)
{
    const GArray *groups = evidence_for(page->evidence, requirement);
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < groups->len && requirement->basis == BASIS_EVIDENCE; i++) {
        const finding_group *group = &g_array_index(groups, finding_group, i);
        if (group->first->verdict != requirement->verdict ||
            !g_hash_table_add(seen, (void *)group->scenario) ||
            g_hash_table_size(seen) > MOST_LINKED_SCENARIOS) {
            continue;
        }
        g_string_append(page->out, g_hash_table_size(seen) == 1
                                       ? "<details><summary>Evidence</summary>"
                                       : ", ");
        html_link(page, group->scenario, group->scenario->id);
        g_string_append(page->out, group->first->source == SOURCE_MONITOR ? " (monitor)" : "");
    }
    if (g_hash_table_size(seen) > MOST_LINKED_SCENARIOS) {
        put_markup(page->out, " and %u more", g_hash_table_size(seen) - MOST_LINKED_SCENARIOS);
    }
    g_string_append(page->out, g_hash_table_size(seen) > 0 ? "</details>" : "");
}

static void put_requirement(const html_page *page, requirement_span one)
{
    const result_requirement *requirement = one.items[0];
    open_block(page, "requirement", one);
    put_markup(page->out, " id=\"%s\">", html_anchor(page, requirement));
    if (requirement->basis == BASIS_DECLARED) {
        g_string_append(page->out, "<span class=\"badge declared\">✔ Declared</span>");
    } else if (requirement->partly_tested && requirement->verdict == VERDICT_PASS) {
        g_string_append(page->out, "<span class=\"badge in-part\">◐ Only in part</span>");
    } else {
        html_badge(page, requirement->verdict);
    }
    html_link(page, requirement, requirement->id);
    put_markup(page->out, "<div class=\"text\">%s", requirement->summary);
    if (requirement->level != LEVEL_SHALL) {
        put_markup(page->out, " <span class=\"level\">%s</span>", level_names[requirement->level]);
    }
    html_note(page, note_of(requirement));
    put_evidence_links(page, requirement);
    g_string_append(page->out, "</div></div>\n");
}

static void put_standard(const html_page *page, requirement_span rest)
{
    open_block(page, span_applies(rest) ? "standard" : "standard inapplicable", rest);
    put_markup(page->out, "><h3>%s <small>%s</small></h3>\n", rest.items[0]->standard_title,
               rest.items[0]->standard);
    while (rest.count > 0) {
        const requirement_span section = span_take_section(&rest);
        open_block(page, "clause", section);
        put_markup(page->out, "><h4>%s %s</h4>\n", section.items[0]->section,
                   section.items[0]->section_title);
        for (guint i = 0; i < section.count; i++) {
            put_requirement(page, (requirement_span){section.items + i, 1});
        }
        g_string_append(page->out, "</div>\n");
    }
    g_string_append(page->out, "</div>\n");
}

static void put_filter(const html_page *page, const char *name, const char *label, unsigned count,
                       bool chosen)
{
    if (count > 0) {
        put_markup(page->out,
                   "<input type=\"radio\" name=\"show\" id=\"show-%s\"%s>"
                   "<label for=\"show-%s\">%s <small>%u</small></label>\n",
                   name, chosen ? " checked" : "", name, label, count);
    }
}

void html_outline(const html_page *page)
{
    const GPtrArray *all = page->result->requirements;
    const result_totals totals = totals_of(page->result);
    g_string_append(page->out, "<section id=\"requirements\"><h2>Requirements</h2>\n");
    put_filter(page, "all", "All", all->len, true);
    for (int value = VERDICT_FAIL; value >= 0; value--) {
        put_filter(page, verdict_name((verdict)value), verdict_heading((verdict)value),
                   totals.of[value], false);
    }
    put_filter(page, "in-part", "Only in part", totals.in_part, false);
    put_filter(page, "declared", "Vendor's word", totals.declared, false);
    g_string_append(page->out, "<div class=\"outline\">\n");
    requirement_span rest = span_of(all);
    while (rest.count > 0) {
        put_standard(page, span_take_standard(&rest));
    }
    g_string_append(page->out, "</div></section>\n");
}

static void put_count(const html_page *page, const char *tone, unsigned count)
{
    if (count > 0) {
        put_markup(page->out, "<td class=\"%s\">%u</td>", tone, count);
    } else {
        g_string_append(page->out, "<td><small>–</small></td>");
    }
}

static void put_standard_totals(const html_page *page, requirement_span standard)
{
    result_totals totals = span_totals(standard);
    totals.of[VERDICT_PASS] -= totals.declared + totals.in_part;
    put_markup(page->out, "<tr><th>%s <small>%s</small></th>", standard.items[0]->standard_title,
               standard.items[0]->standard);
    for (int value = VERDICT_FAIL; value >= 0; value--) {
        put_count(page, verdict_name((verdict)value), totals.of[value]);
    }
    put_count(page, "in-part", totals.in_part);
    put_count(page, "declared", totals.declared);
    g_string_append(page->out, "</tr>\n");
}

void html_standards(const html_page *page)
{
    const GPtrArray *all = page->result->requirements;
    g_string_append(page->out, "<section id=\"standards\"><h2>By standard</h2>\n"
                               "<div class=\"totals\"><table><thead><tr><th>Standard</th>");
    for (int value = VERDICT_FAIL; value >= 0; value--) {
        put_markup(page->out, "<th>%s</th>", verdict_heading((verdict)value));
    }
    g_string_append(page->out, "<th>Only in part</th><th>Vendor's word</th></tr></thead>\n<tbody>");
    requirement_span rest = span_of(all);
    while (rest.count > 0) {
        const requirement_span standard = span_take_standard(&rest);
        if (span_applies(standard)) {
            put_standard_totals(page, standard);
        }
    }
    g_string_append(page->out, "</tbody></table></div>");
    g_autofree char *others = inapplicable_standards_text(span_of(all));
    html_note(page, (verdict_note){others != NULL ? "Not applicable" : NULL, others, NULL});
    g_string_append(page->out, "</section>\n");
}
