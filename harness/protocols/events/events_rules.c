/* Event Transport: a node advertises before it produces, and identifies its events when asked. */
#include "harness/protocols/events/event_book.h"
#include "harness/protocols/events/events.h"

#include <inttypes.h>

#define RULE_TABLE "harness/protocols/events/rules.def"
#include "harness/monitor/define_rules.h"

#define REPEATS_US SECONDS(5) /* many producers may share an event, and each be listed */

enum { STATE_RESERVED = 2, KEPT_REPORTS = 16 };

typedef struct {
    event_book *book;                     /* NULL until the node sends an Event ID */
    olcb_event_id unadvertised;           /* the last event that it was blamed for */
    int64_t progress_us;                  /* when its list last had an event that it had lacked */
    kept_frame identified;                /* its last Producer or Consumer Identified */
    kept_frame asked;                     /* the last Identify Events that was addressed to it */
    olcb_event_id reported[KEPT_REPORTS]; /* the last that it produced from within a range */
    size_t report_count;
} node_events;

typedef struct {
    kept_frame addressed; /* the last addressed Identify Events */
    kept_frame global;    /* the last message that may make any node identify an event */
} segment_events;

extern const protocol_rules events_rules;

static event_book *book_of(const alias_record *alias)
{
    const node_events *events = node_data(alias, &events_rules);
    return events != NULL ? events->book : NULL;
}

static void name_missing_event(alias_record *debtor, GString *message)
{
    const event_book *book = book_of(debtor);
    const event_entry *entry = book != NULL ? event_book_first_awaited(book) : NULL;
    if (entry != NULL) {
        g_string_append_printf(message, ": %s event %016" PRIX64 " is missing",
                               entry->role == ROLE_PRODUCER ? "produced" : "consumed",
                               entry->event);
    }
}

static void name_range_alone(alias_record *debtor, GString *message)
{
    (void)debtor;
    g_string_append(message, ": a range was the only answer");
}

static const reply_kind reply_list = {.name = "full list of events",
                                      .describe_missing = name_missing_event};

static const struct {
    uint16_t inquiry, identified, range;
    reply_kind reply, reply_after_range;
    const monitor_rule *answer_rule, *state_rule;
} roles[ROLE_COUNT] = {
    [ROLE_PRODUCER] = {OLCB_MTI_IDENTIFY_PRODUCER,
                       OLCB_MTI_PRODUCER_IDENTIFIED_VALID,
                       OLCB_MTI_PRODUCER_RANGE_IDENTIFIED,
                       {.name = "Producer Identified"},
                       {.name = "Producer Identified", .describe_missing = name_range_alone},
                       &rule_identify_producer,
                       &rule_producer_state},
    [ROLE_CONSUMER] = {OLCB_MTI_IDENTIFY_CONSUMER,
                       OLCB_MTI_CONSUMER_IDENTIFIED_VALID,
                       OLCB_MTI_CONSUMER_RANGE_IDENTIFIED,
                       {.name = "Consumer Identified"},
                       {.name = "Consumer Identified", .describe_missing = name_range_alone},
                       &rule_identify_consumer,
                       &rule_consumer_state},
};

static olcb_event_id event_of(const kept_frame *frame)
{
    return olcb_get_bytes(frame->seen.frame.data, OLCB_EVENT_ID_BYTES);
}

static bool identifies(uint16_t mti, event_role role)
{
    return (mti & ~OLCB_MTI_MODIFIER_MASK) == roles[role].identified || mti == roles[role].range;
}

bool message_identifies_events(const message_view *message)
{
    return message->length == OLCB_EVENT_ID_BYTES &&
           (identifies(message->mti, ROLE_PRODUCER) || identifies(message->mti, ROLE_CONSUMER));
}

/* Well-known ranges, and those of a clock's size, follow the rules of other standards. */
static bool is_ordinary_range(const event_entry *entry)
{
    return entry->mask != 0 && entry->mask != 0x7FFF && entry->mask != 0xFFFF &&
           entry->event >> 56 != 0x01 && entry->event >> 40 != 0x090099;
}

static bool was_reported(const node_events *events, olcb_event_id event)
{
    for (size_t i = 0; i < MIN(events->report_count, KEPT_REPORTS); i++) {
        if (events->reported[i] == event) {
            return true;
        }
    }
    return false;
}

