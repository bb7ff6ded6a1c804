/* The bus as whole frames: ISO 11898-1's outcomes, without its bits. */
#include "harness/sim/arbitration.h"
#include "harness/sim/medium.h"
#include "harness/wire/wire_time.h"

#include <string.h>

/* One station's flag, the others' from its second bit, and the delimiter. */
enum { OVERLOAD_BITS = 1 + 6 + 8 };

/* An error at the CRC delimiter puts an error flag and delimiter in place of the ACK and EOF. */
enum { ERROR_EXTRA_BITS = (6 + 8) - (2 + 7) };

/* Each error adds 8 to a sender's count. From 128 its error flags no longer spoil the frame. */
enum { CONFLICTS_UNTIL_PASSIVE = 16 };

typedef struct {
    sim_bus bus;
    sim_timer end_timer;
    olcb_frame frame; /* the most dominant of those on the wire */
    bool spoiled;
    bool overloaded;
    unsigned conflicts_in_a_row;
} frame_bus;

static int compare_on_wire(const olcb_frame *a, const olcb_frame *b)
{
    if (arbitration_field(a) != arbitration_field(b)) {
        return arbitration_field(a) < arbitration_field(b) ? -1 : 1;
    }
    if (a->length != b->length || (a->flags & OLCB_FRAME_REMOTE) != 0) {
        return a->length - b->length;
    }
    return memcmp(a->data, b->data, a->length);
}

static olcb_frame most_dominant_offer(const sim_bus *bus)
{
    const olcb_frame *best = NULL;
    for (guint i = 0; i < bus->stations->len; i++) {
        const olcb_frame *offer = sim_station_offer(sim_bus_station(bus, i));
        if (offer != NULL && (best == NULL || compare_on_wire(offer, best) < 0)) {
            best = offer;
        }
    }
    g_assert(best != NULL);
    return *best;
}

static void begin(sim_bus *bus)
{
    frame_bus *self = (frame_bus *)bus;
    bool conflict = false;
    self->frame = most_dominant_offer(bus);
    self->spoiled = false;
    for (guint i = 0; i < bus->stations->len; i++) {
        sim_station *station = sim_bus_station(bus, i);
        const olcb_frame *offer = sim_station_offer(station);
        if (offer != NULL && arbitration_field(offer) == arbitration_field(&self->frame)) {
            station->sending = true;
            conflict |= compare_on_wire(offer, &self->frame) != 0;
            self->spoiled |= sim_station_take_spoil(station);
        }
    }
    bus->counts.conflicts += conflict;
    self->conflicts_in_a_row = conflict ? self->conflicts_in_a_row + 1 : 0;
    self->spoiled |= conflict && self->conflicts_in_a_row <= CONFLICTS_UNTIL_PASSIVE;
    self->overloaded = bus->overload_wanted && !self->spoiled;
    bus->overload_wanted &= !self->overloaded;
    bus->counts.overloads += self->overloaded;
    sim_timer_set(&self->end_timer, sim_clock_now(bus->clock) + wire_time_us(&self->frame) +
                                        (self->spoiled ? ERROR_EXTRA_BITS * BIT_TIME_US : 0));
}

static bool gets_through(const frame_bus *self, const sim_station *station)
{
    return station->sending && !self->spoiled &&
           compare_on_wire(sim_station_offer(station), &self->frame) == 0;
}

static void end(void *context)
{
    frame_bus *self = context;
    sim_bus *bus = &self->bus;
    unsigned senders = 0;
    for (guint i = 0; i < bus->stations->len; i++) {
        senders += gets_through(self, sim_bus_station(bus, i));
    }
    bus->counts.frames += senders > 0;
    bus->counts.merged += senders > 1;
    for (guint i = 0; i < bus->stations->len; i++) {
        sim_station *station = sim_bus_station(bus, i);
        if (gets_through(self, station)) {
            sim_station_report_sent(station);
        } else if (station->sending) {
            sim_station_report_failure(station);
        } else if (senders > 0) {
            sim_station_report_frame(station, &self->frame);
        }
    }
    sim_bus_finish(bus, sim_clock_now(bus->clock) +
                            (self->overloaded ? OVERLOAD_BITS * BIT_TIME_US : 0));
}

static void free_frame_bus(sim_bus *bus)
{
    sim_timer_set(&((frame_bus *)bus)->end_timer, TIME_NEVER);
    g_free(bus);
}

sim_bus *sim_bus_new(sim_clock *clock)
{
    static const sim_medium medium = {.begin = begin, .free = free_frame_bus};
    frame_bus *self = g_new0(frame_bus, 1);
    sim_bus_init(&self->bus, &medium, clock);
    self->end_timer = (sim_timer){.clock = clock, .fire = end, .context = self};
    return &self->bus;
}
