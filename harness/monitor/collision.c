/* FT 6.2.5: what a frame of the tester's asks of a node that holds its source alias. */
#include "harness/monitor/groups.h"

static void check_against(bus_monitor *monitor, alias_record *alias)
{
    const bool other_protocol = olcb_frame_format(&monitor->frame->frame) < LAST_CID;
    duty_strength strength = DUTY_REQUIRED;
    if (alias->entry->phase == ALIAS_RESERVED) {
        /* Just after its RID, a node may still take the frame as a conflict and start again. */
        const bool crossed = may_be_in_flight(alias, alias->since_us);
        alias->away |= crossed || other_protocol || alias->epoch != monitor->epoch;
        if (alias->away) {
            duties_waive(alias, true);
        }
    } else if (alias->entry->phase != ALIAS_PERMITTED) {
        strength = DUTY_OPTIONAL;
    }
    duty_add(alias, &reply_rid, &rule_defence, strength);
}

/* An AMR that comes when it is too late for one collision answers the next. So does one after a
 * frame that crossed the RID, since it is not certain what the node made of that. */
static bool supersede_collision(const bus_monitor *monitor, const alias_record *alias)
{
    duty *earlier = duty_find(alias, &reply_amr, 0);
    if (earlier == NULL || alias->entry->phase != ALIAS_PERMITTED) {
        return false;
    }
    const bool crossed = earlier->rule == &rule_restart_on_conflict;
    if (!crossed && monitor->now_us - alias->intrusion.seen.time_us <= REPLY_LIMIT_US) {
        return false;
    }
    if (!duty_is_overdue(earlier)) {
        duty_cancel(earlier);
    } else if (crossed) {
        earlier->strength = MIN(earlier->strength, DUTY_ADVISED);
    }
    return true;
}

static void collide(bus_monitor *monitor, alias_record *alias)
{
    const bool again = is_kept(&alias->intrusion);
    if (alias->lost || (again && !supersede_collision(monitor, alias))) {
        return;
    }
    duties_waive(alias, !again);
    keep_frame(monitor, &alias->intrusion);
    if (alias->entry->phase == ALIAS_PERMITTED) {
        alias->collision_rule = &rule_collision_current;
        duty_add(alias, &reply_amr, &rule_collision_current, DUTY_REQUIRED);
        return;
    }
    const node_state *node = alias->node;
    const bool inhibited =
        node != NULL && node->current == NULL && node_is_judged(monitor, node->history.id);
    alias->collision_rule = inhibited ? &rule_collision_inhibited : &rule_collision_spare;
}

bool note_intruder(bus_monitor *monitor, alias_record *alias)
{
    const olcb_frame *frame = &monitor->frame->frame;
    if (alias->entry->phase == ALIAS_UNKNOWN) {
        return false;
    }
    /* A node may ignore these frames, or take them as a collision. */
    if (!olcb_frame_is_openlcb(frame) || is_reserved_control(frame)) {
        if (alias->entry->phase == ALIAS_RESERVED) {
            excuse_holder(alias, LONG_AGO);
        } else if (is_being_checked(alias)) {
            alias->check.may_be_dropped = true;
        }
        return true;
    }
    note_conflict(monitor, alias);
    if (!has_holder(alias)) {
        return true;
    }
    if (olcb_frame_is_cid(frame)) {
        check_against(monitor, alias);
    } else {
        collide(monitor, alias);
    }
    return true;
}
