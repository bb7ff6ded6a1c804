#include "harness/sim/model/adapter.h"

#include "harness/sim/frame_queue.h"
#include "harness/wire/gridconnect.h"
#include "harness/wire/wire_time.h"

#include <linux/can.h>
#include <linux/can/error.h>
#include <olcb/message.h>

enum { MAILBOXES = 3, BITS_A_CHARACTER = 10 };

/* ISO 11898-1's transmit error count. A missing acknowledgement takes it no higher than passive. */
enum { ERROR_STEP = 8, WARNING_COUNT = 96, PASSIVE_COUNT = 128 };

/* The host sleeps far more often than a frame passes. */
enum { USUAL_OVERSLEEP_US = 50, SLEEPS_A_FRAME = 10 };

#define DUPLICATE_EVENT UINT64_C(0x0101000000000201)

/* One direction between the host and the adapter. */
typedef struct {
    frame_queue frames; /* each with the time when it arrives */
    int64_t uart_free_us;
    int64_t last_arrival_us;
} path;

struct model_adapter {
    const model_settings *settings;
    sim_clock *clock;
    sim_station *station;
    GRand *dice;
    path down, up;
    frame_queue waiting; /* for the bus; the first may be with the station */
    size_t echoed;       /* of those, in mailboxes */
    sim_timer arrival_timer, bus_timer;
    int64_t opened_us;
    int error_count;
    bool acknowledged;
    bool heard_node; /* since it was switched on */
};

static int64_t now_us(const model_adapter *self)
{
    return sim_clock_now(self->clock);
}

static bool one_in(model_adapter *self, int64_t count)
{
    return count > 0 && g_rand_int_range(self->dice, 0, (gint32)count) == 0;
}

static int64_t up_to(model_adapter *self, int64_t most)
{
    return g_rand_int_range(self->dice, 0, (gint32)most + 1);
}

static int64_t stall_us(model_adapter *self, int64_t every)
{
    const int64_t longest_us = self->settings->stall;
    return one_in(self, every) ? longest_us - up_to(self, longest_us / 2) : 0;
}

/* slcan's line is a character shorter than GridConnect's frame, which a line end follows. */
static int64_t uart_time_us(const model_adapter *self, const olcb_frame *frame)
{
    if (self->settings->baud == 0) {
        return 0;
    }
    char text[GRIDCONNECT_SIZE];
    const int64_t length =
        (int64_t)gridconnect_format(frame, text) + (self->settings->port == PORT_CAN ? -1 : 1);
    return SECONDS(length * BITS_A_CHARACTER) / self->settings->baud;
}

static int64_t travel(model_adapter *self, path *way, const olcb_frame *frame, int64_t batch_us)
{
    const model_settings *settings = self->settings;
    way->uart_free_us = MAX(way->uart_free_us, now_us(self)) + uart_time_us(self, frame);
    int64_t arrival_us = way->uart_free_us + settings->delay + up_to(self, settings->jitter) +
                         stall_us(self, settings->stall_every);
    arrival_us += batch_us > 0 ? batch_us - arrival_us % batch_us : 0;
    way->last_arrival_us = MAX(way->last_arrival_us, arrival_us);
    return way->last_arrival_us;
}

static bool overtakes(model_adapter *self, const bus_frame *before)
{
    return before->time_us > now_us(self) &&
           (before->origin == ORIGIN_TESTER
                ? self->settings->input_before_echo
                : before->origin == ORIGIN_BUS && one_in(self, self->settings->swap));
}

static void give_host(model_adapter *self, const olcb_frame *frame, frame_origin origin)
{
    frame_queue *input = &self->up.frames;
    const int64_t arrival_us = travel(self, &self->up, frame, self->settings->batch);
    bus_frame added = {.frame = *frame, .time_us = arrival_us, .origin = origin};
    bus_frame *before = input->length > 0 ? frame_queue_at(input, input->length - 1) : NULL;
    if (origin == ORIGIN_BUS && before != NULL && overtakes(self, before)) {
        added.frame = before->frame;
        added.origin = before->origin;
        before->frame = *frame;
        before->origin = origin;
    }
    frame_queue_push(input, &added);
}

