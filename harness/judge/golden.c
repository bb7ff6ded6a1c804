#include "harness/judge/golden.h"

#include "harness/bench/transcript.h"
#include "harness/judge/record.h"

#include <inttypes.h>
#include <string.h>

enum { MOST_LEGAL_SHOWN = 8 };

struct golden_model {
    test_bench *device;
    bench_judge *reference;
    run_result *scratch;
    GHashTable *kinds;      /* of difference, so that each is told once */
    GPtrArray *differences; /* char *, in the order found */
    size_t legal_kinds;
    size_t compared;
    size_t differing;
};

golden_model *golden_new(const bench_judge *judge)
{
    test_bench *device = judge->bench;
    const uint32_t protocols = bench_node(device)->protocols;
    const uint32_t simple = protocol_flag("simple");
    g_autofree char *specification = g_strdup_printf(
        "reference:id=%012" PRIX64 "%s%s", bench_node(device)->id,
        (protocols & simple) != 0 ? ",simple" : "", (protocols & ~simple) == 0 ? ",minimal" : "");
    device_profile profile = profile_read(NULL, judge->requirements);
    profile.edition = bench_profile(device)->edition;
    g_autoptr(run_result) scratch = result_new("run");
    bench_judge *reference = judge_new_reference(judge, specification, &profile, scratch);
    if (reference == NULL) {
        bench_note(device, "No comparison: the reference cannot take the device's Node ID.");
        return NULL;
    }
    golden_model *model = g_new0(golden_model, 1);
    model->device = device;
    model->kinds = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    model->differences = g_ptr_array_new_with_free_func(g_free);
    model->scratch = g_steal_pointer(&scratch);
    model->reference = reference;
    transcript_enable(device);
    transcript_enable(model->reference->bench);
    return model;
}

void golden_free(golden_model *model)
{
    judge_free(model->reference);
    result_free(model->scratch);
    g_hash_table_unref(model->kinds);
    g_ptr_array_unref(model->differences);
    g_free(model);
}

static guint hash_frame(const void *key)
{
    const olcb_frame *frame = key;
    return frame->id ^ (guint)(olcb_get_bytes(frame->data, frame->length) % UINT32_MAX);
}

static gboolean same_frame(const void *left, const void *right)
{
    const olcb_frame *one = left;
    const olcb_frame *other = right;
    return one->id == other->id && one->flags == other->flags && one->length == other->length &&
           memcmp(one->data, other->data, one->length) == 0;
}

/* The first line of `side` that has no partner in `other`. Their order is a matter of timing. */
static const transcript_line *first_unmatched(const case_transcript *side,
                                              const case_transcript *other)
{
    g_autoptr(GHashTable) partners = g_hash_table_new(hash_frame, same_frame);
    for (size_t i = 0; i < other->lines->len; i++) {
        olcb_frame *frame = &g_array_index(other->lines, transcript_line, i).normalised;
        const guint count = GPOINTER_TO_UINT(g_hash_table_lookup(partners, frame));
        g_hash_table_insert(partners, frame, GUINT_TO_POINTER(count + 1));
    }
    for (size_t i = 0; i < side->lines->len; i++) {
        transcript_line *line = &g_array_index(side->lines, transcript_line, i);
        const guint count = GPOINTER_TO_UINT(g_hash_table_lookup(partners, &line->normalised));
        if (count == 0) {
            return line;
        }
        g_hash_table_insert(partners, &line->normalised, GUINT_TO_POINTER(count - 1));
    }
    return NULL;
}

/* Of two differences that are not at the same place, only the earlier is the first. */
static void keep_earlier(const case_transcript *device, const transcript_line **ours,
                         const case_transcript *reference, const transcript_line **golden)
{
    if (*ours == NULL || *golden == NULL) {
        return;
    }
    const ptrdiff_t lead = (*golden - &g_array_index(reference->lines, transcript_line, 0)) -
                           (*ours - &g_array_index(device->lines, transcript_line, 0));
    *golden = lead > 0 ? NULL : *golden;
    *ours = lead < 0 ? NULL : *ours;
}

static const char *meaning(const result_scenario *record, const transcript_line *line)
{
    return line != NULL ? g_array_index(record->frames, result_frame, line->index).meaning
                        : "nothing";
}

static const char *stimulus_before(const result_scenario *record, size_t start, size_t index)
{
    while (index-- > start) {
        const result_frame *frame = &g_array_index(record->frames, result_frame, index);
        if (frame->sender == SENDER_TESTER) {
            return frame->meaning;
        }
    }
    return "the start";
}

static size_t place_of(const result_finding *finding)
{
    return (size_t)(finding->frame != NO_FRAME ? finding->frame : finding->cause);
}

