#include "harness/bench/across.h"

#include "harness/bench/gateway.h"

#include <string.h>

/* A proxy's aliases are the gateway's own work, and its messages are another node's. Whether it
 * answers AME is left to a scenario, since FT TN 2.6.2.3 can be read either way. Its CIDs
 * may spell any of the gateway's Node IDs. */
bool across_admits(const test_bench *bench, const monitor_finding *finding)
{
    const bus_frame *seen = finding->frame != NULL ? finding->frame : finding->cause;
    const bool of_own_node = (seen == NULL || seen->segment == 0) && !gateway_is_nodeless(bench) &&
                             (finding->node == bench_node(bench)->id ||
                              (finding->node == 0 && !gateway_under_test(bench)));
    if (bench_link(bench)->segments < 2 || of_own_node) {
        return true;
    }
    return gateway_under_test(bench) && !gateway_is_bridge(bench) &&
           requirement_has_prefix(finding->requirement, "FT") &&
           !requirement_has_prefix(finding->requirement, "FT-6.2.3") &&
           strcmp(finding->requirement, "FT-6.2.1-b") != 0;
}

bool across_is_evidence(const test_bench *bench, size_t segment)
{
    return segment == 0 && !gateway_under_test(bench) && !gateway_is_nodeless(bench);
}
