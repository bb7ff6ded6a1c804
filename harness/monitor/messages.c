/* The messages that a node sends: MN 3.1 to 3.4, 4.1.4 and 7.3.1.3, and FT 6.2.4. */
#include "harness/monitor/groups.h"

#include <string.h>

#define FORGET_LIMIT_US MILLISECONDS(100)

enum { SUPPORT_BYTES = 3 };

bool is_unasked(const bus_monitor *monitor, const alias_record *alias, const kept_frame *request)
{
    if (!is_recent(monitor, request) || !has_settled(alias) || alias->node == NULL) {
        return false;
    }
    const olcb_frame *frame = &request->seen.frame;
    const olcb_alias destination = olcb_frame_destination(frame);
    const alias_record *target = monitor->aliases[destination];
    const bool is_own = destination != 0 && target != NULL && target->node == alias->node;
    const int64_t visited_us = alias->visited_us[olcb_frame_source(frame) % VISITOR_SLOTS];
    return !is_own && monitor->now_us - visited_us > REPLY_PATIENCE_US &&
           olcb_frame_source(frame) != alias->alias;
}

/* True if the table gives the current frame as a reply to `request`. */
static bool answers(const bus_monitor *monitor, const kept_frame *request)
{
    const message_type *asked = message_type_of_frame(&request->seen.frame);
    const message_type *reply = message_type_of_frame(&monitor->frame->frame);
    return asked != NULL && (asked->replies[0] == reply || asked->replies[1] == reply);
}

duty *duty_answered(alias_record *debtor, const reply_kind *reply, const monitor_rule *misdirected)
{
    bus_monitor *monitor = debtor->monitor;
    const olcb_alias asker = olcb_frame_destination(&monitor->frame->frame);
    duty *owed = duty_find(debtor, reply, asker);
    const kept_frame *request = &alias_of(monitor, asker)->last_request;
    if (owed == NULL && answers(monitor, request) && is_unasked(monitor, debtor, request)) {
        const breach what = {.rule = misdirected, .misdirected = true, .cause = &request->seen};
        report_breach(debtor, what, "the request was addressed to alias %03X",
                      olcb_frame_destination(&request->seen.frame));
    }
    return owed;
}

static void judge_start(bus_monitor *monitor, alias_record *alias, bool is_initialization)
{
    node_state *node = alias->node;
    const start_state start = node != NULL ? node->start : START_UNSEEN;
    if (is_initialization && (start == START_CERTAIN || start == START_LIKELY)) {
        report_held(alias, &rule_initialized_first);
        report_held(alias, &rule_initialization_sent);
        node->history.seen_from_start = true;
        node->history.seen_from_power_up = start == START_CERTAIN;
    } else if (!is_initialization && start == START_MOVED) {
        const breach what = {.rule = &rule_release_announced,
                             .advice = !sender_is_certain(monitor)};
        report_breach(alias, what, "the node changed its alias with no AMR and no restart");
    } else if (!is_initialization && (start == START_CERTAIN || start == START_LIKELY)) {
        const breach what = {.rule = &rule_initialized_first, .advice = start == START_LIKELY};
        report_breach(alias, what, "a message came before Initialization Complete%s",
                      what.advice ? ", unless that was sent before the log began" : "");
    }
    if (node != NULL) {
        node->start = START_COMPLETED;
    }
    alias->initialized = true;
    alias->since_us = monitor->now_us;
    alias->since = monitor->position;
}

static void judge_simple(alias_record *alias)
{
    node_state *node = alias->node;
    if (!node->support_known || node->simple_mti == CLAIM_UNSEEN || node->simple_reported) {
        return;
    }
    const bool flag = (node->support & protocol_flag_named("simple")->flag) != 0;
    if (flag == (node->simple_mti == CLAIM_SIMPLE)) {
        report_held(alias, &rule_simple_agrees);
        return;
    }
    report_breach(alias, (breach){.rule = &rule_simple_agrees, .advice = true},
                  "the Simple flag is %s, but the node uses MTI %s", flag ? "set" : "clear",
                  flag ? "0x100 or 0x170" : "0x101 or 0x171");
    node->simple_reported = true;
}

