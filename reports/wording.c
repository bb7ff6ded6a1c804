#include "reports/wording.h"

#include "reports/inert.h"

#include <string.h>

enum { MOST_VARIANTS = 6, MOST_IDS = 5 };

void totals_add(result_totals *totals, const result_requirement *requirement)
{
    const verdict value = requirement->verdict;
    const bool mandatory = requirement->level == LEVEL_SHALL;
    totals->of[value]++;
    totals->declared += requirement->basis == BASIS_DECLARED;
    totals->in_part += value == VERDICT_PASS && requirement->partly_tested;
    totals->known += value == VERDICT_FAIL && requirement->known_failure != NULL;
    totals->open_shalls +=
        mandatory && (value == VERDICT_NOT_TESTED || value == VERDICT_INCONCLUSIVE);
    totals->shalls_in_part += mandatory && requirement->partly_tested;
}

result_totals totals_of(const run_result *result)
{
    result_totals totals = {0};
    for (guint i = 0; i < result->requirements->len; i++) {
        totals_add(&totals, result->requirements->pdata[i]);
    }
    return totals;
}

static void put_qualified_passes(GString *text, const result_totals *totals, bool brief)
{
    if (totals->in_part > 0) {
        put_text(text, " (%u %sin part%s", totals->in_part, brief ? "" : "only ",
                 totals->declared > 0 ? "; " : ")");
    }
    if (totals->declared > 0) {
        put_text(text, "%s%u %s)", totals->in_part > 0 ? "" : " (", totals->declared,
                 brief ? "declared" : "on the vendor's word");
    }
}

char *totals_text(const result_totals *totals, bool brief)
{
    static const char *const words[] = {"not applicable", "not tested",   "passed",
                                        "warned",         "inconclusive", "failed"};
    GString *text = g_string_new(NULL);
    for (int value = VERDICT_FAIL; value >= 0; value--) {
        const bool always = !brief && (value == VERDICT_FAIL || value == VERDICT_PASS);
        const bool never = brief && value == VERDICT_NOT_APPLICABLE && text->len > 0;
        if ((totals->of[value] > 0 || always) && !never) {
            put_text(text, "%s%u %s", text->len > 0 ? ", " : "", totals->of[value], words[value]);
        }
        if (value == VERDICT_FAIL && totals->known > 0) {
            put_text(text, " (%u known)", totals->known);
        }
        if (value == VERDICT_PASS) {
            put_qualified_passes(text, totals, brief);
        }
    }
    return g_string_free(text, FALSE);
}

/* Starts the next of the reasons that follow "Not complete". */
static GString *next_reason(GString *text)
{
    return g_string_append(text, strchr(text->str, ':') == NULL ? ": " : "; ");
}

char *completeness_text(const run_result *result, const result_totals *totals)
{
    if (result->complete) {
        return g_strconcat("Complete: every mandatory requirement that applies was judged",
                           totals->declared > 0 ? ", or declared by the vendor." : ".", NULL);
    }
    GString *text = g_string_new("Not complete");
    if (totals->open_shalls > 0) {
        put_text(next_reason(text), "%u mandatory %s not judged", totals->open_shalls,
                 totals->open_shalls == 1 ? "requirement was" : "requirements were");
    }
    if (totals->shalls_in_part > 0) {
        const bool one = totals->shalls_in_part == 1;
        put_text(next_reason(text), "%u %s%s tested only in part", totals->shalls_in_part,
                 totals->open_shalls > 0 ? "more "
                 : one                   ? "mandatory requirement "
                                         : "mandatory requirements ",
                 one ? "was" : "were");
    }
    if (totals->known > 0) {
        put_text(next_reason(text), "%u known %s excused", totals->known,
                 totals->known == 1 ? "failure is" : "failures are");
    }
    if (result->partial) {
        g_string_append(next_reason(text),
                        is_checked_log(result) ? "a log is no whole run" : "this is a partial run");
    }
    return g_string_free(g_string_append_c(text, '.'), FALSE);
}

char *bench_text(const run_result *result)
{
    if (result->link == NULL && !result->tolerance_by_hand) {
        return NULL;
    }
    GString *text = g_string_new(NULL);
    if (result->link != NULL) {
        put_text(text, "%s: %s%s.", is_checked_log(result) ? "Log" : "Link", result->link,
                 result->virtual_time ? ", in virtual time" : "");
    }
    if (result->link_measured != NULL) {
        put_text(text, " Measured: %s.", result->link_measured);
    }
    if (result->tolerance_by_hand) {
        g_string_append_printf(text, "%sTolerance set by hand: %.10g ms.", text->len > 0 ? " " : "",
                               (double)result->tolerance_us / 1000);
    }
    return g_string_free(text, FALSE);
}

