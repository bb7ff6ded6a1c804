#include "harness/monitor/groups.h"

#include <string.h>

/* How long after a device's first login the node is awaited whose ID its CID frames spelled. */
#define SIBLING_PATIENCE_US SECONDS(4)

struct suspicion {
    breach what;
    bus_frame cause;
    bus_frame frame;
    int64_t due_us; /* a second user of the alias would have shown by then */
    char *message;
};

/* Time alone brings such a proof. */
static bool falls_due(const breach *what)
{
    return what->proof == PROOF_SOLE_USER || what->proof == PROOF_NO_SIBLING;
}

static int64_t time_of(const breach *what)
{
    if (what->frame != NULL) {
        return what->frame->time_us;
    }
    g_assert(what->cause != NULL);
    return what->cause->time_us + REPLY_LIMIT_US;
}

static finding_kind kind_of(const bus_monitor *monitor, const breach *what)
{
    if (what->advice || !what->within_limits) {
        return what->advice ? FINDING_ADVICE : FINDING_BROKEN;
    }
    return tolerance_is_too_wide(what->rule, tolerance_for(monitor, what->rule))
               ? FINDING_LIMITS_TOO_WIDE
               : FINDING_WITHIN_LIMITS;
}

/* All that a tester asked is known, so no lost request can lie behind such an answer. */
static bool answers_tester_wrongly(const breach *what)
{
    return what->misdirected && what->cause != NULL && what->cause->origin == ORIGIN_TESTER;
}

static void report(bus_monitor *monitor, const breach *what, const char *message)
{
    const monitor_finding finding = {
        .requirement = what->rule->requirement,
        .kind = kind_of(monitor, what),
        .expected = what->rule->expected,
        .message = message,
        .node = what->node,
        .cause = what->cause,
        .frame = what->frame,
        .time_us = time_of(what),
        .of_form = what->rule->of_form || answers_tester_wrongly(what),
        .early = what->rule->narrow,
        .margin_us = what->margin_us,
        .timing = what->timing && !monitor->options.untimed,
    };
    tally_of(monitor, what->rule)->broken |=
        finding.kind == FINDING_BROKEN || finding.kind == FINDING_LIMITS_TOO_WIDE;
    if (monitor->options.on_finding != NULL) {
        monitor->options.on_finding(&finding, monitor->options.context);
    }
}

void report_measurement(const bus_monitor *monitor, const monitor_rule *rule,
                        measured_quantity quantity, int64_t value_us, const bus_frame *frame)
{
    if (monitor->options.on_measurement != NULL && !monitor->options.untimed) {
        monitor->options.on_measurement(rule->requirement, quantity, value_us, frame,
                                        monitor->options.context);
    }
}

/* A wait that was too short is measured only once it is known to be one. */
static void convict(bus_monitor *monitor, const breach *what, const char *message)
{
    if (what->rule == &rule_reservation_wait && what->frame != NULL && what->cause != NULL) {
        report_measurement(monitor, what->rule, QUANTITY_RESERVATION_WAIT,
                           what->frame->time_us - what->cause->time_us, what->frame);
    }
    report(monitor, what, message);
}

static void discard(alias_record *alias, unsigned index)
{
    alias->monitor->falling_due -= falls_due(&alias->suspicions[index]->what);
    g_free(alias->suspicions[index]->message);
    g_free(alias->suspicions[index]);
    alias->suspicion_count--;
    memmove((void *)(alias->suspicions + index), (void *)(alias->suspicions + index + 1),
            (alias->suspicion_count - index) * sizeof(suspicion *));
    alias->monitor->suspicion_count--;
}