static void judge_own_id(bus_monitor *monitor, alias_record *alias, olcb_node_id id,
                         const monitor_rule *rule)
{
    const olcb_frame *frame = &monitor->frame->frame;
    if (frame->length != OLCB_NODE_ID_BYTES) {
        report_malformed(alias, rule, "the data is not six bytes long");
    } else if (judge_identity(monitor, alias, id, rule) && alias->node != NULL) {
        alias->node->start = START_COMPLETED;
        if (rule == &rule_initialization_id) {
            alias->node->history.initialized_at = monitor->position;
        }
        alias->node->simple_mti = (olcb_frame_variable(frame) & 1) != 0 ? CLAIM_SIMPLE : CLAIM_FULL;
        judge_simple(alias);
    }
}

static void judge_support_flags(alias_record *alias, const message_view *piece, bool first)
{
    uint8_t flags[OLCB_FRAME_BYTES] = {0};
    memcpy(flags, piece->content, piece->length);
    const size_t known = first ? SUPPORT_BYTES : 0;
    const uint32_t support = (uint32_t)olcb_get_bytes(flags, known);
    uint64_t reserved = support;
    for (const protocol_flag_entry *const *entry = protocol_flags(); *entry != NULL; entry++) {
        reserved &= ~(uint64_t)(*entry)->flag;
    }
    reserved |= olcb_get_bytes(flags + known, sizeof flags - known);
    require_that(alias, &rule_support_reserved, reserved == 0, "a reserved protocol flag is set");
    if (first && alias->node != NULL) {
        alias->node->support = support;
        alias->node->support_known = true;
        judge_simple(alias);
    }
}

static void judge_support_reply(alias_record *alias, const message_view *piece, bool first)
{
    if (!first ||
        require_that(alias, &rule_support_content, piece->length > 0, "the reply has no flags")) {
        judge_support_flags(alias, piece, first);
    }
    duty *owed = first ? duty_answered(alias, &reply_support, &rule_support_for_other) : NULL;
    if (owed != NULL) {
        duty_discharge(owed);
    }
}

/* A slow node may still be answering what that alias asked before its AMR. A datagram answers only
 * a datagram. */
static bool may_be_late_answer(const bus_monitor *monitor, const alias_record *peer)
{
    return is_recent(monitor, &peer->last_request) &&
           (olcb_frame_mti(&monitor->frame->frame) != OLCB_MTI_DATAGRAM ||
            olcb_frame_mti(&peer->last_request.seen.frame) == OLCB_MTI_DATAGRAM);
}

/* The node that gave an alias up may address the one that took it. */
static bool is_own_release(const alias_record *alias, const alias_record *peer)
{
    const olcb_frame *amr = &peer->farewell.seen.frame;
    return alias->node != NULL && amr->length == OLCB_NODE_ID_BYTES &&
           olcb_get_bytes(amr->data, OLCB_NODE_ID_BYTES) == alias->node->history.id;
}

static void judge_released_peer(bus_monitor *monitor, alias_record *alias, alias_record *peer)
{
    const int64_t limit_us = peer->farewell.seen.time_us + FORGET_LIMIT_US;
    if (monitor->options.untimed || may_be_late_answer(monitor, peer) ||
        is_own_release(alias, peer) ||
        excuse_as_in_flight(alias, limit_us - IN_FLIGHT_US, &rule_released_peer)) {
        return;
    }
    const breach what = {.rule = &rule_released_peer,
                         .timing = true,
                         .margin_us = MAX(monitor->now_us - monitor->frame->slack_us - limit_us, 0),
                         .cause = &peer->farewell.seen};
    report_breach(alias, what, "alias %03X was addressed %.0f ms after its AMR", peer->alias,
                  in_milliseconds(monitor->now_us - peer->farewell.seen.time_us));
    peer->farewell.position = 0;
}

static bool judge_destination(bus_monitor *monitor, alias_record *alias)
{
    const olcb_frame *frame = &monitor->frame->frame;
    if (olcb_frame_format(frame) == OLCB_FORMAT_MESSAGE) {
        if (!require_that(alias, &rule_destination_present, frame->length >= DESTINATION_BYTES,
                          "the message has no destination")) {
            return false;
        }
        require_that(alias, &rule_destination_reserved, (frame->data[0] & RESERVED_FLAG_BITS) == 0,
                     "a reserved bit is set");
    }
    const olcb_alias destination = olcb_frame_destination(frame);
    if (destination != 0 || !may_answer_alias_zero(monitor)) {
        require_that(alias, &rule_destination_not_zero, destination != 0,
                     "the destination alias is 000");
    }
    alias_record *peer = monitor->aliases[destination];
    if (peer != NULL && is_kept(&peer->farewell)) {
        judge_released_peer(monitor, alias, peer);
    }
    return true;
}

