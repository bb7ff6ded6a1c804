/* What the bench knows of a device with two links: a gateway, or a plain bridge. */
#ifndef HARNESS_BENCH_ACROSS_H
#define HARNESS_BENCH_ACROSS_H

#include "harness/bench/device.h"
#include "harness/monitor/monitor.h"

struct bench;

typedef struct {
    bool playing;                     /* a gateway scenario, so the far testers are logged in */
    bool nodeless;                    /* it forwards, and has no node of its own */
    bool checks_crossed;              /* a far tester's CID came out on the first segment */
    olcb_alias proxies[TESTER_COUNT]; /* each tester's alias on the other segment, or 0 */
    bool far_aliases[ALIAS_COUNT];    /* that the device has used on the second segment */
} across_state;

static inline bool is_gateway_protocol(const char *protocol)
{
    return g_strcmp0(protocol, "gateway") == 0;
}

/* Also sets whose proxy sent `traced`. */
void across_observe(struct bench *owner, traced_frame *traced);
void across_power_up(struct bench *owner);

/* It passes frames on unchanged (FT TN 3), as seen when the far testers logged in. */
bool across_is_bridge(const struct bench *owner);

/* For a bench that found no node. True if the device forwards all the same, and can be tested. */
bool across_accept_nodeless(struct bench *owner);

/* False if the monitor blames the device for what it may only have passed on. */
bool across_admits(const struct bench *owner, const monitor_finding *finding);

/* False where forwarded frames could earn the device's own node a pass. */
bool across_is_evidence(const struct bench *owner, size_t segment);

/* The reference gateway, ready for scenarios whose records go to the result of `first`. */
struct bench *across_reference_bench(const struct bench *first);

#endif
