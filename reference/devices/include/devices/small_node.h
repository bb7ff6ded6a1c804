/* A node with one input and one output: a tiny node that also receives datagrams, gives its Simple
 * Node Information, and produces and consumes events. Its Event IDs are its Node ID followed by
 * 00.01 and 00.02 (the input goes on and off) and 00.03 and 00.04 (switch the output on and off).
 * Drive `base.link` as olcb/link.h says. It must stay where it is once started. */
#ifndef DEVICES_SMALL_NODE_H
#define DEVICES_SMALL_NODE_H

#include <devices/tiny_node.h>
#include <olcb/datagram.h>
#include <olcb/events.h>
#include <olcb/node_info.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { SMALL_NODE_DATAGRAMS = 2, SMALL_NODE_EVENTS = 4 };

typedef struct {
    tiny_node base;
    bool input;  /* as last reported */
    bool output; /* for the board to show */

    olcb_datagram_config datagram_config;
    olcb_datagram_receiver receiver; /* the board restarts when `restart_due` is set */
    olcb_assembly assemblies[SMALL_NODE_DATAGRAMS];
    uint8_t buffers[SMALL_NODE_DATAGRAMS][OLCB_DATAGRAM_BYTES];

    olcb_node_info_server info_server;

    olcb_event table[SMALL_NODE_EVENTS];
    olcb_events_config events_config;
    olcb_events events;
    olcb_event_report report;
} small_node;

/* Powers it up with both pins off, and copies `info`. */
void small_node_start(small_node *device, olcb_node_id id, olcb_time tick,
                      const olcb_node_info *info);

/* Reports a change of the input, unless the last report has not left yet. So call it in each pass
 * of the main loop. */
void small_node_poll_input(small_node *device, bool input);

#ifdef __cplusplus
}
#endif

#endif