/* It has not been to the adapter, so it passes the input that is still on its way. */
static void echo_at_once(model_adapter *self, const olcb_frame *frame)
{
    frame_queue *input = &self->up.frames;
    const bus_frame echo = {.frame = *frame, .time_us = now_us(self), .origin = ORIGIN_TESTER};
    frame_queue_push(input, &echo);
    for (size_t i = input->length - 1;
         i > 0 && frame_queue_at(input, i - 1)->time_us > echo.time_us; i--) {
        *frame_queue_at(input, i) = *frame_queue_at(input, i - 1);
        *frame_queue_at(input, i - 1) = echo;
    }
}

static void report_error(model_adapter *self, uint32_t kind, uint8_t controller_bits)
{
    if (self->settings->reports_errors) {
        give_host(self,
                  &(olcb_frame){.id = kind, .length = CAN_ERR_DLC, .data[1] = controller_bits},
                  ORIGIN_UNKNOWN);
    }
}

static uint8_t error_state(int count)
{
    return count >= PASSIVE_COUNT   ? CAN_ERR_CRTL_TX_PASSIVE
           : count >= WARNING_COUNT ? CAN_ERR_CRTL_TX_WARNING
                                    : CAN_ERR_CRTL_ACTIVE;
}

static void count_errors(model_adapter *self, int step)
{
    const uint8_t before = error_state(self->error_count);
    self->error_count = CLAMP(self->error_count + step, 0, PASSIVE_COUNT);
    if (error_state(self->error_count) != before) {
        report_error(self, CAN_ERR_CRTL, error_state(self->error_count));
    }
}

static void fill_mailboxes(model_adapter *self)
{
    while (self->settings->port == PORT_CAN && self->settings->echo == ECHO_IN_MAILBOX &&
           self->echoed < MIN(self->waiting.length, MAILBOXES)) {
        give_host(self, &frame_queue_at(&self->waiting, self->echoed++)->frame, ORIGIN_TESTER);
    }
}

static void finish_frame(model_adapter *self, int64_t rest_us)
{
    bus_frame sent;
    frame_queue_pop(&self->waiting, &sent);
    self->echoed -= self->echoed > 0 ? 1 : 0;
    if (self->settings->port == PORT_CAN && self->settings->echo == ECHO_ON_WIRE) {
        give_host(self, &sent.frame, ORIGIN_TESTER);
    }
    count_errors(self, -1);
    fill_mailboxes(self);
    sim_timer_set(&self->bus_timer, now_us(self) + rest_us + self->settings->gap);
}

/* A lost frame is echoed like any other, so that nothing tells of it. */
static void offer_frame(void *context)
{
    model_adapter *self = context;
    const bus_frame *next = frame_queue_peek(&self->waiting);
    if (next == NULL || sim_station_pending(self->station) > 0 ||
        sim_timer_is_set(&self->bus_timer)) {
        return;
    }
    if (!self->acknowledged) {
        if (self->error_count < PASSIVE_COUNT) {
            count_errors(self, ERROR_STEP);
            sim_timer_set(&self->bus_timer, now_us(self) + wire_time_us(&next->frame));
        }
    } else if (one_in(self, self->settings->lose)) {
        finish_frame(self, wire_time_us(&next->frame));
    } else {
        sim_station_send(self->station, &next->frame);
    }
}

static void on_arrival(void *context)
{
    model_adapter *self = context;
    const model_settings *settings = self->settings;
    bus_frame arrived;
    frame_queue_pop(&self->down.frames, &arrived);
    if (settings->remote_as_data != 0) {
        arrived.frame.flags &= (uint8_t)~OLCB_FRAME_REMOTE;
    }
    const bool full =
        settings->send_queue > 0 && (int64_t)self->waiting.length >= settings->send_queue;
    if (!full && now_us(self) >= self->opened_us + settings->boot) {
        frame_queue_push(&self->waiting, &arrived);
    }
    fill_mailboxes(self);
    offer_frame(self);
    const bus_frame *next = frame_queue_peek(&self->down.frames);
    sim_timer_set(&self->arrival_timer, next != NULL ? next->time_us : TIME_NEVER);
}

