/* A run from end to end: opens the bench, plays scenarios on it, and completes the result. */
#ifndef HARNESS_JUDGE_SESSION_H
#define HARNESS_JUDGE_SESSION_H

#include "harness/bench/reset.h"
#include "harness/judge/golden.h"
#include "harness/judge/moves.h"
#include "harness/suite/suite.h"

/* The command line's say; it overrides the profile's. Strings are NULL if not given. */
typedef struct {
    char *dut;
    char *second_dut;
    char *node;
    char *profile;
    char *reset;
    char *suite;
    char *edition;
    char *log;
    char *against;
    gboolean shared_bus;
    gboolean one_device;
} bench_options;

/* For a command's GOptionEntry table. */
// clang-format off
#define BENCH_OPTIONS(options) \
    {"dut", 0, 0, G_OPTION_ARG_FILENAME, &(options).dut, \
     "The device: reference (default), reference-gateway, can:IFACE, tcp:HOST[:PORT], listen:[HOST:]PORT, " \
     "serial:PATH, exec:COMMAND or lockstep:COMMAND", "LINK"}, \
    {"dut-b", 0, 0, G_OPTION_ARG_FILENAME, &(options).second_dut, \
     "The second link of a gateway", "LINK"}, \
    {"node", 0, 0, G_OPTION_ARG_STRING, &(options).node, \
     "The node to test, where the link has several", "ID"}, \
    {"profile", 0, 0, G_OPTION_ARG_FILENAME, &(options).profile, "The device's profile", "FILE"}, \
    {"reset", 0, 0, G_OPTION_ARG_FILENAME, &(options).reset, \
     "spawn:COMMAND, run:COMMAND, datagram, prompt or none", "HOW"}, \
    {"suite", 0, 0, G_OPTION_ARG_FILENAME, &(options).suite, \
     "Use this folder and not the built-in suite", "DIR"}, \
    {"edition", 0, 0, G_OPTION_ARG_STRING, &(options).edition, \
     "Of Frame Transfer: 2024 (default) or 2021", "YEAR"}, \
    {"log", 0, 0, G_OPTION_ARG_FILENAME, &(options).log, \
     "Write every frame in candump's format", "FILE"}, \
    {"against", 0, 0, G_OPTION_ARG_STRING, &(options).against, \
     "Also show where the device first differs from the reference node", "reference"}, \
    {"one-device", 0, 0, G_OPTION_ARG_NONE, &(options).one_device, \
     "All the nodes on the link are one device's; test each", NULL}, \
    {"shared-bus", 'y', 0, G_OPTION_ARG_NONE, &(options).shared_bus, \
     "Go on although other nodes are on the bus", NULL}
// clang-format on

void bench_options_clear(bench_options *options);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(bench_options, bench_options_clear)

/* What `run` was asked for, beyond the bench. All zeros plays each scenario once, with no replay.
 */
typedef struct {
    char *const *selectors; /* each list ends with NULL */
    char *const *skips;
    const char *resume_at;    /* a scenario's ID */
    const char *reproducers;  /* the folder to save them in */
    int64_t replay_budget_us; /* of real time */
    unsigned repeat;
    bool fail_fast;
} run_plan;

typedef struct {
    const bench_options *options;
    run_plan plan;
    suite *suite;
    yaml_file *profile_file;
    device_profile profile; /* with what the command line overrides */
    device_reset reset;
    candump_writer *log;
    run_result *result;
    bench_judge *judge;       /* NULL until it is started, and if the link cannot be opened */
    golden_model *golden;     /* NULL without --against */
    bool comparing;           /* the next scenarios are played on it too */
    bool on_gateway;          /* the selectors have made `reference` mean the reference gateway */
    GPtrArray *played;        /* scenario *, of session_play_all(): one for each record */
    GArray *fatal_frames;     /* olcb_frame: each stops the node by itself */
    GArray *withheld;         /* those whose kind the present scenario must not send */
    unsigned fatal_scenarios; /* in which no such frame was found */
    cast cast;                /* at the end of the run */
    int64_t replayed_us;      /* of the budget */
    bool cannot_replay;
    bool simulated_clock;
    bool is_replay; /* it borrows the suite and the profile */
} run_session;

/* Reads the suite and the profile, and touches no device. `kind` names the command. */
run_session *session_new(const char *kind, const bench_options *options, GError **error);

/* A second one on the same bench, which the first has closed and must outlive. */
run_session *session_for_replay(const run_session *first);
void session_free(run_session *session);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(run_session, session_free)

/* Opens the link and finds the node. The optional standards that none of `selection` covers are
 * left unjudged; NULL judges all. False only for ERROR_INPUT: a bench that fails is a result. */
bool session_start(run_session *session, const GPtrArray *selection, GError **error);
bool session_running(const run_session *session);

/* Adds the scenario's record to the result. */
result_scenario *session_play(run_session *session, const scenario *script);

/* In the order in which they are played. The caller frees the list. */
GPtrArray *session_order(const GPtrArray *scripts);

/* Plays them all, showing progress. Those that may silence the node come last. */
void session_play_all(run_session *session, const GPtrArray *scripts);

/* Stops the device, finds the causes and concludes the result. False if the log or a reproducer
 * could not be written. */
bool session_finish(run_session *session, GError **error);

#endif
