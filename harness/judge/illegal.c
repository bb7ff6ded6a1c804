#include "harness/judge/illegal.h"

#include "harness/suite/citations.h"
#include "harness/wire/message_table.h"
#include "harness/wire/parts.h"

static bool is_addressed(const message_view *view)
{
    return (view->mti & OLCB_MTI_ADDRESS_PRESENT) != 0;
}

static bool has_alias_zero(const olcb_frame *frame)
{
    message_view view;
    return olcb_frame_is_openlcb(frame) &&
           (olcb_frame_source(frame) == 0 ||
            (frame_view(frame, &view) && is_addressed(&view) && view.destination == 0));
}

/* A message may have more bytes than its fields take, so only too few make it illegal. One that
 * may be divided into several has no least length. */
static bool has_wrong_length(const olcb_frame *frame)
{
    const message_type *type = message_type_of_frame(frame);
    message_view view;
    if (type == NULL || type->parts_may_be_unmarked || !olcb_frame_is_openlcb(frame)) {
        return false;
    }
    if (type->control != 0) {
        return frame->length != type->shortest && frame->length != type->longest &&
               type->longest <= OLCB_NODE_ID_BYTES;
    }
    return frame_view(frame, &view) && view.length < type->shortest &&
           (!is_addressed(&view) || olcb_frame_part(frame) == OLCB_PART_ONLY);
}

/* FT 6.2.5 says how to meet any frame from the node's own alias. */
static bool is_collision(const GArray *trace, size_t index)
{
    const olcb_alias source = olcb_frame_source(&trace_at(trace, index)->bus.frame);
    for (size_t i = 0; i < trace->len; i++) {
        if (trace_at(trace, i)->by_dut &&
            olcb_frame_source(&trace_at(trace, i)->bus.frame) == source) {
            return true;
        }
    }
    return false;
}

static bool is_illegal(const GArray *trace, size_t index)
{
    const olcb_frame *frame = &trace_at(trace, index)->bus.frame;
    return has_alias_zero(frame) || (has_wrong_length(frame) && !is_collision(trace, index));
}

/* Any frame since the node last spoke may have done the damage, so a legal one leaves no excuse. */
static bool last_stimuli_are_illegal(const GArray *trace, size_t first)
{
    const int64_t last = trace_stimulus_before(trace, trace->len);
    for (int64_t i = last; i >= (int64_t)first && !trace_at(trace, (size_t)i)->by_dut; i--) {
        if (trace_at(trace, (size_t)i)->stimulus && !is_illegal(trace, (size_t)i)) {
            return false;
        }
    }
    return last >= (int64_t)first;
}

/* The tester's frame that `seen` goes back to, or NO_FRAME. */
static int64_t origin_of(const GArray *trace, const observation *seen)
{
    const int64_t start = seen->cause != NO_FRAME ? seen->cause : seen->frame;
    for (int64_t i = start; i >= 0; i--) {
        const traced_frame *traced = trace_at(trace, (size_t)i);
        if (traced->bus.origin == ORIGIN_TESTER) {
            const int64_t age_us =
                trace_at(trace, (size_t)start)->bus.time_us - traced->bus.time_us;
            return traced->stimulus && age_us <= REPLY_LIMIT_US ? i : NO_FRAME;
        }
    }
    return NO_FRAME;
}

static bool is_about(const scenario *script, const requirement *cited)
{
    for (size_t i = 0; i < script->covers.count; i++) {
        if (script->covers.items[i] == cited) {
            return true;
        }
    }
    return cited != NULL && scenario_cites(script, cited);
}

/* A scenario that sends a malformed frame, and checks a requirement on it, says that this clause
 * tells the node what to do. No clause does that for alias zero. */
bool follows_illegal_stimulus(const test_bench *bench, const scenario *script,
                              const requirement *cited, const observation *seen)
{
    const GArray *trace = bench_trace(bench);
    if (seen->damage_since != NO_FRAME) {
        return last_stimuli_are_illegal(trace, (size_t)seen->damage_since);
    }
    const int64_t origin = origin_of(trace, seen);
    if (origin == NO_FRAME) {
        return false;
    }
    return has_alias_zero(&trace_at(trace, (size_t)origin)->bus.frame) ||
           (origin == seen->cause && is_illegal(trace, (size_t)origin) &&
            seen->source == SOURCE_MONITOR && !is_about(script, cited));
}