static void on_received(void *context, const olcb_frame *frame)
{
    model_adapter *self = context;
    const model_settings *settings = self->settings;
    const bool full =
        settings->receive_queue > 0 &&
        self->up.uart_free_us - now_us(self) > settings->receive_queue * uart_time_us(self, frame);
    if (!full && !one_in(self, settings->lose)) {
        give_host(self, frame, ORIGIN_BUS);
    }
    if (settings->glitch != 0 && !self->heard_node) {
        report_error(self, CAN_ERR_CRTL, CAN_ERR_CRTL_UNSPEC); /* the error count is 0 again */
    }
    self->heard_node = true;
    if (settings->leaves_bus != 0 && frame->length == OLCB_FRAME_BYTES &&
        olcb_frame_mti(frame) == OLCB_MTI_EVENT_REPORT &&
        olcb_get_bytes(frame->data, OLCB_FRAME_BYTES) == DUPLICATE_EVENT) {
        self->acknowledged = false;
    }
}

static void on_transmitted(void *context, const olcb_frame *frame)
{
    (void)frame;
    finish_frame(context, 0);
}

static void on_failed(void *context, const olcb_frame *frame)
{
    (void)frame;
    count_errors(context, ERROR_STEP);
}

model_adapter *adapter_new(sim_bus *bus, const model_settings *settings)
{
    static const sim_handlers handlers = {
        .received = on_received, .transmitted = on_transmitted, .failed = on_failed};
    model_adapter *self = g_new(model_adapter, 1);
    sim_clock *clock = sim_bus_clock(bus);
    *self = (model_adapter){.settings = settings,
                            .clock = clock,
                            .station = sim_bus_attach(bus, &handlers, self),
                            .dice = g_rand_new_with_seed((guint32)settings->seed),
                            .arrival_timer = {.clock = clock, .fire = on_arrival, .context = self},
                            .bus_timer = {.clock = clock, .fire = offer_frame, .context = self}};
    return self;
}

void adapter_free(model_adapter *adapter)
{
    sim_timer_set(&adapter->arrival_timer, TIME_NEVER);
    sim_timer_set(&adapter->bus_timer, TIME_NEVER);
    sim_station_detach(adapter->station);
    frame_queue_clear(&adapter->down.frames);
    frame_queue_clear(&adapter->up.frames);
    frame_queue_clear(&adapter->waiting);
    g_rand_free(adapter->dice);
    g_free(adapter);
}

void adapter_open(model_adapter *adapter)
{
    frame_queue_clear(&adapter->up.frames);
    adapter->opened_us = now_us(adapter);
}

void adapter_set_node_powered(model_adapter *adapter, bool powered)
{
    adapter->acknowledged = powered;
    adapter->heard_node = false;
    offer_frame(adapter);
}

bool adapter_write(model_adapter *adapter, const olcb_frame *frame)
{
    const model_settings *settings = adapter->settings;
    if (settings->hold > 0 &&
        (int64_t)(adapter->down.frames.length + adapter->waiting.length) >= settings->hold) {
        return false;
    }
    const bus_frame sent = {.frame = *frame, .time_us = travel(adapter, &adapter->down, frame, 0)};
    frame_queue_push(&adapter->down.frames, &sent);
    if (!sim_timer_is_set(&adapter->arrival_timer)) {
        sim_timer_set(&adapter->arrival_timer, sent.time_us);
    }
    if (settings->port == PORT_CAN && settings->echo == ECHO_AT_ONCE) {
        echo_at_once(adapter, frame);
    }
    return true;
}

int64_t adapter_next_input_us(const model_adapter *adapter)
{
    const bus_frame *next = frame_queue_peek(&adapter->up.frames);
    return next != NULL ? next->time_us : TIME_NEVER;
}

bool adapter_read(model_adapter *adapter, bus_frame *input)
{
    return adapter_next_input_us(adapter) <= now_us(adapter) &&
           frame_queue_pop(&adapter->up.frames, input);
}

int64_t adapter_oversleep_us(model_adapter *adapter)
{
    return USUAL_OVERSLEEP_US + stall_us(adapter, SLEEPS_A_FRAME * adapter->settings->stall_every);
}
