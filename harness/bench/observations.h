/* What the steps, the monitor and the bench saw. Only judge/ turns it into verdicts. */
#ifndef HARNESS_BENCH_OBSERVATIONS_H
#define HARNESS_BENCH_OBSERVATIONS_H

#include "harness/bench/bench.h"

#define NOT_CONCERNED "It does not concern a node with this Node ID."

/* A sweep can break one rule thousands of times; so many show it. */
enum { MOST_ALIKE = 5 };

typedef enum {
    OBSERVED_HELD,
    OBSERVED_BROKEN,   /* whatever the requirement's level */
    OBSERVED_ADVICE,   /* legal or arguable, but unwise or too near a limit */
    OBSERVED_UNCLEAR,  /* the test ran, and the bench let nothing be seen */
    OBSERVED_UNTESTED, /* it could not be tested here */
    OBSERVED_ABSENT    /* the node lacks the feature */
} observation_kind;

/* It owns its strings. Fields mean what those of a result_finding do, with frames in the trace. */
typedef struct {
    observation_kind kind;
    finding_source source;
    olcb_node_id node; /* that it is about; 0 if that is not known */
    char *requirement;
    char *variant;
    char *expected;
    char *message;
    char *remedy;
    test_need need;
    int64_t cause;
    int64_t frame;
    int64_t time_us;
    int64_t damage_since; /* the node was found dead after the case that began here; or NO_FRAME */
    int64_t margin_us;    /* how far off the times would have to be to explain it; 0 if unknown */
    bool fatal;           /* the node died or stopped answering */
    bool timing;          /* a slow host or link could have caused it */
    bool early;           /* `frame` came too soon after `cause` */
    bool of_form;         /* `frame` is wrong in itself, whatever came before it */
    bool asked_again;     /* the missing reply came when its request was sent once more */
} observation;

typedef struct {
    measured_quantity quantity;
    int64_t value_us;
} measured_time;

/* All since the judge last emptied each list. */
typedef struct {
    GPtrArray *observations; /* observation * */
    GPtrArray *notes;        /* char *: information that is no verdict */
    GArray *times;           /* measured_time */
} bench_report;

/* Adds a step's observation, for the caller to complete. `cited` may be NULL. */
observation *observe(test_bench *bench, const char *cited, observation_kind kind,
                     const char *format, ...) G_GNUC_PRINTF(4, 5);
void observation_free(observation *seen);

/* Adds a sentence to its message. */
void observation_explain(observation *seen, const char *sentence);

observation_kind observation_kind_of(const monitor_finding *finding);

/* Adds one for each requirement that the monitor has seen hold since the last call. */
void observe_evidence(test_bench *bench);

/* How often in the whole run the monitor has seen `cited` hold, up to the last such call. */
uint64_t bench_times_held(const test_bench *bench, const char *cited);

void bench_note(test_bench *bench, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* The label that observations get as their variant, or NULL. It is not copied. */
const char *bench_variant(const test_bench *bench);
void bench_set_variant(test_bench *bench, const char *label);

const bench_report *bench_report_of(const test_bench *bench);

#endif
