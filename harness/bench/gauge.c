#include "harness/bench/gauge.h"

#include "harness/bench/delivery.h"
#include "harness/bench/frames.h"
#include "harness/bench/inside.h"
#include "harness/bench/recover.h"
#include "harness/bench/testers.h"
#include "harness/wire/wire_time.h"

#include <stdlib.h>
#include <string.h>

enum { FEWEST_SAMPLES = 3, KEPT_SAMPLES = 16 };

/* The longest frame's text is this much longer than a request's that is timed. */
enum { EXTRA_CHARACTERS = 16 };

/* No node sends these replies unasked. */
static const struct {
    const char *request; /* NULL for a CID of the node's alias */
    const char *reply;
} kinds[] = {{"ProtocolSupportInquiry", "ProtocolSupportReply"}, {NULL, "RID"}};
enum { KINDS = G_N_ELEMENTS(kinds) };

/* Uneven, so that a node that answers on a clock of its own does not look steady. */
static const int pauses_ms[] = {0, 13, 37, 3, 7, 1, 17, 5, 2, 11};

typedef struct {
    int64_t recent_us[KEPT_SAMPLES];
    size_t count;
    int64_t reply_wire_us;
    round_trip summary;
} answer_times;

typedef struct link_gauge {
    link_limits limits;
    answer_times times[KINDS];
    bus_frame request; /* the tester's last frame */
    bool timing;       /* nothing earlier was on its way, and nothing has passed since */
    bool answered;     /* it was timed, so nothing is on its way now */
} link_gauge;

static link_gauge *own(const test_bench *bench)
{
    return parts_of(bench)->gauge;
}

const link_limits *bench_limits(const test_bench *bench)
{
    return &own(bench)->limits;
}

static link_limits assumed_limits(const bus_link *link, const device_profile *profile)
{
    link_limits limits = link->limits;
    /* An exact clock is off by nothing, whatever the profile says of some other bench. */
    if (profile->tolerance_us >= 0 && !link_limits_exact(&link->limits)) {
        limits = link_limits_within(profile->tolerance_us);
        limits.loss = link->limits.loss;
        limits.stall_us = link->limits.stall_us;
    }
    limits.no_remote_frames = profile->remote_frames == 0;
    limits.no_standard_frames = profile->standard_frames == 0;
    return limits;
}

link_gauge *gauge_new(const bus_link *link, const device_profile *profile)
{
    link_gauge *gauge = g_new0(link_gauge, 1);
    gauge->limits = assumed_limits(link, profile);
    return gauge;
}

void gauge_note_no_remote_frames(test_bench *bench)
{
    own(bench)->limits.no_remote_frames = true;
}

static bool is_believable(const test_bench *bench, const answer_times *times)
{
    const int64_t longest_us = bench_link(bench)->longest_round_trip_us;
    return times->summary.samples > 0 && times->summary.typical_us <= longest_us &&
           times->summary.spread_us <= longest_us / 2;
}

/* NULL if the node is too slow or too uneven in all of them. */
static const answer_times *quickest_kind(const test_bench *bench)
{
    const answer_times *quickest = NULL;
    for (const answer_times *times = own(bench)->times; times < own(bench)->times + KINDS;
         times++) {
        if (is_believable(bench, times) &&
            (quickest == NULL || times->summary.typical_us < quickest->summary.typical_us)) {
            quickest = times;
        }
    }
    return quickest;
}

static link_limits measured_limits(const test_bench *bench)
{
    const bus_link *link = bench_link(bench);
    const answer_times *times = quickest_kind(bench);
    /* A node that is always slow hides the link. A program's pipes have nothing to hide. */
    int64_t delay_us = link->error_free ? 0 : link->longest_round_trip_us / 3;
    int64_t jitter_us = delay_us / 4;
    if (times != NULL) {
        jitter_us = MIN(times->summary.spread_us, link->longest_round_trip_us / 5);
        delay_us = MAX(times->summary.typical_us - times->reply_wire_us, 0) + jitter_us;
    }
    const int64_t send_delay_us = delay_us / 2 + EXTRA_CHARACTERS * link->pace.character_ns / 1000;
    return (link_limits){.send_delay_us = send_delay_us,
                         .receive_delay_us = delay_us / 2,
                         .jitter_us = jitter_us,
                         .reorder_us = send_delay_us + delay_us / 2};
}

static void update_limits(test_bench *bench)
{
    link_limits *limits = &own(bench)->limits;
    if (bench_profile(bench)->tolerance_us >= 0 || bench_link(bench)->longest_round_trip_us == 0) {
        return;
    }
    const link_limits assumed = assumed_limits(bench_link(bench), bench_profile(bench));
    link_limits measured = measured_limits(bench);
    measured.no_remote_frames = limits->no_remote_frames;
    *limits = link_limits_widest(&assumed, &measured);
    for (size_t i = 0; i < bench_link(bench)->segments; i++) {
        monitor_set_tolerance(parts_of(bench)->monitors[i], link_limits_tolerance_us(limits),
                              limits->jitter_us);
    }
}

