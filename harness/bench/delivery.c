#include "harness/bench/delivery.h"

#include "harness/bench/frames.h"
#include "harness/bench/gauge.h"
#include "harness/bench/inside.h"
#include "harness/bench/recover.h"
#include "harness/bench/testers.h"
#include "harness/link/line_queue.h"
#include "harness/wire/wire_time.h"

/* Its reply is addressed, so a node cannot merge it with one that a step awaits. */
#define CHECK_REQUEST "ProtocolSupportInquiry"
#define CHECK_REPLY "ProtocolSupportReply"

enum { CHECKER = NEAR_TESTERS - 1, UNANSWERED_FRAMES_A_CHECK = 61 };
enum { BURSTS = 3, CHECKS_A_BURST = 4, FRAMES_BEFORE_A_CHECK = 15 };
/* A reply is longer than its request, so these leave some 64 replies waiting for a slow line. */
enum { CHECKS_TO_FILL_BUFFER = 160, FEW_LOST_CHECKS = 3 };
enum { REMOTE_ROUNDS = 5, FULL_PERCENT = 95, SLOW_PERCENT = 60 };

/* 57600 baud is the slowest that adapters come set to. No line is taken for slower than 38400. */
enum { SLOW_CHARACTER_NS = 173612, SLOWEST_CHARACTER_NS = 260417 };

#define STEADY_SPREAD_US MILLISECONDS(15)
#define MOST_BACKLOG_US MILLISECONDS(20)
#define MOST_INPUT_BACKLOG_US MILLISECONDS(100)
#define LEAST_BUFFER_US MILLISECONDS(15)
#define LINE_IDLE_US MILLISECONDS(15)
#define CHECK_PATIENCE_US (REPLY_LIMIT_US + LATE_REPLY_GRACE_US)

static const int64_t gaps_us[] = {0, 300, 700, 1500, 3500};

typedef struct delivery_state {
    int64_t asked_us; /* when the last check left */
    int64_t answered_us;
    int64_t buffer_us; /* the adapter may drop input once this much waits for the line; or 0 */
    int64_t frame_us;  /* the time that a frame of a burst was seen to take; or 0 */
    size_t unanswered; /* frames of the tester since the node last sent one */
    size_t checks, lost_checks;
    size_t gap; /* in gaps_us */
    bus_frame last_input;
    unsigned awaited; /* checks that have been sent and not answered */
    bool in_reply;    /* a reply of several frames has begun */
    bool in_doubt;
    bool overflowed;
    bool remote_frames_tried;
} delivery_state;

delivery_state *delivery_new(void)
{
    return g_new0(delivery_state, 1);
}

static delivery_state *own(const test_bench *bench)
{
    return parts_of(bench)->delivery;
}

void delivery_observe(test_bench *bench, traced_frame *traced)
{
    delivery_state *self = own(bench);
    const olcb_frame *frame = &traced->bus.frame;
    self->unanswered = traced->bus.origin == ORIGIN_TESTER ? self->unanswered + 1 : 0;
    self->last_input = traced->bus.origin == ORIGIN_BUS ? traced->bus : self->last_input;
    self->overflowed |= self->buffer_us > 0 && traced->bus.origin == ORIGIN_BUS &&
                        traced->bus.slack_us >= self->buffer_us;
    if ((self->awaited == 0 && !self->in_reply) || !olcb_frame_is_openlcb(frame)) {
        return;
    }
    const olcb_alias checker = tester_at(bench, CHECKER)->alias;
    if (traced->bus.origin == ORIGIN_TESTER) {
        if (olcb_frame_source(frame) == checker && frame_is_named(frame, CHECK_REQUEST)) {
            self->asked_us = traced->bus.time_us;
            traced->checks_delivery = !traced->stimulus;
        }
    } else if (olcb_frame_destination(frame) == checker && frame_is_named(frame, CHECK_REPLY)) {
        const olcb_part part = frame_part(frame);
        if (self->awaited > 0 && (part == OLCB_PART_ONLY || part == OLCB_PART_FIRST)) {
            self->awaited--;
            self->answered_us = traced->bus.time_us;
        }
        self->in_reply = part == OLCB_PART_FIRST || part == OLCB_PART_MIDDLE;
        traced->consumed = true;
    }
}

