/* Datagram Transport: the datagrams that a node sends, and its replies to those that it gets. */
#include "harness/monitor/protocol.h"
#include "harness/protocols/digest.h"

#include <string.h>

#define RULE_TABLE "harness/protocols/datagram/rules.def"
#include "harness/monitor/define_rules.h"

#define TIMEOUT_US SECONDS(3)

enum { CODE_BYTES = 2, MAX_EXTRA_BYTES = 64, RESERVED_FLAGS = 0x70 };
enum { MAX_AWAITED = 64, SEVERAL_NODES = OLCB_ALIAS_MASK + 1 };

/* A datagram that has had no reply. */
typedef struct {
    bus_frame first;
    olcb_alias destination;
    bool prompted;   /* its sender has been sent a datagram since */
    uint64_t digest; /* of its content; 0 until it is whole */
} awaited_datagram;

/* The last datagram from an alias that met a permanent error. */
typedef struct {
    kept_frame rejection; /* has no position once the sender has a reason for a new datagram */
    uint64_t digest;
    unsigned resends; /* in a row */
} refused_datagram;

/* The last datagram from an alias. */
typedef struct {
    kept_frame first;
    olcb_alias destination;
    bool open;
    bool orphan;           /* its first frame is missing, or another datagram has begun since */
    bool invalid;          /* in any other way */
    bool excused;          /* it may be cut short, or its fault has been reported */
    bool interleaved;      /* this alias has left a datagram unfinished for one to another node */
    bool restarted;        /* or to the same node */
    olcb_alias unfinished; /* to whom it last did either, or SEVERAL_NODES */
} last_datagram;

typedef struct {
    last_datagram last;
    refused_datagram refused;
    size_t awaited_count;
    awaited_datagram awaited[MAX_AWAITED]; /* one for each destination, oldest first */
} datagram_sender;

extern const protocol_rules datagram_rules;

static const reply_kind reply_datagram = {
    .name = "reply to the datagram", .addressed = true, .can_refuse = true};

static datagram_sender *sender_of(alias_record *alias)
{
    return alias_data(alias, &datagram_rules);
}

static last_datagram *last_from(alias_record *alias)
{
    return &sender_of(alias)->last;
}

static awaited_datagram *find_awaited(datagram_sender *sender, olcb_alias destination)
{
    for (size_t i = 0; i < sender->awaited_count; i++) {
        if (sender->awaited[i].destination == destination) {
            return &sender->awaited[i];
        }
    }
    return NULL;
}

static void stop_awaiting(datagram_sender *sender, olcb_alias destination)
{
    awaited_datagram *entry = find_awaited(sender, destination);
    if (entry != NULL) {
        const awaited_datagram *end = sender->awaited + --sender->awaited_count;
        memmove(entry, entry + 1, (size_t)(end - entry) * sizeof *entry);
    }
}

static void await_reply(const sighting *seen)
{
    datagram_sender *sender = sender_of(seen->sender);
    stop_awaiting(sender, seen->piece.destination);
    if (sender->awaited_count == MAX_AWAITED) {
        stop_awaiting(sender, sender->awaited[0].destination);
    }
    sender->awaited[sender->awaited_count++] =
        (awaited_datagram){.first = seen->frame.seen, .destination = seen->piece.destination};
}

static size_t longest(void)
{
    return message_type_of_mti(OLCB_MTI_DATAGRAM)->longest;
}

static bool continues(const last_datagram *datagram, const sighting *seen)
{
    return datagram->open && datagram->destination == seen->piece.destination;
}

static bool is_reply(uint16_t mti)
{
    return mti == OLCB_MTI_DATAGRAM_RECEIVED_OK || mti == OLCB_MTI_DATAGRAM_REJECTED;
}

static void blame(const sighting *seen, const monitor_rule *rule, const char *message)
{
    last_datagram *datagram = last_from(seen->sender);
    if (!(datagram->open && datagram->excused) && !seen->excused) {
        const breach what = {.rule = rule,
                             .proof = PROOF_SOLE_USER,
                             .cause = datagram->open ? &datagram->first.seen : NULL};
        report_breach(seen->sender, what, "%s", message);
    }
    datagram->excused = true;
}

