/* FT 6.2.1: CID 7 to 4, the wait, and RID. FT 6.3: another alias after a conflict. */
#include "harness/monitor/groups.h"

enum { FIRST_SLICE_SHIFT = 36 };

/* One retry on the same alias may be chance. This many in a row are not. */
enum { MAX_REPEATS = 3 };

static bool is_complete(const alias_record *alias)
{
    return alias->entry->check.id_mask == NODE_ID_MASK;
}

/* Nodes of one maker share their high bits, so it takes CID4 to tell them apart. */
bool check_names_node(const alias_record *alias, olcb_node_id id)
{
    const alias_check *run = &alias->entry->check;
    return alias_check_fits(run, id) &&
           ((run->id_mask & OLCB_ALIAS_MASK) != 0 || sender_is_certain(alias->monitor));
}

static void note_conflict_of_node(bus_monitor *monitor, const alias_record *alias)
{
    if (is_complete(alias) && is_kept(&alias->check.conflict)) {
        node_of(monitor, alias->entry->check.id)->conflict_alias = alias->alias;
    }
}

void note_conflict(bus_monitor *monitor, alias_record *alias)
{
    if (is_being_checked(alias) && !is_kept(&alias->check.conflict)) {
        keep_frame(monitor, &alias->check.conflict);
        note_conflict_of_node(monitor, alias);
    }
}

static bool may_have_missed_start(const alias_record *alias)
{
    const bus_monitor *monitor = alias->monitor;
    if (monitor->powered_up) {
        return false;
    }
    if (monitor->options.untimed) {
        return monitor->position - monitor->watching_since < FIRST_CID - LAST_CID;
    }
    return held_back_since_us(alias) - monitor->watching_since_us < RESERVATION_WAIT_US;
}

/* A run whose frames are out of order may have its CID7 in the middle, and keeps what it spelled.
 */
static void begin_check(bus_monitor *monitor, alias_record *alias)
{
    check_notes *check = &alias->check;
    alias_check *run = &alias->entry->check;
    const bool keeps =
        is_being_checked(alias) && is_kept(&check->disorder) && !is_kept(&check->conflict);
    const alias_check before = *run;
    *run = (alias_check){0};
    alias_check_add(run, monitor->frame);
    if (keeps) {
        run->id |= before.id & ~run->id_mask;
        run->id_mask |= before.id_mask;
    }
    *check = (check_notes){.first_since_power_up = monitor->powered_up && monitor->checks == 0,
                           .start = monitor->position};
    monitor->checks++;
    suspicions_drop(alias, PROOF_RESERVATION | PROOF_ALIVE);
    const bool was_given_up = alias->entry->phase == ALIAS_RELEASED;
    if (was_given_up || (alias->entry->phase == ALIAS_RESERVED && sender_is_certain(monitor))) {
        /* A released alias may still be defended, so its RID proves nothing by itself. */
        forget_holder(alias);
    } else if (!has_holder(alias)) {
        alias->entry->phase = ALIAS_TENTATIVE;
    } else {
        alias->challenged = true;
        const olcb_node_id holder = alias->entry->holder;
        const uint16_t slice = olcb_frame_variable(&monitor->frame->frame);
        if (holder == 0 || holder >> FIRST_SLICE_SHIFT == slice) {
            excuse_holder(alias, monitor->now_us);
        }
    }
}

static void judge_retry(bus_monitor *monitor, alias_record *alias, node_state *node)
{
    const olcb_alias before = node->conflict_alias;
    node->conflict_alias = 0;
    node->repeats = before == alias->alias ? node->repeats + 1 : 0;
    if (before != 0 && before != alias->alias && node_is_judged(monitor, node->history.id)) {
        tally_of(monitor, &rule_alias_varies)->held++;
    }
    if (node->repeats == MAX_REPEATS) {
        node->repeats = 0;
        report_breach(alias, (breach){.rule = &rule_alias_varies, .node = node->history.id},
                      "alias %03X was tried again after each of %d conflicts in a row",
                      alias->alias, MAX_REPEATS);
    }
}

/* A node that checks the alias that it is using has restarted, and its spares are gone. */
static void note_restart(bus_monitor *monitor, alias_record *alias, node_state *node)
{
    if (alias->node == node) {
        const bool was_in_use = alias->entry->phase == ALIAS_PERMITTED;
        forget_holder(alias);
        if (was_in_use) {
            restart_node(node, START_UNSEEN);
            monitor->epoch++;
        }
    } else if (node->current != NULL && node->first_alias == alias->alias) {
        excuse_holder(node->current, monitor->now_us);
        monitor->epoch++;
    }
}