static bool can_check(const test_bench *bench)
{
    const device_node *node = bench_node(bench);
    return bench_limits(bench)->loss > 0 && bench_running(bench) && node->protocols_known &&
           node->permitted && node->initialized && !node->reported_duplicate &&
           tester_at(bench, CHECKER)->state == TESTER_PERMITTED;
}

static void send_check(test_bench *bench)
{
    delivery_state *self = own(bench);
    const olcb_frame request = frame_named(CHECK_REQUEST, tester_at(bench, CHECKER)->alias,
                                           bench_node(bench)->alias, 0, 0);
    self->awaited++;
    self->checks++;
    self->asked_us = bench_now(bench);
    bench_send(bench, 0, &request, SEND_FILLER);
}

/* Returns how many went unanswered. */
static unsigned await_checks(test_bench *bench)
{
    delivery_state *self = own(bench);
    if (self->awaited > 0) {
        bench_flush(bench);
    }
    while (self->awaited > 0 && bench_pump(bench, self->asked_us + CHECK_PATIENCE_US)) {
    }
    const unsigned lost = self->awaited;
    self->lost_checks += lost;
    self->awaited = 0;
    return lost;
}

void delivery_confirm(test_bench *bench)
{
    own(bench)->in_doubt |= await_checks(bench) > 0 && can_check(bench);
}

/* Replies that are longer than their requests would queue for a slow line without end. */
static void drain_input(test_bench *bench)
{
    const bus_frame *last = &own(bench)->last_input;
    const int64_t limit_us = bench_now(bench) + CHECK_PATIENCE_US;
    while (last->slack_us > MOST_INPUT_BACKLOG_US &&
           bench_now(bench) < last->time_us + LINE_IDLE_US &&
           bench_pump(bench, MIN(last->time_us + LINE_IDLE_US, limit_us))) {
    }
}

void delivery_watch(test_bench *bench)
{
    const delivery_state *self = own(bench);
    drain_input(bench);
    if (self->awaited > 0) {
        const round_trip usual = gauge_round_trip(bench, CHECK_REQUEST);
        if (bench_now(bench) - self->asked_us >
            usual.typical_us + usual.spread_us + MOST_BACKLOG_US) {
            delivery_confirm(bench);
        }
    } else if (self->unanswered >= UNANSWERED_FRAMES_A_CHECK && !self->in_doubt &&
               can_check(bench)) {
        send_check(bench);
    }
}

bool delivery_in_doubt(const test_bench *bench)
{
    return own(bench)->in_doubt;
}

bool delivery_overflowed(const test_bench *bench)
{
    return own(bench)->overflowed;
}

void delivery_forget(test_bench *bench)
{
    own(bench)->overflowed = false;
    own(bench)->in_doubt = false;
    own(bench)->awaited = 0;
}

static void set_gap(test_bench *bench, size_t gap)
{
    link_pace pace = bench_link(bench)->pace;
    own(bench)->gap = gap;
    pace.gap_us = gaps_us[gap];
    link_set_pace(bench_link(bench), pace);
}

bool delivery_slow_down(test_bench *bench)
{
    const bool possible =
        bench_link(bench)->may_hide_queue && own(bench)->gap + 1 < G_N_ELEMENTS(gaps_us);
    if (possible) {
        set_gap(bench, own(bench)->gap + 1);
    }
    return possible;
}

static int percent_of_bus(const test_bench *bench)
{
    const link_pace pace = bench_link(bench)->pace;
    const olcb_frame full = frame_named("EventReport", 1, 0, STRANGER_ID << 16, OLCB_FRAME_BYTES);
    const olcb_frame harmless = frame_with_node("VerifiedNode", 1, STRANGER_ID);
    const int64_t gap_us = MAX(pace.gap_us, own(bench)->frame_us - wire_time_us(&harmless));
    return (int)(100 * wire_time_us(&full) /
                 MAX(wire_time_us(&full) + gap_us, line_time_us(&full, pace.character_ns)));
}

