#include "clock.h"

#include <avr/interrupt.h>
#include <util/atomic.h>

#define PRESCALER 8

static volatile olcb_time microseconds;

ISR(TIMER1_COMPA_vect)
{
    microseconds += CLOCK_STEP_US;
}

void clock_start(void)
{
    TCCR1B = _BV(WGM12) | _BV(CS11); /* count up to OCR1A, at F_CPU / PRESCALER */
    OCR1A = F_CPU / PRESCALER / (1000000 / CLOCK_STEP_US) - 1;
    TIMSK1 = _BV(OCIE1A);
}

olcb_time clock_now(void)
{
    olcb_time now = 0;
    ATOMIC_BLOCK(ATOMIC_RESTORESTATE)
    {
        now = microseconds;
    }
    return now;
}
