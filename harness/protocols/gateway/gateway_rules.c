#include "harness/protocols/gateway/gateway_rules.h"

#include "harness/monitor/protocol.h"

/* A proxy's aliases are the gateway's own work, and its messages are another node's. Whether it
 * answers AME is left to a scenario, since FT TN 2.6.2.3 can be read either way. Its CIDs
 * may spell any of the gateway's Node IDs. */
static bool binds_a_proxy(const char *requirement)
{
    return g_str_has_prefix(requirement, "FT-") && !g_str_has_prefix(requirement, "FT-6.2.3-") &&
           !g_str_equal(requirement, rule_check_slices.requirement);
}

bool gateway_answers_for(const gateway_facts *device, const monitor_finding *finding)
{
    const bus_frame *seen = finding->frame != NULL ? finding->frame : finding->cause;
    const bool of_own_node =
        (seen == NULL || seen->segment == 0) && !device->nodeless &&
        (finding->node == device->own_node || (finding->node == 0 && !device->forwarding));
    return !device->has_two_links || of_own_node ||
           (device->forwarding && !device->bridge && binds_a_proxy(finding->requirement));
}

bool gateway_segment_is_evidence(const gateway_facts *device, size_t segment)
{
    return segment == 0 && !device->forwarding && !device->nodeless;
}

/* A monitor sees one segment, so scenarios judge all of this standard's own requirements. */
const protocol_rules gateway_rules = {.standard = "GW"};
