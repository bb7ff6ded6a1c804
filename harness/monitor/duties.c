#include "harness/monitor/groups.h"

enum { MAX_DUTIES = 1 << 16, MAX_DUTIES_EACH = 2048, MAX_UNTIMED_DUTIES_EACH = 32 };

const reply_kind reply_amd = {.name = "AMD", .control = true};
const reply_kind reply_rid = {.name = "RID", .control = true};
const reply_kind reply_amr = {.name = "AMR", .control = true};
const reply_kind reply_verified = {.name = "Verified Node ID"};
const reply_kind reply_support = {.name = "Protocol Support Reply", .addressed = true};
const reply_kind reply_rejection = {.name = "OIR", .addressed = true};

/* Every duty is the first member of one of these. */
typedef struct {
    duty owed;
    GList by_debtor;
    GList by_age;
    GList by_asker;
    int64_t since_us; /* from when its time runs */
    bool overtaken;   /* a later request has been answered */
} queued_duty;

static const queued_duty *queued(const duty *owed)
{
    return (const queued_duty *)owed;
}

static bool is_binding(const duty *owed)
{
    return owed->strength >= DUTY_ADVISED;
}

static alias_record *asker_of(const bus_monitor *monitor, const duty *owed)
{
    return monitor->aliases[olcb_frame_source(&owed->cause.seen.frame)];
}

static int64_t due_us(const duty *owed)
{
    return queued(owed)->since_us + REPLY_LIMIT_US;
}

static int64_t missing_us(const bus_monitor *monitor, const duty *owed)
{
    return queued(owed)->since_us + REPLY_PATIENCE_US + monitor->options.tolerance_us;
}

/* Arbitration may have kept the reply waiting: other nodes have filled the bus since it was due. */
static bool is_crowded_out(const duty *owed)
{
    return was_kept_off_the_bus(owed->debtor, due_us(owed));
}

static bool is_overdue(const bus_monitor *monitor, const duty *owed)
{
    const int64_t earliest_us = monitor->now_us - monitor->frame->slack_us;
    return earliest_us > due_us(owed) + monitor->options.tolerance_us && !is_crowded_out(owed);
}

/* A log does not show a node being switched off, so there silence alone proves nothing. */
static bool was_present(const bus_monitor *monitor, const duty *owed)
{
    const alias_record *debtor = owed->debtor;
    if (monitor->options.scripted || monitor->options.error_free || monitor->options.untimed) {
        return true;
    }
    if (debtor->node != NULL && owed->reply == &reply_amr) {
        return debtor->node->heard_us > owed->cause.seen.time_us;
    }
    if (debtor->node != NULL && debtor->entry->phase == ALIAS_RESERVED) {
        return debtor->node->heard_us > due_us(owed);
    }
    return debtor->heard_us > due_us(owed);
}

static duty_strength weaken(const bus_monitor *monitor, const alias_record *debtor,
                            const bus_frame *cause, const reply_kind *reply, duty_strength strength)
{
    const bool from_node = cause->origin != ORIGIN_TESTER;
    const bool uninitialized = !reply->control && !debtor->initialized;
    if (debtor->away || monitor->now_us < monitor->excused_until_us ||
        (uninitialized && monitor->now_us - debtor->since_us < LONGEST_EXCUSE_US) ||
        (is_kept(&debtor->intrusion) && reply != &reply_amr) ||
        (from_node && monitor->options.scripted) ||
        (from_node && olcb_frame_source(&cause->frame) == debtor->alias)) {
        return MIN(strength, DUTY_OPTIONAL);
    }
    /* The asker may be a node of the same device, whose frames the debtor does not receive. And
     * no clause says how long a node may take to become Initialized. */
    if ((cause->origin == ORIGIN_BUS && monitor->options.node != 0) || uninitialized) {
        return MIN(strength, DUTY_ADVISED);
    }
    return strength;
}

static queued_duty *take_spare(bus_monitor *monitor, const alias_record *debtor)
{
    const guint most = monitor->options.untimed ? MAX_UNTIMED_DUTIES_EACH : MAX_DUTIES_EACH;
    if (debtor->duties.length >= most) {
        duty_cancel(debtor->duties.head->data);
    } else if (monitor->duties.length >= MAX_DUTIES) {
        duty_cancel(monitor->duties.head->data);
    }
    const GList *link = g_queue_pop_head_link(&monitor->spare_duties);
    return link != NULL ? link->data : g_new(queued_duty, 1);
}

