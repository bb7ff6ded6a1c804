#ifndef OLCB_DATAGRAM_PRIVATE_H
#define OLCB_DATAGRAM_PRIVATE_H

#include <olcb/datagram.h>

/* restart.c. Adds the handler behind the config's `obeys_restart`. */
void olcb_restart_add_to(olcb_datagram_receiver *receiver);

#endif
