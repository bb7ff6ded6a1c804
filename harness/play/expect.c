/* The `expect` and `collect` steps. */
#include "harness/bench/gateway.h"
#include "harness/play/player.h"

/* Enough to keep a slow node busy, and few enough for a small one's queue. */
enum { MOST_AWAITED = 4, COLLECT_WINDOWS = 8 };

/* Replies that are alike stand in for a lost one, so it is missed only when none is awaited. On a
 * link that loses frames, that is made to happen this often. */
enum { AWAITED_BETWEEN_DRAINS = 32, FEW_LOSSES = 3 };

typedef struct {
    const step *at;
    GArray *patterns;
    olcb_node_id node; /* what `dut.id` was for them */
    char *variant;
    size_t start;
    size_t next;
    int64_t cause;
    int64_t since_us;
    int64_t within_us;
    int64_t earliest_us;
    round_span rounds;      /* up to its own: where replies are alike, any of these may lack one */
    const pattern *matched; /* by the frame at `next` */
} expectation;

static expectation *expectation_new(player *self, const step *at)
{
    GArray *patterns = player_patterns(self, at);
    expectation *wanted = g_new(expectation, 1);
    *wanted = (expectation){.at = at,
                            .patterns = patterns,
                            .node = bench_node(self->bench)->id,
                            .variant = g_strdup(bench_variant(self->bench)),
                            .start = self->cursor,
                            .next = self->cursor,
                            .cause = self->anchor,
                            .since_us = self->anchor_us,
                            .within_us = player_duration(self, at, at->window),
                            .earliest_us = player_duration(self, at, at->earliest)};
    const expectation *before = g_queue_peek_tail(&self->awaited);
    wanted->rounds = self->round;
    if (before != NULL && before->rounds.loop == self->round.loop) {
        wanted->rounds.first = before->rounds.first;
    }
    if (wanted->earliest_us > wanted->within_us && at->window.us != WITHIN_BOOT) {
        value_source_fail(&self->values, at->place, "'after' is later than 'within'");
    }
    return wanted;
}