/* Each Initialization Complete ends all advertising (EV 6, and its technical note 2.6). */
static void judge_report(const sighting *seen, node_events *events)
{
    const node_history *node = history_of(seen->sender);
    const olcb_event_id event = event_of(&seen->frame);
    if (node->initialized_at == 0 || event_is_automatically_routed(event) ||
        event == OLCB_EVENT_DUPLICATE_NODE_ID || !event_book_is_whole(events->book)) {
        return;
    }
    const event_entry *entry = event_book_find(events->book, ROLE_PRODUCER, event);
    if (entry != NULL && entry->position > node->initialized_at) {
        report_held(seen->sender, &rule_advertised_first);
        if (is_ordinary_range(entry) && !was_reported(events, event)) {
            events->reported[events->report_count++ % KEPT_REPORTS] = event;
        }
        return;
    }
    if (entry == NULL && events->unadvertised == event) {
        return;
    }
    const breach what = {.rule = &rule_advertised_first, .proof = PROOF_SOLE_USER};
    report_breach(seen->sender, what,
                  "event %016" PRIX64 " has not been identified since Initialization Complete",
                  event);
    events->unadvertised = event;
    if (entry != NULL) {
        event_book_add(events->book, ROLE_PRODUCER, event, 0, seen->frame.position);
    }
}

/* The duty to list that `rule` has set, or NULL. */
static duty *list_duty(const alias_record *alias, const monitor_rule *rule)
{
    duty *owed = duty_after(alias, NULL);
    while (owed != NULL && (owed->reply != &reply_list || owed->rule != rule)) {
        owed = duty_after(alias, owed);
    }
    return owed;
}

/* A long list may take its time, as long as it keeps coming. Repeats alone do not keep it going. */
static void continue_list(const sighting *seen, duty *owed, bool progressed)
{
    alias_record *alias = seen->sender;
    node_events *events = node_data(alias, &events_rules);
    if (owed == NULL) {
        return;
    }
    if (progressed || !owed->continued) {
        events->progress_us = seen->now_us;
    } else if (seen->now_us - events->progress_us > REPEATS_US) {
        return;
    }
    const duty before = *owed;
    if (owed->strength >= DUTY_ADVISED && !owed->continued) {
        duty_judge_latency(owed);
    }
    duty_cancel(owed);
    if (event_book_awaited(events->book) > 0) {
        duty_continue(alias, &before.cause, &reply_list, before.rule, before.strength);
    } else if (before.strength >= DUTY_ADVISED) {
        report_held(alias, before.rule);
    }
}

/* True if the node may yet be answering `request`. */
static bool may_be_answering(const sighting *seen, const node_events *events,
                             const kept_frame *request)
{
    return is_kept(request) &&
           (seen->options->untimed ? request->position > events->identified.position
                                   : seen->now_us - request->seen.time_us < REPEATS_US / 2);
}

/* A node may identify its events unasked, so in a log a wrong answer only warns. */
static void judge_occasion(const sighting *seen)
{
    const segment_events *segment = segment_data(seen->sender, &events_rules);
    node_events *events = node_data(seen->sender, &events_rules);
    const node_history *node = history_of(seen->sender);
    const kept_frame *request = &segment->addressed;
    const bool has_news =
        MAX(node->initialized_at, node->configured_at) > events->identified.position;
    if (!seen->options->scripted && request->position > events->identified.position && !has_news &&
        !is_recent(seen->monitor, &events->identified) &&
        !may_be_answering(seen, events, &segment->global) &&
        !may_be_answering(seen, events, &events->asked) &&
        is_unasked(seen->monitor, seen->sender, request)) {
        const breach what = {
            .rule = &rule_identify_addressed, .advice = true, .cause = &request->seen};
        report_breach(seen->sender, what, "it answered a request that was addressed to alias %03X",
                      olcb_frame_destination(&request->seen.frame));
    }
    events->identified = seen->frame;
}

static void note_occasion(const sighting *seen)
{
    const uint16_t mti = seen->piece.mti;
    if (mti == OLCB_MTI_IDENTIFY_EVENTS_ADDRESSED) {
        node_events *events =
            seen->receiver != NULL ? node_data(seen->receiver, &events_rules) : NULL;
        ((segment_events *)segment_data(seen->sender, &events_rules))->addressed = seen->frame;
        if (events != NULL) {
            events->asked = seen->frame;
        }
    } else if (mti == OLCB_MTI_IDENTIFY_EVENTS_GLOBAL || mti == OLCB_MTI_IDENTIFY_PRODUCER ||
               mti == OLCB_MTI_IDENTIFY_CONSUMER || mti == OLCB_MTI_LEARN_EVENT) {
        ((segment_events *)segment_data(seen->sender, &events_rules))->global = seen->frame;
    }
}

