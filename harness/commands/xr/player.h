/* Puts the nodes of an example on a bus, which others may share, and plays its rounds. The caller
 * runs the bus. */
#ifndef HARNESS_COMMANDS_XR_PLAYER_H
#define HARNESS_COMMANDS_XR_PLAYER_H

#include "harness/commands/xr/example.h"

typedef struct xr_player xr_player;

typedef struct {
    can_message message;
    int64_t end_ns;
} xr_frame;

/* What the example's own nodes have done since the round started. */
typedef struct {
    GArray *frames;         /* of xr_frame; those that got through */
    unsigned errors;        /* attempts that an error ended */
    unsigned bits;          /* of `frames`, each with its intermission */
    unsigned replies;       /* that `frames` carried */
    unsigned separate_bits; /* that those replies would take in a frame each */
} xr_outcome;

/* `example` and `bus` must outlive the player. Its nodes join after 11 recessive bits. */
xr_player *xr_player_new(const xr_example *example, bit_bus *bus);
void xr_player_free(xr_player *player);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(xr_player, xr_player_free)

/* Call it when no node has a frame to send. Rounds may come in any order, and again. */
void xr_player_start_round(xr_player *player, size_t round);

const xr_outcome *xr_player_outcome(const xr_player *player);
const can_controller *xr_player_controller(const xr_player *player, size_t node);

/* What `node` has read in `slot` since the round started. */
const char *xr_player_readings(const xr_player *player, size_t node, size_t slot);

/* What happened in the matter of `expectation`. It holds if this equals its text. */
char *xr_player_fact(const xr_player *player, const xr_expectation *expectation);

#endif
