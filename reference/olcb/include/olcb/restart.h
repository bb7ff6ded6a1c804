/* Optional: the Reset/Reboot command (MC 4.24), for a node with or without the rest of Memory
 * Configuration.
 *
 * Time:      constant.
 * Re-entry:  `restart` is called within olcb_link_next(). It may reset the processor; to set the
 *            stack up again instead, have it set a flag, and do that when the call has returned.
 * Ownership: the receiver keeps the olcb_restart.
 * Loss:      none. The command is obeyed once its answer has left, or can no longer be sent. */
#ifndef OLCB_RESTART_H
#define OLCB_RESTART_H

#include <olcb/datagram.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    olcb_datagram_handler handler;
} olcb_restart;

void olcb_restart_init(olcb_restart *command, olcb_datagram_receiver *receiver,
                       void (*restart)(void *context), void *context);

#ifdef __cplusplus
}
#endif

#endif