static int compare_times(const void *left, const void *right)
{
    const int64_t one = *(const int64_t *)left;
    const int64_t other = *(const int64_t *)right;
    return (one > other) - (one < other);
}

/* A stall, or a late reply to an earlier request, gives a stray time. So with enough times, the
 * longest and the shortest are left out, and the spread of the rest counts for half as much more.
 */
static void add_time(answer_times *times, int64_t time_us)
{
    times->recent_us[times->count++ % KEPT_SAMPLES] = time_us;
    const size_t count = MIN(times->count, KEPT_SAMPLES);
    if (count < FEWEST_SAMPLES) {
        return;
    }
    int64_t sorted[KEPT_SAMPLES];
    memcpy(sorted, times->recent_us, sizeof sorted);
    qsort(sorted, count, sizeof *sorted, compare_times);
    const size_t strays = count >= KEPT_SAMPLES / 2 ? 1 : 0;
    times->summary =
        (round_trip){.samples = times->count,
                     .typical_us = sorted[count / 2],
                     .spread_us = (sorted[count - 1 - strays] - sorted[strays]) * 3 / 2};
}

/* False if they are no request and reply of a kind that is timed. */
static bool time_reply(test_bench *bench, const bus_frame *request, const bus_frame *reply)
{
    for (size_t i = 0; i < KINDS; i++) {
        const bool asked =
            kinds[i].request != NULL
                ? frame_is_named(&request->frame, kinds[i].request)
                : olcb_frame_is_cid(&request->frame) &&
                      olcb_frame_source(&request->frame) == olcb_frame_source(&reply->frame);
        if (asked && frame_is_named(&reply->frame, kinds[i].reply)) {
            answer_times *times = &own(bench)->times[i];
            times->reply_wire_us = wire_time_us(&reply->frame);
            add_time(times, reply->time_us - request->time_us);
            update_limits(bench);
            return true;
        }
    }
    return false;
}

void gauge_observe(test_bench *bench, const traced_frame *traced)
{
    link_gauge *gauge = own(bench);
    const bus_frame *frame = &traced->bus;
    if (bench_link(bench)->virtual_time || frame->segment != 0) {
        return;
    }
    if (frame->origin == ORIGIN_TESTER) {
        gauge->timing = olcb_frame_is_openlcb(&frame->frame) &&
                        (gauge->answered || frame->time_us - gauge->request.time_us >=
                                                bench_link(bench)->longest_round_trip_us);
        gauge->request = *frame;
        gauge->answered = false;
    } else if (gauge->timing) {
        gauge->timing = false;
        gauge->answered = traced->by_dut && olcb_frame_is_openlcb(&frame->frame) &&
                          time_reply(bench, &gauge->request, frame);
    }
}

round_trip gauge_round_trip(const test_bench *bench, const char *request_name)
{
    size_t kind = 0;
    while (g_strcmp0(kinds[kind].request, request_name) != 0) {
        kind++;
        g_assert(kind < KINDS);
    }
    return own(bench)->times[kind].summary;
}

void gauge_link(test_bench *bench)
{
    if (bench_link(bench)->longest_round_trip_us == 0) {
        return;
    }
    const answer_times *times = &own(bench)->times[0];
    testers_join(bench, 0, NEAR_TESTERS);
    unsigned misses = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(pauses_ms) && misses < 2 && bench_running(bench) &&
                       bench_node(bench)->protocols_known &&
                       times->summary.typical_us <= bench_link(bench)->longest_round_trip_us;
         i++) {
        bench_wait(bench,
                   MILLISECONDS(pauses_ms[i]) +
                       (own(bench)->answered ? 0 : bench_link(bench)->longest_round_trip_us));
        g_autoptr(GBytes) reply = ask_node(bench, kinds[0].request);
        misses += reply == NULL;
    }
    delivery_find_pace(bench);
    update_limits(bench);
}

static double in_ms(int64_t time_us)
{
    return (double)time_us / 1000;
}

char *gauge_describe(const test_bench *bench)
{
    if (bench_link(bench)->longest_round_trip_us == 0 || !bench_node(bench)->found) {
        return NULL;
    }
    const answer_times *times = quickest_kind(bench);
    const link_limits *limits = bench_limits(bench);
    GString *text = g_string_new(NULL);
    if (times != NULL) {
        g_string_append_printf(text, "round trip %.1f ms, jitter %.1f ms",
                               in_ms(times->summary.typical_us), in_ms(times->summary.spread_us));
    } else {
        g_string_append(text, "round trip unknown, since the node gave no prompt answers");
    }
    if (bench_profile(bench)->tolerance_us < 0) {
        g_string_append_printf(text,
                               "; tolerance %.1f ms, or %.1f ms between the node's own frames",
                               in_ms(link_limits_tolerance_us(limits)), in_ms(limits->jitter_us));
    }
    delivery_describe(bench, text);
    g_string_append(text, limits->no_remote_frames ? "; no remote frames" : "");
    g_string_append(text, limits->no_standard_frames ? "; no standard frames" : "");
    return g_string_free(text, FALSE);
}
