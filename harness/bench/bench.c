#include "harness/bench/bench.h"

#include "harness/bench/inside.h"
#include "harness/bench/reset.h"
#include "harness/protocols/protocols.h"

enum {
    MAX_STIMULI_IN_FLIGHT = 4, /* a lone CAN bus keeps what no one acknowledges */
    MAX_ANSWERS_IN_FLIGHT = 64,
    BABBLE_FRAMES_A_SECOND = 30000, /* some 15 times what a bus carries */
    MAX_SCENARIO_FRAMES = 1000000
};

#define SEND_PATIENCE_US SECONDS(5)
#define WATCH_PERIOD_US MILLISECONDS(10)
#define ECHO_ALLOWANCE_US MILLISECONDS(5) /* from deciding to send a frame to its echo */

typedef struct {
    olcb_frame frame;
    send_purpose purpose;
} sent_frame;

struct test_bench {
    bus_link *link;
    device_profile profile;
    candump_writer *log;
    device_tracker *device;
    bench_parts *parts;
    GArray *trace;         /* traced_frame */
    uint64_t first_number; /* of the trace's first frame */
    GQueue in_flight;      /* sent_frame: sent, and not yet come back */
    bench_state state;
    char *halt_reason;
    char *trouble;
    bool missed_window;
    host_stalls stalls;
    int64_t watched_us;   /* when the link was last read, or TIME_NEVER after a pause on purpose */
    bool node_off_bus;    /* it has rightly fallen silent, and acknowledges nothing */
    int64_t cid_slack_us; /* of the last CID that was not ours */
    int64_t burst_start_us; /* these two tell a babbling device */
    size_t burst_frames;
};

test_bench *bench_new(bus_link *link, const device_profile *profile, candump_writer *log)
{
    test_bench *bench = g_new(test_bench, 1);
    link->attached |= link->virtual_time;
    link->exclusive |= profile->one_device;
    *bench = (test_bench){.link = link,
                          .profile = *profile,
                          .log = log,
                          .device = device_tracker_new(profile->node, link->exclusive),
                          .parts = g_new(bench_parts, 1),
                          .trace = g_array_new(FALSE, FALSE, sizeof(traced_frame)),
                          .first_number = 1,
                          .watched_us = TIME_NEVER};
    *bench->parts = (bench_parts){.testers = testers_new(),
                                  .gateway = gateway_new(),
                                  .reset = reset_new(profile->reset, link),
                                  .habits = recover_new(),
                                  .tempo = tempo_new(),
                                  .gauge = gauge_new(link, profile),
                                  .delivery = delivery_new(),
                                  .observer = observer_new()};
    monitor_options options = {.protocols = all_protocols,
                               .node = link->exclusive ? 0 : profile->node,
                               .tolerance_us = bench_tolerance_us(bench),
                               .edition = profile->edition,
                               .error_free = link->error_free,
                               .scripted = true,
                               .shared = !link->exclusive,
                               .on_finding = observe_finding,
                               .on_measurement = observe_measurement,
                               .context = bench};
    for (size_t i = 0; i < link->segments; i++) {
        bench->parts->monitors[i] = monitor_new(&options);
        options.node = 0; /* the second segment has proxies alone */
    }
    return bench;
}

void bench_free(test_bench *bench)
{
    bench_parts *parts = bench->parts;
    reset_free(parts->reset);
    for (size_t i = 0; i < bench->link->segments; i++) {
        monitor_free(parts->monitors[i]);
    }
    g_clear_pointer(&parts->transcript, transcript_free);
    observer_free(parts->observer);
    g_free(parts->testers);
    g_free(parts->gateway);
    g_free(parts->habits);
    g_free(parts->tempo);
    g_free(parts->gauge);
    g_free(parts->delivery);
    g_free(parts);
    device_tracker_free(bench->device);
    link_close(bench->link);
    g_queue_clear_full(&bench->in_flight, g_free);
    g_array_unref(bench->trace);
    g_free(bench->halt_reason);
    g_free(bench->trouble);
    g_free(bench);
}

