#include "harness/bench/transcript.h"

#include "harness/bench/inside.h"
#include "harness/bench/testers.h"

typedef struct transcript {
    GArray *cases;
    bool listening;
} transcript;

static void clear_case(void *entry)
{
    g_array_unref(((case_transcript *)entry)->lines);
}

void transcript_enable(test_bench *bench)
{
    transcript *self = parts_of(bench)->transcript = g_new0(transcript, 1);
    self->cases = g_array_new(FALSE, FALSE, sizeof(case_transcript));
    g_array_set_clear_func(self->cases, clear_case);
}

void transcript_free(transcript *self)
{
    g_array_unref(self->cases);
    g_free(self);
}

GArray *transcript_cases(const test_bench *bench)
{
    const transcript *self = parts_of(bench)->transcript;
    return self != NULL ? self->cases : NULL;
}

bool transcript_listening(const test_bench *bench)
{
    return transcript_cases(bench) != NULL && parts_of(bench)->transcript->listening;
}

void transcript_listen(test_bench *bench, bool listening)
{
    if (transcript_cases(bench) != NULL) {
        parts_of(bench)->transcript->listening = listening;
    }
}

static case_transcript *last_case(const GArray *cases)
{
    return &g_array_index(cases, case_transcript, cases->len - 1);
}

void transcript_begin(test_bench *bench, const scenario_case *variant)
{
    GArray *cases = transcript_cases(bench);
    if (cases == NULL) {
        return;
    }
    if (cases->len > 0 && last_case(cases)->variant == variant) {
        g_array_remove_index(cases, cases->len - 1);
    }
    const size_t now = bench_trace(bench)->len;
    const case_transcript fresh = {variant, g_array_new(FALSE, FALSE, sizeof(transcript_line)), now,
                                   now};
    g_array_append_val(cases, fresh);
    transcript_listen(bench, true);
}

void transcript_abandon(test_bench *bench)
{
    if (transcript_listening(bench)) {
        g_array_remove_index(transcript_cases(bench), transcript_cases(bench)->len - 1);
    }
    transcript_listen(bench, false);
}

/* A tester's number, or one of two values for the node itself and for anyone else. */
static olcb_alias role_of(const test_bench *bench, olcb_alias alias)
{
    const tester *known = tester_with_alias(bench, alias);
    if (known != NULL) {
        return (olcb_alias)(known - tester_at(bench, 0) + 1);
    }
    return alias == bench_node(bench)->alias ? TESTER_COUNT + 1 : TESTER_COUNT + 2;
}

void transcript_observe(test_bench *bench)
{
    if (!transcript_listening(bench)) {
        return;
    }
    const size_t index = bench_trace(bench)->len - 1;
    const traced_frame *traced = trace_at(bench_trace(bench), index);
    const olcb_frame *frame = &traced->bus.frame;
    case_transcript *current = last_case(transcript_cases(bench));
    current->end = index + 1;
    /* How many CIDs get out before a conflict is a matter of timing; CID7 stands for them all. */
    const bool later_cid = olcb_frame_is_cid(frame) && olcb_frame_format(frame) != FIRST_CID;
    if (!traced->by_dut || (olcb_frame_is_openlcb(frame) && later_cid)) {
        return;
    }
    transcript_line line = {*frame, index};
    message_view view;
    if (frame_view(frame, &view) && view.destination != 0) {
        /* Only the bits of the destination change, so that a wrong reserved bit still shows. */
        const olcb_frame sent = message_frame(&view, OLCB_PART_ONLY);
        view.destination = role_of(bench, view.destination);
        const olcb_frame renamed = message_frame(&view, OLCB_PART_ONLY);
        line.normalised.id ^= sent.id ^ renamed.id;
        for (size_t i = 0; i < frame->length; i++) {
            line.normalised.data[i] ^= sent.data[i] ^ renamed.data[i];
        }
    }
    line.normalised.id &= ~(uint32_t)OLCB_ALIAS_MASK;
    g_array_append_val(current->lines, line);
}
