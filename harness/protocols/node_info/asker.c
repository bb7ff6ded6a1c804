#include "harness/protocols/node_info/asker.h"

#include "harness/protocols/node_info/rules.def"

#define TIMEOUT_US SECONDS(3)

enum { STRINGS = 6 };

static open_request *find_request(info_asker *asker, olcb_alias peer)
{
    for (size_t i = 0; i < MAX_OPEN_REQUESTS; i++) {
        open_request *open = &asker->requests[i];
        if (is_kept(&open->request) && olcb_frame_destination(&open->request.seen.frame) == peer) {
            return open;
        }
    }
    return NULL;
}

static open_request *oldest_request(info_asker *asker)
{
    open_request *oldest = &asker->requests[0];
    for (size_t i = 1; i < MAX_OPEN_REQUESTS; i++) {
        if (asker->requests[i].request.position < oldest->request.position) {
            oldest = &asker->requests[i];
        }
    }
    return oldest;
}

/* Between two messages the reply may be a faulty one that has ended, so there it only warns. */
static void judge_wait(const open_request *open, const sighting *seen)
{
    const bus_frame *before = &open->request.seen;
    const int64_t waited_us = seen->now_us - before->time_us;
    const int64_t doubt_us = before->slack_us + seen->options->tolerance_us + IN_FLIGHT_US;
    if (waited_us < TIMEOUT_US && !seen->options->untimed && !seen->excused) {
        const breach what = {.rule = &rule_info_asker_waits,
                             .proof = PROOF_SOLE_USER,
                             .advice = open->between_messages,
                             .within_limits = waited_us + doubt_us >= TIMEOUT_US,
                             .timing = true,
                             .cause = before};
        report_breach(seen->sender, what, "it asked again after %.0f ms, with no whole reply",
                      in_milliseconds(waited_us));
    }
}

void asker_judge_request(info_asker *asker, const sighting *seen)
{
    open_request *open = find_request(asker, seen->message->view.destination);
    if (open != NULL) {
        judge_wait(open, seen);
    }
    *(open != NULL ? open : oldest_request(asker)) = (open_request){.request = seen->frame};
}

void asker_note_reply(info_asker *asker, const sighting *seen)
{
    open_request *open = find_request(asker, seen->piece.source);
    if (open == NULL) {
        return;
    }
    for (size_t i = 0; i < seen->piece.length; i++) {
        open->nulls += seen->piece.content[i] == 0;
    }
    open->between_messages = seen->part == OLCB_PART_ONLY || seen->part == OLCB_PART_LAST;
    if (open->nulls >= STRINGS) {
        asker_stop_waiting(asker, seen->piece.source);
    }
}

void asker_stop_waiting(info_asker *asker, olcb_alias peer)
{
    open_request *open = find_request(asker, peer);
    if (open != NULL) {
        *open = (open_request){0};
    }
}