static void hold_back(bus_monitor *monitor, alias_record *alias, const breach *what,
                      const char *message)
{
    for (unsigned i = 0; i < alias->suspicion_count; i++) {
        if (alias->suspicions[i]->what.rule == what->rule) {
            return;
        }
    }
    if (alias->suspicion_count == MAX_SUSPICIONS) {
        discard(alias, MAX_SUSPICIONS - 1);
    }
    suspicion *held = g_new0(suspicion, 1);
    held->what = *what;
    if (what->cause != NULL) {
        held->cause = *what->cause;
        held->what.cause = &held->cause;
    }
    if (what->frame != NULL) {
        held->frame = *what->frame;
        held->what.frame = &held->frame;
    }
    held->due_us = monitor->now_us + monitor->options.tolerance_us +
                   (what->proof == PROOF_NO_SIBLING ? SIBLING_PATIENCE_US : REPLY_LIMIT_US);
    held->message = g_strdup(message);
    alias->suspicions[alias->suspicion_count++] = held;
    monitor->suspicion_count++;
    note_involved(monitor, alias->alias);
    monitor->falling_due += falls_due(what);
    if (falls_due(what)) {
        monitor->next_review_us = MIN(monitor->next_review_us, held->due_us);
    }
}

static bool is_excused_by_sibling(const bus_monitor *monitor, const breach *what)
{
    const node_state *sibling =
        what->proof == PROOF_NO_SIBLING ? known_node(monitor, what->sibling) : NULL;
    return sibling != NULL && sibling->has_had_alias;
}

/* Names the node to blame. Returns false if it is one that is not judged. */
static bool attribute(const bus_monitor *monitor, const alias_record *alias, breach *what)
{
    const olcb_node_id judged = monitor->options.node;
    const bool unnamed = what->node == 0 && what->node_mask == 0 && alias->node == NULL &&
                         alias->alias != 0 && !is_being_checked(alias) && !alias->judged;
    if (what->proof == PROOF_NO_SIBLING) {
        return !is_excused_by_sibling(monitor, what);
    }
    if (!what->missing && what->proof != PROOF_IDENTITY && !unnamed && sender_is_certain(monitor)) {
        what->proof = PROOF_NONE;
        what->node = judged != 0 ? judged : monitor->first_node;
        return true;
    }
    if (what->proof == PROOF_RESERVATION) {
        return judged == 0 || ((what->node ^ judged) & what->node_mask) == 0;
    }
    if (what->node == 0 && alias->node != NULL) {
        what->node = alias->entry->holder;
    }
    if (what->node == 0 && judged != 0) {
        what->node = judged;
        what->proof = PROOF_IDENTITY;
    }
    return node_is_judged(monitor, what->node);
}

void report_breach(alias_record *alias, breach what, const char *format, ...)
{
    bus_monitor *monitor = alias->monitor;
    if (!attribute(monitor, alias, &what)) {
        return;
    }
    if (what.frame == NULL && !what.missing) {
        what.frame = monitor->frame;
    }
    const bus_frame *stimulus = zero_stimulus_of(alias, what.cause);
    if (stimulus != NULL) {
        what.rule = &rule_zero_ignored;
        what.advice = true;
        what.cause = stimulus;
    }
    char message[256];
    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    if (what.proof == PROOF_NONE) {
        convict(monitor, &what, message);
    } else {
        hold_back(monitor, alias, &what, message);
    }
}

void report_malformed(alias_record *alias, const monitor_rule *rule, const char *message)
{
    bus_monitor *monitor = alias->monitor;
    breach what = {.rule = rule};
    if (monitor->options.node != 0 && has_holder(alias) &&
        olcb_frame_is_cid(&monitor->frame->frame) && !sender_is_certain(monitor) &&
        rule != &rule_no_remote_frames) {
        return; /* it may be a rival's */
    }
    if (monitor->options.node != 0 && alias->entry->phase == ALIAS_TENTATIVE) {
        what.proof = PROOF_IDENTITY;
        what.node = monitor->options.node;
        if (sender_is_certain(monitor)) {
            what.proof = PROOF_NONE;
        }
    } else if (monitor->options.node != 0 && monitor->frame->origin == ORIGIN_UNKNOWN) {
        /* Had another node sent it, the holder would give way, unless it may ignore such a frame.
         */
        what.proof = PROOF_SOLE_USER;
        what.advice = rule == &rule_no_remote_frames || rule == &rule_no_reserved_control;
    }
    report_breach(alias, what, "%s", message);
}

