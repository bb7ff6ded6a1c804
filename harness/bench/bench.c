#include "harness/bench/bench.h"

#include <string.h>

enum {
    MAX_STIMULI_IN_FLIGHT = 4, /* a lone CAN bus keeps what no one acknowledges */
    MAX_ANSWERS_IN_FLIGHT = 64,
    BABBLE_FRAMES_A_SECOND = 30000, /* some 15 times what a bus carries */
    MAX_SCENARIO_FRAMES = 1000000
};

#define SEND_PATIENCE_US SECONDS(5)

typedef struct {
    olcb_frame frame;
    send_purpose purpose;
} sent_frame;

static void on_measurement(const char *cited, measured_quantity quantity, int64_t value_us,
                           const bus_frame *frame, void *context)
{
    const bench *self = context;
    (void)cited;
    if (self->record != NULL && across_is_evidence(self, frame != NULL ? frame->segment : 0)) {
        result_add_measurement(self->record, quantity, value_us);
    }
}

bench *bench_new(bus_link *link, const device_profile *profile, const catalogue *requirements,
                 run_result *result, olcb_node_id node)
{
    bench *self = g_new0(bench, 1);
    link->attached |= link->virtual_time;
    self->link = link;
    self->profile = profile;
    self->requirements = requirements;
    self->result = result;
    self->trace = g_array_new(FALSE, FALSE, sizeof(traced_frame));
    self->first_number = 1;
    self->findings = finding_list_new();
    self->confirmed = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    self->unjudged = g_hash_table_new(g_str_hash, g_str_equal);
    self->tolerance_us = profile->tolerance_us >= 0 ? profile->tolerance_us : link->tolerance_us;
    self->boot_time_us =
        profile->boot_time_us >= 0 ? profile->boot_time_us : SECONDS(link->virtual_time ? 30 : 5);
    self->device.id = node;
    self->device.alone = self->device.exclusive = link->exclusive;
    self->device.adopt_first = link->exclusive && node == 0;
    testers_init(self);
    monitor_options options = {.node = link->exclusive ? 0 : node,
                               .tolerance_us = self->tolerance_us,
                               .edition = result->edition,
                               .error_free = link->error_free,
                               .scripted = true,
                               .shared = !link->exclusive,
                               .on_finding = findings_from_monitor,
                               .on_measurement = on_measurement,
                               .context = self};
    for (size_t i = 0; i < link->segments; i++) {
        self->monitors[i] = monitor_new(&options);
        options.node = 0; /* the second segment has proxies alone */
    }
    return self;
}

void bench_free(bench *self)
{
    reset_clear(&self->reset);
    transcript_clear(&self->transcript);
    for (size_t i = 0; i < self->link->segments; i++) {
        monitor_free(self->monitors[i]);
    }
    link_close(self->link);
    g_queue_clear_full(&self->in_flight, g_free);
    g_array_unref(self->trace);
    g_array_unref(self->findings);
    g_hash_table_unref(self->confirmed);
    g_hash_table_unref(self->unjudged);
    g_free(self->state_detail);
    g_free(self->trouble);
    g_free(self);
}

void bench_halt(bench *self, bench_state state, const char *format, ...)
{
    if (state <= self->state) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    char *detail = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_free(self->state_detail);
    self->state_detail = detail;
    self->state = state;
    bench_discard(self);
    bench_notify(self, NOTICE_MAY_RESET);
}

void bench_note(bench *self, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *note = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (!g_ptr_array_find_with_equal_func(self->result->notes, note, g_str_equal, NULL)) {
        g_ptr_array_add(self->result->notes, g_steal_pointer(&note));
    }
}

void bench_notify(bench *self, monitor_notice notice)
{
    for (size_t i = 0; i < self->link->segments; i++) {
        monitor_notify(self->monitors[i], notice, bench_now(self));
    }
}

void bench_power_up(bench *self)
{
    bench_notify(self, NOTICE_POWER_UP);
    device_power_up(&self->device);
    across_power_up(self);
    testers_forgotten(self);
    self->ways.silent = false;
    self->reset.awaiting_boot = false;
    self->reset.boot_index = self->trace->len;
}

static void on_trouble(bench *self, const char *detail)
{
    if (self->trouble == NULL) {
        self->trouble = g_strdup(detail);
    }
    bench_discard(self);
    bench_notify(self, NOTICE_FRAMES_LOST);
}

static bool still_reserving(const bench *self, int64_t time_us)
{
    const alias_entry *entry = &self->device.aliases[self->device.tentative];
    return entry->state == ALIAS_TENTATIVE &&
           time_us + 2 * self->tolerance_us < entry->checked_us + RESERVATION_WAIT_US;
}

/* By header, since some adapters reorder frames. */
static void on_echo(bench *self, traced_frame *traced)
{
    for (GList *entry = self->in_flight.head; entry != NULL; entry = entry->next) {
        const sent_frame *sent = entry->data;
        if (sent->frame.id == traced->bus.frame.id) {
            traced->stimulus = sent->purpose != SEND_ANSWER;
            self->window_missed |= sent->purpose == SEND_WHILE_RESERVING &&
                                   !still_reserving(self, traced->bus.time_us);
            g_free(entry->data);
            g_queue_delete_link(&self->in_flight, entry);
            return;
        }
    }
}

