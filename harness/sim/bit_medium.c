/* The bus as bits: each station has a controller of reference/can on a wired-AND bus. An attempt
 * is played to its end at once, and its outcome is held back until the clock gets there. */
#include "harness/sim/bits/bit_bus.h"
#include "harness/sim/bits/olcb_message.h"
#include "harness/sim/medium.h"
#include "harness/sim/xr_traffic.h"
#include "harness/wire/wire_time.h"

static const can_config controller_config = {.retry = CAN_RETRY_NEVER, .bus_is_idle = true};

typedef struct {
    can_controller can;
    can_events events; /* of this attempt */
} bit_station;

typedef struct {
    sim_bus bus;
    bit_bus *wire;
    can_controller witness; /* the rest of the network: it acknowledges, and can be overloaded */
    sim_timer end_timer;
    int64_t free_at_us;
    xr_traffic *xr; /* or NULL */
    sim_timer xr_timer;
    bool xr_due;
    uint8_t xr_value;
} bit_medium;

static bit_station *bits_of(const sim_station *station)
{
    return station->controller;
}

static void on_events(void *context, can_events events)
{
    ((bit_station *)context)->events |= events;
}

static void attach(sim_station *station)
{
    bit_station *bits = station->controller = g_new0(bit_station, 1);
    can_controller_init(&bits->can, &controller_config);
    bit_bus_attach(((bit_medium *)station->bus)->wire, &bits->can, on_events, bits);
}

static void detach(sim_station *station)
{
    bit_bus_detach(((bit_medium *)station->bus)->wire, &bits_of(station)->can);
}

/* Through the counter registers: thirty-two spoiled frames would disturb the test that asks. */
static void hold_state(can_controller *can, olcb_bus_state state)
{
    static const uint16_t transmit_errors[] = {
        [OLCB_BUS_ACTIVE] = 0, [OLCB_BUS_PASSIVE] = 192, [OLCB_BUS_OFF] = 256};
    if (can->state == CAN_BUS_OFF) {
        can_controller_init(can, &controller_config);
    }
    can->config.manual_recovery = true;
    can_controller_set_counters(can, transmit_errors[state], 0);
}

static void load(sim_station *station)
{
    bit_station *bits = bits_of(station);
    const olcb_frame *offer = sim_station_offer(station);
    bits->events = 0;
    if (station->forced) {
        hold_state(&bits->can, station->state);
    }
    if (offer != NULL) {
        const can_message message = message_from_olcb(offer);
        can_controller_send(&bits->can, &message);
    }
}

/* No two nodes of a real bus share an ID, but the tester sweeps them all: XR then waits. */
static bool xr_id_is_free(const sim_bus *bus)
{
    for (guint i = 0; i < bus->stations->len; i++) {
        const olcb_frame *offer = sim_station_offer(sim_bus_station(bus, i));
        if (offer != NULL && (offer->flags & OLCB_FRAME_STANDARD) && offer->id == XR_TRAFFIC_ID) {
            return false;
        }
    }
    return true;
}

/* A dominant CRC delimiter is a form error for every node. */
static bool spoil_if_asked(bit_medium *self)
{
    bool spoiled = false;
    for (guint i = 0; i < self->bus.stations->len; i++) {
        sim_station *station = sim_bus_station(&self->bus, i);
        spoiled |= bits_of(station)->can.sending && sim_station_take_spoil(station);
    }
    if (spoiled) {
        bit_bus_inject(self->wire, &(bit_fault){.effect = BIT_FAULT_DOMINANT});
    }
    return spoiled;
}

/* Steps one idle bit, or one frame and what follows it. Returns when the outcome is due. */
static int64_t play(bit_medium *self, bool *spoiled)
{
    sim_bus *bus = &self->bus;
    int64_t sent_us = TIME_NEVER;
    self->free_at_us = sim_clock_now(bus->clock);
    can_controller_init(&self->witness, &controller_config);
    do {
        const can_events events = bit_bus_step(self->wire);
        self->free_at_us += BIT_TIME_US;
        if (self->witness.field == CAN_FIELD_CRC_DELIMITER) {
            *spoiled = spoil_if_asked(self);
        } else if (self->witness.field == CAN_FIELD_EOF && bus->overload_wanted) {
            bus->overload_wanted = false;
            can_controller_request_overload(&self->witness);
        }
        if ((events & CAN_EVENT_SENT) != 0) {
            sent_us = self->free_at_us + CAN_INTERMISSION_BITS * BIT_TIME_US;
            bus->counts.frames++;
            bus->counts.overloads += self->witness.field == CAN_FIELD_OVERLOAD_FLAG;
        }
    } while (self->witness.field != CAN_FIELD_IDLE);
    return MIN(sent_us, self->free_at_us);
}