/* The node's timer may have started when it queued the frame, so a near miss only warns. */
static void judge_patience(const sighting *seen)
{
    const awaited_datagram *datagram =
        find_awaited(sender_of(seen->sender), seen->piece.destination);
    if (datagram == NULL || seen->options->untimed || seen->excused) {
        return;
    }
    const bus_frame *before = &datagram->first;
    const int64_t waited_us = seen->now_us - before->time_us;
    const int64_t doubt_us = before->slack_us + seen->options->tolerance_us + IN_FLIGHT_US;
    const bool resent = !datagram->prompted && before->frame.length == seen->piece.length &&
                        memcmp(before->frame.data, seen->piece.content, seen->piece.length) == 0;
    const monitor_rule *rule = resent && waited_us > REPLY_LIMIT_US / 2
                                   ? &rule_timeout_length
                                   : &rule_datagram_one_at_a_time;
    if (waited_us >= TIMEOUT_US) {
        report_held_by(seen->sender, rule, waited_us - TIMEOUT_US);
        return;
    }
    const breach what = {.rule = rule,
                         .within_limits = waited_us + doubt_us >= TIMEOUT_US,
                         .timing = true,
                         .cause = before};
    report_breach(seen->sender, what, "a datagram followed an unanswered one after %.0f ms",
                  in_milliseconds(waited_us));
}

static uint64_t digest_of(const message_view *datagram)
{
    return add_to_digest(datagram->destination, datagram->content,
                         MIN(datagram->length, longest()));
}

/* An application may send the same bytes anew, so one repeat only warns. A scenario knows what it
 * has asked the application for, and judges this itself. */
static void judge_resend(const sighting *seen)
{
    refused_datagram *refused = &sender_of(seen->sender)->refused;
    if (seen->options->scripted || seen->options->untimed ||
        !is_recent(seen->monitor, &refused->rejection) ||
        refused->digest != digest_of(&seen->message->view)) {
        *refused = (refused_datagram){0};
        return;
    }
    const bool first = ++refused->resends == 1;
    const breach what = {.rule = &rule_datagram_abandoned,
                         .proof = first ? PROOF_NONE : PROOF_SOLE_USER,
                         .advice = first,
                         .cause = &refused->rejection.seen};
    report_breach(seen->sender, what, "the same datagram followed %s",
                  first ? "a permanent error" : "each of several permanent errors");
    refused->rejection.position = 0;
}

static void note_refusal(const sighting *seen)
{
    datagram_sender *sender = sender_of(seen->receiver);
    const awaited_datagram *datagram = find_awaited(sender, seen->piece.source);
    if (datagram != NULL && datagram->digest != 0 && !datagram->prompted &&
        seen->piece.mti == OLCB_MTI_DATAGRAM_REJECTED && seen->piece.length > 0 &&
        (seen->piece.content[0] & 0xF0U) == CODE_PERMANENT >> 8) {
        sender->refused.rejection = seen->frame;
        sender->refused.digest = datagram->digest;
    }
}

static void judge_continuation(const sighting *seen, const last_datagram *datagram)
{
    if (seen->part == OLCB_PART_MIDDLE) {
        require_that(seen->sender, &rule_datagram_middle_length, seen->piece.length > 0,
                     "a middle frame is empty");
    }
    if (continues(datagram, seen)) {
        if (sighting_passes(seen, longest())) {
            report_malformed(seen->sender, &rule_datagram_length, "the datagram is too long");
        }
    } else if (datagram->interleaved) {
        blame(seen, &rule_datagram_consecutive, "two datagrams were interleaved");
    } else if (start_was_seen(seen->sender)) {
        blame(seen, &rule_datagram_order, "a middle or last frame had no first frame");
    }
}

static void judge_part(const sighting *seen)
{
    const last_datagram *datagram = last_from(seen->sender);
    if (!starts_message(seen)) {
        judge_continuation(seen, datagram);
    } else if (continues(datagram, seen)) {
        blame(seen, &rule_datagram_order, "a datagram had no last frame");
    } else {
        judge_patience(seen);
    }
    if (seen->message->complete && (starts_message(seen) || continues(datagram, seen))) {
        judge_resend(seen);
        report_held(seen->sender, &rule_datagram_length);
        report_held(seen->sender, &rule_datagram_order);
        if (!starts_message(seen)) {
            report_held(seen->sender, &rule_datagram_consecutive);
        }
    }
}

