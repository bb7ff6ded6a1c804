/* The terminal report: the standards, what was not tested, what went wrong, and the verdict. */
#include "reports/causes.h"
#include "reports/gaps.h"
#include "reports/inert.h"
#include "reports/nodes.h"
#include "reports/plain_text.h"
#include "reports/span.h"

#include <string.h>

enum { CODE_WIDTH = 2, LONGEST_ALIGNED_TITLE = 28 };

static void put_header(const text_page *page)
{
    const run_result *result = page->result;
    const char *title = device_title(result);
    put_styled(page, STYLE_BOLD, title);
    if (result->node_id != NULL && result->node_id != title) {
        put_text(page->out, ", node %s", result->node_id);
    }
    end_line(page, 2);
    for (guint i = 0; i + 1 < result->identity->len; i += 2) {
        put_text(page->out, "%s%s: %s", i == 0 ? "  " : "; ",
                 (const char *)result->identity->pdata[i],
                 (const char *)result->identity->pdata[i + 1]);
    }
    if (result->identity->len > 0) {
        end_line(page, 2);
    }
}

static void put_headings(const text_page *page, const result_requirement *previous,
                         const result_requirement *next)
{
    const bool new_standard =
        previous == NULL || g_strcmp0(previous->standard, next->standard) != 0;
    if (new_standard && next->standard != NULL) {
        g_string_append_c(page->out, '\n');
        set_style(page, STYLE_BOLD);
        put_text(page->out, "%s  %s", next->standard, next->standard_title);
        set_style(page, STYLE_PLAIN);
        g_string_append_c(page->out, '\n');
    }
    if ((new_standard || g_strcmp0(previous->section, next->section) != 0) &&
        next->section != NULL) {
        put_text(page->out, "  %s  %s\n", next->section, next->section_title);
    }
}

static void put_entry(const text_page *page, const char *indent, verdict value, const char *id,
                      const char *summary)
{
    g_string_append(page->out, indent);
    set_style(page, verdict_style(value));
    put_text(page->out, "%s %s", verdict_symbol(value), id);
    set_style(page, STYLE_PLAIN);
    put_text(page->out, "%s%s", summary != NULL ? "  " : "", summary);
    end_line(page, strlen(page->indent));
}

static void put_outline(const text_page *page, requirement_span shown)
{
    for (guint i = 0; i < shown.count; i++) {
        const result_requirement *requirement = shown.items[i];
        put_headings(page, i > 0 ? shown.items[i - 1] : NULL, requirement);
        put_entry(page, "    ", requirement->verdict, requirement->id, requirement->summary);
        put_note(page, note_of(requirement));
    }
}

static size_t title_width(const result_requirement *requirement)
{
    const char *title = requirement->standard_title;
    return title != NULL ? MIN((size_t)g_utf8_strlen(title, -1), LONGEST_ALIGNED_TITLE) : 0;
}

/* A tick is for a standard of which nothing mandatory is left open. */
static verdict mark_of(const result_totals *totals)
{
    verdict gravest = VERDICT_FAIL;
    while (totals->of[gravest] == 0) {
        gravest--;
    }
    const bool open = totals->open_shalls + totals->shalls_in_part > 0;
    return gravest == VERDICT_PASS && open ? VERDICT_NOT_TESTED : gravest;
}

static void put_standard(const text_page *page, requirement_span standard, size_t widest)
{
    const result_requirement *first = standard.items[0];
    const result_totals totals = span_totals(standard);
    g_autofree char *counts = totals_text(&totals, true);
    g_string_append(page->out, "  ");
    set_style(page, verdict_style(mark_of(&totals)));
    put_text(page->out, "%s %s", verdict_symbol(mark_of(&totals)), first->standard);
    set_style(page, STYLE_PLAIN);
    put_text(page->out, "  %s", first->standard_title);
    g_string_append_printf(page->out, "%*s  %s", (int)(widest - title_width(first)), "", counts);
    end_line(page, strlen("  x ") + CODE_WIDTH + 2 + widest + 2);
}

