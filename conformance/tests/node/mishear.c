#include "node.h"

static void set_content(olcb_frame *frame, uint32_t content)
{
    frame->id = (frame->id & ~UINT32_C(0x0FFFF000)) | content << 12;
}

static bool mishear_standard(node *self, olcb_frame *frame, const olcb_frame *previous)
{
    bool remote = (frame->flags & OLCB_FRAME_REMOTE) != 0;
    bool own = frame->id == (alias_of(self) & 0x7FFU);
    if (FAULT_AT(STANDARD_ID_REBOOTS, frame->id)) {
        device_reboot();
    }
    if (FAULT(STANDARD_CRASHES)) {
        device_crash();
    }
    if (FAULT_AT(STANDARD_ID_HANGS, frame->id) || (FAULT(STANDARD_REMOTE_HANGS) && remote) ||
        FAULT_AT(STANDARD_LENGTH_HANGS, frame->length)) {
        device_hang();
    }
    if (FAULT(STANDARD_REPLAYS_LAST_FRAME)) {
        *frame = *previous;
        return frame->id != 0;
    }
    if (own && (self->permitted ? FAULT(STANDARD_COLLIDES) : FAULT(STANDARD_SPOILS_RESERVATION))) {
        *frame = make_frame(OLCB_CONTROL_RID, alias_of(self), 0, 0);
        return true;
    }
    if (FAULT(STANDARD_READ_AS_AME) && frame->id == OLCB_CONTROL_AME) {
        *frame = make_frame(OLCB_CONTROL_AME, 1, 0, 0);
        return true;
    }
    return false;
}

static bool mishear_remote(node *self, olcb_frame *frame)
{
    if (FAULT(REMOTE_REBOOTS)) {
        device_reboot();
    }
    if (FAULT(REMOTE_CRASHES)) {
        device_crash();
    }

    if (LEGAL(REMOTE_FRAME_COLLIDES) && olcb_frame_source(frame) == alias_of(self)) {
        *frame = make_frame(OLCB_CONTROL_RID, alias_of(self), 0, 0);
        return true;
    }
    frame->flags = 0;
    return FAULT_ON(REMOTE_READ_AS_DATA, frame);
}

static void mishear_control(olcb_frame *frame)
{
    unsigned code = olcb_frame_variable(frame);
    if (FAULT_AT(CONTROL_CODE_HANGS, code)) {
        device_hang();
    }
    if (FAULT(CONTROL_CODE_SKIPS_BIT) && (code ^ OLCB_CONTROL_AME) == 1U << fault_value()) {
        set_content(frame, OLCB_CONTROL_AME);
    }
}

static void mishear_message(olcb_frame *frame)
{
    uint16_t mti = olcb_frame_mti(frame);
    uint32_t variable = olcb_frame_variable(frame);
    bool odd_code = frame->length >= 4 && (frame->data[2] & 0x0FU) != 0;
    if (FAULT_AT(FORMAT_READ_AS_MESSAGE, olcb_frame_format(frame))) {
        set_content(frame, 0x9000U | variable);
    }
    if (LEGAL(VERIFY_IGNORES_MODIFIER) && (mti & ~3U) == OLCB_MTI_VERIFY_NODE_GLOBAL) {
        set_content(frame, 0x9000U | OLCB_MTI_VERIFY_NODE_GLOBAL);
    }
    if (FAULT_ON(CRASHES_ON, frame)) {
        device_crash();
    }
    if (FAULT_ON(CRASHES_ON_EMPTY, frame) && frame->length == 2) {
        device_crash();
    }
    if (FAULT_ON(REBOOTS_ON_SHORT, frame) && frame->length < 4) {
        device_reboot();
    }
    if (FAULT_ON(HANGS_ON, frame) || (FAULT_ON(HANGS_ON_SHORT, frame) && frame->length < 4) ||
        (FAULT_ON(HANGS_ON_LONG, frame) && olcb_frame_part(frame) == OLCB_PART_MIDDLE) ||
        (FAULT_ON(HANGS_ON_ODD_CODE, frame) && odd_code)) {
        device_hang();
    }
}

