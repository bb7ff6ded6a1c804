/* FT 5 and 6.2.2: which aliases may be used, and whose they are. */
#include "harness/monitor/groups.h"

#include <inttypes.h>

/* Without times, this many frames after the one that ends an alias's use may have been queued. */
enum { UNTIMED_TRAILING_FRAMES = 3 };

static proof_kind proof_for(const alias_record *alias, olcb_node_id id)
{
    return alias->node != NULL && alias->entry->holder == id ? PROOF_NONE : PROOF_SOLE_USER;
}

void adopt_holder(bus_monitor *monitor, alias_record *alias, olcb_node_id id)
{
    node_state *node = id != 0 ? node_of(monitor, id) : NULL;
    if (node != NULL && node->current != NULL && node->current != alias) {
        note_twin(monitor, node);
        excuse_holder(node->current, monitor->now_us);
    }
    set_alias_phase(alias, ALIAS_PERMITTED, node);
    end_check(alias);
    alias->challenged = false;
    alias->away = false;
    const olcb_frame *frame = &monitor->frame->frame;
    if (id != 0 || (frame->length == OLCB_NODE_ID_BYTES && frame_names_sender(frame))) {
        protocols_learn_id(alias, id);
    }
}

void judge_unreserved(bus_monitor *monitor, alias_record *alias, const monitor_rule *rule,
                      olcb_node_id id)
{
    const olcb_node_id judged = monitor->options.node;
    if (!monitor->powered_up || (judged == 0 && (id == 0 || !sender_is_certain(monitor))) ||
        (id != 0 && !node_is_judged(monitor, id))) {
        return;
    }
    const breach what = {.rule = monitor->checks == 0 ? &rule_starts_inhibited : rule,
                         .proof = id != 0 ? PROOF_NONE : PROOF_IDENTITY,
                         .node = judged != 0 ? judged : id};
    report_breach(alias, what, "alias %03X has not been checked since power-up", alias->alias);
}

static bool is_owed_reply(const bus_monitor *monitor, const alias_record *alias)
{
    const olcb_frame *frame = &monitor->frame->frame;
    const uint16_t mti = olcb_frame_mti(frame);
    const reply_kind *reply = NULL;
    if (olcb_frame_is(frame, OLCB_CONTROL_RID)) {
        reply = &reply_rid;
    } else if (olcb_frame_is(frame, OLCB_CONTROL_AMD)) {
        reply = &reply_amd;
    } else if ((mti | 1) == OLCB_MTI_VERIFIED_NODE_SIMPLE) {
        reply = &reply_verified;
    } else if ((mti & OLCB_MTI_ADDRESS_PRESENT) == 0) {
        return false;
    }
    const duty *owed = reply != NULL
                           ? duty_find(alias, reply, 0)
                           : duty_for_message(alias, olcb_frame_destination(frame), ANY_MTI);
    return owed != NULL && is_recent(monitor, &owed->cause);
}

bool closely_follows_change(const alias_record *alias)
{
    return alias->monitor->position - alias->since <= UNTIMED_TRAILING_FRAMES;
}

/* Queued frames may still leave after an AMR, and so may replies to what was asked before it. */
static bool may_trail(const bus_monitor *monitor, alias_record *alias, const monitor_rule *rule)
{
    if (monitor->options.untimed) {
        return closely_follows_change(alias);
    }
    return is_owed_reply(monitor, alias) || excuse_as_in_flight(alias, alias->since_us, rule);
}

static bool judge_use_in_check(bus_monitor *monitor, alias_record *alias, olcb_node_id id)
{
    const alias_check *run = &alias->entry->check;
    const bool named = id != 0 && check_names_node(alias, id);
    if (!named && (id != 0 || !sender_is_certain(monitor))) {
        if (id == 0 && check_names_node(alias, run->id)) {
            const breach what = {.rule = &rule_inhibited_silence,
                                 .proof = PROOF_RESERVATION,
                                 .node = run->id,
                                 .node_mask = run->id_mask};
            report_breach(alias, what, "alias %03X was used during its reservation", alias->alias);
        }
        adopt_holder(monitor, alias, id);
        alias->challenged = true;
        return true;
    }
    report_breach(alias, (breach){.rule = &rule_inhibited_silence, .node = id},
                  "alias %03X was used during its reservation", alias->alias);
    const node_state *node = known_node(monitor, id != 0 ? id : run->id);
    const bool starting = monitor->powered_up && (node == NULL || !node->has_logged_in);
    if (starting && !olcb_frame_is_control(&monitor->frame->frame) &&
        (olcb_frame_mti(&monitor->frame->frame) & ~1U) != OLCB_MTI_INITIALIZATION_COMPLETE) {
        report_breach(alias, (breach){.rule = &rule_initialized_first, .node = id},
                      "a message came before Initialization Complete");
    }
    return false;
}