static void end_checks(bus_monitor *monitor, alias_record *alias)
{
    node_state *node = node_of(monitor, alias->entry->check.id);
    if (node->must_be_silent && sender_is_certain(monitor)) {
        judge_silence(monitor, alias, node);
    } else if (node->must_be_silent &&
               !may_be_in_flight(alias, node->duplicate_event.seen.time_us)) {
        restart_node(node, START_UNSEEN);
    }
    note_restart(monitor, alias, node);
    judge_retry(monitor, alias, node);
    note_conflict_of_node(monitor, alias);
    node->heard_us = monitor->now_us;
    node->checking_us = monitor->now_us;
    if (node->first_alias == 0) {
        node->first_alias = alias->alias;
    }
}

/* After an error at the very end of a frame, CAN delivers that frame twice. */
static bool is_retransmission(const bus_monitor *monitor, const check_notes *check)
{
    const bool errors = !monitor->options.error_free || monitor->now_us < monitor->fault_until_us;
    return errors && is_kept(&check->last) && check->last.seen.frame.id == monitor->frame->frame.id;
}

void judge_cid(bus_monitor *monitor, alias_record *alias)
{
    const olcb_frame *frame = &monitor->frame->frame;
    const unsigned sequence = olcb_frame_format(frame);
    check_notes *check = &alias->check;
    if (sequence < LAST_CID) {
        if (is_being_checked(alias) && !is_kept(&check->disorder)) {
            keep_frame(monitor, &check->disorder);
        }
        return;
    }
    bool in_order = sequence + 1 == alias->entry->check.last_cid;
    if (sequence == FIRST_CID || !is_being_checked(alias)) {
        in_order = sequence == FIRST_CID || may_have_missed_start(alias);
        begin_check(monitor, alias);
    } else if (is_retransmission(monitor, check)) {
        keep_frame(monitor, &check->last);
        return;
    } else {
        alias_check_add(&alias->entry->check, monitor->frame);
    }
    if (!in_order && !is_kept(&check->disorder)) {
        keep_frame(monitor, &check->disorder);
    }
    keep_frame(monitor, &check->last);
    if (sequence == LAST_CID && is_complete(alias) && !is_kept(&check->disorder)) {
        end_checks(monitor, alias);
    }
}

static int64_t wait_us(const bus_monitor *monitor, const check_notes *check)
{
    return monitor->now_us - check->last.seen.time_us;
}

static bool is_too_soon(const bus_monitor *monitor, const check_notes *check)
{
    const int64_t doubt_us =
        check->last.seen.slack_us + tolerance_for(monitor, &rule_reservation_wait);
    return !monitor->options.untimed && wait_us(monitor, check) + doubt_us < RESERVATION_WAIT_US;
}

/* A holder that the stream has not shown may have sent the RID, so each finding needs proof. */
static bool blame_bad_rid(bus_monitor *monitor, alias_record *alias)
{
    const alias_check *run = &alias->entry->check;
    const check_notes *check = &alias->check;
    const bool in_order = run->last_cid == LAST_CID && !is_kept(&check->disorder);
    const bool too_soon = is_too_soon(monitor, check);
    const bool named = check_names_node(alias, run->id);
    breach what = {.proof = PROOF_RESERVATION, .node = run->id, .node_mask = run->id_mask};
    const char *message = NULL;
    if (is_kept(&check->conflict) &&
        (!in_order || too_soon ||
         !excuse_as_in_flight(alias, check->conflict.seen.time_us, &rule_restart_on_conflict))) {
        const bool top_bit = (check->conflict.seen.frame.id & OLCB_HEADER_RESERVED_BIT) != 0;
        what.rule = top_bit ? &rule_restart_on_conflict : &rule_top_bit_ignored;
        what.cause = &check->conflict.seen;
        what.timing = true;
        what.margin_us =
            MAX(monitor->now_us - monitor->frame->slack_us - what.cause->time_us - IN_FLIGHT_US, 0);
        message = "RID was sent for an alias that another node used during the reservation";
    } else if (!in_order) {
        const bool fault = monitor->now_us < monitor->fault_until_us;
        what.rule = fault ? &rule_restart_on_error : &rule_check_order;
        what.frame = is_kept(&check->disorder) ? &check->disorder.seen : NULL;
        message = "the RID does not follow CID 7, 6, 5 and 4";
    } else if (too_soon) {
        what.rule = &rule_reservation_wait;
        what.cause = &check->last.seen;
        what.timing = true;
        what.margin_us = RESERVATION_WAIT_US - wait_us(monitor, check) - what.cause->slack_us;
        report_breach(alias, what, "the RID came %.2f ms after CID4",
                      in_milliseconds(wait_us(monitor, check)));
        return true;
    }
    if (message != NULL && named) {
        report_breach(alias, what, "%s", message);
    }
    return message != NULL;
}

