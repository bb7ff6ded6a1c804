#include "harness/monitor/monitor.h"

#include "harness/monitor/groups.h"

#define FAULT_EXCUSE_US SECONDS(10)

bus_monitor *monitor_new(const monitor_options *options)
{
    g_assert(options->protocols != NULL);
    bus_monitor *monitor = g_new0(bus_monitor, 1);
    monitor->options = *options;
    monitor->busy.last_us = LONG_AGO;
    monitor->crowd.last_us = LONG_AGO;
    monitor->excused_until_us = LONG_AGO;
    monitor->fault_until_us = LONG_AGO;
    monitor->next_review_us = TIME_NEVER;
    segment_state_init(monitor);
    return monitor;
}

void monitor_free(bus_monitor *monitor)
{
    if (monitor != NULL) {
        segment_state_clear(monitor);
        g_free(monitor);
    }
}

void monitor_set_tolerance(bus_monitor *monitor, int64_t tolerance_us, int64_t jitter_us)
{
    monitor->options.tolerance_us = tolerance_us;
    monitor->options.jitter_us = jitter_us;
}

static void review(bus_monitor *monitor, int64_t now_us, bool ended)
{
    const int64_t duties_us = duties_review(monitor, now_us, ended);
    const int64_t suspicions_us = suspicions_review(monitor, ended);
    monitor->next_review_us = MIN(duties_us, suspicions_us);
}

/* Without times the clock stands still, so nothing is ever late and anything may be in flight. */
static void set_clock(bus_monitor *monitor, int64_t now_us, int64_t slack_us)
{
    if (monitor->options.untimed) {
        return;
    }
    monitor->now_us = now_us;
    if (now_us - slack_us >= monitor->next_review_us) {
        review(monitor, now_us - slack_us, false);
    }
    if (now_us - monitor->tidied_us > ABANDONED_US) {
        forget_abandoned_aliases(monitor);
    }
}

static void judge_control(bus_monitor *monitor, alias_record *alias)
{
    const olcb_frame *frame = &monitor->frame->frame;
    if (olcb_frame_is_cid(frame)) {
        judge_cid(monitor, alias);
    } else if (olcb_frame_is(frame, OLCB_CONTROL_RID)) {
        judge_rid(monitor, alias);
    } else if (olcb_frame_is(frame, OLCB_CONTROL_AMD)) {
        judge_amd(monitor, alias);
    } else if (olcb_frame_is(frame, OLCB_CONTROL_AMR)) {
        judge_amr(monitor, alias);
    } else if (olcb_frame_is(frame, OLCB_CONTROL_AME)) {
        judge_alias_use(monitor, alias, 0);
    } else {
        const olcb_node_id id = sole_node_id(monitor);
        if (judge_alias_use(monitor, alias, id) && frame->length == OLCB_NODE_ID_BYTES) {
            judge_identity(monitor, alias, id, &rule_own_node_id);
        }
    }
}

static void judge(bus_monitor *monitor, alias_record *alias)
{
    if (!judge_frame_format(monitor, alias)) {
        return;
    }
    if (alias->was_asked) {
        audiences_hear(alias);
    }
    if (olcb_frame_is_control(&monitor->frame->frame)) {
        judge_control(monitor, alias);
    } else {
        judge_sent_message(monitor, alias);
    }
    if (monitor->frame->frame.length == OLCB_NODE_ID_BYTES) {
        judge_uniqueness(monitor, alias);
    }
}

/* What the frame asks of other nodes, whoever sent it. */
static void note_control(bus_monitor *monitor, alias_record *alias, duty_strength strength)
{
    const olcb_frame *frame = &monitor->frame->frame;
    if (olcb_frame_is(frame, OLCB_CONTROL_AME)) {
        note_ame(monitor, strength);
    } else if (!olcb_frame_is_cid(frame) && frame->length >= OLCB_NODE_ID_BYTES) {
        note_identity(monitor, alias, olcb_get_bytes(frame->data, OLCB_NODE_ID_BYTES));
    }
    if (olcb_frame_is(frame, OLCB_CONTROL_AMR)) {
        note_departure(monitor, alias);
        const olcb_node_id id = sole_node_id(monitor);
        if (id != 0 && id == (alias->node != NULL ? alias->entry->holder : alias->tester_id)) {
            keep_frame(monitor, &alias->farewell);
        }
    }
}