static void put_standards(const text_page *page, requirement_span shown)
{
    /* What a partial run shows of a standard does not say whether the rest applies. */
    const bool folds = shown.count == page->result->requirements->len;
    size_t widest = 0;
    for (guint i = 0; i < shown.count; i++) {
        if (!folds || shown.items[i]->verdict != VERDICT_NOT_APPLICABLE) {
            widest = MAX(widest, title_width(shown.items[i]));
        }
    }
    g_string_append(page->out, shown.count > 0 ? "\n" : "");
    for (requirement_span rest = shown; rest.count > 0;) {
        const requirement_span standard = span_take_standard(&rest);
        if (!folds || span_applies(standard)) {
            put_standard(page, standard, widest);
        }
    }
    g_autofree char *others = folds ? inapplicable_standards_text(shown) : NULL;
    if (others != NULL) {
        set_style(page, STYLE_DIM);
        put_text(page->out, "  %s Not applicable: %s", verdict_symbol(VERDICT_NOT_APPLICABLE),
                 others);
        set_style(page, STYLE_PLAIN);
        end_line(page, 4);
    }
}

static void put_left_out(const text_page *page, requirement_span shown)
{
    const run_result *result = page->result;
    const unsigned count = result->requirements->len - shown.count;
    const unsigned passed =
        totals_of(result).of[VERDICT_PASS] - span_totals(shown).of[VERDICT_PASS];
    if (count == 0) {
        return;
    }
    put_text(page->out, "%sNot shown: %u %s that %s.", page->style.verbose ? "\n" : "    ", count,
             count == 1 ? "requirement" : "requirements", left_out_text(result));
    if (passed > 0) {
        put_text(page->out, " %u of them passed all the same.", passed);
    }
    end_line(page, 4);
}

static void put_gaps(const text_page *page, requirement_span shown)
{
    g_autoptr(GPtrArray) gaps = gaps_of(shown);
    if (gaps->len > 0) {
        put_heading(page, STYLE_BOLD, "Not tested, or only in part");
    }
    for (guint i = 0; i < gaps->len; i++) {
        const test_gap *gap = gaps->pdata[i];
        g_autofree char *heading = gap_text(gap);
        g_autofree char *ids = ids_text(gap->requirements);
        const char *more = gap->remedy != NULL ? gap->remedy : gap_reason(gap);
        put_text(page->out, "  %s: %s.%s%s", heading, ids, more != NULL ? " " : "", more);
        end_line(page, 4);
    }
}

/* Scenarios that cite no requirement have no place in the outline. */
static void put_uncited(const text_page *page, const GArray *groups)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < groups->len; i++) {
        const finding_group *group = &g_array_index(groups, finding_group, i);
        const result_finding *finding = group->first;
        if (!g_hash_table_add(seen, (void *)group->scenario)) {
            continue;
        }
        if (i == 0) {
            put_heading(page, STYLE_BOLD, "Without a requirement");
        }
        put_entry(page, "    ", finding->verdict, group->scenario->id, group->scenario->title);
        if (finding->verdict < VERDICT_PASS) {
            put_note(page, (verdict_note){verdict_heading(finding->verdict), finding->message,
                                          finding->remedy});
        }
    }
}

static void put_problem_heading(const text_page *page, verdict value, bool *first)
{
    if (*first) {
        put_heading(page, verdict_style(value), problems_heading(value));
    }
    g_string_append_c(page->out, '\n');
    *first = false;
}

static void put_cause_list(const text_page *page, const evidence_index *evidence)
{
    for (guint i = 0; i < page->result->causes->len; i++) {
        const result_cause *cause = page->result->causes->pdata[i];
        g_autofree char *gist = cause_gist(cause, evidence);
        put_text(page->out, "  %u. %s  %s", i + 1, cause_name(cause), gist);
        end_line(page, strlen("  1. "));
    }
}

