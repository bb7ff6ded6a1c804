#include "harness/logs/sink.h"

#include "harness/logs/clock_steps.h"
#include "reports/error.h"

#include <inttypes.h>
#include <linux/can/error.h>
#include <string.h>

/* Hosts stamp frames slightly out of order. A longer step back is another clock. */
#define MAX_DISORDER_US MILLISECONDS(50)
#define DAY_US SECONDS(86400)
/* Sums of times stop here, far from overflow. */
#define MAX_TIME_US (INT64_MAX / 8)

void sink_refuse(capture_sink *sink, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (sink->error == NULL) {
        sink->error = g_error_new(LCCSPEC_ERROR, ERROR_INPUT, "%s: %s %" PRIu64 ": %s", sink->name,
                                  sink->summary->unit, sink->place, cause);
    }
    sink->stopped = true;
}

static void count(const capture_sink *sink, capture_tally *tally, const char *reason)
{
    if (tally->count++ == 0) {
        tally->first = sink->place;
        tally->reason = reason;
    }
}

static void hand_over(capture_sink *sink, capture_event *event)
{
    if (sink->step_us > event->tolerance_us && event->kind == CAPTURE_FRAME) {
        event->tolerance_us = sink->step_us;
        sink->summary->clock_step_us = MAX(sink->summary->clock_step_us, sink->step_us);
    }
    sink->stopped = sink->stopped || !sink->options->on_event(event, sink->options->context);
}

void sink_finish(capture_sink *sink)
{
    g_autoptr(GArray) sample = g_steal_pointer(&sink->sample);
    if (sample != NULL) {
        capture_event *events = (capture_event *)(void *)sample->data;
        sink->step_us = clock_step_us(events, sample->len);
        sink->step_known = true;
        for (guint i = 0; i < sample->len; i++) {
            hand_over(sink, &events[i]);
        }
    }
}

static void deliver(capture_sink *sink, capture_event *event)
{
    if (event->kind == CAPTURE_BREAK) {
        sink_finish(sink);
        sink->step_known = false;
    }
    if (sink->step_known || !sink->options->look_ahead) {
        hand_over(sink, event);
        return;
    }
    if (sink->sample == NULL) {
        sink->sample = g_array_new(FALSE, FALSE, sizeof *event);
    }
    g_array_append_vals(sink->sample, event, 1);
    if (sink->sample->len == CLOCK_SAMPLE_EVENTS) {
        sink_finish(sink);
    }
}

static void announce(capture_sink *sink, unsigned interface, capture_event_kind kind,
                     const char *detail)
{
    const interface_clock *clock = &sink->clocks[interface];
    capture_event event = {
        .kind = kind,
        .frame = {.number = sink->place, .time_us = clock->last_us, .segment = (uint8_t)interface},
        .timed = clock->kind != STAMP_NONE,
        .detail = detail};
    deliver(sink, &event);
}

static void open_gap(capture_sink *sink, const char *name, const char *reason)
{
    for (unsigned i = 0; i < sink->summary->interface_count; i++) {
        if (!sink->clocks[i].in_gap &&
            (name == NULL || g_ascii_strcasecmp(name, sink->summary->interfaces[i]) == 0)) {
            sink->clocks[i].in_gap = true;
            announce(sink, i, CAPTURE_GAP, reason);
        }
    }
}

void sink_loss(capture_sink *sink, const char *name, const char *reason)
{
    count(sink, &sink->summary->losses, reason);
    open_gap(sink, name, reason);
}

void sink_unreadable(capture_sink *sink, const char *name, const char *reason)
{
    count(sink, &sink->summary->unreadable, reason);
    open_gap(sink, name, reason);
}

void sink_elision(capture_sink *sink)
{
    static const char reason[] = "a row of dots, or a remark to that effect";
    count(sink, &sink->summary->elisions, reason);
    open_gap(sink, NULL, "frames were left out");
}

void sink_pass_over(capture_sink *sink, capture_tally *tally, const char *reason)
{
    count(sink, tally, reason);
}

static bool find_interface(capture_sink *sink, const capture_record *record)
{
    capture_summary *summary = sink->summary;
    const char *name = record->interface != NULL ? record->interface : "";
    const size_t length = MIN(record->interface_length, CAPTURE_NAME_SIZE - 1);
    const char *recent = summary->interfaces[sink->recent_interface];
    size_t same = 0;
    while (same < length && recent[same] == name[same]) {
        same++;
    }
    if (summary->interface_count > 0 && same == length && recent[length] == '\0') {
        return true;
    }
    for (unsigned i = 0; i < summary->interface_count; i++) {
        if (summary->interfaces[i][length] == '\0' &&
            g_ascii_strncasecmp(summary->interfaces[i], name, length) == 0) {
            sink->recent_interface = i;
            return true;
        }
    }
    if (summary->interface_count == CAPTURE_MAX_INTERFACES) {
        sink_refuse(sink, "more than the limit of %d interfaces or connections; split the capture",
                    CAPTURE_MAX_INTERFACES);
        return false;
    }
    sink->recent_interface = summary->interface_count++;
    memcpy(summary->interfaces[sink->recent_interface], name, length);
    return true;
}

static int64_t across_midnights(capture_sink *sink, int64_t time_of_day_us)
{
    const int64_t step_us = time_of_day_us - sink->time_of_day_us;
    if (step_us < -DAY_US / 2) {
        sink->midnights_us = MIN(sink->midnights_us + DAY_US, MAX_TIME_US);
    } else if (step_us > DAY_US - MAX_DISORDER_US && sink->midnights_us > 0) {
        sink->midnights_us -= DAY_US;
    }
    sink->time_of_day_us = time_of_day_us;
    return sink->midnights_us + time_of_day_us;
}