duty *duty_add_since(alias_record *debtor, const kept_frame *cause, demand asked)
{
    bus_monitor *monitor = debtor->monitor;
    if (!debtor->judged) {
        return NULL;
    }
    const duty_strength strength =
        weaken(monitor, debtor, &cause->seen, asked.reply, asked.strength);
    queued_duty *entry = take_spare(monitor, debtor);
    *entry = (queued_duty){.owed = {*cause, debtor, asked.rule, strength, false, asked.reply},
                           .by_age.data = entry,
                           .by_debtor.data = entry,
                           .by_asker.data = entry,
                           .since_us = monitor->now_us};
    g_queue_push_tail_link(&monitor->duties, &entry->by_age);
    g_queue_push_tail_link(&debtor->duties, &entry->by_debtor);
    g_queue_push_tail_link(&asker_of(monitor, &entry->owed)->claims, &entry->by_asker);
    monitor->next_review_us = MIN(monitor->next_review_us, missing_us(monitor, &entry->owed));
    if (asked.reply == &reply_amd || asked.reply == &reply_verified) {
        open_requests *open = asked.reply->control ? &debtor->enquiries : &debtor->verifications;
        const bool stale = monitor->now_us - open->asked_us > REPLY_LIMIT_US;
        *open = (open_requests){stale ? 1 : open->count + 1, monitor->now_us};
    }
    return &entry->owed;
}

void duty_add(alias_record *debtor, const reply_kind *reply, const monitor_rule *rule,
              duty_strength strength)
{
    const kept_frame cause = {debtor->monitor->position, *debtor->monitor->frame};
    duty_add_since(debtor, &cause, (demand){reply, rule, strength});
}

void duty_continue(alias_record *debtor, const kept_frame *request, const reply_kind *reply,
                   const monitor_rule *rule, duty_strength strength)
{
    duty *owed = duty_add_since(debtor, request, (demand){reply, rule, strength});
    if (owed != NULL) {
        owed->continued = true;
    }
}

void duty_cancel(duty *owed)
{
    if (owed == NULL) {
        return;
    }
    bus_monitor *monitor = owed->debtor->monitor;
    queued_duty *entry = (queued_duty *)owed;
    g_queue_unlink(&monitor->duties, &entry->by_age);
    g_queue_unlink(&owed->debtor->duties, &entry->by_debtor);
    g_queue_unlink(&asker_of(monitor, owed)->claims, &entry->by_asker);
    g_queue_push_head_link(&monitor->spare_duties, &entry->by_age);
}

duty *duty_after(const alias_record *debtor, const duty *previous)
{
    const GList *link = previous != NULL ? queued(previous)->by_debtor.next : debtor->duties.head;
    return link != NULL ? link->data : NULL;
}

void duties_drop(alias_record *debtor)
{
    while (debtor->duties.head != NULL) {
        duty_cancel(debtor->duties.head->data);
    }
}

void duties_free(bus_monitor *monitor)
{
    while (monitor->duties.head != NULL) {
        duty_cancel(monitor->duties.head->data);
    }
    while (monitor->spare_duties.head != NULL) {
        g_free(g_queue_pop_head_link(&monitor->spare_duties)->data);
    }
}

static void waive(duty *owed)
{
    const bus_monitor *monitor = owed->debtor->monitor;
    if (monitor->frame == NULL || !is_overdue(monitor, owed) || !was_present(monitor, owed)) {
        owed->strength = MIN(owed->strength, DUTY_OPTIONAL);
    }
}

void duties_waive(alias_record *debtor, bool amr_too)
{
    for (const GList *link = debtor->duties.head; link != NULL; link = link->next) {
        duty *owed = link->data;
        if (amr_too || owed->reply != &reply_amr) {
            waive(owed);
        }
    }
}

void duties_waive_to(const alias_record *asker, const alias_record *debtor)
{
    for (const GList *link = asker->claims.head; link != NULL; link = link->next) {
        duty *owed = link->data;
        if (owed->reply->addressed && (debtor == NULL || owed->debtor == debtor)) {
            waive(owed);
        }
    }
}