/* Returns true if the reply is a rejection with a temporary error. */
static bool judge_reply_content(alias_record *alias, const message_view *reply)
{
    if (reply->mti == OLCB_MTI_DATAGRAM_RECEIVED_OK) {
        require_that(alias, &rule_datagram_flags,
                     reply->length == 0 ||
                         (reply->length == 1 && (reply->content[0] & RESERVED_FLAGS) == 0),
                     "a reserved flag is set, or more follows the flags");
        if (support_of(alias, &datagram_rules) == SUPPORT_DENIED) {
            report_malformed(alias, &rule_support_matches,
                             "the node accepts a datagram, but does not claim the protocol");
        }
        return false;
    }
    if (!require_that(alias, &rule_datagram_rejection, reply->length >= CODE_BYTES,
                      "the error code is missing")) {
        return true;
    }
    const uint16_t code = (uint16_t)olcb_get_bytes(reply->content, CODE_BYTES);
    return !require_that(alias, &rule_datagram_error_code, is_valid_error_code(code),
                         "the error code is a reserved one, or has the accept flag") ||
           (code & CODE_TEMPORARY) != 0;
}

/* With one duty alone, there is no doubt which frame the reply is for. */
static bool is_only_duty(const duty *owed, olcb_alias asker)
{
    for (const duty *other = NULL; (other = duty_after(owed->debtor, other)) != NULL;) {
        if (other->reply == &reply_datagram && other->rule != &rule_datagram_disorder &&
            olcb_frame_source(&other->cause.seen.frame) == asker) {
            return false;
        }
    }
    return true;
}

static void judge_reply(alias_record *alias, const message_view *reply)
{
    const bool temporary = judge_reply_content(alias, reply);
    duty *owed = duty_answered(alias, &reply_datagram, &rule_rejection_for_other);
    if (owed == NULL) {
        return;
    }
    if (owed->rule == &rule_datagram_disorder && !temporary) {
        if (owed->strength >= DUTY_EARLY && is_only_duty(owed, reply->destination)) {
            const breach what = {.rule = &rule_datagram_disorder, .cause = &owed->cause.seen};
            report_breach(alias, what, "frames with no first frame got no temporary error");
        }
        duty_cancel(owed);
        return;
    }
    if (owed->rule == &rule_unknown_rejected) {
        owed->rule = &rule_datagram_answered;
    }
    duty_discharge(owed);
}

static void judge_frame(const sighting *seen)
{
    const uint16_t mti = seen->piece.mti;
    if (mti == OLCB_MTI_DATAGRAM) {
        judge_part(seen);
    } else if (mti == OLCB_MTI_STREAM_DATA && last_from(seen->sender)->open) {
        blame(seen, &rule_datagram_consecutive, "stream data came inside a datagram");
    } else if (is_reply(mti) && starts_message(seen)) {
        judge_reply(seen->sender, &seen->piece);
    } else if (mti == OLCB_MTI_DATAGRAM_REJECTED && !seen->out_of_order &&
               sighting_passes(seen, CODE_BYTES + MAX_EXTRA_BYTES)) {
        report_malformed(seen->sender, &rule_datagram_rejection, "too much follows the code");
    }
}

static void remember(const sighting *seen, last_datagram *datagram)
{
    const bool continued = continues(datagram, seen);
    if (starts_message(seen)) {
        await_reply(seen);
    }
    awaited_datagram *awaited = find_awaited(sender_of(seen->sender), seen->piece.destination);
    if (awaited != NULL && message_is_whole(seen->message)) {
        awaited->digest = digest_of(&seen->message->view);
    }
    if (datagram->open && !continued && seen->part == OLCB_PART_ONLY) {
        return;
    }
    if (starts_message(seen) || !continued) {
        if (datagram->open) {
            const bool another = (datagram->interleaved || datagram->restarted) &&
                                 datagram->unfinished != datagram->destination;
            datagram->unfinished = another ? SEVERAL_NODES : datagram->destination;
        }
        *datagram =
            (last_datagram){.first = seen->frame,
                            .destination = seen->piece.destination,
                            .orphan = !starts_message(seen),
                            .invalid = continued,
                            .excused = !starts_message(seen),
                            .unfinished = datagram->unfinished,
                            .interleaved = datagram->interleaved || (datagram->open && !continued),
                            .restarted = datagram->restarted || continued};
    }
    datagram->invalid |= seen->message->view.length > longest() ||
                         (seen->piece.length == 0 && seen->part == OLCB_PART_MIDDLE);
    datagram->open = !seen->message->complete;
    /* A sound datagram in several frames leaves nothing of an earlier one with its receiver. */
    if (seen->part == OLCB_PART_LAST && !datagram->orphan && !datagram->invalid &&
        datagram->unfinished == datagram->destination) {
        datagram->interleaved = false;
        datagram->restarted = false;
    }
}

