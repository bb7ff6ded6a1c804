#include "reports/plain_text.h"

#include "reports/causes.h"
#include "reports/frame_text.h"
#include "reports/inert.h"
#include "reports/names.h"
#include "reports/wrap.h"

#include <inttypes.h>
#include <string.h>

enum { MOST_OTHER_SCENARIOS = 3, LABEL_WIDTH = 10, ROW_HANG = 16 };

const char *verdict_style(verdict value)
{
    static const char *const styles[] = {STYLE_DIM,  STYLE_DIM,  "\033[32m",
                                         "\033[33m", "\033[35m", "\033[1;31m"};
    return styles[value];
}

void set_style(const text_page *page, const char *style)
{
    if (page->style.colour) {
        g_string_append(page->out, style);
    }
}

void end_line(const text_page *page, size_t hang)
{
    wrap_last_line(page->out, page->style.columns, hang);
    g_string_append_c(page->out, '\n');
}

void put_styled(const text_page *page, const char *style, const char *text)
{
    set_style(page, style);
    inert_append(page->out, text);
    set_style(page, STYLE_PLAIN);
}

void put_heading(const text_page *page, const char *style, const char *text)
{
    g_string_append_c(page->out, '\n');
    put_styled(page, style, text);
    g_string_append_c(page->out, '\n');
}

void put_note(const text_page *page, verdict_note note)
{
    if (note.label == NULL) {
        return;
    }
    set_style(page, STYLE_DIM);
    put_text(page->out, "%s%s%s%s", page->indent, note.label, note.reason != NULL ? ": " : "",
             note.reason);
    if (note.remedy != NULL) {
        end_line(page, strlen(page->indent) + 2);
        put_text(page->out, "%sTo test it: %s", page->indent, note.remedy);
    }
    set_style(page, STYLE_PLAIN);
    end_line(page, strlen(page->indent) + 2);
}

static void end_labelled_line(const text_page *page)
{
    end_line(page, strlen(page->indent) + LABEL_WIDTH);
}

static void put_line(const text_page *page, const char *label, const char *text)
{
    if (text != NULL) {
        g_string_append_printf(page->out, "%s%-*s", page->indent, LABEL_WIDTH, label);
        inert_append(page->out, text);
        end_labelled_line(page);
    }
}

static void put_place(const text_page *page, const excerpt_row *row, bool has_lines)
{
    if (has_lines && row->frame != NULL) {
        g_string_append_printf(page->out, "line %-7" PRIu64 " ", row->frame->line);
    } else if (has_lines) {
        g_string_append_printf(page->out, "%13s", "");
    }
    if (!page->result->untimed) {
        g_string_append_printf(page->out, "%10.3f ms  ", row->time_ms);
    }
}

static void put_row(const text_page *page, const excerpt_row *row, bool has_lines, bool segments)
{
    g_autofree char *mark = row_mark_text(page->result, row);
    put_text(page->out, "%s", page->indent);
    if (row->kind == ROW_GAP) {
        put_text(page->out, "        ... %s ...\n", mark);
        return;
    }
    if (row->finding != NULL) {
        set_style(page,
                  row->kind == ROW_CAUSE ? STYLE_CAUSE : verdict_style(row->finding->verdict));
    }
    g_string_append(page->out, row->finding != NULL ? "> " : "  ");
    put_place(page, row, has_lines);
    size_t words_start = page->out->len;
    if (row->frame != NULL) {
        char text[FRAME_TEXT_SIZE];
        if (segments) {
            put_text(page->out, "segment %u  ", row->frame->segment + 1U);
        }
        g_string_append_printf(page->out, "%-6s  %-25s  ", sender_names[row->frame->sender],
                               result_frame_format(row->frame, text));
        words_start = page->out->len;
        inert_append(page->out, row->frame->meaning);
    } else {
        g_string_append(page->out, "(no frame)");
    }
    if (row->finding != NULL) {
        put_text(page->out, "  <- %s", mark);
        set_style(page, STYLE_PLAIN);
    }
    wrap_before(page->out, words_start, page->style.columns, strlen(page->indent) + ROW_HANG);
    end_line(page, strlen(page->indent) + ROW_HANG);
}

static void put_frames(const text_page *page, const finding_group *group)
{
    const GArray *frames = group->scenario->frames;
    const bool has_lines = frames->len > 0 && g_array_index(frames, result_frame, 0).line != 0;
    const bool segments = has_second_segment(group->scenario);
    g_autoptr(GArray) rows = excerpt_of_finding(group->scenario, group->first);
    for (guint i = 0; i < rows->len; i++) {
        put_row(page, &g_array_index(rows, excerpt_row, i), has_lines, segments);
    }
}