bench_parts *parts_of(const test_bench *bench)
{
    return bench->parts;
}

bus_link *bench_link(const test_bench *bench)
{
    return bench->link;
}

const device_profile *bench_profile(const test_bench *bench)
{
    return &bench->profile;
}

device_tracker *bench_device(const test_bench *bench)
{
    return bench->device;
}

const GArray *bench_trace(const test_bench *bench)
{
    return bench->trace;
}

bench_state bench_state_of(const test_bench *bench)
{
    return bench->state;
}

const char *bench_halt_reason(const test_bench *bench)
{
    return bench->halt_reason;
}

const char *bench_trouble(const test_bench *bench)
{
    return bench->trouble;
}

bool bench_missed_window(const test_bench *bench)
{
    return bench->missed_window;
}

int64_t bench_tolerance_us(const test_bench *bench)
{
    return link_limits_tolerance_us(bench_limits(bench));
}

static int64_t usual_boot_time_us(const test_bench *bench)
{
    return SECONDS(bench->link->virtual_time ? 30 : 5);
}

int64_t bench_boot_time_us(const test_bench *bench)
{
    return bench->profile.boot_time_us >= 0 ? bench->profile.boot_time_us
                                            : usual_boot_time_us(bench);
}

int64_t bench_login_time_us(const test_bench *bench)
{
    return MAX(bench->profile.boot_time_us, usual_boot_time_us(bench));
}

void bench_clear_mishaps(test_bench *bench)
{
    g_clear_pointer(&bench->trouble, g_free);
    bench->missed_window = false;
    bench->stalls.recent_us = 0;
    bench->watched_us = TIME_NEVER;
}

host_stalls bench_stalls(const test_bench *bench)
{
    return bench->stalls;
}

void bench_clear_trace(test_bench *bench)
{
    bench->first_number += bench->trace->len;
    g_array_set_size(bench->trace, 0);
}

int64_t bench_trace_index(const test_bench *bench, const bus_frame *frame)
{
    return frame != NULL && frame->number >= bench->first_number
               ? (int64_t)(frame->number - bench->first_number)
               : NO_FRAME;
}

/* Forgets the frames in flight, and drops those that the link still holds. */
static void discard(test_bench *bench)
{
    link_discard(bench->link);
    g_queue_clear_full(&bench->in_flight, g_free);
}

void bench_resume(test_bench *bench)
{
    bench->state = BENCH_RUNNING;
    discard(bench);
}

void bench_halt(test_bench *bench, bench_state state, const char *format, ...)
{
    if (state <= bench->state) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    char *detail = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_free(bench->halt_reason);
    bench->halt_reason = detail;
    bench->state = state;
    discard(bench);
    bench_notify(bench, NOTICE_MAY_RESET);
}

void bench_notify(test_bench *bench, monitor_notice notice)
{
    for (size_t i = 0; i < bench->link->segments; i++) {
        monitor_notify(bench->parts->monitors[i], notice, bench_now(bench));
    }
    if (notice == NOTICE_BUS_FAULT) {
        device_excuse_login(bench->device);
    } else if (notice == NOTICE_POWER_UP) {
        bench->watched_us = TIME_NEVER; /* starting a program takes time, and is no stall */
        device_power_up(bench->device);
        gateway_power_up(bench);
        testers_forgotten(bench);
        recover_forget_silence(bench);
    }
}

static void on_trouble(test_bench *bench, const char *detail)
{
    if (bench->trouble == NULL) {
        bench->trouble = g_strdup(detail);
    }
    discard(bench);
    bench_notify(bench, NOTICE_FRAMES_LOST);
}

/* How long before the end of a reservation's wait an echo must come: CID4 reached us late, and
 * our frame has yet to reach the node. */
static int64_t lead_us(const test_bench *bench)
{
    const link_limits *limits = bench_limits(bench);
    return bench_tolerance_us(bench) + limits->jitter_us;
}

