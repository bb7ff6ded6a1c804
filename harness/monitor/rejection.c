/* Optional Interaction Rejected and Terminate Due to Error: MN 3.3.4, 3.3.5 and 3.5. */
#include "harness/monitor/groups.h"

enum { CODE_AND_MTI_BYTES = 4, MAX_EXTRA_BYTES = 64 };
enum { CODE_ACCEPT = 0x8000, CODE_TYPES = 0xF000, CODE_RESERVED = 0x0F00 };
enum { MTI_RESERVED = 0xC000 };

bool is_valid_error_code(uint16_t code)
{
    const unsigned type = code & (CODE_TYPES | CODE_RESERVED);
    return type == 0 || type == CODE_PERMANENT || type == CODE_TEMPORARY;
}

static void judge_error_code(alias_record *alias, uint16_t code)
{
    if (require_that(alias, &rule_error_code_not_accept, (code & CODE_ACCEPT) == 0,
                     "the error code has the accept flag")) {
        require_that(alias, &rule_error_code_form, is_valid_error_code(code),
                     "the error code is a reserved one");
    }
}

static const monitor_rule *rule_against_rejecting(uint16_t mti)
{
    switch (mti) {
    case OLCB_MTI_OPTIONAL_INTERACTION_REJECTED:
        return &rule_rejection_accepted;
    case OLCB_MTI_TERMINATE_DUE_TO_ERROR:
        return &rule_termination_accepted;
    case OLCB_MTI_PROTOCOL_SUPPORT_REPLY:
        return &rule_support_accepted;
    default:
        return NULL;
    }
}

bool is_routine_reply(uint16_t mti)
{
    const message_type *type = message_type_of_mti(mti);
    return type != NULL && type->only_answers && rule_against_rejecting(mti) == NULL;
}

static bool is_whole(const olcb_frame *frame)
{
    return olcb_frame_format(frame) == OLCB_FORMAT_MESSAGE &&
           olcb_frame_part(frame) == OLCB_PART_ONLY;
}

static void judge_advice(const duty *owed, uint16_t code)
{
    const breach what = {
        .rule = &rule_rejection_advice, .advice = true, .cause = &owed->cause.seen};
    if (owed->strength == DUTY_REPEAT) {
        report_breach(owed->debtor, what, "one message was rejected more than once");
    } else if (owed->strength == DUTY_REQUIRED && (code & CODE_TYPES) == CODE_TEMPORARY) {
        report_breach(owed->debtor, what,
                      "error %04X invites the sender to repeat an unknown message", code);
    } else if (owed->strength == DUTY_REQUIRED) {
        report_held(owed->debtor, &rule_rejection_advice);
    }
}

/* An OIR says that the node lacks the protocol, unless its error is temporary. */
static void take_optional_refusal(duty *owed, uint16_t code)
{
    const bool claimed = owed->rule != &rule_unknown_rejected && owed->reply != &reply_rejection;
    const bool temporary = (code & CODE_TYPES) == CODE_TEMPORARY;
    if (!claimed) {
        duty_discharge(owed);
        return;
    }
    if (owed->strength == DUTY_REQUIRED && (!temporary || owed->reply->can_refuse) &&
        (is_whole(&owed->cause.seen.frame) || owed->reply->can_refuse) &&
        owed->rule != &rule_extended_request) {
        const breach what = {.rule = temporary ? owed->rule : &rule_support_matches,
                             .cause = &owed->cause.seen};
        report_breach(owed->debtor, what, "an OIR refused a protocol that the node claims");
    }
    duty_decline(owed);
}

/* No clause forbids rejecting a Protocol Support Reply that the node did not ask for. */
static bool has_inquired(const duty *owed)
{
    const kept_frame *inquiry = &owed->debtor->inquiry;
    return is_kept(inquiry) && inquiry->position < owed->cause.position &&
           olcb_frame_destination(&inquiry->seen.frame) ==
               olcb_frame_source(&owed->cause.seen.frame) &&
           owed->cause.seen.time_us - inquiry->seen.time_us <= REPLY_LIMIT_US;
}

