#include "harness/bench/findings.h"

#include "harness/bench/bench.h"

/* A sweep can break one rule thousands of times. */
enum { MOST_ALIKE = 5 };

static void clear_finding(void *entry)
{
    result_finding *finding = &((pending_finding *)entry)->finding;
    g_free(finding->requirement);
    g_free(finding->variant);
    g_free(finding->expected);
    g_free(finding->message);
    g_free(finding->remedy);
}

finding_list finding_list_new(void)
{
    GArray *list = g_array_new(FALSE, TRUE, sizeof(pending_finding));
    g_array_set_clear_func(list, clear_finding);
    return list;
}

void findings_move(finding_list from, finding_list to)
{
    gsize count = 0;
    g_autofree void *entries = g_array_steal(from, &count);
    g_array_append_vals(to, entries, (guint)count);
}

static pending_finding *append(bench *owner, const char *cited, verdict outcome,
                               finding_source source)
{
    const pending_finding entry = {
        .finding = {.requirement = g_strdup(cited),
                    .verdict = outcome,
                    .source = source,
                    .variant = outcome == VERDICT_PASS ? NULL : g_strdup(owner->variant),
                    .cause = NO_FRAME,
                    .frame = NO_FRAME}};
    g_array_append_val(owner->findings, entry);
    return finding_at(owner->findings, owner->findings->len - 1);
}

pending_finding *findings_add(bench *owner, const char *cited, verdict outcome, const char *format,
                              ...)
{
    pending_finding *entry = append(owner, cited, outcome, SOURCE_SCENARIO);
    va_list arguments;
    va_start(arguments, format);
    entry->finding.message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return entry;
}

static bool alike(const result_finding *one, const char *cited, verdict outcome,
                  finding_source source)
{
    return one->verdict == outcome && one->source == source &&
           g_strcmp0(one->requirement, cited) == 0;
}

static int64_t trace_index(const bench *owner, const bus_frame *frame)
{
    return frame != NULL && frame->number >= owner->first_number
               ? (int64_t)(frame->number - owner->first_number)
               : NO_FRAME;
}

/* A folder of the user's own may have a catalogue without the monitor's requirements. */
static bool judged(const bench *owner, const char *cited)
{
    return !g_hash_table_contains(owner->unjudged, cited) &&
           catalogue_find(owner->requirements, cited) != NULL;
}

void findings_from_monitor(const monitor_finding *finding, void *context)
{
    bench *owner = context;
    if (!across_admits(owner, finding)) {
        return;
    }
    if (!judged(owner, finding->requirement)) {
        bench_note(owner, "The monitor saw a breach of %s, which this run does not judge.",
                   finding->requirement);
        return;
    }
    size_t count = 0;
    for (size_t i = 0; i < owner->findings->len; i++) {
        count += alike(&finding_at(owner->findings, i)->finding, finding->requirement,
                       finding->verdict, SOURCE_MONITOR);
    }
    if (count >= MOST_ALIKE) {
        return;
    }
    pending_finding *entry = append(owner, finding->requirement, finding->verdict, SOURCE_MONITOR);
    entry->timing = finding->timing;
    entry->finding.expected = g_strdup(finding->expected);
    entry->finding.message = g_strdup(finding->message);
    entry->finding.cause = trace_index(owner, finding->cause);
    entry->finding.frame = trace_index(owner, finding->frame);
    entry->finding.time_us = finding->time_us;
}

static void on_held(const char *cited, uint64_t times, void *context)
{
    if (judged(context, cited)) {
        append(context, cited, VERDICT_PASS, SOURCE_MONITOR);
    }
    (void)times;
}

static void on_no_evidence(const char *cited, uint64_t times, void *context)
{
    (void)cited;
    (void)times;
    (void)context;
}

void findings_take_evidence(bench *owner)
{
    for (size_t i = 0; i < owner->link->segments; i++) {
        monitor_take_evidence(owner->monitors[i],
                              across_is_evidence(owner, i) ? on_held : on_no_evidence, owner);
    }
}

static bool repeats(const result_scenario *record, const result_finding *finding)
{
    size_t count = 0;
    for (size_t i = 0; i < record->findings->len; i++) {
        count += alike(&g_array_index(record->findings, result_finding, i), finding->requirement,
                       finding->verdict, finding->source);
    }
    const bool has_evidence = finding->verdict == VERDICT_FAIL || finding->verdict == VERDICT_WARN;
    return count >= (has_evidence ? MOST_ALIKE : 1U);
}

/* Advice cannot be failed. */
static bool binding(const bench *owner, const char *cited)
{
    const requirement *entry = cited != NULL ? catalogue_find(owner->requirements, cited) : NULL;
    return entry == NULL || entry->level != LEVEL_ADVICE;
}

void findings_commit(bench *owner, finding_list list)
{
    for (size_t i = 0; i < list->len; i++) {
        result_finding *finding = &finding_at(list, i)->finding;
        if (finding->verdict == VERDICT_FAIL && !binding(owner, finding->requirement)) {
            finding->verdict = VERDICT_WARN;
        }
        if (finding->verdict == VERDICT_FAIL && finding->requirement != NULL) {
            g_hash_table_add(owner->confirmed, g_strdup(finding->requirement));
        }
        if (!repeats(owner->record, finding)) {
            *result_add_finding(owner->record, NULL, finding->verdict) = *finding;
            *finding = (result_finding){0};
        }
    }
    g_array_set_size(list, 0);
}