/* With no `reply`, any that has not begun fits, if a message asked for it. */
static bool fits(const duty *owed, const reply_kind *reply, olcb_alias asker, int mti)
{
    const olcb_frame *cause = &owed->cause.seen.frame;
    if (reply != NULL) {
        return owed->reply == reply && (!reply->addressed || olcb_frame_source(cause) == asker);
    }
    return !owed->reply->control && !owed->continued && olcb_frame_source(cause) == asker &&
           (mti == MTI_NOT_IN_HEADER ? olcb_frame_format(cause) != OLCB_FORMAT_MESSAGE
                                     : mti == ANY_MTI || olcb_frame_mti(cause) == mti);
}

static bool has_top_bit(const duty *owed)
{
    return (owed->cause.seen.frame.id & OLCB_HEADER_RESERVED_BIT) != 0;
}

/* A request that is still in time comes first, and a plain one before one that may be dropped. */
static unsigned rank(const bus_monitor *monitor, const duty *owed)
{
    const bool in_time = is_binding(owed) && !is_overdue(monitor, owed);
    return (in_time ? 16U : 0U) + 2U * (unsigned)owed->strength + (has_top_bit(owed) ? 1U : 0U);
}

static duty *find_best(const alias_record *debtor, const reply_kind *reply, olcb_alias asker,
                       int mti)
{
    const bus_monitor *monitor = debtor->monitor;
    const unsigned top_rank = 16U + 2U * DUTY_REQUIRED + 1U;
    duty *best = NULL;
    unsigned best_rank = 0;
    for (const GList *link = debtor->duties.head; link != NULL && best_rank < top_rank;
         link = link->next) {
        duty *owed = link->data;
        if (fits(owed, reply, asker, mti) && (best == NULL || rank(monitor, owed) > best_rank)) {
            best = owed;
            best_rank = rank(monitor, owed);
        }
    }
    return best;
}

duty *duty_find(const alias_record *debtor, const reply_kind *reply, olcb_alias asker)
{
    return find_best(debtor, reply, asker, ANY_MTI);
}

duty *duty_for_message(const alias_record *debtor, olcb_alias asker, int mti)
{
    return find_best(debtor, NULL, asker, mti);
}

void duty_judge_latency(const duty *owed)
{
    const bus_monitor *monitor = owed->debtor->monitor;
    const int64_t latency_us = monitor->now_us - owed->cause.seen.time_us;
    breach late = {.rule = &rule_reply_time, .timing = true, .cause = &owed->cause.seen};
    if (monitor->options.untimed || (latency_us > REPLY_LIMIT_US && is_crowded_out(owed))) {
        return;
    }
    report_measurement(monitor, &rule_reply_time, QUANTITY_REPLY_LATENCY, latency_us,
                       monitor->frame);
    if (latency_us > REPLY_LIMIT_US) {
        late.within_limits = !is_overdue(monitor, owed);
        late.advice = owed->strength == DUTY_ADVISED;
        late.margin_us = MAX(monitor->now_us - monitor->frame->slack_us - due_us(owed), 0);
        report_breach(owed->debtor, late, "the %s came after %.1f ms", owed->reply->name,
                      in_milliseconds(latency_us));
        return;
    }
    report_held_by(owed->debtor, &rule_reply_time, REPLY_LIMIT_US - latency_us);
    if (owed->reply == &reply_rid && latency_us > RESERVATION_WAIT_US) {
        late.rule = &rule_defence;
        late.advice = true;
        report_breach(owed->debtor, late,
                      "the RID came after %.1f ms, when the other node may have taken the alias",
                      in_milliseconds(latency_us));
    }
}

void duty_discharge(duty *owed)
{
    if (is_binding(owed) || owed->strength == DUTY_EARLY) {
        report_held(owed->debtor, owed->rule);
        if (!has_top_bit(owed)) {
            report_held(owed->debtor, &rule_top_bit_ignored);
        }
        if (is_binding(owed)) {
            duty_judge_latency(owed);
        }
    }
    if (owed->debtor->monitor->options.untimed) {
        for (const GList *link = queued(owed)->by_debtor.prev; link != NULL; link = link->prev) {
            ((queued_duty *)link->data)->overtaken = true;
        }
    }
    duty_cancel(owed);
}

void duty_decline(duty *owed)
{
    if (is_binding(owed) && !owed->continued) {
        duty_judge_latency(owed);
    }
    duty_cancel(owed);
}

