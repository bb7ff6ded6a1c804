/* Shows who drove which bits: for each part of a frame, the bus and then a lane for each driver. */
#ifndef HARNESS_COMMANDS_XR_LANES_H
#define HARNESS_COMMANDS_XR_LANES_H

#include "harness/commands/xr/player.h"

typedef struct xr_lanes xr_lanes;

/* Writes to `out` as parts end. */
xr_lanes *xr_lanes_new(const xr_example *example, const xr_player *player, GString *out);
void xr_lanes_free(xr_lanes *lanes);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(xr_lanes, xr_lanes_free)

/* For a bit_watcher to call. */
void xr_lanes_add_bit(xr_lanes *lanes, can_level level);

#endif