static time_stamp resolve_stamp(capture_sink *sink, time_stamp stamp)
{
    const capture_times times = sink->options->times;
    if (times == TIMES_NONE) {
        stamp.kind = STAMP_NONE;
    } else if (stamp.kind == STAMP_OF_DAY) {
        stamp.time_us = across_midnights(sink, stamp.time_us);
    } else if (stamp.kind == STAMP_AMBIGUOUS && times == TIMES_DELTA) {
        sink->sum_of_deltas_us = MIN(sink->sum_of_deltas_us + stamp.time_us, MAX_TIME_US);
        stamp.time_us = sink->sum_of_deltas_us;
    } else if (stamp.kind == STAMP_AMBIGUOUS && times == TIMES_UNSTATED) {
        sink->summary->times_ambiguous = true;
        stamp.kind = STAMP_NONE;
    }
    return stamp;
}

static void start_clock(capture_sink *sink, interface_clock *clock, const time_stamp *stamp)
{
    if (sink->origin_kind == STAMP_NONE) {
        sink->origin_kind = stamp->kind;
        sink->origin_us = stamp->time_us;
    }
    clock->origin_us =
        stamp->kind == sink->origin_kind ? MIN(sink->origin_us, stamp->time_us) : stamp->time_us;
    clock->kind = stamp->kind;
    clock->running = true;
}

static void set_time(capture_sink *sink, const time_stamp *stamp, bus_frame *frame)
{
    interface_clock *clock = &sink->clocks[frame->segment];
    const bool timed = stamp->kind != STAMP_NONE;
    if (!clock->running) {
        start_clock(sink, clock, stamp);
    } else if (stamp->kind != clock->kind ||
               (timed && stamp->time_us - clock->origin_us < clock->last_us - MAX_DISORDER_US)) {
        const char *reason =
            stamp->kind == clock->kind ? "the time goes back" : "the kind of time stamp changes";
        count(sink, &sink->summary->breaks, reason);
        announce(sink, frame->segment, CAPTURE_BREAK, reason);
        clock->kind = stamp->kind;
        clock->origin_us = stamp->time_us - clock->last_us;
    }
    const int64_t time_us =
        timed ? MIN(stamp->time_us - clock->origin_us, MAX_TIME_US) : clock->last_us;
    clock->last_us = MAX(clock->last_us, time_us);
    frame->time_us = clock->last_us;
    frame->slack_us = clock->last_us - time_us;
}

static void take_error_frame(capture_sink *sink, unsigned interface, const olcb_frame *frame)
{
    const char *name = sink->summary->interfaces[interface];
    const char *reason = (frame->id & CAN_ERR_BUSOFF) != 0 ? "bus off"
                         : (frame->id & CAN_ERR_ACK) != 0  ? CAPTURE_NO_ACKNOWLEDGEMENT
                         : (frame->id & CAN_ERR_CRTL) != 0 ? "controller problem"
                                                           : "bus error";
    count(sink, &sink->summary->bus_faults, reason);
    announce(sink, interface, CAPTURE_BUS_FAULT, reason);
    if ((frame->id & (CAN_ERR_BUSOFF | CAN_ERR_RESTARTED)) != 0) {
        sink_loss(sink, name, "the controller was off the bus");
    } else if ((frame->id & CAN_ERR_CRTL) != 0 &&
               (frame->data[1] & (CAN_ERR_CRTL_RX_OVERFLOW | CAN_ERR_CRTL_TX_OVERFLOW)) != 0) {
        sink_loss(sink, name, "the controller's buffer overflowed");
    }
}

void sink_record(capture_sink *sink, const capture_format *format, const capture_record *record)
{
    if (sink->stopped || !find_interface(sink, record)) {
        return;
    }
    capture_summary *summary = sink->summary;
    const unsigned interface = sink->recent_interface;
    const time_stamp stamp = resolve_stamp(sink, record->stamp);
    capture_event event;
    event.kind = CAPTURE_FRAME;
    event.frame =
        (bus_frame){.frame = record->frame, .number = sink->place, .segment = (uint8_t)interface};
    event.mark = record->mark;
    event.given = record->given;
    event.sender = record->sender;
    event.host_clock = format->host_clock;
    event.timed = stamp.kind != STAMP_NONE;
    event.tolerance_us = MAX(format->tolerance_us, stamp.resolution_us);
    event.detail = NULL;
    if (record->kind == RECORD_ERROR_FRAME) {
        /* It leaves the clock alone: the frames that it reports as lost came before it. */
        take_error_frame(sink, interface, &record->frame);
        return;
    }
    if (record->ends_loan) {
        open_gap(sink, NULL, "a node shows the alias for which another has stood in");
    }
    set_time(sink, &stamp, &event.frame);
    if (record->kind == RECORD_FOREIGN) {
        count(sink, &summary->foreign, "CAN FD or CAN XL frame");
        announce(sink, interface, CAPTURE_FOREIGN, summary->foreign.reason);
        return;
    }
    if (summary->frames++ == 0) {
        summary->format = format->name;
    }
    if (record->given != GIVEN_AS_BYTES) {
        count(sink, &summary->rebuilt, "JMRI logged no raw data");
    }
    summary->timed_frames += event.timed;
    summary->marked[record->mark]++;
    sink->clocks[interface].in_gap = false;
    deliver(sink, &event);
}