static void expectation_free(expectation *wanted)
{
    g_array_unref(wanted->patterns);
    g_free(wanted->variant);
    g_free(wanted);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(expectation, expectation_free)

static bool search(player *self, expectation *wanted, int64_t deadline_us)
{
    const GArray *trace = bench_trace(self->bench);
    const device_node *node = bench_node(self->bench);
    /* It has just come up with a new Node ID. */
    if (node->first_id != 0 && node->id != wanted->node && wanted->matched == NULL) {
        g_array_unref(wanted->patterns);
        wanted->patterns = patterns_resolve(wanted->at, &self->values);
        wanted->node = node->id;
    }
    for (; wanted->matched == NULL && wanted->next < trace->len; wanted->next++) {
        const bus_frame *frame = &trace_at(trace, wanted->next)->bus;
        if (frame->time_us - frame->slack_us > deadline_us) {
            break;
        }
        wanted->matched =
            patterns_match(wanted->patterns, &self->messages, wanted->next, &self->values);
        if (wanted->matched != NULL) {
            trace_at(trace, wanted->next)->consumed = true;
            break;
        }
    }
    return wanted->matched != NULL;
}

static bool await_match(player *self, expectation *wanted, int64_t deadline_us)
{
    for (bool more = true;; more = bench_pump(self->bench, deadline_us)) {
        /* Those that were expected earlier have the first pick. */
        for (GList *older = self->awaited.head; older != NULL && !wanted->at->meanwhile;
             older = older->next) {
            search(self, older->data, TIME_NEVER);
        }
        if (search(self, wanted, deadline_us) || !more || self->values.error != NULL) {
            return wanted->matched != NULL;
        }
    }
}

static observation *report(player *self, const expectation *wanted, const char *cited,
                           observation_kind outcome, const char *message)
{
    observation *entry = observe(self->bench, cited, outcome, "%s", message);
    g_autofree char *frames =
        patterns_describe(pattern_at(wanted->patterns, 0), wanted->patterns->len);
    const int64_t earliest_us = wanted->earliest_us;
    round_span suspects = wanted->rounds;
    suspects.first = wanted->matched != NULL ? suspects.last : suspects.first;
    tempo_keep_rounds(self->bench, suspects);
    entry->timing = true;
    g_free(entry->variant);
    entry->variant = g_strdup(wanted->variant);
    entry->cause = wanted->cause;
    entry->expected =
        earliest_us > 0
            ? g_strdup_printf("%s after at least %g ms", frames, (double)earliest_us / 1000)
            : g_strdup_printf("%s within %g ms", frames, (double)wanted->within_us / 1000);
    return entry;
}

static observation *report_missing(player *self, const expectation *wanted)
{
    const GArray *trace = bench_trace(self->bench);
    const char *cited = player_blame(self, wanted->at, wanted->at->frames);
    for (size_t i = wanted->start; i < trace->len; i++) {
        const traced_frame *traced = trace_at(trace, i);
        if (!traced->consumed && pattern_resembles(pattern_at(wanted->patterns, 0), traced) &&
            g_queue_is_empty(&self->awaited)) {
            g_autofree char *nearest = describe_traced(traced);
            g_autofree char *message =
                g_strdup_printf("It never came; the nearest was %s.", nearest);
            observation *seen = report(self, wanted, cited, OBSERVED_BROKEN, message);
            seen->frame = (int64_t)i;
            seen->time_us = traced->bus.time_us;
            return seen;
        }
    }
    observation *seen = report(self, wanted, cited, OBSERVED_BROKEN, "It never came.");
    seen->time_us = wanted->since_us + wanted->within_us;
    seen->margin_us = bench_tolerance_us(self->bench) + LATE_REPLY_GRACE_US;
    return seen;
}

/* True if a time that misses `limit_us` by `miss_us`, or keeps it by the negative of that, could
 * also be far on the limit's other side. */
static bool blurs(int64_t tolerance_us, int64_t miss_us, int64_t limit_us)
{
    return ABS(miss_us) <= tolerance_us && tolerance_us >= MAX(limit_us, RESERVATION_WAIT_US) / 4;
}

/* Slack works in the node's favour: a late read makes a wait look short, and a reply slow. */
static void judge_time(player *self, const expectation *wanted)
{
    const test_bench *bench = self->bench;
    const bus_frame *frame = &trace_at(bench_trace(bench), wanted->next)->bus;
    const int64_t gap_us = frame->time_us - wanted->since_us;
    const int64_t cause_slack_us =
        wanted->cause != NO_FRAME
            ? trace_at(bench_trace(bench), (size_t)wanted->cause)->bus.slack_us
            : 0;
    /* For a frame that need not come, `within` is only how long to look. */
    const int64_t late_us = wanted->at->optional ? 0 : gap_us - frame->slack_us - wanted->within_us;
    const int64_t early_us =
        wanted->earliest_us > 0 ? wanted->earliest_us - gap_us - cause_slack_us : 0;
    const int64_t tolerance_us = bench_tolerance_us(bench);
    const bool limits_delay = !wanted->at->optional && wanted->at->window.us != WITHIN_BOOT;
    const bool hides_late = limits_delay && blurs(tolerance_us, late_us, wanted->within_us);
    const bool hides_early =
        wanted->earliest_us > 0 && blurs(tolerance_us, early_us, wanted->earliest_us);
    const int64_t margin_us = MAX(late_us, early_us);
    if (margin_us <= 0 && !hides_late && !hides_early) {
        return;
    }
    const bool slow_reply = (late_us > 0 || hides_late) && wanted->within_us == REPLY_LIMIT_US &&
                            !gateway_under_test(bench) &&
                            catalogue_find(self->requirements, REPLY_TIME_REQUIREMENT) != NULL;
    const char *cited =
        slow_reply ? REPLY_TIME_REQUIREMENT : player_blame(self, wanted->at, wanted->matched->spec);
    if (margin_us <= 0) {
        player_withhold_pass(
            self, cited, NEED_BETTER_LINK,
            "The link's tolerance is too wide to show that the time limit is kept.");
        return;
    }
    const bool beyond_doubt = margin_us > tolerance_us;
    const observation_kind kind = beyond_doubt                ? OBSERVED_BROKEN
                                  : hides_late || hides_early ? OBSERVED_UNCLEAR
                                                              : OBSERVED_ADVICE;
    g_autofree char *message =
        g_strdup_printf("It came after %.3f ms%s.", (double)gap_us / 1000,
                        beyond_doubt ? "" : ", which is within the link's tolerance");
    observation *seen = report(self, wanted, cited, kind, message);
    seen->margin_us = margin_us;
    seen->early = early_us > 0;
    seen->frame = (int64_t)wanted->next;
    seen->time_us = frame->time_us;
}

/* A sweep of thousands of requests would rarely get through a link that loses a frame now and then.
 * So the miss is reported, for the judge to weigh, and the sweep goes on if the request is answered
 * when it is sent again. */
static bool ask_again(player *self, expectation *wanted)
{
    test_bench *bench = self->bench;
    const double usual_losses =
        bench_limits(bench)->loss * (double)(bench_trace(bench)->len - self->messages.first);
    if (!wanted->at->meanwhile || wanted->cause < (int64_t)wanted->start || usual_losses <= 0 ||
        self->asked_again >= (double)FEW_LOSSES + 2 * usual_losses) {
        return false;
    }
    self->asked_again++;
    bench_settle(bench);
    for (size_t i = wanted->start; (int64_t)i <= wanted->cause; i++) {
        const traced_frame sent = *trace_at(bench_trace(bench), i);
        if (sent.stimulus) {
            bench_send(bench, sent.bus.segment, &sent.bus.frame, SEND_FILLER);
        }
    }
    bench_flush(bench);
    return await_match(self, wanted,
                       bench_now(bench) + wanted->within_us + bench_tolerance_us(bench));
}

static flow conclude(player *self, expectation *wanted)
{
    const int64_t deadline_us = wanted->since_us + wanted->within_us +
                                bench_tolerance_us(self->bench) +
                                (wanted->at->optional ? 0 : LATE_REPLY_GRACE_US);
    if (await_match(self, wanted, deadline_us)) {
        judge_time(self, wanted);
        proof_frames_awaited(&self->proof, wanted->at, wanted->matched->spec);
        return FLOW_ON;
    }
    if (!bench_running(self->bench) || self->values.error != NULL) {
        return FLOW_ENDED;
    }
    proof_frames_awaited(&self->proof, wanted->at, NULL);
    if (wanted->at->optional) {
        return FLOW_ON;
    }
    observation *missing = report_missing(self, wanted);
    missing->asked_again = ask_again(self, wanted);
    return missing->asked_again ? FLOW_ON : FLOW_ENDED;
}

static flow await_oldest(player *self, size_t most_left)
{
    flow outcome = FLOW_ON;
    while (self->awaited.length > most_left && outcome == FLOW_ON) {
        g_autoptr(expectation) oldest = g_queue_pop_head(&self->awaited);
        outcome = conclude(self, oldest);
        if (oldest->matched != NULL && oldest->rounds.loop != NULL) {
            const bus_frame *reply = &trace_at(bench_trace(self->bench), oldest->next)->bus;
            player_deepen_pipeline(self, reply->time_us - oldest->since_us);
        }
    }
    return outcome;
}

flow player_drain(player *self)
{
    return await_oldest(self, 0);
}

void player_drop_awaited(player *self)
{
    g_queue_clear_full(&self->awaited, (GDestroyNotify)expectation_free);
}

static void take_match(player *self, const expectation *wanted)
{
    self->cursor = wanted->next + 1;
    self->cause = wanted->cause;
    self->anchor = (int64_t)wanted->next;
    self->anchor_us = trace_at(bench_trace(self->bench), wanted->next)->bus.time_us;
}

flow await_frame(player *self, const step *at, const frame_spec **matched)
{
    g_autoptr(expectation) wanted = expectation_new(self, at);
    const flow outcome = conclude(self, wanted);
    *matched = wanted->matched != NULL ? wanted->matched->spec : NULL;
    if (*matched != NULL) {
        take_match(self, wanted);
    }
    return outcome;
}

flow play_expect(player *self, const step *at)
{
    if (at->meanwhile) {
        g_queue_push_tail(&self->awaited, expectation_new(self, at));
        if (self->round.loop == NULL || tempo_of(self->bench) == TEMPO_PROMPT) {
            const bool drains = bench_limits(self->bench)->loss > 0 &&
                                ++self->times_awaited % AWAITED_BETWEEN_DRAINS == 0;
            return await_oldest(self, drains ? 0 : MOST_AWAITED - 1);
        }
        /* In batches, so that a missing reply is known to be one of these. */
        return self->awaited.length < MOST_AWAITED + self->pipeline.extra ? FLOW_ON
                                                                          : player_drain(self);
    }
    const frame_spec *matched = NULL;
    const flow outcome = await_frame(self, at, &matched);
    return outcome == FLOW_ON ? play_steps(self, matched != NULL ? matched->then : at->otherwise)
                              : outcome;
}

/* Each match renews the window, up to a limit, since a chatty node never stops. */
flow play_collect(player *self, const step *at)
{
    g_autoptr(expectation) wanted = expectation_new(self, at);
    const int64_t window_us = wanted->within_us + bench_tolerance_us(self->bench);
    const int64_t limit_us = wanted->since_us + COLLECT_WINDOWS * window_us;
    flow outcome = FLOW_ON;
    while (outcome == FLOW_ON &&
           (at->condition == NULL || expression_number(at->condition, &self->values) == 0)) {
        const bool came = await_match(self, wanted, MIN(limit_us, wanted->since_us + window_us));
        proof_frames_awaited(&self->proof, at, came ? wanted->matched->spec : NULL);
        if (!came) {
            break;
        }
        wanted->since_us = trace_at(bench_trace(self->bench), wanted->next)->bus.time_us;
        take_match(self, wanted);
        outcome = play_steps(self, wanted->matched->spec->then);
        wanted->matched = NULL;
    }
    return outcome;
}
