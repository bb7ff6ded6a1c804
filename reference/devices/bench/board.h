/* A made-up CAN controller and its driver, so that `./dev bench size` links whole programs. */
#ifndef DEVICES_BENCH_BOARD_H
#define DEVICES_BENCH_BOARD_H

#include <olcb/link.h>

#define BOARD_NODE_ID UINT64_C(0x02010D4C4301)

enum { RECEIVED = 1, SENT = 2, ABORTED = 4, TRANSMIT_ERROR = 8 };

typedef struct {
    olcb_frame inbox, mailbox;
    volatile uint32_t events, state, transmit, abort, microseconds, input, output;
} board_registers;

#define BOARD ((board_registers *)0x40006400)

/* One pass of the loop that docs/porting.md describes. */
static inline void board_poll(olcb_link *link)
{
    const uint32_t events = BOARD->events;
    const olcb_time now = BOARD->microseconds;
    olcb_link_bus_state(link, (olcb_bus_state)BOARD->state);
    if ((events & TRANSMIT_ERROR) != 0) {
        olcb_link_transmit_error(link);
    }
    if ((events & SENT) != 0) {
        olcb_link_sent(link, now);
    }
    if ((events & ABORTED) != 0) {
        olcb_link_unsent(link);
    }
    if ((events & RECEIVED) != 0) {
        olcb_link_receive(link, &BOARD->inbox, now);
    }
    BOARD->abort = olcb_link_wants_abort(link);
    BOARD->transmit = olcb_link_next(link, &BOARD->mailbox, now);
}

#endif
