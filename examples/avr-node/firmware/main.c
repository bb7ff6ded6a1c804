/* An OpenLCB node on an ATmega328P: Frame Transfer and Message Network. Add protocols after
 * olcb_node_init(). The LED on pin PB5 lights if another node has this one's Node ID. */
#include "clock.h"
#include "port.h"

#include <avr/interrupt.h>
#include <avr/sleep.h>
#include <olcb/node.h>

enum { QUEUE_FRAMES = 8 };

static olcb_link link;
static olcb_slot slot;
static olcb_node node;
static olcb_frame queue[QUEUE_FRAMES];

static void on_notice(void *context, olcb_notice notice)
{
    (void)context;
    if (notice == OLCB_NOTICE_DUPLICATE_ID) { /* MN 3.5.4 */
        DDRB |= _BV(PB5);
        PORTB |= _BV(PB5);
    }
}

static const olcb_node_config config = {
    .id = NODE_ID, .queue = queue, .queue_size = QUEUE_FRAMES, .notify = on_notice};

/* Sleeps until the port has news or the link is due. */
static void rest(olcb_time since, olcb_time period)
{
    cli();
    while (!port_has_news() && (period == OLCB_NEVER || clock_now() - since < period)) {
        sleep_enable();
        sei(); /* the next instruction still runs first, so no interrupt is missed */
        sleep_cpu();
        sleep_disable();
        cli();
    }
    sei();
}

int main(void)
{
    clock_start();
    port_start();
    olcb_link_init(&link, config.id, &slot, 1, CLOCK_STEP_US);
    olcb_node_init(&node, &link, &config);
    sei();
    for (;;) {
        olcb_frame frame;
        if (port_sent()) {
            olcb_link_sent(&link, clock_now());
        }
        if (port_receive(&frame)) {
            olcb_link_receive(&link, &frame, clock_now());
        }
        const olcb_time now = clock_now();
        if (olcb_link_next(&link, &frame, now)) {
            port_send(&frame);
        }
        rest(now, olcb_link_idle_time(&link));
    }
}
