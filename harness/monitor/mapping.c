/* FT 6.2.2 to 6.2.4: AMD, AME and AMR. */
#include "harness/monitor/groups.h"

#include <inttypes.h>

void note_ame(bus_monitor *monitor, duty_strength strength)
{
    keep_frame(monitor, &monitor->enquiry);
    if (monitor->frame->frame.length == 0) {
        ask_all_nodes(monitor, &reply_amd, &rule_enquiry_global, strength);
        return;
    }
    keep_frame(monitor, &monitor->stray_enquiry);
    ask_one_node(monitor, sole_node_id(monitor), &reply_amd, &rule_enquiry_by_id, strength);
}

static bool follows_enquiry(const bus_monitor *monitor, uint64_t since)
{
    return is_recent(monitor, &monitor->enquiry) && monitor->enquiry.position > since;
}

static uint64_t fold_slices(olcb_node_id id)
{
    uint64_t sum = 0;
    for (unsigned shift = 0; shift < 48; shift += 12) {
        const uint64_t slice = (id >> shift) & OLCB_ALIAS_MASK;
        sum += slice + (slice * slice << 16) + (slice * slice * slice << 26);
    }
    return sum;
}

/* A device may reserve under another of its Node IDs, and the AMD says whose the alias is. At its
 * first login, that other node has yet to show that it exists. */
static void judge_slices(bus_monitor *monitor, alias_record *alias, olcb_node_id id)
{
    const alias_check *run = &alias->entry->check;
    const check_notes *check = &alias->check;
    if (run->id_mask != NODE_ID_MASK || alias->challenged) {
        return;
    }
    if (run->id == id) {
        tally_of(monitor, &rule_check_slices)->held += node_is_judged(monitor, id);
        return;
    }
    const node_state *spelled = known_node(monitor, run->id);
    if (spelled != NULL && spelled->has_had_alias && run->id != 0) {
        tally_of(monitor, &rule_check_slices)->held += node_is_judged(monitor, id);
        return;
    }
    const bool first =
        check->first_since_power_up && monitor->checks == 1 && sender_is_certain(monitor);
    if (first && run->id != 0 && run->id == monitor->options.node) {
        const breach what = {.rule = &rule_defined_before_use,
                             .node = run->id,
                             .proof = PROOF_NO_SIBLING,
                             .sibling = run->id};
        report_breach(alias, what, "the AMD carries Node ID %012" PRIX64, id);
    } else if ((first && node_is_judged(monitor, id)) || run->id == 0 ||
               fold_slices(run->id) == fold_slices(id)) {
        const breach what = {.rule = &rule_check_slices,
                             .node = id,
                             .frame = &check->last.seen,
                             .proof = first && run->id != 0 ? PROOF_NO_SIBLING : PROOF_NONE,
                             .sibling = run->id};
        report_breach(alias, what, "the CID frames spell %012" PRIX64 ", not %012" PRIX64, run->id,
                      id);
    }
}

static void note_login(bus_monitor *monitor, node_state *node, const alias_record *alias)
{
    alias_record *before = node->current;
    if (before != NULL && before != alias) {
        const bool collided = is_kept(&before->intrusion);
        const bool excused = monitor->now_us < monitor->excused_until_us;
        duties_waive(before, !collided || alias->alias == node->first_alias);
        suspicions_drop(before, PROOF_ALIVE | PROOF_STILL_THERE);
        before->away = true;
        before->away_until_us = monitor->now_us;
        node->current = NULL;
        if (!collided) {
            restart_node(node, excused ? START_UNSEEN : START_MOVED);
            monitor->epoch++;
            note_twin(monitor, node);
        }
    } else if (!node->has_logged_in && node->start == START_UNSEEN && !node->gave_up_alias) {
        const bool excused = monitor->now_us < monitor->excused_until_us;
        node->start = monitor->powered_up ? START_CERTAIN : excused ? START_UNSEEN : START_LIKELY;
    }
    node->has_logged_in = true;
    if (node_is_judged(monitor, node->history.id) && monitor->now_us >= monitor->fault_until_us) {
        monitor->excused_until_us = LONG_AGO;
    }
}

static void permit(bus_monitor *monitor, alias_record *alias, olcb_node_id id)
{
    node_state *node = id != 0 ? node_of(monitor, id) : NULL;
    if (node != NULL) {
        note_login(monitor, node, alias);
    }
    adopt_holder(monitor, alias, id);
    alias->initialized = node != NULL && node->start == START_COMPLETED;
    forget_messages(alias);
}

