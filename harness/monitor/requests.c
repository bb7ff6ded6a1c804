/* What a message asks of the nodes that receive it: MN 3.4.2, 3.4.3, 3.5.1 and 7.3.4. */
#include "harness/monitor/groups.h"

/* A node may take the MTI of an optional protocol in silence, whatever the modifier. */
static bool must_be_rejected(uint16_t mti)
{
    bool known = (mti & OLCB_MTI_EVENT_PRESENT) != 0 || mti > OLCB_ALIAS_MASK;
    for (unsigned modifier = 0; modifier <= OLCB_MTI_MODIFIER_MASK && !known; modifier++) {
        known = mti_is_assigned((uint16_t)(mti ^ modifier));
    }
    return !known;
}

void ask_all_nodes(bus_monitor *monitor, const reply_kind *reply, const monitor_rule *rule,
                   duty_strength strength)
{
    const question_kind kind = reply == &reply_amd ? QUESTION_ENQUIRY : QUESTION_VERIFY;
    audience_note_question(monitor, kind);
    for (guint i = 0; i < monitor->audiences[kind]->len; i++) {
        duty_add(monitor->audiences[kind]->pdata[i], reply, rule, strength);
    }
}

void ask_one_node(bus_monitor *monitor, olcb_node_id id, const reply_kind *reply,
                  const monitor_rule *rule, duty_strength strength)
{
    const node_state *node = known_node(monitor, id);
    if (node != NULL && node->current != NULL) {
        duty_add(node->current, reply, rule, strength);
    }
}

/* AMD and Verified Node ID may be sent unasked, so one that looks like a wrong answer only warns.
 */
void judge_announcement(bus_monitor *monitor, alias_record *alias, const reply_kind *reply)
{
    const bool is_amd = reply == &reply_amd;
    const kept_frame *stray = is_amd ? &monitor->stray_enquiry : &monitor->stray_verify;
    open_requests *open = is_amd ? &alias->enquiries : &alias->verifications;
    const bool credited = open->count > 0 && held_back_since_us(alias) - open->asked_us <=
                                                 REPLY_LIMIT_US + monitor->options.tolerance_us;
    open->count -= credited;
    if (duties_discharge(alias, reply) || credited || monitor->options.scripted ||
        !is_unasked(monitor, alias, stray)) {
        return;
    }
    const breach what = {.rule = is_amd ? &rule_enquiry_for_other : &rule_verify_for_other,
                         .advice = true,
                         .cause = &stray->seen};
    report_breach(alias, what, "this looks like an answer to a request for another node");
}

void note_departure(bus_monitor *monitor, const alias_record *alias)
{
    if (!is_kept(&alias->last_request) && !alias->addressed) {
        return;
    }
    duties_waive_to(alias, NULL);
    g_autofree alias_set *callers = g_steal_pointer(&monitor->callers[alias->alias]);
    alias_record *caller = NULL;
    while (callers != NULL && (caller = take_alias(monitor, callers)) != NULL) {
        if (caller->entry->phase == ALIAS_PERMITTED && caller->judged) {
            allow_abort(caller, alias->alias);
        }
    }
}

static void note_caller(bus_monitor *monitor, olcb_alias caller, olcb_alias destination)
{
    if (monitor->callers[destination] == NULL) {
        monitor->callers[destination] = g_new0(alias_set, 1);
    }
    alias_set_add(monitor->callers[destination], caller);
}

static void note_global(bus_monitor *monitor, alias_record *alias, uint16_t mti,
                        duty_strength strength)
{
    const olcb_frame *frame = &monitor->frame->frame;
    if (mti == OLCB_MTI_VERIFY_NODE_GLOBAL) {
        if (frame->length == 0) {
            ask_all_nodes(monitor, &reply_verified, &rule_verify_global, strength);
        } else if (frame->length == OLCB_NODE_ID_BYTES) {
            keep_frame(monitor, &monitor->stray_verify);
            ask_one_node(monitor, sole_node_id(monitor), &reply_verified, &rule_verify_by_id,
                         strength);
        } else {
            ask_all_nodes(monitor, &reply_verified, &rule_verify_global, DUTY_OPTIONAL);
        }
    } else if (mti == OLCB_MTI_IDENTIFY_EVENTS_GLOBAL) {
        audience_note_question(monitor, QUESTION_EVENTS);
    } else if ((mti & OLCB_MTI_EVENT_PRESENT) == 0 && frame->length >= OLCB_NODE_ID_BYTES &&
               frame_names_sender(frame)) {
        note_identity(monitor, alias, olcb_get_bytes(frame->data, OLCB_NODE_ID_BYTES));
        if ((mti | 1) == OLCB_MTI_INITIALIZATION_COMPLETE_SIMPLE) {
            note_departure(monitor, alias);
        }
    }
    keep_frame(monitor, &alias->last_global);
}

static demand demand_of(uint16_t mti)
{
    if (mti == OLCB_MTI_VERIFY_NODE_ADDRESSED) {
        return (demand){&reply_verified, &rule_verify_addressed, DUTY_REQUIRED};
    }
    if (mti == OLCB_MTI_PROTOCOL_SUPPORT_INQUIRY) {
        return (demand){&reply_support, &rule_support_reply, DUTY_REQUIRED};
    }
    return (demand){is_routine_reply(mti) ? NULL : &reply_rejection, &rule_unknown_rejected,
                    must_be_rejected(mti) ? DUTY_REQUIRED : DUTY_OPTIONAL};
}

