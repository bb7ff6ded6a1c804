/* Gateways: which of the monitor's findings count when the device passes frames on. */
#ifndef HARNESS_PROTOCOLS_GATEWAY_GATEWAY_RULES_H
#define HARNESS_PROTOCOLS_GATEWAY_GATEWAY_RULES_H

#include "harness/monitor/monitor.h"

/* What a bench knows of its device. */
typedef struct {
    olcb_node_id own_node;
    bool has_two_links;
    bool nodeless;   /* it forwards, and has no node of its own */
    bool forwarding; /* nodes are logged in on its second segment */
    bool bridge;     /* it passes frames on unchanged, and so has no proxies */
} gateway_facts;

/* False if the monitor blames the device for what it may only have passed on. */
bool gateway_answers_for(const gateway_facts *device, const monitor_finding *finding);

/* False where forwarded frames could earn the device's own node a pass. */
bool gateway_segment_is_evidence(const gateway_facts *device, size_t segment);

#endif
