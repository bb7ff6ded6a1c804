/* What the link's files, and the node above them, share. */
#ifndef OLCB_LINK_PRIVATE_H
#define OLCB_LINK_PRIVATE_H

#include <olcb/link.h>

/* Values of `sending_control`, and of a slot that has no control frame due. */
enum { NO_CONTROL = 0 };

/* link.c. The Content Field of the slot's next control frame, or NO_CONTROL. */
uint16_t olcb_slot_control_due(olcb_link *link, const olcb_slot *slot);

/* link.c. Gives effect to a release or removal that needs no AMR, or has had it. */
void olcb_slot_settle(olcb_link *link, olcb_slot *slot);

/* link.c. That control frame of the slot is on the wire. */
void olcb_slot_control_sent(const olcb_link *link, olcb_slot *slot, uint16_t content);

/* link.c. Acts on a frame that was on the wire, and passes it to the clients. */
void olcb_link_hear(olcb_link *link, const olcb_frame *frame, bool own);

/* driver.c. olcb_clients_offer(), without the frames that FT 5 forbids. */
olcb_offer olcb_link_ask(const olcb_link *link, olcb_clients *clients, olcb_frame *frame);

/* timer.c. Limits the idle time. */
void olcb_link_wake_within(olcb_link *link, olcb_time period);

/* timer.c. The first fires those that are due. The second sets the new ones counting, and limits
 * the idle time. */
void olcb_timers_fire(olcb_link *link);
void olcb_timers_count(olcb_link *link);
void olcb_timers_stop_for(olcb_link *link, const olcb_slot *slot);

#endif