/* The AMD of a slow node may have been on its way. It then owes the AMR. */
static void judge_amd_after_collision(bus_monitor *monitor, alias_record *alias)
{
    const kept_frame intrusion = alias->intrusion;
    if (!monitor->options.untimed && !is_recent(monitor, &intrusion)) {
        const breach what = {.rule = alias->collision_rule, .cause = &intrusion.seen};
        report_breach(alias, what, "AMD was sent for alias %03X after a collision", alias->alias);
        alias->intrusion.position = 0;
        return;
    }
    duty_add_since(alias, &intrusion, (demand){&reply_amr, alias->collision_rule, DUTY_REQUIRED});
}

static bool is_spare_answering(const bus_monitor *monitor, const alias_record *alias,
                               olcb_node_id id)
{
    if (!follows_enquiry(monitor, alias->since) || monitor->frame->frame.length == 0) {
        return false;
    }
    const node_state *node = known_node(monitor, id);
    return id == 0 || (node != NULL && node->current != NULL && !node->current->away &&
                       !is_kept(&node->current->intrusion));
}

static void define_reserved(bus_monitor *monitor, alias_record *alias, olcb_node_id id)
{
    if (is_spare_answering(monitor, alias, id)) {
        const breach what = {.rule = &rule_enquiry_inhibited,
                             .advice = id != 0 && !sender_is_certain(monitor),
                             .cause = &monitor->enquiry.seen};
        report_breach(alias, what, "spare alias %03X answered the AME", alias->alias);
        return;
    }
    const bool checked = alias->entry->phase == ALIAS_RESERVED && !alias->challenged;
    if (id == 0 && alias->node != NULL) {
        const bool says_zero = monitor->frame->frame.length == OLCB_NODE_ID_BYTES;
        id = alias->entry->holder;
        if (says_zero && id != 0) {
            report_malformed(alias, &rule_defined_before_use, "the Node ID is zero");
        }
    } else if (checked && id != 0) {
        judge_slices(monitor, alias, id);
    }
    permit(monitor, alias, id);
    if (is_kept(&alias->intrusion)) {
        judge_amd_after_collision(monitor, alias);
    } else if (checked) {
        /* An alias may have been reserved before the stream began, unless that was at power-up. */
        if (monitor->powered_up) {
            report_held(alias, &rule_reserved_before_use);
        }
        report_held(alias, &rule_defined_before_use);
        report_held(alias, &rule_inhibited_silence);
    }
}

static void define_in_check(bus_monitor *monitor, alias_record *alias, olcb_node_id id)
{
    const check_notes *check = &alias->check;
    if (!check_names_node(alias, id)) {
        adopt_holder(monitor, alias, id);
        return;
    }
    breach what = {.rule = &rule_reservation_end, .node = id};
    if (follows_enquiry(monitor, check->start) &&
        monitor->now_us - check->last.seen.time_us < RESERVATION_WAIT_US) {
        what.rule = &rule_enquiry_inhibited;
        what.cause = &monitor->enquiry.seen;
        report_breach(alias, what, "the AME was answered during the reservation");
        return;
    }
    if (monitor->now_us < monitor->fault_until_us) {
        what.rule = &rule_restart_on_error;
    }
    report_breach(alias, what, "AMD was sent with no RID");
    permit(monitor, alias, id);
}

/* An answer to AME that was overtaken by the AMR does not define the alias anew. */
static bool is_trailing_amd(const bus_monitor *monitor, const alias_record *alias)
{
    const duty *owed = duty_find(alias, &reply_amd, 0);
    return owed != NULL && is_recent(monitor, &owed->cause);
}