static void begin(sim_bus *bus)
{
    bit_medium *self = (bit_medium *)bus;
    const bool with_xr = self->xr_due && xr_id_is_free(bus);
    for (guint i = 0; i < bus->stations->len; i++) {
        load(sim_bus_station(bus, i));
    }
    if (with_xr) {
        xr_traffic_start(self->xr, self->xr_value);
    }
    bool spoiled = false;
    sim_timer_set(&self->end_timer, play(self, &spoiled));
    if (with_xr && xr_traffic_end(self->xr)) {
        self->xr_due = false;
        self->xr_value++;
    }
    unsigned senders = 0;
    bool failed = false;
    for (guint i = 0; i < bus->stations->len; i++) {
        sim_station *station = sim_bus_station(bus, i);
        bit_station *bits = bits_of(station);
        can_controller_abort(&bits->can);
        station->sending = (bits->events & (CAN_EVENT_SENT | CAN_EVENT_SEND_FAILED)) != 0;
        senders += (bits->events & CAN_EVENT_SENT) != 0;
        failed |= (bits->events & CAN_EVENT_SEND_FAILED) != 0;
    }
    bus->counts.merged += senders > 1;
    bus->counts.conflicts += failed && !spoiled;
}

static void report(sim_station *station)
{
    static const olcb_bus_state states[] = {[CAN_ERROR_ACTIVE] = OLCB_BUS_ACTIVE,
                                            [CAN_ERROR_PASSIVE] = OLCB_BUS_PASSIVE,
                                            [CAN_BUS_OFF] = OLCB_BUS_OFF};
    const bit_station *bits = bits_of(station);
    olcb_frame frame;
    if (station->sending && (bits->events & CAN_EVENT_SENT) != 0) {
        sim_station_report_sent(station);
    } else if (station->sending) {
        sim_station_report_failure(station);
    } else if ((bits->events & CAN_EVENT_RECEIVED) != 0 &&
               message_to_olcb(&bits->can.stream.message, &frame)) {
        sim_station_report_frame(station, &frame);
    }
    if (!station->forced) {
        sim_station_report_state(station, states[bits->can.state]);
    }
}

static void end(void *context)
{
    bit_medium *self = context;
    for (guint i = 0; i < self->bus.stations->len; i++) {
        report(sim_bus_station(&self->bus, i));
    }
    self->bus.restless = self->xr_due || !bit_bus_is_quiet(self->wire);
    sim_bus_finish(&self->bus, self->free_at_us);
}

static void free_bit_medium(sim_bus *bus)
{
    bit_medium *self = (bit_medium *)bus;
    sim_timer_set(&self->end_timer, TIME_NEVER);
    sim_timer_set(&self->xr_timer, TIME_NEVER);
    bit_bus_free(self->wire);
    g_free(self->xr);
    g_free(self);
}

static void on_xr_due(void *context)
{
    bit_medium *self = context;
    self->xr_due = self->bus.restless = true;
    sim_bus_request(&self->bus);
    sim_timer_set(&self->xr_timer, sim_clock_now(self->bus.clock) + XR_TRAFFIC_PERIOD_US);
}

sim_bus *sim_bus_new_bits(sim_clock *clock, bool with_xr)
{
    static const sim_medium medium = {
        .attach = attach, .detach = detach, .begin = begin, .free = free_bit_medium};
    bit_medium *self = g_new0(bit_medium, 1);
    sim_bus_init(&self->bus, &medium, clock);
    self->end_timer = (sim_timer){.clock = clock, .fire = end, .context = self};
    self->xr_timer = (sim_timer){.clock = clock, .fire = on_xr_due, .context = self};
    self->wire = bit_bus_new(BUS_BIT_RATE, BUS_BIT_RATE);
    can_controller_init(&self->witness, &controller_config);
    bit_bus_attach(self->wire, &self->witness, NULL, NULL);
    if (with_xr) {
        self->xr = xr_traffic_new(self->wire);
        on_xr_due(self);
    }
    return &self->bus;
}
