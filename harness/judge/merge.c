#include "harness/judge/merge.h"

#include "harness/judge/conclude.h"
#include "harness/judge/group.h"
#include "harness/protocols/protocols.h"

#include <string.h>

enum { MOST_MISSING_LISTED = 10 };

typedef struct {
    run_result *result;
    const char *path;
    unsigned index; /* from 1 */
    unsigned total;
} shard;

static int by_index(const void *left, const void *right)
{
    return (int)((const shard *)left)->index - (int)((const shard *)right)->index;
}

static bool parse_place(const char *text, shard *part)
{
    g_auto(GStrv) numbers = g_strsplit(text != NULL ? text : "", "/", 2);
    guint64 index = 0;
    guint64 total = 0;
    const bool valid = g_strv_length(numbers) == 2 &&
                       g_ascii_string_to_unsigned(numbers[1], 10, 1, G_MAXINT, &total, NULL) &&
                       g_ascii_string_to_unsigned(numbers[0], 10, 1, total, &index, NULL);
    part->index = (unsigned)index;
    part->total = (unsigned)total;
    return valid;
}

static bool add_shard(GArray *shards, run_result *result, const char *path, GError **error)
{
    /* The merged verdicts come from the findings, so those must hold every failure. */
    const verdict stored = result->verdict;
    result_conclude(result);
    shard part = {.result = result, .path = path};
    if (!parse_place(result->shard, &part) || result->verdict != stored) {
        g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT, "cannot merge %s: %s", path,
                    part.index == 0 ? "it is not the result of a run with --shard I/N"
                                    : "its findings do not bear out its verdict");
        return false;
    }
    g_array_append_val(shards, part);
    return true;
}

/* What two results of one suite say differently before any scenario is played, or NULL. A shard
 * that stopped may never have learnt which protocols the device has. */
static const char *difference_in_requirements(const run_result *a, const run_result *b)
{
    if (a->requirements->len != b->requirements->len) {
        return "suite";
    }
    const bool both_met_it = a->stopped == NULL && b->stopped == NULL;
    for (guint i = 0; i < a->requirements->len; i++) {
        const result_requirement *left = a->requirements->pdata[i];
        const result_requirement *right = b->requirements->pdata[i];
        if (strcmp(left->id, right->id) != 0) {
            return "suite";
        }
        if (both_met_it && left->inapplicable != right->inapplicable) {
            return "requirements that apply to the device";
        }
        if (g_strcmp0(left->declared, right->declared) != 0) {
            return "profile's declarations";
        }
        if (g_strcmp0(left->known_failure, right->known_failure) != 0) {
            return "profile's known failures";
        }
    }
    return NULL;
}

/* Where the device is a program, another link is another device. */
static bool link_is_device(const run_result *result)
{
    return result->virtual_time ||
           (result->link != NULL && g_str_has_prefix(result->link, "exec:"));
}

static const char *identity_value(const run_result *result, const char *label)
{
    for (guint i = 0; i < result->identity->len; i += 2) {
        if (strcmp(result->identity->pdata[i], label) == 0) {
            return result->identity->pdata[i + 1];
        }
    }
    return NULL;
}

static bool disagree(const char *a, const char *b)
{
    return a != NULL && b != NULL && strcmp(a, b) != 0;
}

static bool names_one_board(const char *label)
{
    for (const protocol_rules *const *protocol = all_protocols; *protocol != NULL; protocol++) {
        const char *const *labels = (*protocol)->user_labels;
        if (labels != NULL && g_strv_contains(labels, label)) {
            return true;
        }
    }
    return false;
}

/* Benches may hold different boards, so Node IDs and links may differ. The product may not. */
static const char *difference(const shard *first, const shard *second)
{
    const run_result *a = first->result;
    const run_result *b = second->result;
    const struct {
        const char *subject;
        bool differs;
    } checks[] = {
        {"number of shards", first->total != second->total},
        {"kind of run", g_strcmp0(a->kind, b->kind) != 0},
        {"version of lccspec", g_strcmp0(a->version, b->version) != 0},
        {"suite", g_strcmp0(a->suite_sha256, b->suite_sha256) != 0},
        {"edition", a->edition != b->edition},
        {"selectors", a->selected != b->selected || disagree(a->selection, b->selection)},
        {"options", disagree(a->configuration, b->configuration)},
        {"clock, virtual or real", a->virtual_time != b->virtual_time},
        {"device", disagree(a->device_name, b->device_name)},
        {"device", (link_is_device(a) || link_is_device(b)) && disagree(a->link, b->link)},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(checks); i++) {
        if (checks[i].differs) {
            return checks[i].subject;
        }
    }
    for (guint i = 0; i < a->identity->len; i += 2) {
        const char *label = a->identity->pdata[i];
        if (!names_one_board(label) &&
            disagree(identity_value(a, label), identity_value(b, label))) {
            return label;
        }
    }
    return difference_in_requirements(a, b);
}

static bool belong_together(const shard *a, const shard *b, GError **error)
{
    const char *subject = difference(a, b);
    if (subject != NULL) {
        g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT,
                    "%s and %s are not shards of one run: they differ in the %s", a->path, b->path,
                    subject);
    } else if (a->index == b->index) {
        g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT, "%s and %s are both shard %s", a->path,
                    b->path, a->result->shard);
    }
    return subject == NULL && a->index != b->index;
}

