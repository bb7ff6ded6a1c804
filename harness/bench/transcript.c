#include "harness/bench/transcript.h"

#include "harness/bench/bench.h"

static void clear_case(void *entry)
{
    g_array_unref(((case_transcript *)entry)->lines);
}

void transcript_enable(transcript *self)
{
    self->cases = g_array_new(FALSE, FALSE, sizeof(case_transcript));
    g_array_set_clear_func(self->cases, clear_case);
}

void transcript_clear(transcript *self)
{
    g_clear_pointer(&self->cases, g_array_unref);
}

static case_transcript *last_case(const transcript *self)
{
    return self->cases != NULL && self->cases->len > 0
               ? &g_array_index(self->cases, case_transcript, self->cases->len - 1)
               : NULL;
}

void transcript_begin(bench *owner, const scenario_case *variant)
{
    transcript *self = &owner->transcript;
    if (self->cases == NULL) {
        return;
    }
    if (last_case(self) != NULL && last_case(self)->variant == variant) {
        g_array_remove_index(self->cases, self->cases->len - 1);
    }
    const case_transcript fresh = {variant, g_array_new(FALSE, FALSE, sizeof(transcript_line)),
                                   owner->trace->len, owner->trace->len};
    g_array_append_val(self->cases, fresh);
    self->listening = true;
}

void transcript_abandon(bench *owner)
{
    transcript *self = &owner->transcript;
    if (self->listening) {
        g_array_remove_index(self->cases, self->cases->len - 1);
    }
    self->listening = false;
}

/* A tester's number, or one of two values for the node itself and for anyone else. */
static uint32_t role_of(const bench *owner, olcb_alias alias)
{
    const tester *known = tester_with_alias(owner, alias);
    if (known != NULL) {
        return (uint32_t)(known - owner->testers) + 1;
    }
    return TESTER_COUNT + (alias == owner->device.alias ? 1U : 2U);
}

void transcript_observe(bench *owner)
{
    const size_t index = owner->trace->len - 1;
    const traced_frame *traced = trace_at(owner->trace, index);
    olcb_frame frame = traced->bus.frame;
    if (!owner->transcript.listening) {
        return;
    }
    case_transcript *current = last_case(&owner->transcript);
    current->end = index + 1;
    /* How many CIDs get out before a conflict is a matter of timing; CID7 stands for them all. */
    const bool later_cid = olcb_frame_is_cid(&frame) && olcb_frame_format(&frame) != 7;
    if (!traced->by_dut || (olcb_frame_is_openlcb(&frame) && later_cid)) {
        return;
    }
    const olcb_alias destination =
        olcb_frame_is_openlcb(&frame) ? olcb_frame_destination(&frame) : 0;
    if (frame_is_addressed_message(&frame)) {
        frame.data[0] &= 0xF0;
        frame.data[1] = (uint8_t)role_of(owner, destination);
    } else if (destination != 0) {
        frame.id = (frame.id & ~0x00FFF000U) | role_of(owner, destination) << 12;
    }
    frame.id &= ~(uint32_t)OLCB_ALIAS_MASK;
    const transcript_line line = {frame, index};
    g_array_append_val(current->lines, line);
}