static void judge_verify(alias_record *alias, size_t bytes)
{
    require_that(alias, &rule_verify_content, bytes == 0 || bytes == OLCB_NODE_ID_BYTES,
                 "the data is not a full Node ID");
}

static void judge_addressed(bus_monitor *monitor, alias_record *alias, const sighting *seen)
{
    const uint16_t mti = seen->piece.mti;
    const bool first = starts_message(seen);
    if (mti == OLCB_MTI_OPTIONAL_INTERACTION_REJECTED || mti == OLCB_MTI_TERMINATE_DUE_TO_ERROR) {
        judge_rejection(monitor, alias, seen);
    } else if (mti == OLCB_MTI_PROTOCOL_SUPPORT_INQUIRY) {
        keep_frame(monitor, &alias->inquiry);
    } else if (mti == OLCB_MTI_PROTOCOL_SUPPORT_REPLY) {
        judge_support_reply(alias, &seen->piece, first);
    } else if (mti == OLCB_MTI_VERIFY_NODE_ADDRESSED && first) {
        judge_verify(alias, seen->piece.length);
    }
}

static void judge_global(bus_monitor *monitor, alias_record *alias, const sighting *seen,
                         olcb_node_id id)
{
    const uint16_t mti = seen->piece.mti;
    if ((mti & OLCB_MTI_EVENT_PRESENT) != 0) {
        if (seen->part != OLCB_PART_MIDDLE && seen->part != OLCB_PART_LAST) {
            require_that(alias, &rule_event_present, seen->piece.length == OLCB_EVENT_ID_BYTES,
                         "the Event ID is cut short");
        }
        if (is_duplicate_event(&seen->piece)) {
            judge_duplicate_event(monitor, alias);
        }
    } else if ((mti | 1) == OLCB_MTI_INITIALIZATION_COMPLETE_SIMPLE) {
        judge_own_id(monitor, alias, id, &rule_initialization_id);
    } else if ((mti | 1) == OLCB_MTI_VERIFIED_NODE_SIMPLE) {
        judge_own_id(monitor, alias, id, &rule_verified_id);
        judge_announcement(monitor, alias, &reply_verified);
    } else if (mti == OLCB_MTI_VERIFY_NODE_GLOBAL) {
        judge_verify(alias, seen->piece.length);
    }
}

void judge_sent_message(bus_monitor *monitor, alias_record *alias)
{
    const uint16_t mti = olcb_frame_mti(&monitor->frame->frame);
    const bool addressed = (mti & OLCB_MTI_ADDRESS_PRESENT) != 0;
    const olcb_node_id id = frame_stated_node(&monitor->frame->frame);
    /* A node that is told to restart may answer with this alone (MC 4.21 to 4.25, FU 5.5). */
    if ((mti | 1) == OLCB_MTI_INITIALIZATION_COMPLETE_SIMPLE && alias->node != NULL &&
        alias->node->history.told_to_restart) {
        alias->node->history.told_to_restart = false;
        suspicions_drop(alias, PROOF_ALIVE);
        duties_waive(alias, false);
    }
    if (!judge_alias_use(monitor, alias, id)) {
        return;
    }
    sighting *seen = current_sighting(alias);
    seen->uninitialized =
        !alias->initialized && alias->node != NULL && alias->node->start == START_CERTAIN;
    if (!alias->initialized) {
        judge_start(monitor, alias, (mti | 1) == OLCB_MTI_INITIALIZATION_COMPLETE_SIMPLE);
    }
    if ((addressed && !judge_destination(monitor, alias)) || seen->message == NULL) {
        return;
    }
    seen->out_of_order = !judge_parts(alias, seen);
    if (!addressed) {
        judge_global(monitor, alias, seen, id);
    } else if (!seen->out_of_order) {
        judge_addressed(monitor, alias, seen);
    }
    seen->judged = alias->judged;
    seen->sender_since = alias->since;
    protocols_judge(seen);
}