static void credit_reservation(bus_monitor *monitor, alias_record *alias)
{
    const check_notes *check = &alias->check;
    const int64_t waited_us = wait_us(monitor, check);
    if (is_complete(alias)) {
        report_held(alias, &rule_check_order);
    }
    if (check->first_since_power_up) {
        report_held(alias, &rule_starts_inhibited);
    }
    report_held(alias, &rule_reservation_end);
    report_held(alias, &rule_empty_control_frames);
    if (monitor->options.untimed || !alias->judged) {
        return;
    }
    if (waited_us >= RESERVATION_WAIT_US) {
        report_held_by(alias, &rule_reservation_wait, waited_us - RESERVATION_WAIT_US);
        report_measurement(monitor, &rule_reservation_wait, QUANTITY_RESERVATION_WAIT, waited_us,
                           monitor->frame);
        return;
    }
    const breach near = {.rule = &rule_reservation_wait,
                         .within_limits = true,
                         .timing = true,
                         .cause = &check->last.seen};
    report_breach(alias, near, "the RID came %.2f ms after CID4, within the link's tolerance",
                  in_milliseconds(waited_us));
}

static void complete_reservation(bus_monitor *monitor, alias_record *alias)
{
    check_notes *check = &alias->check;
    const bool bad = blame_bad_rid(monitor, alias);
    end_check(alias);
    if (bad && !sender_is_certain(monitor)) {
        return;
    }
    node_state *node = is_complete(alias) ? node_of(monitor, alias->entry->check.id) : NULL;
    set_alias_phase(alias, ALIAS_RESERVED, node);
    alias->judged |= sender_is_certain(monitor);
    alias->epoch = monitor->epoch;
    alias->away = bad || monitor->options.untimed || check->may_be_dropped;
    alias->away_until_us = LONG_AGO;
    if (node != NULL) {
        node->checking_us = LONG_AGO;
    }
    if (bad) {
        return;
    }
    credit_reservation(monitor, alias);
    /* The intruder and the RID crossed: the node may drop the alias, or deal with a collision. */
    if (is_kept(&check->conflict)) {
        alias->away = true;
        if (!olcb_frame_is_cid(&check->conflict.seen.frame)) {
            alias->intrusion = check->conflict;
            alias->collision_rule = &rule_restart_on_conflict;
        }
    }
}

void judge_rid(bus_monitor *monitor, alias_record *alias)
{
    /* A spare that was lost in a collision may be reserved afresh. */
    if (alias->entry->phase == ALIAS_RESERVED && is_kept(&alias->intrusion) &&
        is_being_checked(alias)) {
        forget_holder(alias);
    }
    if (!has_holder(alias)) {
        if (is_being_checked(alias)) {
            complete_reservation(monitor, alias);
        } else {
            judge_unreserved(monitor, alias, &rule_check_order, 0);
        }
        return;
    }
    if (alias->node != NULL && alias->node->must_be_silent) {
        judge_silence(monitor, alias, alias->node);
    }
    if (alias->lost) {
        judge_alias_use(monitor, alias, 0);
    } else if (alias->entry->phase == ALIAS_RESERVED && is_kept(&alias->intrusion) &&
               !is_recent(monitor, &alias->intrusion) && !monitor->options.untimed) {
        const breach what = {.rule = alias->collision_rule,
                             .proof = PROOF_SOLE_USER,
                             .cause = &alias->intrusion.seen};
        report_breach(alias, what, "alias %03X is still defended after a collision", alias->alias);
        alias->intrusion.position = 0;
    }
    if (!is_being_checked(alias)) {
        alias->heard_us = monitor->now_us;
        suspicions_confirm(alias, 0);
    } else if (is_too_soon(monitor, &alias->check)) {
        report_held(alias, &rule_defence);
    }
    duties_discharge(alias, &reply_rid);
}
