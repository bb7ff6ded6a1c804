/* The HTML report: one file, no script. This is its frame, its first screen and its last. */
#include "reports/embedded.h"
#include "reports/html_page.h"
#include "reports/nodes.h"
#include "reports/render.h"

extern const embedded_file report_style_files[];

/* An ID that comes twice, as a login in each shard does, gets a number. */
static void add_anchor(GHashTable *anchors, GHashTable *uses, const void *target,
                       const char *prefix, const char *id)
{
    g_autofree char *valid = g_utf8_make_valid(id, -1);
    g_autofree char *escaped = g_uri_escape_string(valid, "/", FALSE);
    char *name = g_strconcat(prefix, escaped, NULL);
    const unsigned count = GPOINTER_TO_UINT(g_hash_table_lookup(uses, name)) + 1;
    g_hash_table_insert(anchors, (void *)target,
                        count == 1 ? g_strdup(name) : g_strdup_printf("%s:%u", name, count));
    g_hash_table_insert(uses, name, GUINT_TO_POINTER(count));
}

static GHashTable *anchors_of(const run_result *result)
{
    GHashTable *anchors = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    g_autoptr(GHashTable) uses = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < result->requirements->len; i++) {
        const result_requirement *requirement = result->requirements->pdata[i];
        add_anchor(anchors, uses, requirement, "", requirement->id);
    }
    for (guint i = 0; i < result->scenarios->len; i++) {
        const result_scenario *scenario = result->scenarios->pdata[i];
        add_anchor(anchors, uses, scenario, "scenario/", scenario->id);
    }
    return anchors;
}

const char *html_anchor(const html_page *page, const void *target)
{
    return g_hash_table_lookup(page->anchors, target);
}

void html_link(const html_page *page, const void *target, const char *text)
{
    put_markup(page->out, "<a class=\"id\" href=\"#%s\">%s</a>", html_anchor(page, target), text);
}

void html_badge(const html_page *page, verdict value)
{
    put_markup(page->out, "<span class=\"badge %s\">%s %s</span>", verdict_name(value),
               verdict_symbol(value), verdict_heading(value));
}

void html_fact(const html_page *page, const char *label, const char *value)
{
    if (value != NULL) {
        put_markup(page->out, "<dt>%s</dt><dd>%s</dd>\n", label, value);
    }
}

void html_note(const html_page *page, verdict_note note)
{
    if (note.label != NULL) {
        put_markup(page->out, "<p class=\"note\"><b>%s%s</b> %s", note.label,
                   note.reason != NULL ? ":" : "", note.reason);
        if (note.remedy != NULL) {
            put_markup(page->out, "<br><b>To test it:</b> %s", note.remedy);
        }
        g_string_append(page->out, "</p>");
    }
}

static void put_facts(const html_page *page, const GPtrArray *pairs)
{
    for (guint i = 0; i + 1 < pairs->len; i += 2) {
        html_fact(page, pairs->pdata[i], pairs->pdata[i + 1]);
    }
}

static void put_head(const html_page *page)
{
    put_markup(page->out,
               "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
               "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
               "style-src 'unsafe-inline'; img-src data:\">\n"
               "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
               "<link rel=\"icon\" href=\"data:,\">\n"
               "<title>%s: %s (lccspec)</title>\n<style>\n",
               verdict_heading(page->result->verdict), device_title(page->result));
    g_string_append(page->out, report_style_files[0].text);
    g_string_append(page->out, "</style>\n</head>\n<body>\n");
}

static void put_device(const html_page *page)
{
    const run_result *result = page->result;
    put_markup(page->out,
               "<div class=\"device\"><p class=\"kicker\">OpenLCB / LCC conformance report%s</p>\n"
               "<h1>%s</h1>\n<dl>",
               is_checked_log(result) ? " on a recorded log" : "", device_title(result));
    html_fact(page, "Node ID", result->node_id);
    put_facts(page, result->identity);
    html_fact(page, "Date", result->date);
    g_string_append(page->out, "</dl></div>\n");
}

static void put_verdict(const html_page *page)
{
    const run_result *result = page->result;
    const result_totals totals = totals_of(result);
    g_autofree char *counts = totals_text(&totals, false);
    g_autofree char *completeness = completeness_text(result, &totals);
    put_markup(page->out,
               "<div class=\"verdict %s\"><p class=\"word\">%s %s</p>\n"
               "<p class=\"completeness%s\">%s</p>\n<div class=\"bar\">",
               verdict_name(result->verdict), verdict_symbol(result->verdict),
               result->verdict == VERDICT_WARN ? "Passed with warnings"
                                               : verdict_heading(result->verdict),
               result->complete ? "" : " incomplete", completeness);
    for (int value = VERDICT_FAIL; value >= 0; value--) {
        if (totals.of[value] > 0) {
            put_markup(page->out, "<i class=\"%s\" style=\"flex:%u\"></i>",
                       verdict_name((verdict)value), totals.of[value]);
        }
    }
    g_string_append(page->out, "</div>\n<p class=\"counts\">Requirements:");
    g_auto(GStrv) parts = g_strsplit(counts, ", ", -1);
    for (char **part = parts; *part != NULL; part++) {
        put_markup(page->out, " <span>%s%s</span>", *part, part[1] != NULL ? "," : ".");
    }
    g_autofree char *bench = bench_text(result);
    if (bench != NULL) {
        put_markup(page->out, "</p>\n<p class=\"bench%s\">%s",
                   result->tolerance_by_hand ? " by-hand" : "", bench);
    }
    g_string_append(page->out, "</p></div>\n");
}

static void put_header(const html_page *page)
{
    g_autoptr(GPtrArray) caveats = caveats_of(page->result);
    g_string_append(page->out, "<header>\n");
    put_device(page);
    put_verdict(page);
    g_string_append(page->out, "</header>\n");
    for (guint i = 0; i < caveats->len; i++) {
        put_markup(page->out, "<p class=\"caveat\">%s</p>\n", (const char *)caveats->pdata[i]);
    }
    g_string_append(page->out,
                    "<div class=\"strap\"><p>This is a self-test. It is no endorsement by the NMRA "
                    "or the OpenLCB group.</p>\n<nav><a href=\"#run\">This run</a> "
                    "<a href=\"#requirements\">Requirements</a> "
                    "<a href=\"#scenarios\">Scenarios</a></nav></div>\n");
}

static void put_circumstances(const html_page *page)
{
    g_autoptr(GPtrArray) facts = circumstances_of(page->result);
    g_string_append(page->out, "<section id=\"run\"><h2>This run</h2>\n<dl>");
    put_facts(page, facts);
    for (guint i = 0; i < page->result->notes->len; i++) {
        html_fact(page, "Note", page->result->notes->pdata[i]);
    }
    g_string_append(page->out, "</dl></section>\n");
}

void render_html(GString *out, const run_result *result)
{
    g_autoptr(evidence_index) evidence = evidence_new(result);
    g_autoptr(GHashTable) anchors = anchors_of(result);
    const html_page page = {.out = out, .result = result, .evidence = evidence, .anchors = anchors};
    put_head(&page);
    put_header(&page);
    g_string_append(out, "<main>\n");
    html_nodes(&page);
    html_causes(&page);
    html_problems(&page, VERDICT_FAIL);
    html_problems(&page, VERDICT_INCONCLUSIVE);
    html_problems(&page, VERDICT_WARN);
    html_standards(&page);
    put_circumstances(&page);
    html_timing(&page);
    html_unproven(&page);
    html_outline(&page);
    html_scenarios(&page);
    g_string_append(out, "</main>\n</body>\n</html>\n");
}