static void put_consequence(const text_page *page, const evidence_index *evidence,
                            const result_requirement *requirement)
{
    text_page inner = *page;
    inner.indent = "          ";
    const GArray *groups = evidence_for(evidence, requirement);
    put_entry(&inner, page->indent, requirement->verdict, requirement->id, requirement->summary);
    put_note(&inner, note_of(requirement));
    if (page->style.verbose) {
        put_findings(&inner, groups);
    } else if (groups->len > 0) {
        const finding_group *gravest = &g_array_index(groups, finding_group, 0);
        put_text(page->out, "%sIn %s: %s", inner.indent, gravest->scenario->id,
                 gravest->first->message);
        end_line(page, strlen(inner.indent) + 2);
    }
}

static void put_causes(const text_page *page, const evidence_index *evidence, bool *first)
{
    for (guint i = 0; i < page->result->causes->len; i++) {
        const result_cause *cause = page->result->causes->pdata[i];
        const result_requirement *named = requirement_named(page->result, cause->requirement);
        put_problem_heading(page, VERDICT_FAIL, first);
        put_entry(page, "  ", VERDICT_FAIL, cause_name(cause), cause_summary(page->result, cause));
        if (named != NULL) {
            put_note(page, note_of(named));
        }
        put_cause(page, cause, cause_findings(cause, evidence));
        if (cause->also->len > 0) {
            put_text(page->out, "%sIt also breaks:\n", page->indent);
        }
        for (guint k = 0; k < cause->also->len; k++) {
            const result_requirement *other =
                requirement_named(page->result, cause->also->pdata[k]);
            if (other != NULL) {
                put_consequence(page, evidence, other);
            }
        }
    }
}

static void put_problems(const text_page *page, const evidence_index *evidence, verdict value)
{
    bool first = true;
    if (value == VERDICT_FAIL) {
        put_causes(page, evidence, &first);
    }
    for (guint i = 0; i < page->result->requirements->len; i++) {
        const result_requirement *requirement = page->result->requirements->pdata[i];
        if (requirement->verdict == value &&
            (value != VERDICT_FAIL || result_cause_of(page->result, requirement->id) == NULL)) {
            put_problem_heading(page, value, &first);
            put_entry(page, "  ", value, requirement->id, requirement->summary);
            put_note(page, note_of(requirement));
            put_findings(page, evidence_for(evidence, requirement));
        }
    }
    for (guint i = 0; i < evidence->uncited->len; i++) {
        const finding_group *group = &g_array_index(evidence->uncited, finding_group, i);
        if (group->first->verdict == value && cause_of_uncited(page->result, group) == NULL) {
            put_problem_heading(page, value, &first);
            put_entry(page, "  ", value, uncited_name(group), group->scenario->title);
            put_finding(page, group);
        }
    }
}

void render_terminal(GString *out, const run_result *result, terminal_style style)
{
    const text_page page = {.out = out, .result = result, .indent = "      ", .style = style};
    g_autoptr(evidence_index) evidence = evidence_new(result);
    g_autoptr(GPtrArray) shown = requirements_in_scope(result, evidence);
    put_header(&page);
    put_nodes(&page);
    if (result->causes->len > 0) {
        put_heading(&page, verdict_style(VERDICT_FAIL), "Causes");
        put_cause_list(&page, evidence);
    }
    if (style.verbose) {
        put_outline(&page, span_of(shown));
    } else {
        put_standards(&page, span_of(shown));
    }
    put_left_out(&page, span_of(shown));
    put_uncited(&page, evidence->uncited);
    put_gaps(&page, span_of(shown));
    /* Failures come last, where they stay on the screen. */
    put_problems(&page, evidence, VERDICT_WARN);
    put_problems(&page, evidence, VERDICT_INCONCLUSIVE);
    put_problems(&page, evidence, VERDICT_FAIL);
    g_string_append_c(out, '\n');
    put_summary(&page);
}