/* EV 6.3 and 6.4 name only the single form, so after a range that is still advised. */
static void take_range_as_answer(duty *owed, event_role role)
{
    const duty before = *owed;
    duty_decline(owed);
    duty_continue(before.debtor, &before.cause, &roles[role].reply_after_range, before.rule,
                  MIN(before.strength, DUTY_ADVISED));
}

static void judge_identified(const sighting *seen, event_book *book, event_role role)
{
    alias_record *alias = seen->sender;
    const bool is_range = seen->piece.mti == roles[role].range;
    const olcb_event_id event = event_of(&seen->frame);
    const uint64_t mask = is_range ? event_range_mask(event) : 0;
    if (!is_range) {
        require_that(alias, roles[role].state_rule,
                     (seen->piece.mti & OLCB_MTI_MODIFIER_MASK) != STATE_RESERVED,
                     "the state is the reserved one");
    }
    if (history_of(alias)->seen_from_power_up) {
        report_held(alias, &rule_events_initialized);
    }
    const bool is_new = event_book_find(book, role, event & ~mask) == NULL;
    const unsigned awaited = event_book_awaited(book);
    event_book_add(book, role, event, mask, seen->frame.position);
    bool is_listing = false;
    for (duty *owed = duty_after(alias, NULL), *next = NULL; owed != NULL; owed = next) {
        next = duty_after(alias, owed);
        is_listing |= owed->reply == &reply_list;
        const bool first_answer = owed->reply == &roles[role].reply;
        if (((event_of(&owed->cause) ^ event) & ~mask) != 0) {
            continue;
        }
        if (is_range && first_answer) {
            take_range_as_answer(owed, role);
        } else if (!is_range && (first_answer || owed->reply == &roles[role].reply_after_range)) {
            duty_discharge(owed);
        }
    }
    if (is_listing) {
        const bool progressed = is_new || event_book_awaited(book) < awaited;
        continue_list(seen, list_duty(alias, &rule_identify_global), progressed);
        continue_list(seen, list_duty(alias, &rule_identify_addressed), progressed);
    }
}

/* An event with payload counts as produced from its first frame, so these rules go by frames. */
static void judge_frame(const sighting *seen)
{
    const uint16_t mti = seen->piece.mti;
    const bool has_event =
        (mti & (OLCB_MTI_EVENT_PRESENT | OLCB_MTI_ADDRESS_PRESENT)) == OLCB_MTI_EVENT_PRESENT;
    if (seen->uninitialized && (has_event || mti == OLCB_MTI_IDENTIFY_EVENTS_GLOBAL ||
                                mti == OLCB_MTI_IDENTIFY_EVENTS_ADDRESSED)) {
        report_malformed(seen->sender, &rule_events_initialized, "the node is Uninitialized");
    }
    judge_payload(seen, alias_data(seen->sender, &events_rules));
    if (!has_event || !starts_message(seen) || seen->piece.length != OLCB_EVENT_ID_BYTES ||
        !seen->judged || history_of(seen->sender) == NULL) {
        return;
    }
    node_events *events = node_data(seen->sender, &events_rules);
    if (events->book == NULL) {
        events->book = event_book_new();
    }
    if (mti == OLCB_MTI_EVENT_REPORT || seen->part == OLCB_PART_FIRST) {
        judge_report(seen, events);
    } else if (message_identifies_events(&seen->piece)) {
        judge_occasion(seen);
        judge_identified(seen, events->book,
                         identifies(mti, ROLE_PRODUCER) ? ROLE_PRODUCER : ROLE_CONSUMER);
    }
}

/* Off the bench, a node's events may have been changed since the position `identified_at`, which
 * it has no way to announce. */
static duty_strength weigh(const sighting *seen, const alias_record *target, uint64_t identified_at)
{
    const bool on_bench = seen->options->scripted || seen->options->error_free;
    if (book_of(target) == NULL || support_of(target, &events_rules) == SUPPORT_DENIED ||
        (history_of(target)->configured_at > identified_at && !on_bench)) {
        return DUTY_OPTIONAL;
    }
    return MIN(seen->strength, on_bench ? DUTY_REQUIRED : DUTY_ADVISED);
}

