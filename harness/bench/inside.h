/* What only the bench and its parts use of each other. Each part's state is opaque to the rest. */
#ifndef HARNESS_BENCH_INSIDE_H
#define HARNESS_BENCH_INSIDE_H

#include "harness/bench/bench.h"

typedef struct {
    struct tester_set *testers;
    struct gateway_sides *gateway;
    struct resetter *reset;
    struct node_habits *habits;
    struct tempo_record *tempo;
    struct observer *observer;
    struct link_gauge *gauge;
    struct delivery_state *delivery;
    struct transcript *transcript;       /* NULL unless nodes are compared */
    bus_monitor *monitors[MAX_SEGMENTS]; /* one for each of the link's segments */
} bench_parts;

bench_parts *parts_of(const test_bench *bench);

/* Runs again with a device that was gone, and drops what was still to be sent. */
void bench_resume(test_bench *bench);

/* A part's state goes to g_free() unless the part has a function for that. */
struct tester_set *testers_new(void);
void testers_observe(test_bench *bench, const bus_frame *seen);
void testers_forgotten(test_bench *bench);

struct gateway_sides *gateway_new(void);
void gateway_observe(test_bench *bench, traced_frame *traced); /* sets whose proxy sent it */
void gateway_power_up(test_bench *bench);
bool gateway_has_used(const test_bench *bench, olcb_alias alias); /* on the second segment */

/* For a bench that found no node. True if the device forwards all the same, and can be tested. */
bool gateway_accept_nodeless(test_bench *bench);

struct resetter *reset_new(const char *text, const bus_link *link);
void reset_free(struct resetter *reset);
bool reset_awaits_boot(const test_bench *bench);
void reset_observe(test_bench *bench, const bus_frame *frame);

/* Starts a `spawn:` device. True if the device has just powered up, by that or with its link. */
bool reset_first_start(test_bench *bench);

struct link_gauge *gauge_new(const bus_link *link, const device_profile *profile);
void gauge_observe(test_bench *bench, const traced_frame *traced);
void gauge_note_no_remote_frames(test_bench *bench);

struct delivery_state *delivery_new(void);
void delivery_observe(test_bench *bench,
                      traced_frame *traced); /* hides the replies to its checks */

struct node_habits *recover_new(void);

/* The node is a different one, or has restarted: its earlier silence says nothing of it. */
void recover_forget_silence(test_bench *bench);

struct tempo_record *tempo_new(void);
void tempo_observe_reply(test_bench *bench, const bus_frame *reply, int64_t latency_us);

struct observer *observer_new(void);
void observer_free(struct observer *self);

/* The monitor's callbacks; `context` is the bench. */
void observe_finding(const monitor_finding *finding, void *context);
void observe_measurement(const char *cited, measured_quantity quantity, int64_t value_us,
                         const bus_frame *frame, void *context);

void transcript_free(struct transcript *self);
void transcript_observe(test_bench *bench); /* takes the trace's last frame */

#endif