static duty *find_early_duty(const alias_record *target, const olcb_frame *frame)
{
    for (const GList *link = target->duties.tail; link != NULL; link = link->prev) {
        duty *owed = link->data;
        if (owed->strength == DUTY_EARLY &&
            olcb_frame_source(&owed->cause.seen.frame) == olcb_frame_source(frame)) {
            return owed;
        }
    }
    return NULL;
}

/* A request in several frames may be answered at any of them, and must be by the last. */
static void weigh_part(bus_monitor *monitor, alias_record *alias, alias_record *target,
                       const kept_frame *before, demand *asked)
{
    const olcb_frame *frame = &monitor->frame->frame;
    const olcb_part part = olcb_frame_part(frame);
    const bool continues = is_kept(before) && before->seen.frame.id == frame->id &&
                           olcb_frame_destination(&before->seen.frame) == target->alias;
    const bool full = frame->length == OLCB_FRAME_BYTES;
    duty *early = find_early_duty(target, frame);
    if (part == OLCB_PART_FIRST) {
        const bool clean = full && early == NULL && !is_kept(before);
        asked->strength = MIN(asked->strength, clean ? DUTY_EARLY : DUTY_OPTIONAL);
    } else if (part == OLCB_PART_LAST && continues && early != NULL) {
        /* A node that rejects each frame may still owe the first one's OIR. */
        early->strength = DUTY_REPEAT;
        if (early->reply != &reply_rejection) {
            duty_cancel(early);
        }
    } else {
        asked->strength = continues ? DUTY_REPEAT : DUTY_OPTIONAL;
    }
    if (asked->reply != &reply_rejection) {
        asked->rule = &rule_extended_request;
    }
    if (part != OLCB_PART_LAST && full && (continues || part == OLCB_PART_FIRST)) {
        keep_frame(monitor, &alias->long_request);
    }
}

static void demand_reply(bus_monitor *monitor, alias_record *alias, alias_record *target,
                         const kept_frame *before, demand asked)
{
    const olcb_frame *frame = &monitor->frame->frame;
    if (olcb_frame_format(frame) == OLCB_FORMAT_MESSAGE) {
        if (olcb_frame_part(frame) != OLCB_PART_ONLY) {
            weigh_part(monitor, alias, target, before, &asked);
        } else if (is_kept(before)) {
            asked.strength = MIN(asked.strength, DUTY_OPTIONAL);
        }
        if ((frame->data[0] & RESERVED_FLAG_BITS) != 0) {
            asked.rule = &rule_destination_reserved_ignored;
            asked.strength = MIN(asked.strength, DUTY_ADVISED);
        }
    }
    duty_add(target, asked.reply, asked.rule, asked.strength);
}

static void note_addressed(bus_monitor *monitor, alias_record *alias, sighting *seen)
{
    const uint16_t mti = seen->piece.mti;
    alias_record *target = monitor->aliases[seen->piece.destination];
    keep_frame(monitor, &alias->last_request);
    note_caller(monitor, alias->alias, seen->piece.destination);
    if (mti == OLCB_MTI_VERIFY_NODE_ADDRESSED) {
        keep_frame(monitor, &monitor->stray_verify);
    }
    if (target == NULL) {
        return;
    }
    target->addressed = true;
    note_involved(monitor, target->alias);
    if (target->entry->phase != ALIAS_PERMITTED || !target->judged) {
        return;
    }
    seen->receiver = target;
    if (mti == OLCB_MTI_TERMINATE_DUE_TO_ERROR || mti == OLCB_MTI_OPTIONAL_INTERACTION_REJECTED) {
        duties_waive_to(alias, target);
        allow_abort(target, alias->alias);
    }
}

void note_message(bus_monitor *monitor, alias_record *alias, duty_strength strength)
{
    sighting *seen = current_sighting(alias);
    const uint16_t mti = seen->piece.mti;
    if (alias->tester_id != 0 && monitor->frame->origin == ORIGIN_TESTER) {
        node_state *twin = known_node(monitor, alias->tester_id);
        if (twin != NULL) {
            note_twin(monitor, twin);
        }
    }
    seen->receiver = NULL;
    seen->strength = strength;
    if ((mti & OLCB_MTI_ADDRESS_PRESENT) == 0) {
        note_global(monitor, alias, mti, strength);
    } else {
        note_addressed(monitor, alias, seen);
    }
    demand asked = seen->receiver != NULL ? demand_of(mti) : (demand){0};
    protocols_deliver(seen, &asked);
    asked.strength = MIN(asked.strength, strength);
    if (seen->receiver != NULL && asked.reply != NULL) {
        const kept_frame before = alias->long_request;
        alias->long_request.position = 0;
        demand_reply(monitor, alias, seen->receiver, &before, asked);
        return;
    }
    alias->long_request.position = 0;
    if (seen->receiver != NULL) {
        seen->receiver->visited_us[alias->alias % VISITOR_SLOTS] = monitor->now_us;
    }
}