/* 0 if the node is not in such a wait. */
static int64_t reservation_end_us(const test_bench *bench)
{
    const roster_entry *entry =
        &device_roster(bench->device)->aliases[bench_node(bench)->tentative];
    return entry->phase == ALIAS_TENTATIVE ? entry->check.checked_us + RESERVATION_WAIT_US : 0;
}

static bool still_reserving(const test_bench *bench, int64_t time_us)
{
    return time_us + lead_us(bench) < reservation_end_us(bench);
}

int64_t bench_fit_into_reservation(const test_bench *bench, int64_t duration_us)
{
    const int64_t left_us = reservation_end_us(bench) - bench_now(bench);
    return duration_us < left_us + bench->cid_slack_us && left_us > 0 && lead_us(bench) > 0
               ? CLAMP(left_us - lead_us(bench) - ECHO_ALLOWANCE_US, 0, duration_us)
               : duration_us;
}

/* By header, since some adapters reorder frames. */
static void on_echo(test_bench *bench, traced_frame *traced)
{
    for (GList *entry = bench->in_flight.head; entry != NULL; entry = entry->next) {
        const sent_frame *sent = entry->data;
        if (sent->frame.id == traced->bus.frame.id) {
            traced->stimulus = sent->purpose >= SEND_STIMULUS;
            bench->missed_window |= sent->purpose == SEND_WHILE_RESERVING &&
                                    !still_reserving(bench, traced->bus.time_us);
            g_free(entry->data);
            g_queue_delete_link(&bench->in_flight, entry);
            return;
        }
    }
}

static void check_babble(test_bench *bench, int64_t time_us)
{
    if (time_us - bench->burst_start_us > SECONDS(1)) {
        bench->burst_start_us = time_us;
        bench->burst_frames = 0;
    }
    if (++bench->burst_frames > BABBLE_FRAMES_A_SECOND) {
        bench_halt(bench, BENCH_STOPPED,
                   "the device babbles: over %d frames in a second, far more than a bus can carry",
                   BABBLE_FRAMES_A_SECOND);
    } else if (bench->trace->len > MAX_SCENARIO_FRAMES) {
        bench_halt(bench, BENCH_STOPPED, "over %d frames passed in one scenario",
                   MAX_SCENARIO_FRAMES);
    }
}

static void on_frame(test_bench *bench, const bus_frame *frame)
{
    traced_frame traced = {.bus = *frame};
    traced.bus.number = bench->first_number + bench->trace->len;
    if (frame->origin == ORIGIN_TESTER) {
        on_echo(bench, &traced);
    } else {
        bench->node_off_bus = false;
        bench->cid_slack_us =
            olcb_frame_is_cid(&frame->frame) ? frame->slack_us : bench->cid_slack_us;
        reset_observe(bench, frame);
    }
    if (frame->segment == 0) {
        device_observe(bench->device, &traced);
    }
    gateway_observe(bench, &traced);
    gauge_observe(bench, &traced);
    delivery_observe(bench, &traced);
    g_array_append_val(bench->trace, traced);
    transcript_observe(bench);
    if (bench->log != NULL) {
        candump_writer_frame(bench->log, &traced.bus);
    }
    monitor_frame(bench->parts->monitors[frame->segment], &traced.bus);
    testers_observe(bench, &traced.bus);
    if (frame->origin == ORIGIN_BUS) {
        check_babble(bench, frame->time_us);
    }
}

static void on_timeout(test_bench *bench, int64_t deadline_us)
{
    reset_check_process(bench);
    for (size_t i = 0; i < bench->link->segments; i++) {
        monitor_advance(bench->parts->monitors[i], deadline_us);
    }
}

static void note_stall(test_bench *bench, int64_t stall_us)
{
    bench->stalls.recent_us = MAX(bench->stalls.recent_us, stall_us);
    bench->stalls.longest_us = MAX(bench->stalls.longest_us, stall_us);
}

