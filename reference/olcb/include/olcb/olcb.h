/* The whole OpenLCB stack. A node needs link.h and node.h; the rest is linked only if used.
 * Each header opens with its contract: time, re-entry, ownership, and what is lost when. */
#ifndef OLCB_OLCB_H
#define OLCB_OLCB_H

#include <olcb/alias.h>
#include <olcb/cache.h>
#include <olcb/client.h>
#include <olcb/datagram.h>
#include <olcb/departure.h>
#include <olcb/events.h>
#include <olcb/frame.h>
#include <olcb/gateway.h>
#include <olcb/link.h>
#include <olcb/message.h>
#include <olcb/node.h>
#include <olcb/node_info.h>
#include <olcb/protocol.h>
#include <olcb/reassembly.h>
#include <olcb/restart.h>
#include <olcb/sender.h>
#include <olcb/timer.h>

#endif