/* A node may refuse a mandatory request only if it is longer than the node can hold. */
static void judge_refusal(duty *owed, uint16_t code)
{
    const olcb_frame *request = &owed->cause.seen.frame;
    const monitor_rule *forbidden = rule_against_rejecting(olcb_frame_mti(request));
    const bool mandatory = owed->reply == &reply_support || owed->reply == &reply_verified;
    breach what = {.rule = forbidden,
                   .advice = forbidden == &rule_support_accepted && !has_inquired(owed),
                   .cause = &owed->cause.seen};
    if (mandatory && is_whole(request) && owed->strength == DUTY_REQUIRED) {
        what.rule = duty_blamed_rule(owed);
    }
    if (what.rule != NULL && (is_whole(request) || forbidden != &rule_support_accepted)) {
        report_breach(owed->debtor, what, "a mandatory message was rejected");
    } else if (!mandatory) {
        if (owed->reply == &reply_rejection) {
            judge_advice(owed, code);
        }
        take_optional_refusal(owed, code);
        return;
    }
    duty_cancel(owed);
}

static void judge_unasked(bus_monitor *monitor, alias_record *alias, const alias_record *asker,
                          uint16_t rejected)
{
    const bool global = rejected != 0 && (rejected & OLCB_MTI_ADDRESS_PRESENT) == 0;
    const kept_frame *request = global ? &asker->last_global : &asker->last_request;
    const olcb_frame *frame = &request->seen.frame;
    if (global && is_recent(monitor, request)) {
        const breach what = {.rule = &rule_global_not_rejected, .cause = &request->seen};
        report_breach(alias, what, "global MTI 0x%03X was rejected", rejected);
    } else if (!global && is_unasked(monitor, alias, request)) {
        const breach what = {
            .rule = &rule_rejection_for_other, .misdirected = true, .cause = &request->seen};
        report_breach(alias, what, "the rejected message was addressed to alias %03X",
                      olcb_frame_destination(frame));
    }
}

static duty *find_binding(const alias_record *alias, olcb_alias asker)
{
    duty *owed = duty_find(alias, &reply_rejection, asker);
    return owed != NULL && owed->strength >= DUTY_EARLY ? owed : NULL;
}

static bool names_other_message(const alias_record *asker, uint16_t rejected)
{
    return (rejected > OLCB_ALIAS_MASK && message_type_of_mti(rejected) != NULL) ||
           (is_kept(&asker->last_global) &&
            olcb_frame_mti(&asker->last_global.seen.frame) == rejected && rejected != 0) ||
           (is_kept(&asker->last_request) &&
            olcb_frame_mti(&asker->last_request.seen.frame) == rejected);
}

/* The message that an OIR with a wrong MTI is for. One that needed no OIR counts only if that MTI
 * cannot be an earlier message's. */
static duty *find_rejected(const alias_record *alias, const alias_record *asker, uint16_t rejected)
{
    duty *owed = duty_find(alias, &reply_rejection, asker->alias);
    const bool may_be_global = is_recent(alias->monitor, &asker->last_global);
    const bool is_impossible = rejected > OLCB_ALIAS_MASK ||
                               ((rejected & OLCB_MTI_ADDRESS_PRESENT) == 0 && !may_be_global);
    if (owed == NULL || owed->strength >= DUTY_EARLY) {
        return owed;
    }
    return is_impossible && is_whole(&owed->cause.seen.frame) &&
                   owed->cause.position == asker->last_request.position
               ? owed
               : NULL;
}