static void check_babble(bench *self, int64_t time_us)
{
    if (time_us - self->burst_start_us > SECONDS(1)) {
        self->burst_start_us = time_us;
        self->burst_frames = 0;
    }
    if (++self->burst_frames > BABBLE_FRAMES_A_SECOND) {
        bench_halt(self, BENCH_STOPPED,
                   "the device babbles: over %d frames in a second, far more than a bus can carry",
                   BABBLE_FRAMES_A_SECOND);
    } else if (self->trace->len > MAX_SCENARIO_FRAMES) {
        bench_halt(self, BENCH_STOPPED, "over %d frames passed in one scenario",
                   MAX_SCENARIO_FRAMES);
    }
}

static void on_frame(bench *self, const bus_frame *frame)
{
    traced_frame traced = {.bus = *frame};
    traced.bus.number = self->first_number + self->trace->len;
    if (frame->origin == ORIGIN_TESTER) {
        on_echo(self, &traced);
    } else if (reset_sees_boot(self, frame)) {
        bench_power_up(self);
    }
    if (frame->segment == 0) {
        device_observe(&self->device, &traced);
    }
    across_observe(self, &traced);
    g_array_append_val(self->trace, traced);
    transcript_observe(self);
    if (self->log != NULL) {
        candump_writer_frame(self->log, &traced.bus);
    }
    monitor_frame(self->monitors[frame->segment], &traced.bus);
    testers_observe(self, &traced.bus);
    if (frame->origin == ORIGIN_BUS) {
        check_babble(self, frame->time_us);
    }
}

static void on_timeout(bench *self, int64_t deadline_us)
{
    reset_check_process(self);
    for (size_t i = 0; i < self->link->segments; i++) {
        monitor_advance(self->monitors[i], deadline_us);
    }
}

bool bench_pump(bench *self, int64_t deadline_us)
{
    link_event event = {0};
    if (!bench_running(self)) {
        return false;
    }
    switch (link_receive(self->link, deadline_us, &event)) {
    case LINK_FRAME:
        on_frame(self, &event.frame);
        return event.frame.time_us - event.frame.slack_us <= deadline_us && bench_running(self);
    case LINK_TIMEOUT:
        on_timeout(self, deadline_us);
        return false;
    case LINK_TROUBLE:
        if (!self->reset.awaiting_boot) {
            on_trouble(self, event.detail);
        }
        break;
    case LINK_DETACHED:
        bench_discard(self);
        if (!self->reset.awaiting_boot) {
            bench_halt(self, BENCH_DEVICE_GONE, "%s", event.detail);
        }
        break;
    case LINK_ATTACHED:
        break;
    case LINK_EXITED:
        bench_halt(self, BENCH_DEVICE_GONE, "%s", event.detail);
        break;
    case LINK_LOST:
        bench_halt(self, BENCH_STOPPED, "the link was lost: %s", event.detail);
        break;
    case LINK_INTERRUPTED:
        bench_halt(self, BENCH_STOPPED, "interrupted");
        break;
    }
    return bench_running(self) && bench_now(self) <= deadline_us;
}

void bench_wait(bench *self, int64_t duration_us)
{
    const int64_t deadline_us = bench_now(self) + duration_us;
    while (bench_pump(self, deadline_us)) {
    }
}

static void wait_for_room(bench *self, size_t most_in_flight)
{
    const int64_t deadline_us = bench_now(self) + SEND_PATIENCE_US;
    while (self->in_flight.length > most_in_flight && bench_pump(self, deadline_us)) {
    }
    if (self->in_flight.length > most_in_flight && bench_running(self)) {
        on_trouble(self, "a frame of the tester did not get onto the bus");
    }
}

void bench_send(bench *self, uint8_t segment, const olcb_frame *frame, send_purpose purpose)
{
    if (purpose != SEND_ANSWER) {
        wait_for_room(self, MAX_STIMULI_IN_FLIGHT - 1);
    }
    if (bench_running(self) && self->link->attached &&
        self->in_flight.length < MAX_ANSWERS_IN_FLIGHT) {
        const sent_frame sent = {*frame, purpose};
        g_queue_push_tail(&self->in_flight, g_memdup2(&sent, sizeof sent));
        link_send(self->link, segment, frame);
    }
}

void bench_flush(bench *self)
{
    wait_for_room(self, 0);
}

void bench_discard(bench *self)
{
    link_discard(self->link);
    g_queue_clear_full(&self->in_flight, g_free);
}

void bench_settle(bench *self)
{
    bench_flush(self);
    /* A device that keeps asking itself questions always owes something. */
    const int64_t limit_us = bench_now(self) + SECONDS(5);
    for (size_t i = 0; i < self->link->segments; i++) {
        int64_t owed_us = 0;
        while ((owed_us = monitor_owed_until(self->monitors[i])) != 0 &&
               bench_pump(self, MIN(owed_us + 1, limit_us))) {
        }
    }
}
