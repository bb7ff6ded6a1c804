/* What the links to a device on simulated buses share: the clock, and a tester on each bus. */
#ifndef HARNESS_SIM_SIM_LINK_H
#define HARNESS_SIM_SIM_LINK_H

#include "harness/link/link.h"
#include "harness/sim/bus.h"
#include "harness/sim/frame_queue.h"

typedef struct sim_link sim_link;

typedef struct {
    sim_link *link;
    sim_station *station;
} tester_port;

/* A transport's own state starts with this. */
struct sim_link {
    bus_link link;
    sim_clock *clock;
    sim_bus *buses[MAX_SEGMENTS];
    tester_port ports[MAX_SEGMENTS];
    frame_queue passed;
    uint64_t clashes_reported;
};

/* `scheme` and `argument` are the link's name. */
void sim_link_init(sim_link *self, const link_operations *operations, const char *scheme,
                   const char *argument, uint8_t segments);

/* Takes `bus`, and puts the tester on it. */
void sim_link_attach(sim_link *self, size_t segment, sim_bus *bus);

/* Frees the buses, which the device must have left, and drops the frames not yet received. */
void sim_link_detach(sim_link *self);

/* For link_operations. */
void sim_link_send(bus_link *link, uint8_t segment, const olcb_frame *frame);
link_status sim_link_receive(bus_link *link, int64_t deadline_us, link_event *event);
int64_t sim_link_now(const bus_link *link);

#endif