/* The OIR names no message that the node has been sent. */
static void judge_mismatch(bus_monitor *monitor, alias_record *alias, uint16_t code,
                           uint16_t rejected)
{
    const olcb_alias to = olcb_frame_destination(&monitor->frame->frame);
    const alias_record *asker = alias_of(monitor, to);
    duty *owed = duty_for_message(alias, to, code);
    if (owed != NULL && owed->reply->addressed) {
        const breach what = {.rule = &rule_rejection_content, .cause = &owed->cause.seen};
        report_breach(alias, what, "the error code and the MTI are swapped");
        duty_discharge(owed);
        return;
    }
    judge_error_code(alias, code);
    if (is_routine_reply(rejected)) {
        return;
    }
    /* CAN does not carry the MTI of a datagram or a stream, so nodes name these in many ways. */
    owed = duty_for_message(alias, to, MTI_NOT_IN_HEADER);
    if (owed != NULL) {
        take_optional_refusal(owed, code);
        return;
    }
    owed = names_other_message(asker, rejected) ? NULL : find_rejected(alias, asker, rejected);
    if (owed == NULL) {
        judge_unasked(monitor, alias, asker, rejected);
    } else if (start_was_seen(alias) || sender_is_certain(monitor)) {
        const breach what = {.rule = &rule_rejection_content, .cause = &owed->cause.seen};
        report_breach(alias, what, "the OIR names MTI 0x%04X, not 0x%04X", rejected,
                      olcb_frame_mti(&owed->cause.seen.frame));
        duty_discharge(owed);
    }
}

static void judge_oir(bus_monitor *monitor, alias_record *alias, uint16_t code, uint16_t rejected)
{
    const olcb_alias asker = olcb_frame_destination(&monitor->frame->frame);
    duty *owed = duty_for_message(alias, asker, rejected);
    if (owed == NULL || olcb_frame_destination(&owed->cause.seen.frame) != alias->alias) {
        judge_mismatch(monitor, alias, code, rejected);
        return;
    }
    report_held(alias, &rule_rejection_content);
    judge_error_code(alias, code);
    judge_refusal(owed, code);
}

static bool is_of_a_protocol(const reply_kind *reply)
{
    return reply->addressed && reply != &reply_support && reply != &reply_rejection;
}

static void judge_termination(bus_monitor *monitor, alias_record *alias, uint16_t code,
                              uint16_t rejected)
{
    const olcb_alias asker = olcb_frame_destination(&monitor->frame->frame);
    duty *owed = duty_for_message(alias, asker, rejected);
    report_held(alias, &rule_termination_content);
    judge_error_code(alias, code);
    allow_abort(alias, asker);
    if (owed == NULL) {
        return;
    }
    if (rejected == OLCB_MTI_TERMINATE_DUE_TO_ERROR) {
        judge_refusal(owed, code);
    } else if (!is_whole(&owed->cause.seen.frame) || is_of_a_protocol(owed->reply)) {
        duty_decline(owed);
    }
}

void judge_rejection(bus_monitor *monitor, alias_record *alias, const sighting *seen)
{
    const message_view *message = &seen->message->view;
    const bool is_oir = message->mti == OLCB_MTI_OPTIONAL_INTERACTION_REJECTED;
    const monitor_rule *content = is_oir ? &rule_rejection_content : &rule_termination_content;
    if (!starts_message(seen)) {
        if (sighting_passes(seen, CODE_AND_MTI_BYTES + MAX_EXTRA_BYTES)) {
            report_malformed(alias, content, "more than 64 bytes follow the MTI");
        }
        return;
    }
    if (message->length < CODE_AND_MTI_BYTES) {
        report_malformed(alias, content, "the error code or the MTI is missing");
        duty *owed = is_oir ? find_binding(alias, message->destination) : NULL;
        if (owed != NULL) {
            duty_discharge(owed);
        }
        return;
    }
    const uint16_t code = (uint16_t)olcb_get_bytes(message->content, 2);
    const uint16_t named = (uint16_t)olcb_get_bytes(message->content + 2, 2);
    require_that(alias, &rule_mti_reserved_bits, (named & MTI_RESERVED) == 0,
                 "a reserved bit of the rejected MTI is set");
    const uint16_t rejected = named & (uint16_t)~MTI_RESERVED;
    if (is_oir) {
        judge_oir(monitor, alias, code, rejected);
    } else {
        judge_termination(monitor, alias, code, rejected);
    }
}