bool duty_is_overdue(const duty *owed)
{
    return is_overdue(owed->debtor->monitor, owed);
}

bool duties_discharge(alias_record *debtor, const reply_kind *reply)
{
    duty *best = duty_find(debtor, reply, 0);
    if (best == NULL) {
        return false;
    }
    for (const GList *link = debtor->duties.head; link != NULL;) {
        duty *owed = link->data;
        link = link->next;
        /* A combined reply does not show that each of the requests was understood. */
        if (owed != best && owed->reply == reply && !is_overdue(debtor->monitor, owed)) {
            duty_cancel(owed);
        }
    }
    duty_discharge(best);
    return true;
}

const monitor_rule *duty_blamed_rule(const duty *owed)
{
    return has_top_bit(owed) || owed->continued ? owed->rule : &rule_top_bit_ignored;
}

/* Its last sign of life is a reservation of another alias. */
static bool may_be_restarting(const alias_record *alias)
{
    const node_state *node = alias->node;
    return node != NULL && node->checking_us > alias->heard_us &&
           alias->monitor->now_us - node->checking_us < LONGEST_EXCUSE_US;
}

static void report_missing(bus_monitor *monitor, const duty *owed)
{
    alias_record *debtor = owed->debtor;
    const bool is_amr = owed->reply == &reply_amr;
    if (is_amr && debtor->intrusion.position == owed->cause.position && !debtor->lost) {
        debtor->intrusion.position = 0;
    }
    if (!is_amr && may_be_restarting(debtor)) {
        return;
    }
    const bool present = was_present(monitor, owed);
    const breach missing = {
        .rule = duty_blamed_rule(owed),
        .proof = present ? PROOF_NONE : PROOF_ALIVE,
        .advice = owed->strength == DUTY_ADVISED || (monitor->options.untimed && !is_amr),
        .timing = true,
        .margin_us = REPLY_PATIENCE_US - REPLY_LIMIT_US + monitor->options.tolerance_us,
        .missing = true,
        .node = monitor->options.node,
        .cause = &owed->cause.seen,
    };
    g_autoptr(GString) detail = g_string_new(NULL);
    if (missing.rule != owed->rule) {
        g_string_append(detail, " for a frame whose top bit was 0");
    } else if (owed->reply->describe_missing != NULL) {
        owed->reply->describe_missing(debtor, detail);
    }
    const bool is_spare = debtor->entry->phase == ALIAS_RESERVED && debtor->node != NULL &&
                          debtor->node->current != NULL;
    report_breach(is_spare && !present ? debtor->node->current : debtor, missing,
                  "no %s came from alias %03X%s", owed->reply->name, debtor->alias, detail->str);
    if (!present) {
        excuse_holder(debtor, monitor->now_us);
    }
}

void duty_expire(duty *owed)
{
    if (owed == NULL || (is_binding(owed) && !duty_is_overdue(owed))) {
        return;
    }
    if (is_binding(owed)) {
        report_missing(owed->debtor->monitor, owed);
    }
    duty_cancel(owed);
}

static bool is_missing_at_end(const bus_monitor *monitor, const duty *owed)
{
    if (monitor->options.untimed) {
        return queued(owed)->overtaken;
    }
    return monitor->now_us > due_us(owed) + monitor->options.tolerance_us && !is_crowded_out(owed);
}

int64_t duties_review(bus_monitor *monitor, int64_t now_us, bool ended)
{
    while (monitor->duties.head != NULL) {
        duty *owed = monitor->duties.head->data;
        if (!ended && now_us < missing_us(monitor, owed)) {
            return missing_us(monitor, owed);
        }
        if (!ended && is_crowded_out(owed)) {
            return now_us + CROWD_REVIEW_US;
        }
        if (is_binding(owed) && (!ended || is_missing_at_end(monitor, owed))) {
            report_missing(monitor, owed);
        }
        duty_cancel(owed);
    }
    return TIME_NEVER;
}

int64_t duties_until(const bus_monitor *monitor)
{
    for (const GList *link = monitor->duties.tail; link != NULL; link = link->prev) {
        if (is_binding(link->data)) {
            return MAX(missing_us(monitor, link->data), monitor->now_us + 1);
        }
    }
    return 0;
}
