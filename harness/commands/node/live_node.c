#include "harness/commands/node/node_drivers.h"

#include <string.h>

/* Makes each wait longer than jitter on the link can make it look short. */
enum { REAL_TIME_MARGIN_US = 20000 };

/* After trouble on the link, a frame whose echo takes longer than this is taken as lost. */
#define ECHO_PATIENCE_US SECONDS(1)

typedef struct {
    bus_link *link;
    reference_device *device;
    olcb_link *stack;
    olcb_frame awaited; /* sent and not yet echoed, while the stack is `sending` */
    int64_t give_up_us;
    bool detached;
} live_node;

/* Returns when it is next needed. */
static int64_t serve(live_node *node)
{
    const int64_t now_us = link_now(node->link);
    if (node->detached) {
        return TIME_NEVER;
    }
    if (node->give_up_us <= now_us) {
        node->give_up_us = TIME_NEVER;
        olcb_link_transmit_error(node->stack);
        olcb_link_unsent(node->stack);
    }
    if (node->stack->sending == NULL && device_next(node->device, &node->awaited, now_us)) {
        link_send(node->link, 0, &node->awaited);
    }
    return MIN(device_due(node->device), node->give_up_us);
}

static bool is_awaited(const live_node *node, const olcb_frame *echo)
{
    return node->stack->sending != NULL && echo->id == node->awaited.id &&
           echo->length == node->awaited.length &&
           memcmp(echo->data, node->awaited.data, echo->length) == 0;
}

static void take_frame(live_node *node, const bus_frame *passed)
{
    const olcb_time now = (olcb_time)link_now(node->link);
    if (passed->origin != ORIGIN_TESTER) {
        olcb_link_receive(node->stack, &passed->frame, now);
    } else if (is_awaited(node, &passed->frame)) {
        node->give_up_us = TIME_NEVER;
        olcb_link_sent(node->stack, now);
    }
}

/* False if the link has ended. */
static bool take_event(live_node *node, link_status status, const link_event *event)
{
    switch (status) {
    case LINK_FRAME:
        take_frame(node, &event->frame);
        return true;
    case LINK_TROUBLE:
        if (node->stack->sending != NULL && node->give_up_us == TIME_NEVER) {
            node->give_up_us = link_now(node->link) + ECHO_PATIENCE_US;
        }
        return true;
    case LINK_DETACHED:
    case LINK_ATTACHED:
        node->detached = status == LINK_DETACHED;
        node->give_up_us = TIME_NEVER;
        device_reset(node->device);
        return true;
    default:
        return status == LINK_TIMEOUT;
    }
}

link_status live_node_run(bus_link *link, const device_options *options, const char **cause)
{
    device_options tuned = *options;
    tuned.margin_us = link->virtual_time ? 0 : REAL_TIME_MARGIN_US;
    g_autoptr(reference_device) device = device_new(&tuned);
    live_node node = {
        .link = link, .device = device, .stack = device_link(device), .give_up_us = TIME_NEVER};
    link_event event = {0};
    link_status status;
    do {
        status = link_receive(link, serve(&node), &event);
    } while (take_event(&node, status, &event));
    *cause = event.detail;
    return status;
}
