/* Faults that show only after much traffic, or a long time. */
#include "node.h"

enum { COUNTER_LIMIT = 255, POOL_SIZE = 32 };

static bool has_worn_out(const olcb_frame *frame)
{
    static unsigned frames;
    return FAULT_ON(WEARS_OUT_ON, frame) && ++frames > COUNTER_LIMIT;
}

static void remember_asker(olcb_alias asker)
{
    static bool known[ALIAS_COUNT];
    static unsigned askers;
    askers += known[asker] ? 0 : 1;
    known[asker] = true;
    if (FAULT(ASKER_TABLE_OVERFLOWS) && askers > POOL_SIZE) {
        device_crash();
    }
}

bool age_loses(node *self, const olcb_frame *frame)
{
    bool inquiry = olcb_frame_mti(frame) == OLCB_MTI_PROTOCOL_SUPPORT_INQUIRY &&
                   olcb_frame_destination(frame) == alias_of(self);
    if (inquiry) {
        remember_asker(olcb_frame_source(frame));
    }
    return has_worn_out(frame) ||
           (inquiry && FAULT(STALLS_AT_MILLISECOND_BIT) && now >= MS(1) << fault_value()) ||
           (inquiry && FAULT_AT(IGNORES_ASKER_WITH_LOW_BYTE, olcb_frame_source(frame) & 0xFFU)) ||
           (inquiry && FAULT(ZERO_LOW_BYTE_MEANS_NO_ALIAS) && (alias_of(self) & 0xFFU) == 0);
}

bool age_has_drained_pool(bool leaks)
{
    static unsigned lost;
    lost += leaks ? 1 : 0;
    return lost > POOL_SIZE;
}

usec age_wrapped(usec wait, usec unit, bool flawed)
{
    usec period = flawed ? unit << fault_value() : NEVER;
    return now % period + wait >= period ? MS(1) : wait;
}
