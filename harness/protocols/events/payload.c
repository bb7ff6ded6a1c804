/* EV 4.1 and 7: the frames of an event with payload. */
#include "harness/protocols/events/events.h"

static void blame(const sighting *seen, open_payload *payload, breach what, const char *message)
{
    if (!payload->excused && !seen->excused) {
        what.proof = PROOF_SOLE_USER;
        what.cause = is_kept(&payload->last) ? &payload->last.seen : NULL;
        report_breach(seen->sender, what, "%s", message);
    }
    payload->excused = true;
}

static void judge_continuation(const sighting *seen, open_payload *payload)
{
    const bool last = seen->part == OLCB_PART_LAST;
    const message_view *whole = &seen->message->view;
    if (!is_kept(&payload->last)) {
        if (start_was_seen(seen->sender)) {
            blame(seen, payload, (breach){.rule = &rule_payload_frames},
                  "payload came with no first frame");
        }
        payload->excused = !last;
        return;
    }
    if (last && whole->length == seen->message->first.frame.length) {
        blame(seen, payload, (breach){.rule = &rule_payload_length}, "the payload is empty");
    } else if (last ? seen->piece.length == 0 : seen->piece.length != OLCB_FRAME_BYTES) {
        blame(seen, payload, (breach){.rule = &rule_payload_frames}, "a payload frame is short");
    } else if (whole->length > message_type_of_content(whole->mti, NULL, 0)->longest) {
        blame(seen, payload, (breach){.rule = &rule_payload_length}, "the payload is too long");
    } else if (!excuse_as_in_flight(seen->sender, payload->last.seen.time_us,
                                    &rule_payload_together)) {
        blame(seen, payload, (breach){.rule = &rule_payload_together, .timing = true},
              "the bus was left idle inside an event with payload");
    }
    if (last && !payload->excused) {
        report_held(seen->sender, &rule_payload_length);
        report_held(seen->sender, &rule_payload_frames);
        report_held(seen->sender, &rule_payload_together);
    }
    *payload = last ? (open_payload){0} : (open_payload){seen->frame, payload->excused};
}

void judge_payload(const sighting *seen, open_payload *payload)
{
    const uint16_t mti = seen->piece.mti;
    const bool has_payload = mti == OLCB_MTI_EVENT_PAYLOAD_LAST;
    if (has_payload && seen->part != OLCB_PART_FIRST) {
        judge_continuation(seen, payload);
        return;
    }
    if (is_kept(&payload->last)) {
        if (!seen->options->untimed && !is_recent(seen->monitor, &payload->last)) {
            blame(seen, payload, (breach){.rule = &rule_payload_frames},
                  "an event with payload had no last frame");
        } else if (mti == OLCB_MTI_EVENT_REPORT ||
                   (mti & OLCB_MTI_PRIORITY_MASK) == OLCB_MTI_PRIORITY_MASK) {
            blame(seen, payload, (breach){.rule = &rule_payload_together},
                  "another message came inside an event with payload");
        }
    }
    if (has_payload) {
        *payload = (open_payload){.last = seen->frame};
    }
}