static const result_finding *first_failure(const result_scenario *record,
                                           const case_transcript *side)
{
    const result_finding *first = NULL;
    for (size_t i = 0; i < record->findings->len; i++) {
        const result_finding *finding = &g_array_index(record->findings, result_finding, i);
        const size_t place = place_of(finding);
        if (finding->verdict == VERDICT_FAIL && place >= side->start && place <= side->end &&
            (first == NULL || place < place_of(first))) {
            first = finding;
        }
    }
    return first;
}

static void remember(golden_model *model, char *kind, bool legal, char *text)
{
    const bool fresh = g_hash_table_add(model->kinds, kind);
    model->legal_kinds += fresh && legal;
    if (fresh && (!legal || model->legal_kinds <= MOST_LEGAL_SHOWN)) {
        g_ptr_array_add(model->differences, text);
    } else {
        g_free(text);
    }
}

static char *kind_of(const transcript_line *ours, const transcript_line *golden)
{
    return g_strdup_printf("%" PRIX32 " %" PRIX32, ours != NULL ? ours->normalised.id : 0,
                           golden != NULL ? golden->normalised.id : 0);
}

static void compare_case(golden_model *model, const result_scenario *record,
                         const case_transcript *device, const result_scenario *golden_record,
                         const case_transcript *reference)
{
    const transcript_line *ours = first_unmatched(device, reference);
    const transcript_line *golden = first_unmatched(reference, device);
    keep_earlier(device, &ours, reference, &golden);
    const result_finding *failure = first_failure(record, device);
    const char *label = device->variant->label;
    g_autofree char *where = g_strdup_printf("%s%s%s%s", record->id, label != NULL ? " (" : "",
                                             label != NULL ? label : "", label != NULL ? ")" : "");
    model->compared++;
    model->differing += ours != NULL || golden != NULL || failure != NULL;
    const bool fails_first = failure != NULL && (ours == NULL || place_of(failure) <= ours->index);
    g_autoptr(GString) text = g_string_new(NULL);
    if (ours != NULL || golden != NULL) {
        const char *stimulus = golden != NULL
                                   ? stimulus_before(golden_record, reference->start, golden->index)
                                   : stimulus_before(record, device->start, ours->index);
        g_string_printf(text, "In %s, after %s, the device sent %s and the reference sent %s.",
                        where, stimulus, meaning(record, ours), meaning(golden_record, golden));
    } else if (failure != NULL) {
        g_string_printf(text,
                        "In %s the device differs from the reference in its timing, order or CIDs.",
                        where);
    }
    if (fails_first) {
        const char *cited = failure->requirement != NULL ? failure->requirement : "the scenario";
        remember(
            model, g_strdup(cited), false,
            g_strdup_printf("%s Not legal: it breaks %s. %s", text->str, cited, failure->message));
    } else if (text->len > 0) {
        remember(model, kind_of(ours, golden), true,
                 g_strconcat(text->str, " This difference is legal.",
                             failure != NULL ? " The case fails later." : "", NULL));
    }
}

void golden_compare(golden_model *model, const scenario *script, const result_scenario *record)
{
    GArray *ours = transcript_cases(model->device);
    GArray *golden = transcript_cases(model->reference->bench);
    if (script != NULL && ours->len > 0 && bench_running(model->reference->bench)) {
        result_scenario *golden_record = result_add_scenario(model->scratch, script->id, NULL);
        record_scenario(model->reference, script, golden_record, false);
        for (size_t i = 0; i < ours->len; i++) {
            const case_transcript *device = &g_array_index(ours, case_transcript, i);
            for (size_t j = 0; j < golden->len; j++) {
                const case_transcript *reference = &g_array_index(golden, case_transcript, j);
                if (reference->variant == device->variant) {
                    compare_case(model, record, device, golden_record, reference);
                }
            }
        }
        g_ptr_array_set_size(model->scratch->scenarios, 0);
    }
    g_array_set_size(ours, 0);
    g_array_set_size(golden, 0);
}

void golden_report(const golden_model *model)
{
    bench_note(model->device,
               "Against the reference, aliases and legal timing aside: %zu of %zu cases differ.",
               model->differing, model->compared);
    for (size_t i = 0; i < model->differences->len; i++) {
        bench_note(model->device, "%s: %s", i == 0 ? "First difference" : "Another",
                   (const char *)model->differences->pdata[i]);
    }
    if (model->legal_kinds > MOST_LEGAL_SHOWN) {
        bench_note(model->device, "%zu more kinds of legal difference are not shown.",
                   model->legal_kinds - MOST_LEGAL_SHOWN);
    }
}
