/* Two simulated segments, with a station on each that records every frame and can send any. */
#ifndef HARNESS_COMMANDS_GATEWAY_TESTS_LAYOUT_H
#define HARNESS_COMMANDS_GATEWAY_TESTS_LAYOUT_H

#include "harness/sim/sim_gateway.h"

typedef struct {
    sim_bus *bus;
    sim_station *station;
    GArray *heard; /* bus_frame; not the station's own */
} segment;

typedef struct {
    sim_clock *clock;
    segment sides[OLCB_GATEWAY_SIDES];
    sim_gateway *gateway;
    unsigned notices[GATEWAY_NOTICES];
} layout;

layout *layout_new(void);
void layout_free(layout *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(layout, layout_free)

void layout_add_gateway(layout *self, gateway_options options);
void layout_run(layout *self, int64_t duration_us);

static inline const bus_frame *layout_heard(const layout *self, unsigned side, size_t index)
{
    return &g_array_index(self->sides[side].heard, bus_frame, index);
}

#endif