void judge_amd(bus_monitor *monitor, alias_record *alias)
{
    const olcb_node_id id = sole_node_id(monitor);
    const bool released = alias->entry->phase == ALIAS_RELEASED && !alias->lost;
    const bool is_new_holder = alias->entry->phase == ALIAS_PERMITTED && alias->challenged &&
                               id != 0 && (alias->node == NULL || alias->entry->holder != id);
    if (is_new_holder) {
        suspicions_drop(alias, PROOF_SOLE_USER | PROOF_ALIVE | PROOF_STILL_THERE);
        forget_holder(alias);
        adopt_holder(monitor, alias, id);
    } else if (alias->entry->phase == ALIAS_RESERVED ||
               (released && !is_trailing_amd(monitor, alias))) {
        define_reserved(monitor, alias, id);
    } else if (alias->entry->phase == ALIAS_TENTATIVE) {
        define_in_check(monitor, alias, id);
    } else if (!has_holder(alias)) {
        if (alias->suspicion_count == 0) {
            judge_unreserved(monitor, alias, &rule_reserved_before_use, id);
        }
        adopt_holder(monitor, alias, id);
    } else if (released) {
        forget_holder(alias);
        set_alias_phase(alias, ALIAS_PERMITTED, NULL);
        excuse_holder(alias, monitor->now_us + REPLY_LIMIT_US);
        return;
    } else {
        if (judge_alias_use(monitor, alias, id)) {
            if (monitor->frame->frame.length == OLCB_NODE_ID_BYTES) {
                judge_identity(monitor, alias, id, &rule_own_node_id);
            }
            judge_announcement(monitor, alias, &reply_amd);
        }
        return;
    }
    if (alias->entry->phase == ALIAS_PERMITTED) {
        judge_alias_use(monitor, alias, id);
    }
}

/* AMR is no answer to a CID, nor to a duplicate Node ID, though neither is clearly forbidden. */
static void judge_motive(bus_monitor *monitor, alias_record *alias)
{
    for (const GList *link = alias->duties.head; link != NULL; link = link->next) {
        const duty *owed = link->data;
        if (owed->reply == &reply_rid && owed->strength == DUTY_REQUIRED &&
            olcb_frame_format(&owed->cause.seen.frame) < LAST_CID) {
            const breach what = {.rule = &rule_defence, .advice = true, .cause = &owed->cause.seen};
            report_breach(alias, what, "a CID with sequence number 1 to 3 was met with AMR");
            return;
        }
    }
    const node_state *node = alias->node;
    if (node != NULL && node->twin_defined && is_recent(monitor, &node->twin_frame)) {
        const breach what = {
            .rule = &rule_duplicate_reported, .advice = true, .cause = &node->twin_frame.seen};
        report_breach(alias, what, "a duplicate Node ID was taken for an alias collision");
    }
}

static void release(bus_monitor *monitor, alias_record *alias, olcb_node_id id)
{
    const bool collided = is_kept(&alias->intrusion);
    suspicions_drop(alias, PROOF_SOLE_USER | PROOF_STILL_THERE);
    if (id != 0 && id == alias->entry->holder) {
        suspicions_confirm(alias, id);
    }
    suspicions_drop(alias, PROOF_ALIVE);
    if (monitor->frame->frame.length == OLCB_NODE_ID_BYTES &&
        !judge_identity(monitor, alias, id, &rule_release_announced) &&
        !sender_is_certain(monitor)) {
        return;
    }
    if (!duties_discharge(alias, &reply_amr) && !collided) {
        judge_motive(monitor, alias);
    }
    alias->heard_us = monitor->now_us;
    if (alias->node != NULL) {
        alias->node->gave_up_alias = true;
        alias->node->heard_us = monitor->now_us;
    }
    duties_waive(alias, true);
    set_alias_phase(alias, ALIAS_RELEASED, alias->node);
    forget_messages(alias);
}

static void judge_unused_amr(bus_monitor *monitor, alias_record *alias, olcb_node_id id)
{
    const bool own =
        sender_is_certain(monitor) || (alias->node != NULL && alias->entry->holder == id);
    if (!own || monitor->now_us < monitor->fault_until_us) {
        suspicions_drop(alias, PROOF_SOLE_USER);
        return;
    }
    if (alias->entry->phase == ALIAS_RESERVED) {
        const breach what = {.rule = &rule_collision_spare, .advice = true};
        report_breach(alias, what, "AMR was sent for alias %03X, which had no AMD", alias->alias);
        duties_waive(alias, true);
        set_alias_phase(alias, ALIAS_RELEASED, alias->node);
        return;
    }
    const bool lost = alias->lost;
    const breach what = {.rule = lost ? &rule_collision_current : &rule_inhibited_silence};
    report_breach(alias, what, "AMR was sent again for alias %03X", alias->alias);
}

void judge_amr(bus_monitor *monitor, alias_record *alias)
{
    const olcb_node_id id = sole_node_id(monitor);
    if (!has_holder(alias) && !judge_alias_use(monitor, alias, id)) {
        return;
    }
    if (alias->entry->phase == ALIAS_PERMITTED) {
        if (alias->node != NULL && alias->node->must_be_silent) {
            judge_silence(monitor, alias, alias->node);
        }
        release(monitor, alias, id);
    } else {
        judge_unused_amr(monitor, alias, id);
    }
}
