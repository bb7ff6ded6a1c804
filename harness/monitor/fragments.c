/* Addressed messages in several frames: MN 7.3.1.3 and 7.3.7. */
#include "harness/monitor/findings.h"
#include "harness/monitor/groups.h"

static unsigned priority_of(uint16_t mti)
{
    return ((unsigned)mti >> 10) % PRIORITY_COUNT;
}

static bool is_open(const alias_state *alias, unsigned priority)
{
    return ((unsigned)alias->open_priorities >> priority & 1U) != 0;
}

static void close_message(alias_state *alias, unsigned priority)
{
    alias->open_priorities &= (uint8_t)(~(1U << priority));
}

void mon_allow_abort(bus_monitor *monitor, alias_state *alias, olcb_alias destination)
{
    mon_end_datagram_wait(alias, destination);
    mon_drop_info_reply(monitor, alias, destination);
    for (unsigned priority = 0; priority < PRIORITY_COUNT; priority++) {
        open_message *open = &alias->open[priority];
        open->excused |= open->destination == destination;
    }
}

static void blame(bus_monitor *monitor, alias_state *alias, rule_id rule, const memo *cause,
                  const char *message)
{
    const charge what = {
        .rule = rule, .proof = PROOF_SOLE_USER, .cause = cause != NULL ? &cause->seen : NULL};
    mon_charge(monitor, alias, what, "%s", message);
}

/* After its report of a duplicate in an AMD the node sends nothing, so a message just ends. */
static bool falls_silent(const bus_monitor *monitor, const alias_state *alias)
{
    const olcb_frame *frame = &monitor->frame->frame;
    return alias->node != NULL && alias->node->twin_defined && !alias->node->twin_spoke &&
           olcb_frame_mti(frame) == OLCB_MTI_EVENT_REPORT &&
           olcb_get_bytes(frame->data, frame->length) == OLCB_EVENT_DUPLICATE_NODE_ID;
}

/* The current frame is of another message than those open at its own or a higher priority. */
static void judge_interruption(bus_monitor *monitor, alias_state *alias, uint16_t mti,
                               unsigned levels)
{
    const olcb_alias destination = olcb_frame_destination(&monitor->frame->frame);
    for (unsigned priority = 0; priority < levels; priority++) {
        open_message *open = &alias->open[priority];
        if (!is_open(alias, priority) || open->excused) {
            continue;
        }
        open->excused = true;
        if (falls_silent(monitor, alias)) {
            continue;
        }
        const bool stale = !monitor->options.untimed && !mon_recent(monitor, &open->last);
        if (stale || (open->mti == mti && open->destination == destination)) {
            blame(monitor, alias, RULE_part_order, &open->last, "a message had no last frame");
        } else {
            blame(monitor, alias, RULE_parts_consecutive, &open->last,
                  "a frame of equal or lower priority came inside another message");
        }
    }
}

static int continue_message(bus_monitor *monitor, alias_state *alias, unsigned priority)
{
    const olcb_frame *frame = &monitor->frame->frame;
    open_message *open = &alias->open[priority];
    const int offset = (int)MIN(open->bytes, G_MAXUINT16);
    open->bytes = (unsigned)offset + frame->length - DESTINATION_BYTES;
    mon_remember(monitor, &open->last);
    if (olcb_frame_part(frame) == OLCB_PART_LAST) {
        close_message(alias, priority);
        if (!open->excused) {
            mon_held(monitor, alias, RULE_part_order);
            mon_held(monitor, alias, RULE_parts_consecutive);
        }
    }
    return open->headless ? -1 : offset;
}

static void open_new(bus_monitor *monitor, alias_state *alias, uint16_t mti, bool headless)
{
    const olcb_frame *frame = &monitor->frame->frame;
    const unsigned priority = priority_of(mti);
    open_message *open = &alias->open[priority];
    *open = (open_message){.mti = mti,
                           .destination = olcb_frame_destination(frame),
                           .bytes = frame->length - (unsigned)DESTINATION_BYTES,
                           .excused = headless,
                           .headless = headless};
    mon_remember(monitor, &open->last);
    alias->open_priorities |= (uint8_t)(1U << priority);
}

static void judge_orphan(bus_monitor *monitor, alias_state *alias, uint16_t mti)
{
    const bool seen_all = monitor->powered_up || mon_settled(monitor, alias);
    if (seen_all && monitor->now_us >= MAX(alias->muddled_until_us, monitor->excused_until_us)) {
        blame(monitor, alias, RULE_part_order, NULL, "a middle or last frame had no first frame");
    }
    if (olcb_frame_part(&monitor->frame->frame) == OLCB_PART_MIDDLE) {
        open_new(monitor, alias, mti, true);
    }
}

int mon_judge_parts(bus_monitor *monitor, alias_state *alias, uint16_t mti)
{
    const olcb_frame *frame = &monitor->frame->frame;
    const unsigned priority = priority_of(mti);
    const bool has_parts =
        olcb_frame_format(frame) == OLCB_FORMAT_MESSAGE && (mti & OLCB_MTI_ADDRESS_PRESENT) != 0;
    const olcb_part part = has_parts ? olcb_frame_part(frame) : OLCB_PART_ONLY;
    const open_message *open = &alias->open[priority];
    if (part == OLCB_PART_FIRST || part == OLCB_PART_MIDDLE) {
        mon_require(monitor, alias, RULE_part_length, frame->length == OLCB_FRAME_BYTES,
                    "a first or middle frame is short");
    }
    if (part == OLCB_PART_MIDDLE || part == OLCB_PART_LAST) {
        if (is_open(alias, priority) && open->mti == mti &&
            open->destination == olcb_frame_destination(frame)) {
            judge_interruption(monitor, alias, mti, priority);
            return continue_message(monitor, alias, priority);
        }
        judge_orphan(monitor, alias, mti);
        return -1;
    }
    judge_interruption(monitor, alias, mti, priority + 1);
    if (part == OLCB_PART_FIRST) {
        if (is_open(alias, priority)) {
            alias->muddled_until_us = monitor->now_us + REPLY_LIMIT_US;
        }
        open_new(monitor, alias, mti, false);
    }
    return 0;
}
