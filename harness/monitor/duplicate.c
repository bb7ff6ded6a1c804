/* A duplicate Node ID (UI 4); the event that reports it, and the silence after that (FT 6.2.6 and
 * MN 3.5.4). */
#include "harness/monitor/groups.h"

#define REPEAT_PAUSE_US SECONDS(3)

/* A sign of a twin explains the duplicate event only for so long. */
static void forget_old_twin(const bus_monitor *monitor, node_state *node)
{
    if (monitor->now_us - node->twin_us > LONGEST_EXCUSE_US) {
        node->twin_defined = false;
        node->twin_spoke = false;
    }
}

void note_twin(bus_monitor *monitor, node_state *node)
{
    forget_old_twin(monitor, node);
    node->twin_us = monitor->now_us;
    if (olcb_frame_is(&monitor->frame->frame, OLCB_CONTROL_AMD)) {
        node->twin_defined = true;
    } else {
        node->twin_spoke = true;
    }
    if (monitor->frame->origin == ORIGIN_TESTER) {
        keep_frame(monitor, &node->twin_frame);
    } else {
        node->twin_spoke = true; /* which of the two nodes sent what is not known */
    }
}

void note_identity(bus_monitor *monitor, alias_record *alias, olcb_node_id id)
{
    const olcb_frame *frame = &monitor->frame->frame;
    const bool is_amd = olcb_frame_is(frame, OLCB_CONTROL_AMD);
    if (monitor->frame->origin != ORIGIN_TESTER) {
        return;
    }
    if (is_amd || !olcb_frame_is_control(frame)) {
        keep_frame(monitor, &monitor->identity);
        alias->tester_id = id;
    }
    node_state *node = node_is_judged(monitor, id) ? node_of(monitor, id) : NULL;
    if (node != NULL) {
        note_twin(monitor, node);
    }
}

/* True if the alias still stands by what it last said: it has not been checked or lost since. */
static bool keeps_stating(const alias_record *alias, const node_state *node)
{
    return alias != NULL && alias->node == node && alias->entry->phase == ALIAS_PERMITTED &&
           alias->statements.count > 0 && alias->check.start < alias->statements.last &&
           !is_kept(&alias->intrusion);
}

/* A node that has moved to another alias may still have a reply queued on the old one, so the two
 * must take turns for longer than a reply may take, or many times. */
void judge_uniqueness(bus_monitor *monitor, alias_record *alias)
{
    enum { MANY_TURNS = 2 };
    node_state *node = alias->node;
    if (node == NULL || frame_stated_node(&monitor->frame->frame) != node->history.id) {
        return;
    }
    id_statements *own = &alias->statements;
    const alias_record *other = monitor->aliases[node->stated_by];
    if (other != alias && !node->sharing_reported && keeps_stating(alias, node) &&
        keeps_stating(other, node) && other->statements.count > 1) {
        const int64_t both_us = monitor->now_us - MAX(own->first_us, other->statements.first_us);
        if (monitor->options.untimed || both_us > REPLY_LIMIT_US + monitor->options.tolerance_us ||
            node->turns++ >= MANY_TURNS) {
            report_breach(alias, (breach){.rule = &rule_id_unique, .node = node->history.id},
                          "aliases %03X and %03X both keep answering with it", other->alias,
                          alias->alias);
            node->sharing_reported = true;
        }
    }
    own->first_us = own->count++ == 0 ? monitor->now_us : own->first_us;
    own->last = monitor->position;
    node->stated_by = alias->alias;
}

static void judge_cause(bus_monitor *monitor, alias_record *alias, node_state *node)
{
    forget_old_twin(monitor, node);
    if (node->twin_spoke) {
        if (is_recent(monitor, &node->twin_frame) &&
            !olcb_frame_is_control(&node->twin_frame.seen.frame)) {
            report_held(alias, &rule_duplicate_indicated);
        }
    } else if (node->twin_defined) {
        report_held(alias, &rule_duplicate_reported);
        node->must_be_silent = true;
    } else if (is_recent(monitor, &monitor->identity) && !monitor->strangers &&
               start_was_seen(alias)) {
        const bool is_amd = olcb_frame_is_control(&monitor->identity.seen.frame);
        const breach what = {.rule = is_amd ? &rule_duplicate_compared
                                            : &rule_duplicate_message_compared,
                             .cause = &monitor->identity.seen};
        report_breach(alias, what, "a duplicate was reported, but the Node IDs differ");
    }
}

bool is_duplicate_event(const message_view *message)
{
    return message->mti == OLCB_MTI_EVENT_REPORT &&
           olcb_get_bytes(message->content, message->length) == OLCB_EVENT_DUPLICATE_NODE_ID;
}

void judge_duplicate_event(bus_monitor *monitor, alias_record *alias)
{
    node_state *node = alias->node;
    /* The whole device may go quiet, with its other nodes and its spare aliases. One that only
     * repeats the event has shown that it does not. */
    const bool repeated = monitor->now_us - alias->reported_us < LONGEST_EXCUSE_US &&
                          (node != NULL ? node->twin_us : alias->since_us) < alias->reported_us;
    alias->reported_us = monitor->now_us;
    for (guint i = 0; i < monitor->known->len && !repeated; i++) {
        excuse_holder(monitor->known->pdata[i], monitor->now_us + REPLY_LIMIT_US);
    }
    if (node == NULL) {
        return;
    }
    /* Silence must follow the event for an AMD, so that one cannot start a loop. */
    const bool for_amd = is_recent(monitor, &node->twin_frame) &&
                         olcb_frame_is_control(&node->twin_frame.seen.frame);
    if (is_kept(&node->duplicate_event) && !for_amd && !monitor->options.untimed &&
        monitor->now_us - node->duplicate_event.seen.time_us < REPEAT_PAUSE_US) {
        const breach what = {.rule = &rule_duplicate_not_repeated,
                             .advice = true,
                             .cause = &node->duplicate_event.seen};
        report_breach(alias, what, "the duplicate event was sent again at once");
    }
    /* The silence runs from the first event. */
    if (!node->must_be_silent) {
        judge_cause(monitor, alias, node);
        keep_frame(monitor, &node->duplicate_event);
        alias->since = monitor->position;
    }
}

void judge_silence(bus_monitor *monitor, alias_record *alias, node_state *node)
{
    const bus_frame *event = &node->duplicate_event.seen;
    if (monitor->options.untimed
            ? closely_follows_change(alias)
            : excuse_as_in_flight(alias, event->time_us, &rule_duplicate_silence)) {
        return;
    }
    const breach what = {.rule = &rule_duplicate_silence,
                         .timing = monitor->now_us - event->time_us < REPLY_LIMIT_US,
                         .cause = event,
                         .node = node->history.id};
    report_breach(alias, what, "a frame was sent after the duplicate event");
    node->must_be_silent = false;
    node->twin_spoke = true;
}
