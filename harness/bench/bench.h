/* The test bench: a link, and the parts that watch it or speak on it. Each part has its own header
 * and keeps its own state. Every frame of a run passes through bench_pump(). The bench makes no
 * verdicts: it reports what it saw (observations.h). */
#ifndef HARNESS_BENCH_BENCH_H
#define HARNESS_BENCH_BENCH_H

#include "harness/bench/device.h"
#include "harness/link/link.h"
#include "harness/logs/candump_writer.h"
#include "harness/monitor/monitor.h"
#include "harness/suite/profile.h"

/* How long a reply that missed its limit is still awaited, to tell late from absent. */
#define LATE_REPLY_GRACE_US SECONDS(1)

typedef struct test_bench test_bench;

typedef enum {
    BENCH_RUNNING,
    BENCH_DEVICE_GONE, /* its program ended or its connection dropped; it may be brought back */
    BENCH_STOPPED      /* for good */
} bench_state;

typedef enum {
    SEND_ANSWER,   /* the bench's own doing; never waits */
    SEND_FILLER,   /* the bench's own too, but it waits as a stimulus does */
    SEND_STIMULUS, /* waits while too many frames are in flight */
    SEND_WHILE_RESERVING
} send_purpose;

/* Takes `link`. The profile names the node, if any, and a reset that reset_parse() accepts. Its
 * file must outlive the bench, and so must `log`, which may be NULL. */
test_bench *bench_new(bus_link *link, const device_profile *profile, candump_writer *log);
void bench_free(test_bench *bench);

bus_link *bench_link(const test_bench *bench);
const device_profile *bench_profile(const test_bench *bench);
device_tracker *bench_device(const test_bench *bench);
/* What the link may get wrong, as far as is known by now: ask again rather than keep a copy. */
const link_limits *bench_limits(const test_bench *bench);
int64_t bench_tolerance_us(const test_bench *bench);
int64_t bench_boot_time_us(const test_bench *bench);
/* How long a node that is running may take to log in again. A quick boot does not shorten it. */
int64_t bench_login_time_us(const test_bench *bench);

/* The traced_frame of each frame since bench_clear_trace(). */
const GArray *bench_trace(const test_bench *bench);
void bench_clear_trace(test_bench *bench);

/* Where in the trace `frame` is; NO_FRAME if it is NULL or from before. */
int64_t bench_trace_index(const test_bench *bench, const bus_frame *frame);

/* Waits for one event. False once `deadline_us` has come or the bench no longer runs. */
bool bench_pump(test_bench *bench, int64_t deadline_us);
void bench_wait(test_bench *bench, int64_t duration_us);

void bench_send(test_bench *bench, uint8_t segment, const olcb_frame *frame, send_purpose purpose);

/* How much longer the tester may wait, and still get a frame into the wait of the node's tentative
 * alias. A `duration_us` that would outlast that wait on an exact link is returned as it is. */
int64_t bench_fit_into_reservation(const test_bench *bench, int64_t duration_us);

/* Waits until every frame that was sent is on the wire. */
void bench_flush(test_bench *bench);

/* Waits until the monitor has judged every reply that is owed. */
void bench_settle(test_bench *bench);

/* Tells the parts of something that no frame shows. */
void bench_notify(test_bench *bench, monitor_notice notice);

void bench_halt(test_bench *bench, bench_state state, const char *format, ...) G_GNUC_PRINTF(3, 4);
bench_state bench_state_of(const test_bench *bench);
const char *bench_halt_reason(const test_bench *bench);

/* Since bench_clear_mishaps(): why the frames cannot be trusted, or NULL; and whether a frame that
 * was meant for a reservation's wait came after it. */
const char *bench_trouble(const test_bench *bench);
bool bench_missed_window(const test_bench *bench);
void bench_clear_mishaps(test_bench *bench);

/* For how long at a stretch this program was kept from watching the link. */
typedef struct {
    int64_t recent_us;  /* since bench_clear_mishaps() */
    int64_t longest_us; /* in the whole run */
} host_stalls;

host_stalls bench_stalls(const test_bench *bench);

/* The node that is meant. */
static inline const device_node *bench_node(const test_bench *bench)
{
    return device_meant(bench_device(bench));
}

static inline int64_t bench_now(const test_bench *bench)
{
    return link_now(bench_link(bench));
}

static inline bool bench_running(const test_bench *bench)
{
    return bench_state_of(bench) == BENCH_RUNNING;
}

#endif
