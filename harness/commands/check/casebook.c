#include "harness/commands/check/casebook.h"

#include "harness/commands/check/recent_frames.h"
#include "harness/wire/describe.h"

#include <inttypes.h>
#include <string.h>

enum { MAX_CASES = 256, KEPT_OF_A_KIND = 3 };

/* Stands for every node past MAX_CASES. No Node ID has so many bits. */
#define FURTHER_NODES (UINT64_C(1) << 48)

typedef struct {
    char *expected;
    char *message;
    seen_frame cause; /* these two are numbered 0 if there is none */
    seen_frame frame;
    int64_t time_us;
} kept_finding;

typedef struct {
    char *requirement;
    verdict verdict;
    uint64_t count;
    kept_finding kept[KEPT_OF_A_KIND];
} finding_tally;

typedef struct {
    int64_t key;
    uint8_t interface;
    olcb_node_id node;
    GArray *kinds;  /* finding_tally */
    GArray *frames; /* seen_frame, in order */
} node_case;

struct casebook {
    GPtrArray *cases;
    GHashTable *by_key;
    recent_frames recent;
};

static void clear_kind(void *data)
{
    finding_tally *kind = data;
    g_free(kind->requirement);
    for (size_t i = 0; i < KEPT_OF_A_KIND; i++) {
        g_free(kind->kept[i].expected);
        g_free(kind->kept[i].message);
    }
}

static void free_case(void *data)
{
    node_case *entry = data;
    g_array_unref(entry->kinds);
    g_array_unref(entry->frames);
    g_free(entry);
}

casebook *casebook_new(void)
{
    casebook *book = g_new0(casebook, 1);
    book->cases = g_ptr_array_new_with_free_func(free_case);
    book->by_key = g_hash_table_new(g_int64_hash, g_int64_equal);
    return book;
}

void casebook_free(casebook *book)
{
    g_hash_table_unref(book->by_key);
    g_ptr_array_unref(book->cases);
    g_free(book);
}

void casebook_frame(casebook *book, const bus_frame *frame, olcb_node_id sender)
{
    recent_frames_add(&book->recent, frame, sender);
}

static node_case *case_of(casebook *book, uint8_t interface, olcb_node_id node)
{
    const int64_t key = (int64_t)(node << 8 | interface);
    node_case *entry = g_hash_table_lookup(book->by_key, &key);
    if (entry != NULL) {
        return entry;
    }
    if (book->cases->len >= MAX_CASES && node != FURTHER_NODES) {
        return case_of(book, interface, FURTHER_NODES);
    }
    entry = g_new(node_case, 1);
    *entry = (node_case){key, interface, node, g_array_new(FALSE, TRUE, sizeof(finding_tally)),
                         g_array_new(FALSE, TRUE, sizeof(seen_frame))};
    g_array_set_clear_func(entry->kinds, clear_kind);
    g_ptr_array_add(book->cases, entry);
    g_hash_table_insert(book->by_key, &entry->key, entry);
    return entry;
}

static finding_tally *kind_of(node_case *entry, const monitor_finding *finding, verdict judged)
{
    for (guint i = 0; i < entry->kinds->len; i++) {
        finding_tally *kind = &g_array_index(entry->kinds, finding_tally, i);
        if (kind->verdict == judged && strcmp(kind->requirement, finding->requirement) == 0) {
            return kind;
        }
    }
    const finding_tally fresh = {.requirement = g_strdup(finding->requirement), .verdict = judged};
    g_array_append_val(entry->kinds, fresh);
    return &g_array_index(entry->kinds, finding_tally, entry->kinds->len - 1);
}

void casebook_finding(casebook *book, uint8_t interface, const monitor_finding *finding,
                      verdict judged)
{
    node_case *entry = case_of(book, interface, finding->node);
    finding_tally *kind = kind_of(entry, finding, judged);
    if (kind->count++ >= KEPT_OF_A_KIND) {
        return;
    }
    char node[NODE_ID_TEXT_SIZE];
    kept_finding *kept = &kind->kept[kind->count - 1];
    kept->expected = g_strdup(finding->expected);
    kept->message =
        entry->node == FURTHER_NODES && finding->node != 0
            ? g_strconcat(node_id_format(finding->node, node), ": ", finding->message, NULL)
            : g_strdup(finding->message);
    kept->time_us = finding->time_us;
    recent_frames_quote(&book->recent, interface, finding, entry->frames, &kept->cause,
                        &kept->frame);
}

static void report_frame(const seen_frame *seen, result_scenario *scenario)
{
    const olcb_frame *frame = &seen->frame.frame;
    GString *meaning = g_string_new(NULL);
    frame_describe(frame, meaning);
    result_frame shown = {.time_us = seen->frame.time_us,
                          .line = seen->frame.number,
                          .id = frame->id,
                          .standard = (frame->flags & OLCB_FRAME_STANDARD) != 0,
                          .remote = (frame->flags & OLCB_FRAME_REMOTE) != 0,
                          .length = frame->length,
                          .sender = seen->role,
                          .meaning = g_string_free(meaning, FALSE)};
    memcpy(shown.data, frame->data, sizeof shown.data);
    g_array_append_val(scenario->frames, shown);
}

static void report_kind(const node_case *entry, const finding_tally *kind,
                        result_scenario *scenario)
{
    for (size_t i = 0; i < MIN(kind->count, KEPT_OF_A_KIND); i++) {
        const kept_finding *kept = &kind->kept[i];
        result_finding *finding = result_add_finding(scenario, kind->requirement, kind->verdict);
        finding->source = SOURCE_MONITOR;
        finding->need = kind->verdict == VERDICT_NOT_TESTED ? NEED_BETTER_LINK : NEED_OTHER;
        finding->expected = g_strdup(kept->expected);
        finding->message = g_strdup(kept->message);
        finding->cause = seen_frame_index(entry->frames, &kept->cause);
        finding->frame = seen_frame_index(entry->frames, &kept->frame);
        finding->time_us = kept->time_us;
        if (i == 0 && kind->count > KEPT_OF_A_KIND) {
            finding->variant = g_strdup_printf("the first of %" PRIu64, kind->count);
        }
    }
}

static void report_case(const node_case *entry, const char *folder, run_result *result)
{
    char node[NODE_ID_TEXT_SIZE];
    const bool named = entry->node != 0 && entry->node != FURTHER_NODES;
    const char *name = named              ? node_id_format(entry->node, node)
                       : entry->node == 0 ? "unidentified"
                                          : "further-nodes";
    g_autofree char *id = g_strconcat(folder, "/", name, NULL);
    g_autofree char *title = named ? g_strconcat("Node ", name, NULL)
                             : entry->node == 0
                                 ? g_strdup("Aliases whose Node ID the log does not show")
                                 : g_strdup("Further nodes");
    result_scenario *scenario = result_add_scenario(result, id, title);
    for (guint i = 0; i < entry->frames->len; i++) {
        report_frame(&g_array_index(entry->frames, seen_frame, i), scenario);
    }
    for (guint i = 0; i < entry->kinds->len; i++) {
        report_kind(entry, &g_array_index(entry->kinds, finding_tally, i), scenario);
    }
}

void casebook_report(const casebook *book, uint8_t interface, const char *folder,
                     run_result *result)
{
    for (guint i = 0; i < book->cases->len; i++) {
        const node_case *entry = book->cases->pdata[i];
        if (entry->interface == interface) {
            report_case(entry, folder, result);
        }
    }
}
