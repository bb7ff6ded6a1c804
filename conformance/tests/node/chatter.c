#include "node.h"

static void send_enquiry(node *self, olcb_node_id id)
{
    olcb_frame ame =
        make_frame(OLCB_CONTROL_AME, alias_of(self), id, id != 0 ? OLCB_NODE_ID_BYTES : 0);
    post(self, &ame, 1, 0);
}

static usec chatter_period(void)
{
    uint32_t periods[] = {LEGAL_VALUE(CHATTY), LEGAL_VALUE(REPEATS_AMD),
                          LEGAL_VALUE(REPEATS_VERIFIED), LEGAL_VALUE(REPEATS_EVENT)};
    for (size_t i = 0; i < COUNT(periods); i++) {
        if (periods[i] != 0) {
            return MS(periods[i]);
        }
    }
    return 0;
}

static void send_stray_frame(node *self)
{
    olcb_frame frame = make_frame(fault_value(), alias_of(self), 0, 0);
    if (FAULT(SENDS_REMOTE_FRAME)) {
        frame.flags = OLCB_FRAME_REMOTE;
    } else if (FAULT(SENDS_SHORT_FRAME)) {
        frame = make_frame(fault_value(), alias_of(self), self->id + 1, 3);
    } else if (FAULT(SENDS_TO_ALIAS_ZERO)) {
        frame = make_frame(fault_value(), alias_of(self), 0, 2);
    } else if (FAULT(EIR_AT_BOOT)) {
        frame = make_frame(OLCB_CONTROL_EIR2, alias_of(self), self->id, OLCB_NODE_ID_BYTES);
    } else if (!FAULT(SENDS_CONTROL) && !FAULT(SENDS_EMPTY_MESSAGE)) {
        return;
    }
    post(self, &frame, 1, MS(10));
}

void chatter_on_initialized(node *self)
{
    if (LEGAL(ENQUIRES_AT_START)) {
        send_enquiry(self, 0);
    }
    if (LEGAL(VERIFIES_AT_START)) {
        post_global(self, OLCB_MTI_VERIFY_NODE_GLOBAL, 0, 0, 0);
    }
    if (LEGAL(SEEKS_OWN_TWIN)) {
        send_enquiry(self, self->id);
    }
    if (FAULT(PRODUCES_UNADVERTISED_AFTER)) {
        post_global(self, OLCB_MTI_EVENT_REPORT, (self->id << 16) + 0x7777, OLCB_EVENT_ID_BYTES,
                    MS(fault_value()));
    }
    if (chatter_period() != 0) {
        self->chatter_due = now + chatter_period();
    }
    send_stray_frame(self);
}

/* As a configuration tool or a throttle does. */
void chatter_on_newcomer(node *self, olcb_alias alias)
{
    static const uint8_t get_options[] = {0x20, 0x80};
    if (!LEGAL(QUIZZES_NEWCOMERS)) {
        return;
    }
    post_addressed(self, OLCB_MTI_PROTOCOL_SUPPORT_INQUIRY, alias, NULL, 0, 0);
    post_addressed(self, OLCB_MTI_IDENTIFY_EVENTS_ADDRESSED, alias, NULL, 0, 0);
    errand_add(self, ERRAND_INFO, self->peers[alias], get_options, 0);
    if (!LEGAL(NO_DATAGRAMS)) {
        errand_add(self, ERRAND_DATAGRAM, self->peers[alias], get_options, sizeof get_options);
    }
}

usec chatter_run(node *self)
{
    enum { SAY_AMD, SAY_VERIFIED, SAY_EVENT, SAY_AME, SAY_VERIFY, SAYINGS };
    if (self->chatter_due > now) {
        return self->chatter_due;
    }
    unsigned saying = LEGAL(CHATTY) ? device_random(SAYINGS) : SAYINGS;
    if (saying == SAY_AMD || LEGAL(REPEATS_AMD)) {
        post_control(self, OLCB_CONTROL_AMD, 0);
    }
    if (saying == SAY_VERIFIED || LEGAL(REPEATS_VERIFIED)) {
        message_send_verified(self, 0);
    }
    if (saying == SAY_EVENT || LEGAL(REPEATS_EVENT)) {
        event_produce(self, false);
    }
    if (saying == SAY_AME) {
        send_enquiry(self, self->id + 0x80);
    }
    if (saying == SAY_VERIFY) {
        post_global(self, OLCB_MTI_VERIFY_NODE_GLOBAL, self->id + 0x80, OLCB_NODE_ID_BYTES, 0);
    }
    self->chatter_due = now + chatter_period();
    return self->chatter_due;
}