static void take_openlcb_frame(bus_monitor *monitor)
{
    const olcb_frame *frame = &monitor->frame->frame;
    alias_record *alias = alias_of(monitor, olcb_frame_source(frame));
    duty_strength strength = DUTY_REQUIRED;
    alias->farewell.position = 0;
    if (monitor->frame->origin != ORIGIN_TESTER) {
        judge(monitor, alias);
    } else if (note_intruder(monitor, alias)) {
        strength = DUTY_OPTIONAL;
    }
    if (alias->alias == 0) {
        strength = DUTY_OPTIONAL;
    }
    if (olcb_frame_is_control(frame)) {
        note_control(monitor, alias, strength);
        note_alias_zero(monitor, NULL);
    } else {
        note_message(monitor, alias, strength);
        note_alias_zero(monitor, current_sighting(alias));
    }
}

void monitor_frame(bus_monitor *monitor, const bus_frame *frame)
{
    set_clock(monitor, frame->time_us, frame->slack_us);
    monitor->frame = frame;
    monitor->position++;
    if (monitor->watching_since == 0) {
        monitor->watching_since = monitor->position;
        monitor->watching_since_us = monitor->now_us;
    }
    note_involved(monitor, olcb_frame_source(&frame->frame));
    track_load(monitor);
    if (olcb_frame_is_openlcb(&frame->frame)) {
        take_openlcb_frame(monitor);
    } else if (frame->origin != ORIGIN_TESTER) {
        judge_foreign_frame(monitor);
    } else if ((frame->frame.flags & OLCB_FRAME_STANDARD) == 0) {
        note_intruder(monitor, alias_of(monitor, olcb_frame_source(&frame->frame)));
    }
    monitor->frame = NULL;
}

static void restart_nodes(bus_monitor *monitor, start_state start)
{
    GHashTableIter nodes;
    gpointer node = NULL;
    g_hash_table_iter_init(&nodes, monitor->nodes);
    while (g_hash_table_iter_next(&nodes, NULL, &node)) {
        restart_node(node, start);
    }
}

static void forget_segment(bus_monitor *monitor)
{
    alias_record *alias = NULL;
    while ((alias = take_alias(monitor, &monitor->to_forget)) != NULL) {
        alias_set_add(&monitor->to_excuse, alias->alias);
        suspicions_drop(alias, ANY_PROOF);
        forget_holder(alias);
        end_check(alias);
        alias->farewell.position = 0;
        alias->long_request.position = 0;
    }
    monitor->gaps++;
    monitor->watching_since = 0;
    monitor->powered_up = false;
}

static void excuse_all(bus_monitor *monitor, int64_t until_us)
{
    alias_record *alias = NULL;
    while ((alias = take_alias(monitor, &monitor->to_excuse)) != NULL) {
        excuse_holder(alias, monitor->now_us);
        suspicions_drop(alias, PROOF_ALIVE);
        forget_messages(alias);
        alias->intrusion.position = 0;
    }
    monitor->excused_until_us = until_us;
    monitor->epoch++;
}

void monitor_notify(bus_monitor *monitor, monitor_notice notice, int64_t now_us)
{
    if (notice != NOTICE_FRAMES_LOST) {
        set_clock(monitor, now_us, 0);
    } else if (!monitor->options.untimed) {
        monitor->now_us = now_us;
    }
    switch (notice) {
    case NOTICE_POWER_UP:
        forget_segment(monitor);
        monitor->powered_up = true;
        monitor->checks = 0;
        monitor->excused_until_us = LONG_AGO;
        monitor->fault_until_us = LONG_AGO;
        break;
    case NOTICE_MAY_RESET:
        excuse_all(monitor, monitor->now_us + LONGEST_EXCUSE_US);
        restart_nodes(monitor, START_UNSEEN);
        monitor->powered_up = false;
        break;
    case NOTICE_FRAMES_LOST:
        forget_segment(monitor);
        break;
    case NOTICE_BUS_FAULT:
        monitor->fault_until_us = monitor->now_us + FAULT_EXCUSE_US;
        excuse_all(monitor, monitor->fault_until_us);
        break;
    }
}

void monitor_advance(bus_monitor *monitor, int64_t now_us)
{
    set_clock(monitor, now_us, 0);
}

void monitor_finish(bus_monitor *monitor, int64_t now_us)
{
    set_clock(monitor, now_us, 0);
    review(monitor, monitor->now_us, true);
}

int64_t monitor_owed_until(const bus_monitor *monitor)
{
    if (monitor->options.untimed) {
        return 0;
    }
    const int64_t duties_us = duties_until(monitor);
    const int64_t suspicions_us = suspicions_until(monitor);
    /* The excuse for a fault that a test caused must not spill into the next test. */
    const bool excusing = monitor->options.error_free && monitor->fault_until_us > monitor->now_us;
    return MAX(MAX(duties_us, suspicions_us), excusing ? monitor->fault_until_us : 0);
}