/* Waits a little at a time, since a stall shows only in a wait that ends late. */
static link_status receive_watching_host(test_bench *bench, int64_t deadline_us, link_event *event)
{
    if (link_limits_exact(&bench->link->limits)) {
        return link_receive(bench->link, deadline_us, event);
    }
    for (;;) {
        const int64_t start_us = bench_now(bench);
        const int64_t until_us = MIN(deadline_us, start_us + WATCH_PERIOD_US);
        const link_status status = link_receive(bench->link, until_us, event);
        note_stall(bench, start_us - bench->watched_us);
        bench->watched_us = bench_now(bench);
        note_stall(bench, bench->watched_us - MAX(start_us, until_us));
        if (status != LINK_TIMEOUT || until_us == deadline_us) {
            return status;
        }
    }
}

bool bench_pump(test_bench *bench, int64_t deadline_us)
{
    link_event event = {0};
    if (!bench_running(bench)) {
        return false;
    }
    switch (receive_watching_host(bench, deadline_us, &event)) {
    case LINK_FRAME:
        on_frame(bench, &event.frame);
        return event.frame.time_us - event.frame.slack_us <= deadline_us && bench_running(bench);
    case LINK_TIMEOUT:
        on_timeout(bench, deadline_us);
        return false;
    case LINK_TROUBLE:
        if (event.unacknowledged && bench_node(bench)->reported_duplicate) {
            bench->node_off_bus = true;
            discard(bench);
        } else if (!reset_awaits_boot(bench)) {
            on_trouble(bench, event.detail);
        }
        break;
    case LINK_DETACHED:
        discard(bench);
        if (!reset_awaits_boot(bench)) {
            bench_halt(bench, BENCH_DEVICE_GONE, "%s", event.detail);
        }
        break;
    case LINK_ATTACHED:
        break;
    case LINK_EXITED:
        bench_halt(bench, BENCH_DEVICE_GONE, "%s", event.detail);
        break;
    case LINK_LOST:
        bench_halt(bench, BENCH_STOPPED, "the link was lost: %s", event.detail);
        break;
    case LINK_INTERRUPTED:
        bench_halt(bench, BENCH_STOPPED, "interrupted");
        break;
    }
    return bench_running(bench) && bench_now(bench) <= deadline_us;
}

void bench_wait(test_bench *bench, int64_t duration_us)
{
    const int64_t deadline_us = bench_now(bench) + duration_us;
    while (bench_pump(bench, deadline_us)) {
    }
}

static void wait_for_room(test_bench *bench, size_t most_in_flight)
{
    const int64_t deadline_us = bench_now(bench) + SEND_PATIENCE_US;
    while (bench->in_flight.length > most_in_flight && bench_pump(bench, deadline_us)) {
    }
    if (bench->in_flight.length > most_in_flight && bench_running(bench)) {
        on_trouble(bench, "a frame of the tester did not get onto the bus");
    }
}

void bench_send(test_bench *bench, uint8_t segment, const olcb_frame *frame, send_purpose purpose)
{
    if (purpose != SEND_ANSWER) {
        wait_for_room(bench, MAX_STIMULI_IN_FLIGHT - 1);
    }
    if (bench_running(bench) && bench->link->attached && !bench->node_off_bus &&
        bench->in_flight.length < MAX_ANSWERS_IN_FLIGHT) {
        const sent_frame sent = {*frame, purpose};
        g_queue_push_tail(&bench->in_flight, g_memdup2(&sent, sizeof sent));
        link_send(bench->link, segment, frame);
    }
}

void bench_flush(test_bench *bench)
{
    wait_for_room(bench, 0);
}

void bench_settle(test_bench *bench)
{
    bench_flush(bench);
    /* A device that keeps asking itself questions always owes something. */
    const int64_t limit_us = bench_now(bench) + SECONDS(5);
    for (size_t i = 0; i < bench->link->segments; i++) {
        int64_t owed_us = 0;
        while ((owed_us = monitor_owed_until(bench->parts->monitors[i])) != 0 &&
               bench_pump(bench, MIN(owed_us + 1, limit_us))) {
        }
    }
}