static void add_sentence(GPtrArray *sentences, const char *before, const char *text,
                         const char *after)
{
    GString *sentence = g_string_new(NULL);
    put_text(sentence, "%s%s%s", before, text, after);
    g_ptr_array_add(sentences, g_string_free(sentence, FALSE));
}

static bool states_nothing(const result_requirement *requirement)
{
    return requirement->declaration == DECLARATION_STATES_NOTHING;
}

static bool replaces_a_test(const result_requirement *requirement)
{
    return requirement->declaration == DECLARATION_REPLACES_A_TEST;
}

static bool is_unjudged_known_failure(const result_requirement *requirement)
{
    return requirement->known_failure != NULL && requirement->verdict != VERDICT_FAIL &&
           !requirement->mended &&
           (requirement->verdict != VERDICT_WARN || requirement->partly_tested);
}

char *ids_text(const GPtrArray *requirements)
{
    GString *text = g_string_new(NULL);
    /* "and 1 more" would be longer than the ID that it hides. */
    const guint listed = requirements->len <= MOST_IDS + 1 ? requirements->len : MOST_IDS;
    for (guint i = 0; i < listed; i++) {
        put_text(text, "%s%s", i > 0 ? ", " : "",
                 ((const result_requirement *)requirements->pdata[i])->id);
    }
    if (listed < requirements->len) {
        put_text(text, " and %u more", requirements->len - listed);
    }
    return g_string_free(text, FALSE);
}

/* One sentence, which ends in the IDs of the requirements that it concerns, if there are any. */
static void add_listing(GPtrArray *sentences, const run_result *result, const char *start,
                        bool (*concerns)(const result_requirement *))
{
    g_autoptr(GPtrArray) concerned = g_ptr_array_new();
    for (guint i = 0; i < result->requirements->len; i++) {
        if (concerns(result->requirements->pdata[i])) {
            g_ptr_array_add(concerned, result->requirements->pdata[i]);
        }
    }
    if (concerned->len > 0) {
        g_autofree char *ids = ids_text(concerned);
        add_sentence(sentences, start, ids, ".");
    }
}

static void add_profile_caveats(GPtrArray *caveats, const run_result *result)
{
    add_listing(caveats, result,
                "A declaration that states nothing does not count: ", states_nothing);
    if (!result->partial) {
        add_listing(caveats, result,
                    "A declaration does not count where this bench can test, even in part: ",
                    replaces_a_test);
    }
    add_listing(caveats, result,
                "Known failures that are no longer judged, and so not proved gone: ",
                is_unjudged_known_failure);
    for (guint i = 0; i < result->requirements->len; i++) {
        const result_requirement *requirement = result->requirements->pdata[i];
        if (requirement->mended) {
            add_sentence(caveats, "The known failure ", requirement->id,
                         " now passes: take it out of the profile. Until then the run exits 1.");
        }
    }
    if (result->verdict == VERDICT_FAIL && result->status == STATUS_PASSED) {
        add_sentence(caveats, "Each failure is a known one, so the run exits 0.", "", "");
    }
}

GPtrArray *caveats_of(const run_result *result)
{
    GPtrArray *caveats = g_ptr_array_new_with_free_func(g_free);
    if (result->stopped != NULL) {
        add_sentence(caveats, "The run is unfinished: ", result->stopped, "");
    } else if (!result->exercised) {
        add_sentence(caveats, "Nothing ", result->selected ? "that was selected " : "",
                     "was exercised, so nothing passes.");
    }
    if (result->suite_changed) {
        add_sentence(
            caveats, "Changed suite: not the one that ships with lccspec ", result->version,
            result->suite_reduced ? ", and it lacks or alters some of that one's tests." : ".");
    }
    if (result->shard != NULL) {
        add_sentence(caveats, "Partial suite: this is shard ", result->shard,
                     " alone, without the other shards.");
    } else if (result->suite_partial) {
        add_sentence(caveats, "Partial suite: only some of the scenarios were run.", "", "");
    }
    add_profile_caveats(caveats, result);
    return caveats;
}

static void add_fact(GPtrArray *facts, const char *label, const char *value)
{
    if (value != NULL) {
        g_ptr_array_add(facts, g_strdup(label));
        add_sentence(facts, "", value, "");
    }
}