static bool is_proved(const alias_record *alias, const suspicion *held, olcb_node_id id)
{
    const bus_monitor *monitor = alias->monitor;
    const uint64_t mask = held->what.node_mask != 0 ? held->what.node_mask : NODE_ID_MASK;
    const bool named = id != 0 && ((id ^ held->what.node) & mask) == 0;
    switch (held->what.proof) {
    case PROOF_RESERVATION:
        /* Where one device is alone, the AMD says whose the alias is, whatever its CID frames did.
         */
        return (named || (id != 0 && monitor->options.scripted && !monitor->options.shared)) &&
               node_is_judged(monitor, id);
    case PROOF_IDENTITY:
        return named && node_is_judged(monitor, id);
    case PROOF_NO_SIBLING:
        return id == held->what.sibling;
    case PROOF_STILL_THERE:
        return named && held_back_since_us(alias) > held->due_us;
    default:
        return held->what.proof == PROOF_ALIVE && (id == 0 || held->what.node == 0 || named);
    }
}

void suspicions_confirm(alias_record *alias, olcb_node_id id)
{
    bus_monitor *monitor = alias->monitor;
    for (unsigned i = 0; i < alias->suspicion_count;) {
        suspicion *held = alias->suspicions[i];
        if (is_proved(alias, held, id)) {
            held->what.node = held->what.node_mask != 0 ? id : held->what.node;
            convict(monitor, &held->what, held->message);
            discard(alias, i);
        } else {
            i++;
        }
    }
}

void suspicions_drop(alias_record *alias, unsigned proofs)
{
    for (unsigned i = alias->suspicion_count; i-- > 0;) {
        if ((alias->suspicions[i]->what.proof & proofs) != 0) {
            discard(alias, i);
        }
    }
}

/* Returns true if `held` needs no more thought. */
static bool settle(bus_monitor *monitor, suspicion *held, bool ended)
{
    if (is_excused_by_sibling(monitor, &held->what)) {
        return true;
    }
    if (falls_due(&held->what) && (ended || held->due_us <= monitor->now_us)) {
        convict(monitor, &held->what, held->message);
        return true;
    }
    if (ended && (held->what.proof & (PROOF_ALIVE | PROOF_STILL_THERE)) != 0) {
        g_autofree char *message =
            g_strconcat(held->message, "; nothing later shows that the node was still there", NULL);
        held->what.advice = true;
        report(monitor, &held->what, message);
    }
    return ended;
}

int64_t suspicions_review(bus_monitor *monitor, bool ended)
{
    int64_t next_us = TIME_NEVER;
    const unsigned *left = ended ? &monitor->suspicion_count : &monitor->falling_due;
    for (guint k = 0; *left > 0 && k < monitor->known->len; k++) {
        alias_record *alias = monitor->known->pdata[k];
        for (unsigned i = 0; i < alias->suspicion_count;) {
            suspicion *held = alias->suspicions[i];
            if (settle(monitor, held, ended)) {
                discard(alias, i);
                continue;
            }
            if (falls_due(&held->what)) {
                next_us = MIN(next_us, held->due_us);
            }
            i++;
        }
    }
    return next_us;
}

int64_t suspicions_until(const bus_monitor *monitor)
{
    int64_t until_us = 0;
    for (guint k = 0; k < monitor->known->len && monitor->suspicion_count > 0; k++) {
        const alias_record *alias = monitor->known->pdata[k];
        for (unsigned i = 0; i < alias->suspicion_count; i++) {
            if (falls_due(&alias->suspicions[i]->what) &&
                !is_excused_by_sibling(monitor, &alias->suspicions[i]->what)) {
                until_us = MAX(until_us, alias->suspicions[i]->due_us);
            }
        }
    }
    return until_us;
}