/* It stays on one line, to be pasted into a shell. */
static void put_rerun(const text_page *page, const char *command, bool confirmed)
{
    if (command != NULL && confirmed) {
        put_text(page->out, "%sRerun:    %s\n", page->indent, command);
    } else if (command != NULL) {
        put_text(page->out, "%s%s%s  # unconfirmed\n", page->indent,
                 page->result->has_causes ? "Try:      " : "Rerun:    ", command);
    }
}

/* `shown_in` is the ID of a scenario. */
static void put_sight(const text_page *page, const finding_group *group, const char *shown_in)
{
    const result_finding *finding = group->first;
    g_autofree char *repeats = repeats_text(group);
    put_line(page, "Node:", finding->node);
    put_line(page, "Expected:", finding->expected);
    put_line(page, "Observed:", finding->message);
    put_line(page, "Remedy:", finding->remedy);
    put_text(page->out, "%sIn:       %s", page->indent, shown_in);
    if (finding->variant != NULL) {
        put_text(page->out, " (%s)", finding->variant);
    }
    end_labelled_line(page);
    put_frames(page, group);
    put_line(page, "Repeated:", repeats);
}

void put_finding(const text_page *page, const finding_group *group)
{
    put_sight(page, group, group->scenario->id);
    put_rerun(page, group->scenario->rerun, rerun_is_confirmed(page->result, group->scenario));
}

static void put_reproducer(const text_page *page, const result_cause *cause)
{
    g_auto(GStrv) steps = cause_steps(cause);
    for (size_t i = 0; steps[i] != NULL; i++) {
        put_line(page, i == 0 ? "Steps:" : "", steps[i]);
    }
    put_line(page, "Saved as:", cause->saved_as);
}

/* A line each for the first few scenarios in which it did not pass, but for `shown_in`. */
static void put_other_scenarios(const text_page *page, const GArray *groups, const char *shown_in)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < groups->len; i++) {
        const finding_group *group = &g_array_index(groups, finding_group, i);
        if (group->first->verdict >= VERDICT_WARN &&
            g_strcmp0(group->scenario->id, shown_in) != 0 &&
            g_hash_table_add(seen, (void *)group->scenario) &&
            g_hash_table_size(seen) <= MOST_OTHER_SCENARIOS) {
            put_text(page->out, "%sAlso in:  %s (%s): %s", page->indent, group->scenario->id,
                     verdict_name(group->first->verdict), group->first->message);
            end_labelled_line(page);
        }
    }
    if (g_hash_table_size(seen) > MOST_OTHER_SCENARIOS) {
        put_text(page->out, "%s          and in %u more\n", page->indent,
                 g_hash_table_size(seen) - MOST_OTHER_SCENARIOS);
    }
}

static void put_other_nodes(const text_page *page, const GArray *groups,
                            const result_finding *shown)
{
    g_autofree char *nodes = evidence_other_nodes(groups, shown);
    put_line(page, "Also on:", nodes);
}

void put_findings(const text_page *page, const GArray *groups)
{
    const finding_group *gravest = groups->len > 0 ? (const finding_group *)groups->data : NULL;
    if (gravest != NULL && gravest->first->verdict >= VERDICT_WARN) {
        put_finding(page, gravest);
        put_other_nodes(page, groups, gravest->first);
        put_other_scenarios(page, groups, gravest->scenario->id);
    }
}

void put_cause(const text_page *page, const result_cause *cause, const GArray *groups)
{
    const finding_group shown = cause_sight(cause, groups);
    if (shown.first != NULL) {
        put_sight(page, &shown, cause->scenario != NULL ? cause->scenario : shown.scenario->id);
        put_other_nodes(page, groups, shown.first);
    }
    put_line(page, "Pattern:", cause->pattern);
    put_reproducer(page, cause);
    put_rerun(page, cause->rerun, cause->confirmed);
    if (cause->requirement != NULL) {
        put_other_scenarios(page, groups, cause->scenario);
    }
}

void put_summary(const text_page *page)
{
    const run_result *result = page->result;
    const result_totals totals = totals_of(result);
    g_autofree char *counts = totals_text(&totals, false);
    g_autofree char *completeness = completeness_text(result, &totals);
    g_autofree char *word = g_ascii_strup(verdict_name(result->verdict), -1);
    g_autoptr(GPtrArray) caveats = caveats_of(result);
    g_autofree char *bench = bench_text(result);
    for (guint i = 0; i < result->notes->len; i++) {
        put_text(page->out, "Note: %s", (const char *)result->notes->pdata[i]);
        end_line(page, 2);
    }
    for (guint i = 0; i < caveats->len; i++) {
        put_styled(page, verdict_style(VERDICT_WARN), caveats->pdata[i]);
        end_line(page, 2);
    }
    put_text(page->out, "Requirements: %s.", counts);
    end_line(page, 2);
    if (bench != NULL) {
        g_string_append(page->out, bench);
        end_line(page, 2);
    }
    put_styled(page, verdict_style(result->verdict), word);
    put_text(page->out, ". %s", completeness);
    end_line(page, 2);
}
