/* Addressed messages in several frames: MN 7.3.1.3 and 7.3.7. */
#include "harness/monitor/groups.h"

static unsigned priority_of(uint16_t mti)
{
    return ((unsigned)mti >> 10) % PRIORITY_COUNT;
}

static bool is_open(const alias_record *alias, unsigned priority)
{
    return ((unsigned)alias->open_priorities >> priority & 1U) != 0;
}

static void close_message(alias_record *alias, unsigned priority)
{
    alias->open_priorities &= (uint8_t)(~(1U << priority));
}

static bool belongs_to(const open_message *open, const sighting *seen)
{
    const olcb_frame *last = &open->last.seen.frame;
    return olcb_frame_mti(last) == seen->piece.mti &&
           olcb_frame_destination(last) == seen->piece.destination;
}

static void blame(alias_record *alias, const monitor_rule *rule, const bus_frame *cause,
                  const char *message)
{
    report_breach(alias, (breach){.rule = rule, .proof = PROOF_SOLE_USER, .cause = cause}, "%s",
                  message);
}

/* After its report of a duplicate in an AMD the node sends nothing, so a message just ends. */
static bool falls_silent(const alias_record *alias, const sighting *seen)
{
    return alias->node != NULL && alias->node->twin_defined && !alias->node->twin_spoke &&
           is_duplicate_event(&seen->piece);
}

/* The current frame is of another message than those open at the first `levels` priorities. */
static void judge_interruption(alias_record *alias, const sighting *seen, unsigned levels)
{
    for (unsigned priority = 0; priority < levels && alias->open_priorities != 0; priority++) {
        open_message *open = &alias->open[priority];
        if (!is_open(alias, priority) || open->excused) {
            continue;
        }
        open->excused = true;
        if (falls_silent(alias, seen)) {
            continue;
        }
        const bool stale = !seen->options->untimed && !is_recent(seen->monitor, &open->last);
        if (stale || belongs_to(open, seen)) {
            blame(alias, &rule_part_order, &open->last.seen, "a message had no last frame");
        } else {
            blame(alias, &rule_parts_consecutive, &open->last.seen,
                  "a frame of equal or lower priority came inside another message");
        }
    }
}

static void continue_message(alias_record *alias, const sighting *seen, unsigned priority)
{
    judge_interruption(alias, seen, priority);
    alias->open[priority].last = seen->frame;
    if (seen->part == OLCB_PART_LAST) {
        close_message(alias, priority);
        if (!alias->open[priority].excused) {
            report_held(alias, &rule_part_order);
            report_held(alias, &rule_parts_consecutive);
        }
    }
}

bool judge_parts(alias_record *alias, const sighting *seen)
{
    const olcb_frame *frame = &seen->frame.seen.frame;
    const unsigned priority = priority_of(seen->piece.mti);
    const bool marked = seen->part != OLCB_PART_ONLY && frame_is_addressed_message(frame);
    if (marked && seen->part != OLCB_PART_LAST) {
        require_that(alias, &rule_part_length, frame->length == OLCB_FRAME_BYTES,
                     "a first or middle frame is short");
    }
    if (!marked || seen->part == OLCB_PART_FIRST) {
        judge_interruption(alias, seen, priority + 1);
        if (marked) {
            alias->open[priority] = (open_message){
                .last = seen->frame, .excused = zero_stimulus_of(alias, NULL) != NULL};
            alias->open_priorities |= (uint8_t)(1U << priority);
        }
        return true;
    }
    /* The joiner gives a message up if one of its frames is marked as an only one. That has been
     * blamed, and the rest is still read. */
    if (is_open(alias, priority) && belongs_to(&alias->open[priority], seen)) {
        continue_message(alias, seen, priority);
        return true;
    }
    const bool headless = seen->message->headless;
    /* If it has a first frame, the message that came between has been blamed already. */
    if (headless && seen->message->frames == 1 && start_was_seen(alias) && !seen->excused) {
        blame(alias, &rule_part_order, NULL, "a middle or last frame had no first frame");
    }
    if (headless && seen->part == OLCB_PART_MIDDLE) {
        close_message(alias, priority); /* it may be a damaged frame of the one that is open */
    }
    return false;
}
