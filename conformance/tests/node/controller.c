#include "node.h"

static can_state state = CAN_ACTIVE;
static bool error_planned;
static uint32_t error_header, error_mask;
static bool overload_planned;
static usec last_sent_at = -NEVER;

static void put_on_wire(node *self, const olcb_frame *frame)
{
    bool to_itself =
        olcb_frame_destination(frame) != 0 && olcb_frame_destination(frame) == alias_of(self);
    if (!to_itself || !LEGAL(SELF_MESSAGES_OFF_WIRE)) {
        olcb_frame sent = *frame;
        garble(self, &sent);
        print_frame(&sent);
        last_sent_at = now;
    }
    device_loop_back(self, frame);
}

static void send_error_report(node *self, unsigned number)
{
    if (self->permitted) {
        post_control(self, (olcb_control)(OLCB_CONTROL_EIR0 + number), 0);
    }
}

bool controller_send(node *self, const olcb_frame *frame)
{
    bool failed = error_planned && ((frame->id ^ error_header) & error_mask) == 0;
    if (!failed) {
        put_on_wire(self, frame);
        return true;
    }
    error_planned = false;
    if (FAULT(EIR_ON_TX_ERROR)) {
        send_error_report(self, 0);
    }
    bool in_reservation = olcb_frame_is_cid(frame) || olcb_frame_is(frame, OLCB_CONTROL_RID);
    if (in_reservation && (FAULT_ON(TX_ERROR_ONLY_RESENDS, frame) ||
                           FAULT_AT(TX_ERROR_UNSEEN_ON_CID, olcb_frame_format(frame)))) {
        put_on_wire(self, frame);
        return true;
    }
    if (in_reservation && LEGAL(RESENDS_BEFORE_RESTART)) {
        put_on_wire(self, frame);
    }
    return FAULT_ON(TX_ERROR_LOSES, frame) ||
           (in_reservation && FAULT_AT(TX_ERROR_LOSES_CID, olcb_frame_format(frame)));
}

bool controller_accepts(const olcb_frame *frame)
{
    static bool lose_next;
    bool overloaded = overload_planned;
    bool lost = lose_next || (overloaded && FAULT_ON(OVERLOAD_LOSES_FRAME, frame));
    overload_planned = false;
    lose_next = overloaded && FAULT(OVERLOAD_LOSES_NEXT);
    if (overloaded && FAULT(OVERLOAD_HANGS)) {
        device_hang();
    }
    if (overloaded && FAULT(EIR_ON_OVERLOAD)) {
        send_error_report(device_first_node(), 0);
    }
    return state != CAN_BUS_OFF && !lost;
}

bool controller_is_off(void)
{
    return state == CAN_BUS_OFF;
}

void controller_plan_error(uint32_t header, uint32_t mask)
{
    error_planned = true;
    error_header = header;
    error_mask = mask;
}

void controller_plan_overload(void)
{
    overload_planned = true;
}

/* FT 6.2.7 */
static void report_change(node *self, can_state from, can_state to)
{
    unsigned number = (to == CAN_ACTIVE ? 2U : 0U) + (from == CAN_BUS_OFF ? 1U : 0U);
    if (to == CAN_BUS_OFF || from == to) {
        return;
    }
    send_error_report(self, FAULT_AT(EIR_WRONG_FOR, number) ? number ^ 1U : number);
    if (FAULT(EIR_REPEATS) && self->permitted) {
        post_control(self, (olcb_control)(OLCB_CONTROL_EIR0 + number), MS(100));
    }
}

void controller_enter(can_state next)
{
    node *self = device_first_node();
    can_state from = state;
    state = next;
    if (self->silent) {
        return;
    }
    if (FAULT(MUTE_AFTER_BUS_OFF_IN_REPLY) && next == CAN_BUS_OFF && now < last_sent_at + MS(1)) {
        device_hang();
    }
    if (LEGAL(ERROR_REPORTS)) {
        report_change(self, from, next);
    }
    if (from != CAN_BUS_OFF || next == CAN_BUS_OFF) {
        return;
    }
    /* It may have missed a conflict while it was off the bus. */
    if (self->claims[0].state == CLAIM_CHECKING) {
        reserve_restart(self, &self->claims[0]);
    } else if (self->permitted && LEGAL(NEW_LOGIN_AFTER_BUS_OFF)) {
        link_release(self, false);
    }
}
