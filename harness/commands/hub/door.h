/* The hub's listen: link. It carries no frames, but makes a link of each client. */
#ifndef HARNESS_COMMANDS_HUB_DOOR_H
#define HARNESS_COMMANDS_HUB_DOOR_H

#include "harness/link/link.h"

/* For each LINK_ATTACHED that a door reports, door_admit() gives one client. */
bus_link *door_open(const char *argument, GError **error);

/* NULL if `link` is not a door. The client reports LINK_LOST when it hangs up. */
bus_link *door_admit(bus_link *link);

#endif
