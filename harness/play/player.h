/* Plays the steps of one case. */
#ifndef HARNESS_PLAY_PLAYER_H
#define HARNESS_PLAY_PLAYER_H

#include "harness/bench/observations.h"
#include "harness/bench/tempo.h"
#include "harness/play/pattern.h"
#include "harness/play/proof.h"

#define LONGEST_WAIT_US SECONDS(3600)

/* Each ends more than the one before it. */
typedef enum {
    FLOW_ON,
    FLOW_RETURN, /* up to the procedure that `returning` names */
    FLOW_DONE,   /* `stop`: the case has held, and ends here */
    FLOW_ENDED,  /* it failed or cannot be judged, as an observation says; or the bench halted */
} flow;

/* How many more replies than usual a slow node may owe at a time. */
typedef struct {
    size_t extra;
    int64_t quickest_us;
    size_t most_extra; /* so far */
    bool grew;         /* beyond that */
} pipeline;

typedef struct {
    uint64_t index;
    uint64_t count;
} list_place;

typedef struct {
    test_bench *bench;
    const catalogue *requirements;
    const scenario *script;
    value_source values; /* an error in it ends the case */
    message_log messages;
    case_proof proof;
    GPtrArray *excused; /* requirements that already have their verdict from this case */
    GQueue awaited;     /* expectations in the background, oldest first */
    round_span round;   /* that is being played */
    pipeline pipeline;
    size_t alive_at; /* the trace's length when an `alive` step last held, or 0 */
    size_t cursor;   /* frames before it in the trace are of no more interest */
    int64_t anchor;  /* the frame that times count from: the last sent or matched */
    int64_t anchor_us;
    int64_t cause;      /* the anchor before the last match, for evidence */
    size_t unanchored;  /* while `sending`: where the echoes that are not yet looked at start */
    size_t first_frame; /* of the steps, in the trace */
    int64_t reserving_since;  /* where the last `reserving` step ended, or NO_FRAME */
    size_t first_observation; /* likewise, in the bench's report */
    unsigned restarts;        /* the device's count when the steps began */
    olcb_alias alias_at_send; /* the node's, when the last `send` began */
    size_t rounds;            /* that sweeps have played */
    size_t returning;         /* a call's scope */
    bool cleaning_up;         /* in a `finally` */
    size_t times_awaited;     /* by `meanwhile` */
    unsigned asked_again;
    const char *unsent; /* "remote" or "standard", once the link could not carry such a frame */
    bool may_leave;     /* a fault or an action has given the node cause to give up its alias */
    bool sending;       /* the last frame step was `send` */
    bool resolving;     /* the patterns of a step are being worked out */
    bool cursor_set;    /* by the first frame of that run of sends */
} player;

/* Adds to the bench's observations. FLOW_ENDED unless the case held. */
flow play_case(test_bench *bench, const catalogue *requirements, const scenario *script,
               const scenario_case *variant);

flow play_steps(player *self, step_list steps);

/* Waits until what was sent is on the wire, and counts time from its last frame. */
void player_anchor(player *self);

/* Ends a run of sends, and works out the patterns of `at`. The caller frees them. */
GArray *player_patterns(player *self, const step *at);

/* Later steps look only at the frames from now on, and count time from now. */
void player_restart_clock(player *self);

/* The requirement that `at`, or its pattern `spec` if not NULL, fails. May be NULL. */
const char *player_blame(const player *self, const step *at, const frame_spec *spec);

/* Reports on the frame last sent or matched. A NULL `cited` stands for what `at` fails. */
flow player_observe(player *self, const step *at, const requirement *cited, observation_kind kind,
                    const char *message);

/* Reports that the node stayed silent, though it was given `patience_us` more than it needs. */
flow player_report_silence(player *self, const step *at, const requirement *cited,
                           int64_t patience_us, const char *message);

/* How the engine gets a node into a state is no part of what two nodes are compared on. Returns
 * what to give transcript_listen() afterwards. */
bool player_stop_listening(player *self);

/* If `at` may reset the node, looks first for the damage that a reset would hide. */
flow player_check_before(player *self, const step *at);

/* Ends the steps. Silence counts only from a node that then proves alive, or had cause to leave. */
flow player_finish(player *self, flow outcome);

/* The case goes on, but can no longer pass `cited`, which may be NULL. */
void player_withhold_pass(player *self, const char *cited, test_need need, const char *reason);

/* Ends the case, which needs a frame that would stop the node. */
flow player_withhold_frame(player *self, const olcb_frame *frame);

/* Ends the case, with `kind` for all that it covers. */
flow player_skip(player *self, observation_kind kind, const char *reason);

/* What `at` means by `given`, in microseconds. */
int64_t player_duration(player *self, const step *at, duration given);

/* The values that expressions see. The caller frees `variables`, and what they hold. */
value_source player_values(player *self, size_t variable_count);

flow play_send(player *self, const step *at);
flow play_expect(player *self, const step *at);
flow play_collect(player *self, const step *at);
flow play_forbid(player *self, const step *at);
flow play_exchange(player *self, const step *at);
flow play_alive(player *self, const step *at);
flow play_check(player *self, const step *at);
flow play_node(player *self, const step *at);
flow play_extension(player *self, const step *at);

/* The steps that loop, branch or hold other steps. */
flow play_control(player *self, const step *at);

/* Plays one round of `loop`, unless that is being sampled and has no time for it. */
flow player_play_round(player *self, const step *loop, sample *rounds, list_place place,
                       step_list steps);

/* After a loop: says what was left out, if anything. */
void player_report_sample(player *self, const sample *rounds);

/* A reply that was expected `meanwhile`, in a loop that may be sampled, has taken so long. */
void player_deepen_pipeline(player *self, int64_t latency_us);

/* Reports the error in `values`, if there is one, and clears it. */
flow player_report_error(player *self, flow outcome);

/* An `expect` without its `then` or `otherwise`. `matched` is NULL if the frame did not come. */
flow await_frame(player *self, const step *at, const frame_spec **matched);

/* Waits for all that is expected in the background. */
flow player_drain(player *self);
void player_drop_awaited(player *self);

/* True if the bench can do `feature`, through its link or a command of the profile. */
bool bench_offers(test_bench *bench, const char *feature);

/* True if the device can be told which of its nodes is to do the action `feature`. */
bool bench_directs_actions(test_bench *bench, const char *feature);

#endif
