/* The `exchange` step: a datagram, its answer, and the datagram that the node sends back. */
#include "harness/bench/frames.h"
#include "harness/bench/testers.h"
#include "harness/play/player.h"

enum { MOST_RESENDS = 10, TEMPORARY_ERROR = 0x2000, TIMEOUT_POWER_BITS = 0x0F };

#define RESEND_PAUSE_US MILLISECONDS(100)
#define REPLY_DATAGRAM_US SECONDS(3)

/* The last frame that a step matched. */
static bus_frame matched_frame(const player *self)
{
    return trace_at(bench_trace(self->bench), (size_t)self->anchor)->bus;
}

/* A number in the answer that has just been matched, or 0 if it lacks that field. */
static uint64_t answer_field(const player *self, const frame_spec *answer, const char *name)
{
    const bus_frame frame = matched_frame(self);
    message_view view;
    field_span span;
    frame_view(&frame.frame, &view);
    return message_field_find(answer->type->message, name, view.content, view.length, &span)
               ? olcb_get_bytes(view.content + span.offset, span.length)
               : 0;
}

/* DG 6.2: after a temporary error the datagram may be sent again. `sent` is where it was. */
static flow get_answer(player *self, const step *at, const frame_spec **answer, size_t *sent)
{
    for (unsigned resends = 0;; resends++) {
        flow outcome = play_send(self, at);
        player_anchor(self);
        *sent = self->cursor;
        outcome = outcome == FLOW_ON ? await_frame(self, &at->body.items[0], answer) : outcome;
        if (outcome != FLOW_ON || !(*answer)->unwanted || (*answer)->then.count > 0) {
            return outcome;
        }
        if ((answer_field(self, *answer, "error") & TEMPORARY_ERROR) == 0) {
            g_autofree char *seen =
                describe_traced(trace_at(bench_trace(self->bench), (size_t)self->anchor));
            g_autofree char *message = g_strdup_printf("The answer to the datagram was %s.", seen);
            return player_observe(self, at, NULL, OBSERVED_BROKEN, message);
        }
        if (resends == MOST_RESENDS) {
            return player_skip(self, OBSERVED_UNTESTED,
                               "The node met the datagram with a temporary error each time.");
        }
        bench_wait(self->bench, RESEND_PAUSE_US);
    }
}

/* The reply may overtake the answer, so it is looked for from the datagram on. */
static flow get_reply(player *self, step wanted, uint64_t flags, size_t sent,
                      const frame_spec **reply)
{
    if (wanted.window.computed == NULL && wanted.window.us == UNSPECIFIED) {
        /* DG 4.2: the node may ask for a power of two of seconds. */
        wanted.window.us =
            CLAMP(SECONDS(1U << (flags & TIMEOUT_POWER_BITS)), REPLY_DATAGRAM_US, LONGEST_WAIT_US);
    }
    player_anchor(self);
    self->cursor = sent;
    const flow outcome = await_frame(self, &wanted, reply);
    if (outcome == FLOW_ON && *reply != NULL) {
        const bus_frame last = matched_frame(self);
        if (olcb_frame_mti(&last.frame) == OLCB_MTI_DATAGRAM) {
            const olcb_frame received =
                frame_named("DatagramReceivedOK", olcb_frame_destination(&last.frame),
                            olcb_frame_source(&last.frame), 0, 1);
            bench_send(self->bench, last.segment, &received, SEND_ANSWER);
            bench_flush(self->bench);
        }
    }
    return outcome;
}

/* Left to itself, a tester would reject the reply. Returns the one that is stopped from that. */
static int take_over_sender(player *self, const step *at)
{
    const olcb_alias alias =
        (olcb_alias)expression_number(at->body.items[0].frames[0].to, &self->values);
    const tester *sender = tester_with_alias(self->bench, alias);
    if (at->body.count == 1 || sender == NULL || sender->manual) {
        return UNSPECIFIED;
    }
    const size_t index = (size_t)(sender - tester_at(self->bench, 0));
    tester_set_manual(self->bench, index, true);
    return (int)index;
}

flow play_exchange(player *self, const step *at)
{
    const frame_spec *answer = NULL;
    const frame_spec *reply = NULL;
    size_t sent = 0;
    const int sender = take_over_sender(self, at);
    flow outcome = get_answer(self, at, &answer, &sent);
    const bool awaits_reply =
        outcome == FLOW_ON && at->body.count > 1 && answer == at->body.items[0].frames;
    const uint64_t flags = awaits_reply ? answer_field(self, answer, "flags") : 0;
    if (outcome == FLOW_ON) {
        outcome = play_steps(self, answer->then);
    }
    if (outcome == FLOW_ON && awaits_reply) {
        outcome = get_reply(self, at->body.items[1], flags, sent, &reply);
    }
    if (sender != UNSPECIFIED) {
        tester_set_manual(self->bench, (size_t)sender, false);
    }
    if (outcome == FLOW_ON && awaits_reply) {
        outcome = play_steps(self, reply != NULL ? reply->then : at->body.items[1].otherwise);
    }
    return outcome;
}
