/* The test bench: the link, the monitor, the testers and what is known of the device.
 * Every frame of a run passes through bench_pump(). */
#ifndef HARNESS_BENCH_BENCH_H
#define HARNESS_BENCH_BENCH_H

#include "harness/bench/across.h"
#include "harness/bench/device.h"
#include "harness/bench/findings.h"
#include "harness/bench/reset.h"
#include "harness/bench/testers.h"
#include "harness/bench/transcript.h"
#include "harness/link/link.h"
#include "harness/logs/candump_writer.h"
#include "harness/monitor/monitor.h"
#include "harness/suite/profile.h"

/* How long a reply that missed its limit is still awaited, to tell late from absent. */
#define LATE_REPLY_GRACE_US SECONDS(1)

typedef enum {
    BENCH_RUNNING,
    BENCH_DEVICE_GONE, /* its program ended or its connection dropped; it may be brought back */
    BENCH_STOPPED      /* for good */
} bench_state;

/* What the bench has learnt of a device's ways, so as not to wait for the same thing twice. */
typedef struct {
    bool never_returns; /* after AMR */
    bool returns;       /* by itself, or when nudged */
    bool ignores_provoking;
    bool never_initializes;
    bool keeps_spares;
    bool deaf_after_login; /* one scenario shows that; the probes need not show it again */
    bool silent;           /* it has stopped answering */
    unsigned probe;        /* the kind of liveness probe that it answers */
    unsigned probed_login; /* the last login that answered one */
} device_ways;

typedef struct bench {
    bus_link *link;
    const device_profile *profile;
    const catalogue *requirements;
    run_result *result;
    candump_writer *log; /* or NULL */
    bus_monitor *monitors[MAX_SEGMENTS];
    device_tracker device;
    device_ways ways;
    across_state across;
    tester testers[TESTER_COUNT];
    device_reset reset;
    int64_t tolerance_us;
    int64_t boot_time_us;

    GArray *trace;           /* traced_frame */
    uint64_t first_number;   /* of the trace's first frame */
    GQueue in_flight;        /* frames that were sent and have not come back */
    result_scenario *record; /* the scenario being played, or NULL */
    finding_list findings;   /* of the attempt being played */
    const char *variant;     /* its case, or NULL */
    GHashTable *confirmed;   /* requirements that have failed beyond doubt */
    GHashTable *unjudged;    /* requirements of standards that the selectors leave out */
    transcript transcript;

    bench_state state;
    char *state_detail;
    char *trouble;          /* why the attempt's frames cannot be trusted, or NULL */
    bool window_missed;     /* a frame meant for a reservation's wait came after it */
    int64_t burst_start_us; /* these two tell a babbling device */
    size_t burst_frames;
} bench;

/* Takes `link`. `node` is 0 unless the user named one. */
bench *bench_new(bus_link *link, const device_profile *profile, const catalogue *requirements,
                 run_result *result, olcb_node_id node);
void bench_free(bench *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(bench, bench_free)

static inline int64_t bench_now(const bench *self)
{
    return link_now(self->link);
}

static inline bool bench_running(const bench *self)
{
    return self->state == BENCH_RUNNING;
}

/* Waits for one event. False once `deadline_us` has come or the bench no longer runs. */
bool bench_pump(bench *self, int64_t deadline_us);
void bench_wait(bench *self, int64_t duration_us);

typedef enum {
    SEND_ANSWER,   /* a tester's own doing; never waits */
    SEND_STIMULUS, /* waits while too many frames are in flight */
    SEND_WHILE_RESERVING
} send_purpose;

void bench_send(bench *self, uint8_t segment, const olcb_frame *frame, send_purpose purpose);

/* Waits until every frame that was sent is on the wire. */
void bench_flush(bench *self);

/* Forgets the frames in flight, and drops those that the link still holds. */
void bench_discard(bench *self);

/* Waits until the monitor has judged every reply that is owed. */
void bench_settle(bench *self);

void bench_notify(bench *self, monitor_notice notice);
void bench_power_up(bench *self);
void bench_halt(bench *self, bench_state state, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Adds information to the report, once. */
void bench_note(bench *self, const char *format, ...) G_GNUC_PRINTF(2, 3);

#endif
