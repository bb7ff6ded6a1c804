#include "harness/sim/medium.h"
#include "harness/wire/wire_time.h"

static void begin(void *context)
{
    sim_bus *bus = context;
    bool wanted = bus->restless;
    for (guint i = 0; i < bus->stations->len; i++) {
        sim_station *station = sim_bus_station(bus, i);
        station->listening = station->state != OLCB_BUS_OFF;
        wanted = wanted || sim_station_offer(station) != NULL;
    }
    bus->busy = wanted;
    if (wanted) {
        bus->medium->begin(bus);
    }
}

void sim_bus_request(sim_bus *bus)
{
    if (!bus->busy && !sim_timer_is_set(&bus->begin_timer)) {
        const int64_t bits = (sim_clock_now(bus->clock) + BIT_TIME_US - 1) / BIT_TIME_US;
        sim_timer_set(&bus->begin_timer, bits * BIT_TIME_US);
    }
}

static void free_station(void *element)
{
    sim_station *station = element;
    frame_queue_clear(&station->queue);
    g_free(station->controller);
    g_free(station);
}

void sim_bus_init(sim_bus *bus, const sim_medium *medium, sim_clock *clock)
{
    *bus = (sim_bus){.medium = medium,
                     .clock = clock,
                     .stations = g_ptr_array_new_with_free_func(free_station),
                     .begin_timer = {.clock = clock, .fire = begin, .context = bus, .late = true}};
}

void sim_bus_finish(sim_bus *bus, int64_t free_at_us)
{
    bus->busy = false;
    sim_timer_set(&bus->begin_timer, free_at_us);
}

void sim_bus_free(sim_bus *bus)
{
    sim_timer_set(&bus->begin_timer, TIME_NEVER);
    g_ptr_array_unref(bus->stations);
    bus->medium->free(bus);
}

sim_clock *sim_bus_clock(const sim_bus *bus)
{
    return bus->clock;
}

const sim_counts *sim_bus_counts(const sim_bus *bus)
{
    return &bus->counts;
}

void sim_bus_overload(sim_bus *bus)
{
    bus->overload_wanted = true;
}

sim_station *sim_bus_attach(sim_bus *bus, const sim_handlers *handlers, void *context)
{
    sim_station *station = g_new(sim_station, 1);
    *station = (sim_station){.bus = bus, .handlers = handlers, .context = context};
    g_ptr_array_add(bus->stations, station);
    if (bus->medium->attach != NULL) {
        bus->medium->attach(station);
    }
    return station;
}

void sim_station_detach(sim_station *station)
{
    if (station->bus->medium->detach != NULL) {
        station->bus->medium->detach(station);
    }
    g_ptr_array_remove(station->bus->stations, station);
}

void sim_station_send(sim_station *station, const olcb_frame *frame)
{
    bus_frame queued = {.frame = *frame};
    /* A controller sends eight bytes for any greater length code. */
    queued.frame.length = MIN(frame->length, OLCB_FRAME_BYTES);
    frame_queue_push(&station->queue, &queued);
    sim_bus_request(station->bus);
}

void sim_station_abort(sim_station *station)
{
    station->queue.length = station->sending ? 1 : 0;
}

size_t sim_station_pending(const sim_station *station)
{
    return station->queue.length;
}

void sim_station_spoil(sim_station *station, uint32_t header, uint32_t mask)
{
    station->spoiling = true;
    station->spoil_header = header;
    station->spoil_mask = mask;
}

void sim_station_force_state(sim_station *station, olcb_bus_state state)
{
    station->forced = true;
    sim_station_report_state(station, state);
}

void sim_station_report_state(sim_station *station, olcb_bus_state state)
{
    if (state == station->state) {
        return;
    }
    station->state = state;
    if (state == OLCB_BUS_OFF) {
        station->sending = station->listening = false;
    }
    if (station->handlers->state_changed != NULL) {
        station->handlers->state_changed(station->context, state);
    }
    sim_bus_request(station->bus);
}

const olcb_frame *sim_station_offer(const sim_station *station)
{
    const bool offers = station->queue.length > 0 && station->state != OLCB_BUS_OFF;
    return offers ? &frame_queue_peek(&station->queue)->frame : NULL;
}

bool sim_station_take_spoil(sim_station *station)
{
    const uint32_t difference = sim_station_offer(station)->id ^ station->spoil_header;
    if (!station->spoiling || (difference & station->spoil_mask) != 0) {
        return false;
    }
    station->spoiling = false;
    station->bus->counts.injected++;
    return true;
}

void sim_station_report_sent(sim_station *station)
{
    bus_frame sent;
    station->sending = false;
    frame_queue_pop(&station->queue, &sent);
    if (station->handlers->transmitted != NULL) {
        station->handlers->transmitted(station->context, &sent.frame);
    }
}

void sim_station_report_failure(sim_station *station)
{
    const olcb_frame frame = *sim_station_offer(station);
    station->sending = false;
    if (station->handlers->failed != NULL) {
        station->handlers->failed(station->context, &frame);
    }
}

void sim_station_report_frame(sim_station *station, const olcb_frame *frame)
{
    if (station->listening && station->handlers->received != NULL) {
        station->handlers->received(station->context, frame);
    }
}