static demand demand_reply(const sighting *seen, const last_datagram *datagram)
{
    alias_record *target = seen->receiver;
    const awaited_datagram *own = find_awaited(sender_of(target), seen->piece.source);
    const bool claimed = support_of(target, &datagram_rules) == SUPPORT_CLAIMED;
    const bool single = seen->part == OLCB_PART_ONLY;
    const bool ends = seen->message->complete;
    const bool is_first = datagram->first.position == seen->frame.position || single;
    duty *pending = duty_find(target, &reply_datagram, seen->piece.source);
    const bool early = pending != NULL && pending->strength == DUTY_EARLY;
    const bool overlaps = pending != NULL && pending->strength >= DUTY_EARLY;
    const monitor_rule *rule = single ? &rule_datagram_answered : &rule_datagram_assembled;
    duty_strength strength = seen->strength;
    /* The node may hold the start of an earlier datagram, and so see this one as whole. */
    const bool doubtful =
        datagram->interleaved || datagram->restarted || !claimed || !start_was_seen(target);
    if (datagram->orphan && !single) {
        rule = &rule_datagram_disorder;
        strength = doubtful ? DUTY_OPTIONAL : strength;
    }
    /* A node with one buffer may be held up by an asker that has not answered its datagram. */
    if (own != NULL && seen->now_us - own->first.time_us < TIMEOUT_US) {
        strength = MIN(strength, DUTY_ADVISED);
    }
    if (early && (datagram->invalid || ends)) {
        duty_cancel(pending);
    }
    if (datagram->invalid || (is_first ? overlaps : !early || !ends)) {
        strength = DUTY_OPTIONAL;
    } else if (!ends) {
        strength = MIN(strength, DUTY_EARLY);
    }
    const bool routine = strength == DUTY_OPTIONAL && seen->frame.seen.origin != ORIGIN_TESTER;
    return (demand){routine ? NULL : &reply_datagram, claimed ? rule : &rule_unknown_rejected,
                    strength};
}

static void end_wait(alias_record *sender, olcb_alias peer)
{
    last_datagram *datagram = last_from(sender);
    stop_awaiting(sender_of(sender), peer);
    if (datagram->destination == peer) {
        datagram->excused |= datagram->open;
    }
}

static void deliver(const sighting *seen, demand *asked)
{
    if (is_reply(seen->piece.mti) && seen->receiver != NULL) {
        note_refusal(seen);
        end_wait(seen->receiver, seen->piece.source);
    }
    if (seen->piece.mti != OLCB_MTI_DATAGRAM) {
        return;
    }
    last_datagram *datagram = last_from(seen->sender);
    remember(seen, datagram);
    if (seen->receiver != NULL) {
        node_history *node = history_of(seen->receiver);
        if (node != NULL) {
            node->configured_at = seen->frame.position;
            node->told_to_restart |= starts_message(seen) && message_asks_for_restart(&seen->piece);
        }
        datagram_sender *receiver = sender_of(seen->receiver);
        receiver->refused = (refused_datagram){0};
        for (size_t i = 0; i < receiver->awaited_count; i++) {
            receiver->awaited[i].prompted = true;
        }
        *asked = demand_reply(seen, datagram);
    }
}

static void excuse_datagram(void *state)
{
    datagram_sender *sender = state;
    sender->awaited_count = 0;
    sender->last.excused = true;
}

const protocol_rules datagram_rules = {.standard = "DG",
                                       .flag = "datagram",
                                       .also_gets = "ST",
                                       .rules = rules,
                                       .alias_size = sizeof(datagram_sender),
                                       .on_frame = judge_frame,
                                       .on_delivery = deliver,
                                       .on_peer_gone = end_wait,
                                       .on_interrupted = excuse_datagram};
