#include "reports/comparison.h"

#include "reports/inert.h"

#include <string.h>

void comparison_free(result_comparison *comparison)
{
    g_array_unref(comparison->changes);
    evidence_free(comparison->evidence);
    g_free(comparison);
}

static void put_change(const text_page *page, const evidence_index *evidence,
                       const result_change *entry)
{
    const compared_subject *named = entry->after.id != NULL ? &entry->after : &entry->before;
    put_text(page->out, "  %s  %s -> %s%s%s", named->id, entry->before.state, entry->after.state,
             named->summary != NULL ? "  " : "", named->summary);
    end_line(page, strlen(page->indent));
    if (entry->kind != CHANGE_REGRESSION) {
        return;
    }
    if (named->requirement != NULL) {
        put_findings(page, evidence_for(evidence, named->requirement));
    } else {
        put_finding(page, named->uncited);
    }
}

/* Returns how many there are. */
static unsigned put_changes(const text_page *page, const evidence_index *evidence,
                            const GArray *changes, change_kind kind)
{
    static const char *const headings[] = {"Newly judged",  "No longer judged",
                                           "Still failing", "New warnings",
                                           "Fixes",         "Regressions"};
    unsigned count = 0;
    for (guint i = 0; i < changes->len; i++) {
        const result_change *entry = &g_array_index(changes, result_change, i);
        if (entry->kind != kind) {
            continue;
        }
        if (count++ == 0) {
            put_heading(page, STYLE_BOLD, headings[kind]);
        }
        put_change(page, evidence, entry);
    }
    return count;
}

static void put_side(const text_page *page, const char *label, const run_result *result)
{
    g_autofree char *bench = bench_text(result);
    g_autoptr(GPtrArray) caveats = caveats_of(result);
    const size_t hang = strlen(label) + 1;
    put_text(page->out, "%s %s%s%s: %s, %s.%s%s", label, device_title(result),
             result->date != NULL ? ", " : "", result->date, verdict_name(result->verdict),
             result->complete ? "complete" : "not complete", bench != NULL ? " " : "", bench);
    end_line(page, hang);
    for (guint i = 0; i < caveats->len; i++) {
        put_text(page->out, "     %s", (const char *)caveats->pdata[i]);
        end_line(page, hang);
    }
}

void render_changes(GString *out, const result_comparison *comparison, terminal_style style)
{
    const run_result *older = comparison->older;
    const run_result *newer = comparison->newer;
    const text_page page = {.out = out, .result = newer, .indent = "      ", .style = style};
    put_side(&page, "Old:", older);
    put_side(&page, "New:", newer);
    if (g_strcmp0(older->suite_sha256, newer->suite_sha256) != 0 ||
        older->edition != newer->edition) {
        g_string_append(out, "The suites or editions differ: a change may not be the device's.\n");
    }
    if (newer->partial) {
        g_string_append(out, "The new run is partial, so it proves no fix.\n");
    }
    unsigned counts[CHANGE_NONE];
    for (change_kind kind = 0; kind < CHANGE_NONE; kind++) {
        counts[kind] = put_changes(&page, comparison->evidence, comparison->changes, kind);
    }
    const unsigned regressions = counts[CHANGE_REGRESSION];
    put_text(out, "\n%u %s, %u %s, %u still failing, %u no longer judged.\n", regressions,
             regressions == 1 ? "regression" : "regressions", counts[CHANGE_FIX],
             counts[CHANGE_FIX] == 1 ? "fix" : "fixes", counts[CHANGE_STILL_FAILS],
             counts[CHANGE_NO_LONGER_JUDGED]);
}
