#include "node.h"

static uint16_t simple_variant(uint16_t mti)
{
    return LEGAL(SIMPLE) && !LEGAL(SIMPLE_WITH_FULL_MTIS) ? mti | 1U : mti;
}

void message_send_verified(node *self, usec delay)
{
    if (!LEGAL(COMBINES_VERIFIED) || !outbox_holds(self, OLCB_MTI_VERIFIED_NODE)) {
        post_global(self, simple_variant(OLCB_MTI_VERIFIED_NODE), self->id, OLCB_NODE_ID_BYTES,
                    delay);
    }
}

static void send_initialization_complete(node *self)
{
    post_global(self, simple_variant(OLCB_MTI_INITIALIZATION_COMPLETE), self->id,
                OLCB_NODE_ID_BYTES, 0);
}

static void answer_held_verify(node *self)
{
    if (self->verify_held) {
        message_send_verified(self, 0);
    }
    self->verify_held = false;
}

/* MN 3.4.1 */
void message_initialize(node *self)
{
    if (FAULT(MESSAGE_BEFORE_INIT)) {
        post_global(self, (uint16_t)fault_value(), self->id << 16,
                    fault_value() & OLCB_MTI_EVENT_PRESENT ? OLCB_EVENT_ID_BYTES : 0, 0);
    }
    if (!FAULT(NO_INIT) && !(FAULT(NO_INIT_AFTER_RETRY) && self->retries > 0)) {
        send_initialization_complete(self);
    }
    if (LEGAL(INIT_TWICE) && !self->initialized) {
        send_initialization_complete(self);
    }
    self->initialized = true;
    self->init_due = NEVER;
    event_on_initialized(self);
    chatter_on_initialized(self);
    answer_held_verify(self);
}

void message_on_permitted(node *self)
{
    if (!self->initialized) {
        self->init_due = now + MS(LEGAL_VALUE(LATE_INIT));
    } else if (LEGAL(INIT_AFTER_NEW_ALIAS)) {
        message_initialize(self);
    } else {
        answer_held_verify(self);
    }
}

static bool wants_verify(node *self, const olcb_frame *verify)
{
    if (verify->length == 0) {
        return !FAULT(GLOBAL_VERIFY_IGNORED) &&
               !(FAULT(GLOBAL_VERIFY_IGNORED_AFTER_COLLISION) && self->collisions > 0) &&
               !(FAULT(GLOBAL_VERIFY_ONLY) && ++self->requests > fault_value());
    }
    if (FAULT(FIRST_NAMED_VERIFY_CRASHES) && self->requests == 0) {
        device_crash();
    }
    return FAULT(EVERY_VERIFY_ANSWERED) ||
           (link_is_own_id(self, verify, FAULT(VERIFY_SKIPS_ID_BYTE)) &&
            !FAULT(NAMED_VERIFY_IGNORED));
}

/* MN 3.5.4 */
static void on_announcement(node *self, const olcb_frame *frame)
{
    uint16_t mti = olcb_frame_mti(frame);
    if (link_is_own_id(self, frame, FAULT(ANNOUNCEMENT_SKIPS_ID_BYTE))) {
        if (!FAULT_AT(DUPLICATE_UNNOTICED_IN, mti)) {
            link_report_duplicate(self, LEGAL(SILENT_AFTER_ANY_DUPLICATE));
        }
    } else if (frame->length == OLCB_NODE_ID_BYTES) {
        self->peers[olcb_frame_source(frame)] = olcb_get_bytes(frame->data, frame->length);
        if ((mti & ~1U) == OLCB_MTI_INITIALIZATION_COMPLETE) {
            chatter_on_newcomer(self, olcb_frame_source(frame));
        }
    }
}

