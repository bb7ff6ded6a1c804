/* How long a frame can have waited for the bus. Other nodes that fill it can keep a node off it
 * for a long time. The node's own frames show that it has the bus, and explain only a queue. */
#include "harness/monitor/groups.h"

#define IDLE_GAP_US MILLISECONDS(3)  /* more than two of the longest frames */
#define CROWD_GAP_US MILLISECONDS(5) /* leaves room for a few of the tester's frames */
#define PAUSE_US                                                                                   \
    MILLISECONDS(100)              /* a node that is silent for longer may be losing arbitration   \
                                    */
#define QUEUE_US MILLISECONDS(500) /* no transmit queue takes longer to empty */

static const talk_spell *spell_of(const alias_record *alias)
{
    return alias->node != NULL ? &alias->node->spell : &alias->spell;
}

static void extend(talk_spell *spell, int64_t now_us, int64_t gap_us)
{
    if (now_us - spell->last_us > gap_us) {
        spell->since_us = now_us;
    }
    spell->last_us = now_us;
}

void track_load(bus_monitor *monitor)
{
    const bus_frame *frame = monitor->frame;
    const int64_t doubt_us = frame->slack_us + monitor->options.jitter_us;
    extend(&monitor->busy, monitor->now_us, IDLE_GAP_US + doubt_us);
    if (frame->origin == ORIGIN_TESTER) {
        return;
    }
    extend(&monitor->crowd, monitor->now_us, CROWD_GAP_US + doubt_us);
    monitor->crowd.since_us = MAX(monitor->crowd.since_us, monitor->busy.since_us);
    alias_record *alias = alias_of(monitor, olcb_frame_source(&frame->frame));
    extend(&alias->spell, monitor->now_us, PAUSE_US);
    if (alias->node != NULL) {
        extend(&alias->node->spell, monitor->now_us, PAUSE_US);
    }
}

/* When the holder began to send without a pause, or now if it is silent. */
static int64_t talking_since_us(const alias_record *alias)
{
    const int64_t now_us = alias->monitor->now_us;
    return now_us - spell_of(alias)->last_us > PAUSE_US ? now_us : spell_of(alias)->since_us;
}

/* The earliest time at which the holder can have queued a frame that leaves now, on a bus that has
 * been `full`. */
static int64_t queued_since_us(const alias_record *alias, const talk_spell *full)
{
    const int64_t now_us = alias->monitor->now_us;
    const bool has_the_bus = now_us - talking_since_us(alias) > QUEUE_US;
    return MAX(full->since_us, now_us - (has_the_bus ? QUEUE_US : LONGEST_EXCUSE_US));
}

int64_t held_back_since_us(const alias_record *alias)
{
    return queued_since_us(alias, &alias->monitor->crowd);
}

bool was_kept_off_the_bus(const alias_record *alias, int64_t since_us)
{
    const bus_monitor *monitor = alias->monitor;
    const int64_t got_through_us = talking_since_us(alias);
    return held_back_since_us(alias) <= since_us && got_through_us > since_us &&
           monitor->now_us - got_through_us <= got_through_us - monitor->crowd.since_us &&
           monitor->now_us - monitor->crowd.last_us <= CROWD_REVIEW_US;
}

/* How far the current frame is past the time at which one queued by `since_us` would have left. */
static int64_t overrun_us(const alias_record *alias, int64_t since_us)
{
    const bus_monitor *monitor = alias->monitor;
    return queued_since_us(alias, &monitor->busy) - since_us - IN_FLIGHT_US -
           monitor->frame->slack_us;
}

bool may_be_in_flight(const alias_record *alias, int64_t since_us)
{
    return overrun_us(alias, since_us) <= alias->monitor->options.tolerance_us;
}

bool excuse_as_in_flight(alias_record *alias, int64_t since_us, const monitor_rule *rule)
{
    if (!may_be_in_flight(alias, since_us)) {
        return false;
    }
    if (tolerance_is_too_wide(rule, overrun_us(alias, since_us))) {
        report_breach(alias, (breach){.rule = rule, .within_limits = true, .timing = true},
                      "a frame came %.0f ms after it could have been queued",
                      in_milliseconds(alias->monitor->now_us - since_us));
    }
    return true;
}