GPtrArray *circumstances_of(const run_result *result)
{
    GPtrArray *facts = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *edition = g_strdup_printf("%u", result->edition);
    g_autofree char *clock = g_strdup_printf(
        "%s, tolerance %g ms%s", result->virtual_time ? "virtual" : "real",
        (double)result->tolerance_us / 1000, result->tolerance_by_hand ? ", set by hand" : "");
    g_autofree char *duration = g_strdup_printf("%.2f s%s", (double)result->duration_us / 1e6,
                                                result->virtual_time ? " of virtual time" : "");
    add_fact(facts, "Date", result->date);
    add_fact(facts, "lccspec version", result->version);
    add_fact(facts, "Suite SHA-256", result->suite_sha256);
    add_fact(facts, "Edition", result->edition != 0 ? edition : NULL);
    add_fact(facts, is_checked_log(result) ? "Log" : "Link", result->link);
    if (result->link != NULL) {
        add_fact(facts, "Clock", result->untimed ? "none: the log has no times" : clock);
    }
    add_fact(facts, "Reset", result->reset);
    add_fact(facts, "Profile", result->profile);
    add_fact(facts, "Selection", result->selection);
    add_fact(facts, "Shard", result->shard);
    add_fact(facts, "Duration", result->duration_us != 0 ? duration : NULL);
    add_fact(facts, "Command", result->command);
    return facts;
}

const char *device_title(const run_result *result)
{
    const char *const choices[] = {result->device_name, result->node_id, result->link};
    for (size_t i = 0; i < G_N_ELEMENTS(choices); i++) {
        if (choices[i] != NULL) {
            return choices[i];
        }
    }
    return "Unnamed device";
}

const char *uncited_name(const finding_group *group)
{
    return group->first->requirement != NULL ? group->first->requirement : group->scenario->id;
}

const char *verdict_symbol(verdict value)
{
    static const char *const symbols[] = {"-", "○", "✔", "!", "?", "✘"};
    return symbols[value];
}

const char *problems_heading(verdict value)
{
    return value == VERDICT_FAIL ? "Failures" : value == VERDICT_WARN ? "Warnings" : "Inconclusive";
}

bool is_checked_log(const run_result *result)
{
    return g_strcmp0(result->kind, "check") == 0;
}

const char *verdict_heading(verdict value)
{
    static const char *const headings[] = {"Not applicable", "Not tested",   "Passed",
                                           "Warning",        "Inconclusive", "Failed"};
    return headings[value];
}

verdict_note note_of(const result_requirement *requirement)
{
    if (requirement->basis == BASIS_DECLARED) {
        return (verdict_note){"On the vendor's word", requirement->declared, NULL};
    }
    if (requirement->basis == BASIS_INHERENT) {
        return (verdict_note){"Enforced by the link", requirement->reason, NULL};
    }
    if (requirement->verdict == VERDICT_FAIL && requirement->known_failure != NULL) {
        return (verdict_note){"Known failure", requirement->known_failure, NULL};
    }
    if (requirement->partly_tested) {
        return (verdict_note){"Tested only in part", requirement->reason, requirement->remedy};
    }
    if (requirement->verdict >= VERDICT_PASS) {
        return (verdict_note){0};
    }
    /* Its reason says why it would pass, had there been a device. */
    const bool unearned = requirement->inherent && requirement->verdict == VERDICT_NOT_TESTED;
    return (verdict_note){verdict_heading(requirement->verdict),
                          unearned ? NULL : requirement->reason,
                          requirement->verdict == VERDICT_NOT_TESTED ? requirement->remedy : NULL};
}

char *repeats_text(const finding_group *group)
{
    if (group->repeats == NULL) {
        return NULL;
    }
    GString *text = g_string_new(NULL);
    put_text(text, "%u more %s", group->repeats->len, group->repeats->len == 1 ? "time" : "times");
    const char *previous = group->first->variant;
    unsigned listed = 0;
    for (guint i = 0; i < group->repeats->len && listed <= MOST_VARIANTS; i++) {
        const char *variant = ((const result_finding *)group->repeats->pdata[i])->variant;
        if (variant != NULL && g_strcmp0(variant, previous) != 0) {
            put_text(text, "%s%s", listed == 0 ? ": " : "; ",
                     listed < MOST_VARIANTS ? variant : "...");
            previous = variant;
            listed++;
        }
    }
    return g_string_free(text, FALSE);
}

char *row_mark_text(const run_result *result, const excerpt_row *row)
{
    if (row->kind == ROW_GAP) {
        /* A result keeps only some frames of a log, so a count would mislead. */
        return is_checked_log(result) ? g_strdup("more frames")
                                      : g_strdup_printf("%u frames", row->skipped);
    }
    if (row->kind != ROW_OFFENDING && row->kind != ROW_MISSING) {
        return g_strdup(row->kind == ROW_CAUSE ? "cause" : "");
    }
    const bool missing = row->kind == ROW_MISSING;
    const char *word = missing                                 ? "missing"
                       : row->finding->verdict == VERDICT_FAIL ? "offending"
                                                               : "in question";
    if (result->untimed || row->delay_ms <= 0) {
        return g_strdup(word);
    }
    return g_strdup_printf("%s, %s%.1f ms after the cause", word, missing ? "due " : "",
                           row->delay_ms);
}