static void set_line(test_bench *bench, int64_t character_ns)
{
    link_pace pace = bench_link(bench)->pace;
    pace.character_ns = MAX(pace.character_ns, MIN(character_ns, SLOWEST_CHARACTER_NS));
    link_set_pace(bench_link(bench), pace);
}

typedef struct {
    unsigned lost;
    int64_t backlog_us;   /* the least that a burst left */
    int64_t frame_us;     /* and the time that each of its frames took */
    int64_t character_ns; /* of a line that would leave that much */
} burst_result;

static void send_burst(test_bench *bench, unsigned checks, burst_result *best)
{
    const delivery_state *self = own(bench);
    const tester *sender = tester_at(bench, CHECKER);
    const olcb_frame harmless = frame_with_node("VerifiedNode", sender->alias, sender->id);
    const olcb_frame request = frame_named(CHECK_REQUEST, sender->alias, sender->alias, 0, 0);
    const int64_t start_us = bench_now(bench);
    for (unsigned check = 0; check < checks; check++) {
        for (unsigned i = 0; i < FRAMES_BEFORE_A_CHECK * CHECKS_A_BURST / checks; i++) {
            bench_send(bench, 0, &harmless, SEND_FILLER);
        }
        send_check(bench);
    }
    const unsigned lost = await_checks(bench);
    const int64_t backlog_us =
        self->answered_us - self->asked_us - gauge_round_trip(bench, CHECK_REQUEST).typical_us;
    /* At 1000 ns a character, a time in microseconds is a number of characters. */
    const int64_t characters =
        line_time_us(&harmless, 1000) * FRAMES_BEFORE_A_CHECK * CHECKS_A_BURST +
        line_time_us(&request, 1000) * (checks - 1);
    best->lost += lost;
    if (lost == 0 && backlog_us < best->backlog_us) {
        best->backlog_us = backlog_us;
        best->frame_us =
            (self->asked_us - start_us) / (FRAMES_BEFORE_A_CHECK * CHECKS_A_BURST + 2 * checks);
        best->character_ns = (self->asked_us - start_us + backlog_us) * 1000 / characters;
    }
}

/* A slow node gets one request a burst, since it may answer them one after another. */
static burst_result send_bursts(test_bench *bench, bool prompt)
{
    burst_result best = {.backlog_us = TIME_NEVER};
    for (unsigned i = 0; i < (prompt ? BURSTS : BURSTS - 1) && can_check(bench); i++) {
        send_burst(bench, prompt ? CHECKS_A_BURST : 1, &best);
    }
    return best;
}

/* If replies are lost once they queue, the last one's wait shows how much the adapter holds. Short
 * frames fill it in a third of that time. */
static void find_input_buffer(test_bench *bench, round_trip usual)
{
    delivery_state *self = own(bench);
    const size_t checks = self->checks;
    const size_t lost_checks = self->lost_checks;
    for (unsigned i = 0; i < CHECKS_TO_FILL_BUFFER; i++) {
        send_check(bench);
    }
    const unsigned lost = await_checks(bench);
    const int64_t waited_us = self->answered_us - self->asked_us - usual.typical_us;
    self->buffer_us =
        lost > FEW_LOST_CHECKS && waited_us > usual.spread_us + LEAST_BUFFER_US ? waited_us / 3 : 0;
    self->checks = checks;
    self->lost_checks = lost_checks;
}