static void judge_use_without_amd(bus_monitor *monitor, alias_record *alias, olcb_node_id id)
{
    const bool collided = is_kept(&alias->intrusion);
    const breach what = {.rule = collided ? alias->collision_rule : &rule_defined_before_use,
                         .proof = proof_for(alias, id),
                         .cause = collided ? &alias->intrusion.seen : NULL};
    const bool maybe_holder = alias->challenged || monitor->now_us < monitor->fault_until_us ||
                              (monitor->options.untimed && what.proof != PROOF_NONE);
    if (!maybe_holder) {
        report_breach(alias, what, "alias %03X was used with no AMD", alias->alias);
    }
    alias->intrusion.position = 0;
    adopt_holder(monitor, alias, id);
}

static bool judge_use_after_amr(bus_monitor *monitor, alias_record *alias, olcb_node_id id)
{
    if (id != 0 && alias->node != NULL && id != alias->entry->holder &&
        !sender_is_certain(monitor)) {
        suspicions_drop(alias, PROOF_SOLE_USER);
        forget_holder(alias);
        adopt_holder(monitor, alias, id);
        return true;
    }
    const bool lost = alias->lost;
    const monitor_rule *rule = lost ? &rule_collision_current : &rule_inhibited_silence;
    if (may_trail(monitor, alias, rule)) {
        return false;
    }
    const breach what = {.rule = rule,
                         .proof = proof_for(alias, id),
                         .timing = monitor->now_us - alias->since_us < REPLY_LIMIT_US,
                         .cause = lost ? &alias->intrusion.seen : NULL};
    report_breach(alias, what, "alias %03X was used after its AMR", alias->alias);
    forget_holder(alias);
    set_alias_phase(alias, ALIAS_PERMITTED, NULL);
    excuse_holder(alias, monitor->now_us + LONGEST_EXCUSE_US);
    return false;
}

static bool judge_unpermitted(bus_monitor *monitor, alias_record *alias, olcb_node_id id)
{
    if (alias->entry->phase == ALIAS_RESERVED) {
        judge_use_without_amd(monitor, alias, id);
        return true;
    }
    if (has_holder(alias)) {
        return judge_use_after_amr(monitor, alias, id);
    }
    if (is_being_checked(alias)) {
        return judge_use_in_check(monitor, alias, id);
    }
    judge_unreserved(monitor, alias, &rule_inhibited_silence, id);
    adopt_holder(monitor, alias, id);
    return true;
}

bool judge_alias_use(bus_monitor *monitor, alias_record *alias, olcb_node_id id)
{
    if (alias->entry->phase != ALIAS_PERMITTED && !judge_unpermitted(monitor, alias, id)) {
        return false;
    }
    alias->heard_us = monitor->now_us;
    if (alias->node != NULL) {
        alias->node->heard_us = monitor->now_us;
        if (alias->node->must_be_silent) {
            judge_silence(monitor, alias, alias->node);
        }
    }
    if (alias->away && monitor->now_us >= alias->away_until_us) {
        alias->away = false;
    }
    if (alias->suspicion_count > 0) {
        suspicions_confirm(alias, id);
    }
    return true;
}

/* Another ID is the holder's mistake, or shows that a second node has the alias. */
bool judge_identity(bus_monitor *monitor, alias_record *alias, olcb_node_id id,
                    const monitor_rule *rule)
{
    if (alias->node == NULL && id != 0) {
        const bool away = alias->away;
        adopt_holder(monitor, alias, id);
        alias->away = away;
        return true;
    }
    /* A node whose ID is zero has that one fault, and names itself truly. */
    if (alias->node == NULL && monitor->frame->frame.length == OLCB_NODE_ID_BYTES) {
        return true;
    }
    if (alias->node != NULL && alias->entry->holder == id) {
        report_held(alias, rule);
        report_held(alias, &rule_own_node_id);
        /* It still has the alias, when a rival's reservation would long be over. */
        if (alias->challenged && !monitor->options.untimed &&
            monitor->now_us - alias->check.last.seen.time_us > LONGEST_EXCUSE_US) {
            alias->challenged = false;
        }
        return true;
    }
    const node_state *other = known_node(monitor, id);
    const bool is_rival = id != 0 && (alias->challenged || (other != NULL && other->has_logged_in));
    if (!sender_is_certain(monitor) && id != 0) {
        suspicions_drop(alias, PROOF_SOLE_USER | PROOF_ALIVE);
        excuse_holder(alias, monitor->now_us + REPLY_LIMIT_US);
        forget_messages(alias);
        if (is_rival && !monitor->options.scripted) {
            forget_holder(alias);
            return false;
        }
    }
    const breach what = {.rule = rule, .proof = id != 0 ? PROOF_STILL_THERE : PROOF_NONE};
    report_breach(alias, what, "the frame carries Node ID %012" PRIX64 ", not that of %03X", id,
                  alias->alias);
    return false;
}