static void on_global(node *self, const olcb_frame *frame)
{
    uint16_t mti = olcb_frame_mti(frame);
    if (mti == OLCB_MTI_VERIFY_NODE_GLOBAL) {
        if (wants_verify(self, frame)) {
            message_send_verified(self, reply_delay());
        }
        if (FAULT(REMOVED_NODE_SHARES_ALIAS) && frame->length == 0) {
            post_global(self, OLCB_MTI_VERIFIED_NODE, self->id + 1, OLCB_NODE_ID_BYTES, 0);
        }
        self->requests += FAULT(GLOBAL_VERIFY_ONLY) ? 0 : 1;
    } else if ((mti & ~1U) == OLCB_MTI_VERIFIED_NODE ||
               (mti & ~1U) == OLCB_MTI_INITIALIZATION_COMPLETE) {
        on_announcement(self, frame);
    } else if (FAULT_ON(REJECTS_GLOBAL, frame)) {
        addressed_reject(self, olcb_frame_source(frame), mti);
    } else {
        event_receive(self, frame);
    }
}

static bool is_ready_for(node *self, const olcb_frame *frame)
{
    if (self->permitted) {
        if (self->initialized || FAULT_ON(UNINITIALIZED_ANSWERS, frame)) {
            return true;
        }
    } else if (self->claims[0].state == CLAIM_CHECKING &&
               (FAULT_ON(INHIBITED_ANSWERS, frame) ||
                (FAULT_ON(RELOGIN_ANSWERS, frame) && self->logins > 0))) {
        return true;
    }
    if (LEGAL(ANSWERS_AFTER_LOGIN) && olcb_frame_mti(frame) == OLCB_MTI_VERIFY_NODE_GLOBAL &&
        frame->length == 0) {
        self->verify_held = true;
    }
    return false;
}

static bool is_for_node(const node *self, const olcb_frame *frame)
{
    olcb_alias to = olcb_frame_destination(frame);
    unsigned difference = to ^ alias_of(self);
    if (FAULT(DESTINATION_SKIPS_BIT)) {
        difference &= ~(1U << fault_value());
    }
    if (FAULT(DESTINATION_SIGN_EXTENDS) && (to & 0x80U) != 0) {
        return false;
    }
    if (FAULT(DESTINATION_STAYS_OLD) && self->old_alias != 0) {
        return to == self->old_alias;
    }
    return difference == 0 || FAULT_ON(ANSWERS_FOR_OTHERS, frame) ||
           (FAULT(OLD_ALIAS_STILL_ADDRESSED) && to != 0 && to == self->old_alias) ||
           (FAULT(SPARE_TAKES_MESSAGES) && to != 0 && to == self->claims[1].alias);
}

void message_receive(node *self, const olcb_frame *frame)
{
    uint16_t mti = olcb_frame_mti(frame);
    if (mti == 0 || !is_ready_for(self, frame)) {
        return;
    }
    if (FAULT_ON(ASSEMBLY_DROPPED_BY, frame)) {
        self->assemblies[olcb_frame_source(frame)].open = false;
    }
    if ((mti & OLCB_MTI_ADDRESS_PRESENT) == 0) {
        if (!LEGAL(SIMPLE) || (mti & OLCB_MTI_SIMPLE_PROTOCOL) != 0) {
            on_global(self, frame);
        }
    } else if (!is_for_node(self, frame)) {
        return;
    } else if (mti == OLCB_MTI_DATAGRAM) {
        datagram_receive(self, frame);
    } else if (mti == OLCB_MTI_STREAM_DATA) {
        addressed_reject(self, olcb_frame_source(frame), mti);
    } else {
        addressed_receive(self, frame);
    }
}

/* MN 3.6 */
void message_receive_own(node *self, const olcb_frame *frame)
{
    uint16_t mti = olcb_frame_mti(frame);
    bool takes_part = mti == OLCB_MTI_VERIFY_NODE_GLOBAL
                          ? !FAULT(DEAF_TO_OWN_GLOBAL)
                          : olcb_frame_destination(frame) != 0 && !FAULT(DEAF_TO_OWN_ADDRESSED);
    if (takes_part &&
        (mti == OLCB_MTI_VERIFY_NODE_GLOBAL || olcb_frame_destination(frame) == alias_of(self))) {
        message_receive(self, frame);
    }
}