void delivery_find_pace(test_bench *bench)
{
    const round_trip usual = gauge_round_trip(bench, CHECK_REQUEST);
    if (!bench_link(bench)->may_hide_queue) {
        own(bench)->frame_us = send_bursts(bench, false).frame_us;
        return;
    }
    if (usual.samples == 0 || usual.spread_us > STEADY_SPREAD_US || !can_check(bench)) {
        set_line(bench, bench_link(bench)->pace.character_ns == 0 ? SLOW_CHARACTER_NS : 0);
        return;
    }
    const bool prompt = usual.typical_us <= bench_link(bench)->longest_round_trip_us;
    burst_result found = send_bursts(bench, prompt);
    while (found.lost > 1 && delivery_slow_down(bench)) {
        found = send_bursts(bench, prompt);
    }
    if (found.lost > 1) {
        set_gap(bench, 0); /* speed is not the cause */
    } else if (found.backlog_us != TIME_NEVER &&
               found.backlog_us > usual.spread_us + MILLISECONDS(2)) {
        set_line(bench, found.character_ns);
    }
    if (prompt && found.lost <= 1 && percent_of_bus(bench) < SLOW_PERCENT && can_check(bench)) {
        find_input_buffer(bench, usual);
    }
}

bool delivery_fills_bus(const test_bench *bench)
{
    return percent_of_bus(bench) >= FULL_PERCENT;
}

/* Sends a request of each layer as a remote frame. Returns how many of them went unanswered. */
static unsigned ask_by_remote_frames(test_bench *bench)
{
    static const char *const requests[] = {"VerifyNodeGlobal", "AME"};
    const char *awaited[] = {"VerifiedNode", "AMD"};
    const GArray *trace = bench_trace(bench);
    size_t next = trace->len;
    unsigned misses = G_N_ELEMENTS(requests);
    for (size_t i = 0; i < G_N_ELEMENTS(requests); i++) {
        olcb_frame request = frame_with_node(requests[i], tester_at(bench, CHECKER)->alias, 0);
        request.flags |= OLCB_FRAME_REMOTE;
        bench_send(bench, 0, &request, SEND_FILLER);
    }
    bench_flush(bench);
    const int64_t deadline_us = bench_now(bench) + REPLY_LIMIT_US + bench_tolerance_us(bench);
    do {
        for (; next < trace->len; next++) {
            traced_frame *traced = trace_at(trace, next);
            for (size_t i = 0; i < G_N_ELEMENTS(awaited) && traced->by_dut; i++) {
                if (awaited[i] != NULL && frame_is_named(&traced->bus.frame, awaited[i])) {
                    traced->consumed = true;
                    awaited[i] = NULL;
                    misses--;
                }
            }
        }
    } while (misses > 0 && bench_pump(bench, deadline_us));
    return misses;
}

/* If the node answers remote frames of both layers as data frames, the link may have made them so.
 * One answer may be lost, and no heartbeat gives all the others. */
static bool turns_remote_into_data(test_bench *bench)
{
    unsigned misses = 0;
    bench_settle(bench);
    for (unsigned round = 0; round < REMOTE_ROUNDS && misses < 2; round++) {
        misses += ask_by_remote_frames(bench);
    }
    testers_forgotten(bench); /* by an AME that names no node */
    return misses < 2;
}

bool delivery_carries(test_bench *bench, const olcb_frame *frame)
{
    const bool remote = (frame->flags & OLCB_FRAME_REMOTE) != 0;
    if (remote && bench_link(bench)->carries_text && !own(bench)->remote_frames_tried &&
        bench_profile(bench)->remote_frames == UNSPECIFIED && bench_node(bench)->permitted) {
        own(bench)->remote_frames_tried = true;
        if (turns_remote_into_data(bench)) {
            gauge_note_no_remote_frames(bench);
        }
    }
    const link_limits *limits = bench_limits(bench);
    return !(remote && limits->no_remote_frames) &&
           !((frame->flags & OLCB_FRAME_STANDARD) != 0 && limits->no_standard_frames);
}

void delivery_describe(const test_bench *bench, GString *text)
{
    const delivery_state *self = own(bench);
    if (!delivery_fills_bus(bench)) {
        g_string_append_printf(text, "; sent at up to %d%% of the bus's speed",
                               percent_of_bus(bench));
    }
    g_string_append(text, self->buffer_us > 0 ? "; the adapter drops input in a long burst" : "");
    if (self->checks > 0) {
        g_string_append_printf(text, "; %zu of %zu checks of delivery lost", self->lost_checks,
                               self->checks);
    }
}
