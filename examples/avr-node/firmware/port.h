/* The node's way onto the bus. serial_port.c speaks GridConnect on the UART; for a CAN controller
 * such as the MCP2515, write these functions again. */
#ifndef PORT_H
#define PORT_H

#include <olcb/frame.h>

void port_start(void);

/* Takes the oldest frame that has arrived. False if there is none. */
bool port_receive(olcb_frame *frame);

/* Starts to send a frame. Call it again only after port_sent(). */
void port_send(const olcb_frame *frame);

/* True, once, when all of that frame has left. */
bool port_sent(void);

/* True if port_receive() or port_sent() may have something. Call it with interrupts off. */
bool port_has_news(void);

/* Bytes that were dropped because the main loop fell behind. It wraps. */
extern volatile uint8_t port_overruns;

#endif