static void ask_for_list(const sighting *seen, alias_record *target, const monitor_rule *rule)
{
    const duty_strength strength = weigh(seen, target, 0);
    if (strength < DUTY_ADVISED) {
        return;
    }
    /* One list may answer several requests, if all of it follows the last of them. It may start
     * again for that one, and so need not finish what it had begun. */
    const monitor_rule *const kinds[] = {&rule_identify_global, &rule_identify_addressed};
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
        duty_expire(list_duty(target, kinds[i]));
        duty *earlier = list_duty(target, kinds[i]);
        duty_cancel(earlier != NULL && earlier->continued ? earlier : NULL);
    }
    event_book_start_round(book_of(target));
    if (event_book_awaited(book_of(target)) > 0 && list_duty(target, rule) == NULL) {
        duty_add(target, &reply_list, rule, strength);
    }
}

static void ask_for_event(const sighting *seen, alias_record *target, event_role role)
{
    const event_book *book = book_of(target);
    const olcb_event_id event = event_of(&seen->frame);
    const event_entry *entry = book != NULL ? event_book_find(book, role, event) : NULL;
    if (entry == NULL || event_is_automatically_routed(event)) {
        return;
    }
    /* A range may be half unused, so it takes a report to show that an event is produced. */
    if (entry->mask == 0 ||
        (role == ROLE_PRODUCER && was_reported(node_data(target, &events_rules), event))) {
        duty_add(target, &roles[role].reply, roles[role].answer_rule,
                 weigh(seen, target, entry->position));
    }
}

static void note_inquiry(const sighting *seen, demand *asked)
{
    const message_view *piece = &seen->piece;
    const event_role role =
        piece->mti == OLCB_MTI_IDENTIFY_PRODUCER ? ROLE_PRODUCER : ROLE_CONSUMER;
    (void)asked;
    note_occasion(seen);
    if (piece->mti == OLCB_MTI_IDENTIFY_EVENTS_ADDRESSED) {
        if (seen->receiver != NULL && piece->length == 0 &&
            seen->frame.seen.frame.data[0] >> 4 == 0) {
            ask_for_list(seen, seen->receiver, &rule_identify_addressed);
        }
    } else if (piece->mti == OLCB_MTI_IDENTIFY_EVENTS_GLOBAL && piece->length == 0) {
        for (guint i = 0; i < seen->audience->len; i++) {
            ask_for_list(seen, seen->audience->pdata[i], &rule_identify_global);
        }
    } else if (piece->mti == roles[role].inquiry && piece->length == OLCB_EVENT_ID_BYTES) {
        /* Asking each node in turn would be slow, so a log has this judged only for one node. */
        const bool few = seen->options->node != 0 || seen->options->scripted;
        for (guint i = 0; few && i < seen->audience->len; i++) {
            ask_for_event(seen, seen->audience->pdata[i], role);
        }
    }
}

static void drop_payload(void *payload)
{
    *(open_payload *)payload = (open_payload){0};
}

static void clear_events(void *events)
{
    event_book_free(((node_events *)events)->book);
}

static void check_range(const check_argument *arguments, const check_listener *listener)
{
    if (arguments[0].length != OLCB_EVENT_ID_BYTES || arguments[1].length != OLCB_EVENT_ID_BYTES) {
        check_report(listener, NULL, "an Event ID or a range is not eight bytes long");
        return;
    }
    const olcb_event_id event = olcb_get_bytes(arguments[0].bytes, OLCB_EVENT_ID_BYTES);
    const olcb_event_id range = olcb_get_bytes(arguments[1].bytes, OLCB_EVENT_ID_BYTES);
    const bool within = ((event ^ range) & ~event_range_mask(range)) == 0;
    check_report(listener, NULL, within ? NULL : "the event is outside the range");
}

static const named_check checks[] = {
    {"event-is-in-range", (const char *const[]){"event", "range", NULL},
     (const char *const[]){NULL}, check_range},
    {0},
};

const protocol_rules events_rules = {.standard = "EV",
                                     .flag = "events",
                                     .also_gets =
                                         "*", /* none may come inside an event with payload */
                                     .rules = rules,
                                     .checks = checks,
                                     .segment_size = sizeof(segment_events),
                                     .alias_size = sizeof(open_payload),
                                     .node_size = sizeof(node_events),
                                     .clear_node = clear_events,
                                     .on_frame = judge_frame,
                                     .on_delivery = note_inquiry,
                                     .on_interrupted = drop_payload};