/* What gets through to a node that has promised silence (FT 6.2.6). */
static void break_silence(node *self, const olcb_frame *frame)
{
    static usec silent_since;
    silent_since = silent_since != 0 ? silent_since : now;
    bool own_alias = olcb_frame_source(frame) == alias_of(self);
    bool colliding = own_alias && !olcb_frame_is_cid(frame);
    if ((FAULT_ON(SILENCE_BROKEN_BY, frame) && !colliding) ||
        (FAULT(SILENCE_BROKEN_BY_COLLISION) && colliding) ||
        (FAULT(SILENCE_ENDS_AFTER) && now - silent_since >= MS(fault_value()))) {
        self->silent = false;
        link_receive(self, frame);
        self->silent = true;
    }
}

/* A receive buffer that other nodes' traffic fills, since each frame takes 1.2 ms to look at. */
static bool is_overrun(void)
{
    static usec busy_until;
    busy_until = busy_until > now ? busy_until : now;
    if (busy_until - now > 1200 * (usec)fault_value()) {
        return true;
    }
    busy_until += 1200;
    return false;
}

static bool is_lost(const node *self, const olcb_frame *frame)
{
    bool top_bit_clear = (frame->id & OLCB_HEADER_RESERVED_BIT) == 0;
    bool colliding = olcb_frame_source(frame) == alias_of(self) && !olcb_frame_is_cid(frame);
    return FAULT_ON(IGNORES, frame) || FAULT_ON(SIMPLE_IGNORES, frame) ||
           FAULT_ON(PLAIN_IGNORES, frame) || (FAULT(RECEIVE_BUFFER) && is_overrun()) ||
           FAULT_AT(IGNORES_ALIAS, olcb_frame_source(frame)) ||
           (FAULT_ON(IGNORES_STRANGERS, frame) && self->peers[olcb_frame_source(frame)] == 0) ||
           (top_bit_clear && (FAULT_ON(NEEDS_TOP_BIT, frame) ||
                              (FAULT(COLLISION_NEEDS_TOP_BIT) && colliding && self->permitted) ||
                              (FAULT(RESERVING_NEEDS_TOP_BIT) && !self->permitted))) ||
           (LEGAL(IGNORES_ALIAS_ZERO) && olcb_frame_source(frame) == 0);
}

bool mishear(node *self, olcb_frame *frame)
{
    static olcb_frame previous;
    static bool lose_next;
    bool lost = lose_next && olcb_frame_is_openlcb(frame);
    lose_next = (frame->flags & OLCB_FRAME_STANDARD) != 0
                    ? FAULT(STANDARD_LOSES_NEXT)
                    : frame->flags != 0 && FAULT(REMOTE_LOSES_NEXT);
    if ((frame->flags & OLCB_FRAME_STANDARD) != 0) {
        return mishear_standard(self, frame, &previous);
    }
    if ((frame->flags & OLCB_FRAME_REMOTE) != 0) {
        return mishear_remote(self, frame);
    }
    previous = *frame;
    if (self->silent) {
        break_silence(self, frame);
        return false;
    }
    if (LEGAL(HANGS_ON_ALIAS_ZERO) && olcb_frame_source(frame) == 0) {
        device_hang();
    }
    if (!olcb_frame_is_control(frame)) {
        mishear_message(frame);
    } else if (!olcb_frame_is_cid(frame)) {
        mishear_control(frame);
    } else if (FAULT_AT(CID_READ_AS_AME, olcb_frame_format(frame)) &&
               olcb_frame_variable(frame) == OLCB_CONTROL_AME) {
        set_content(frame, OLCB_CONTROL_AME);
    }
    return !lost && !is_lost(self, frame) && !age_loses(self, frame);
}