/* Adds `item` to a list of the form "a; b", unless it is there. */
static void join(char **list, const char *item)
{
    if (item == NULL) {
        return;
    }
    g_autofree char *old = *list;
    g_autofree char *haystack = g_strconcat("; ", old != NULL ? old : "", "; ", NULL);
    g_autofree char *needle = g_strconcat("; ", item, "; ", NULL);
    *list = old == NULL                        ? g_strdup(item)
            : strstr(haystack, needle) != NULL ? g_strdup(old)
                                               : g_strconcat(old, "; ", item, NULL);
}

static void merge_requirement(result_requirement *into, const result_requirement *from)
{
    if (from->inapplicable && !into->inapplicable) {
        into->inapplicable = true;
        g_free(into->reason);
        into->reason = g_strdup(from->reason);
    }
    into->named |= from->named;
}

static void merge_circumstances(run_result *into, const run_result *from)
{
    join(&into->device_name, from->device_name);
    join(&into->node_id, from->node_id);
    join(&into->link, from->link);
    join(&into->link_measured, from->link_measured);
    join(&into->reset, from->reset);
    join(&into->profile, from->profile);
    join(&into->command, from->command);
    into->tolerance_us = MAX(into->tolerance_us, from->tolerance_us);
    into->tolerance_by_hand |= from->tolerance_by_hand;
    into->duration_us = (int64_t)((uint64_t)into->duration_us + (uint64_t)from->duration_us);
    into->suite_changed |= from->suite_changed;
    into->suite_reduced |= from->suite_reduced;
    for (guint i = 0; i < from->identity->len; i += 2) {
        if (identity_value(into, from->identity->pdata[i]) == NULL) {
            g_ptr_array_add(into->identity, g_strdup(from->identity->pdata[i]));
            g_ptr_array_add(into->identity, g_strdup(from->identity->pdata[i + 1]));
        }
    }
    for (guint i = 0; i < from->notes->len; i++) {
        if (!g_ptr_array_find_with_equal_func(into->notes, from->notes->pdata[i], g_str_equal,
                                              NULL)) {
            g_ptr_array_add(into->notes, g_strdup(from->notes->pdata[i]));
        }
    }
}

static void absorb(run_result *into, run_result *from)
{
    merge_circumstances(into, from);
    for (guint i = 0; i < into->requirements->len; i++) {
        merge_requirement(into->requirements->pdata[i], from->requirements->pdata[i]);
    }
    causes_absorb(into, from);
    while (from->scenarios->len > 0) {
        g_ptr_array_add(into->scenarios, g_ptr_array_steal_index(from->scenarios, 0));
    }
}

/* NULL if all are there. `shards` is sorted. */
static char *missing_text(const GArray *shards)
{
    const unsigned total = g_array_index(shards, shard, 0).total;
    const unsigned missing = total - shards->len;
    if (missing == 0) {
        return NULL;
    }
    GString *text = g_string_new(missing == 1 ? "shard" : "shards");
    unsigned next = 0;
    unsigned listed = 0;
    for (unsigned index = 1; listed < MIN(missing, MOST_MISSING_LISTED); index++) {
        if (next < shards->len && g_array_index(shards, shard, next).index == index) {
            next++;
        } else {
            g_string_append_printf(text, "%s %u/%u", listed++ > 0 ? "," : "", index, total);
        }
    }
    g_string_append_printf(text, "%s %s missing", listed < missing ? " and more" : "",
                           missing == 1 ? "is" : "are");
    return g_string_free(text, FALSE);
}

static run_result *merge(GArray *shards)
{
    run_result *whole = g_array_index(shards, shard, 0).result;
    char *stopped = missing_text(shards);
    whole->suite_partial = whole->selected || stopped != NULL;
    for (guint i = 0; i < shards->len; i++) {
        run_result *part = g_array_index(shards, shard, i).result;
        if (part->stopped != NULL) {
            g_autofree char *why = g_strdup_printf("shard %s: %s", part->shard, part->stopped);
            join(&stopped, why);
        }
        if (part != whole) {
            absorb(whole, part);
        }
    }
    g_free(whole->stopped);
    whole->stopped = stopped;
    g_clear_pointer(&whole->shard, g_free);
    g_ptr_array_add(whole->notes, g_strdup_printf("Merged from %u of %u shards.", shards->len,
                                                  g_array_index(shards, shard, 0).total));
    result_conclude(whole);
    return whole;
}

run_result *results_merge(GPtrArray *results, char *const *paths, GError **error)
{
    g_autoptr(GArray) shards = g_array_new(FALSE, FALSE, sizeof(shard));
    for (size_t i = 0; i < results->len; i++) {
        if (!add_shard(shards, results->pdata[i], paths[i], error)) {
            return NULL;
        }
        for (size_t earlier = 0; earlier < i; earlier++) {
            if (!belong_together(&g_array_index(shards, shard, earlier),
                                 &g_array_index(shards, shard, i), error)) {
                return NULL;
            }
        }
    }
    g_array_sort(shards, by_index);
    guint first = 0;
    g_ptr_array_find(results, merge(shards), &first);
    return g_ptr_array_steal_index(results, first);
}
