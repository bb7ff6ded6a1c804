/* Plays the steps of one case. */
#ifndef HARNESS_PLAY_PLAYER_H
#define HARNESS_PLAY_PLAYER_H

#include "harness/bench/observations.h"
#include "harness/play/pattern.h"

typedef enum {
    FLOW_ON,
    FLOW_DONE,  /* `stop`: the case has held, and ends here */
    FLOW_ENDED, /* it failed or cannot be judged, as an observation says; or the bench halted */
} flow;

typedef struct {
    test_bench *bench;
    const catalogue *requirements;
    const scenario *script;
    value_source values;
    GPtrArray *excused; /* requirements that already have their verdict from this case */
    GQueue awaited;     /* expectations in the background, oldest first */
    size_t cursor;      /* frames before it in the trace are of no more interest */
    int64_t anchor;     /* the frame that times count from: the last sent or matched */
    int64_t anchor_us;
    int64_t cause;     /* the anchor before the last match, for evidence */
    size_t unanchored; /* while `sending`: where the echoes that are not yet looked at start */
    unsigned restarts; /* the device's count when the steps began */
    olcb_alias alias_at_send; /* the node's, when the last `send` began */
    bool sending;             /* the last frame step was `send` */
    bool resolving;           /* the patterns of a step are being worked out */
    bool cursor_set;          /* by the first frame of that run of sends */
} player;

/* Adds to the bench's observations. FLOW_ENDED unless the case held. */
flow play_case(test_bench *bench, const catalogue *requirements, const scenario *script,
               const scenario_case *variant);

flow play_steps(player *self, step_list steps);

/* Waits until what was sent is on the wire, and counts time from its last frame. */
void player_anchor(player *self);

/* Ends a run of sends, and works out the patterns of `at`. The caller frees them. */
pattern *player_patterns(player *self, const step *at);

/* Later steps look only at the frames from now on, and count time from now. */
void player_restart_clock(player *self);

/* The requirement that `at`, or its pattern `spec` if not NULL, fails. May be NULL. */
const char *player_blame(const player *self, const step *at, const frame_spec *spec);

/* The values that expressions see. The caller frees `variables`. */
value_source player_values(player *self, size_t variable_count);

flow play_send(player *self, const step *at);
flow play_expect(player *self, const step *at);
flow play_collect(player *self, const step *at);
flow play_forbid(player *self, const step *at);
flow play_extension(player *self, const step *at);

/* Waits for all that is expected in the background. */
flow player_drain(player *self);
void player_drop_awaited(player *self);

/* True if the bench can do `feature`, through its link or a command of the profile. */
bool bench_offers(test_bench *bench, const char *feature);

#endif
