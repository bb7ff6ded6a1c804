#include "node.h"

#define EMERGENCY_STOP UINT64_C(0x010000000000FFFD)

/* Producers and consumers differ only in their MTIs and in which events they have. */
typedef struct {
    uint16_t inquiry, identified, range_identified;
    uint16_t first_event; /* the low 16 bits of the Event ID; more follow on from it */
    uint16_t first_in_range;
} role;

enum { RANGE_SIZE = 16 };

static const role producer = {OLCB_MTI_IDENTIFY_PRODUCER, OLCB_MTI_PRODUCER_IDENTIFIED_VALID,
                              OLCB_MTI_PRODUCER_RANGE_IDENTIFIED, 0x0000, 0x1000};
static const role consumer = {OLCB_MTI_IDENTIFY_CONSUMER, OLCB_MTI_CONSUMER_IDENTIFIED_VALID,
                              OLCB_MTI_CONSUMER_RANGE_IDENTIFIED, 0x0100, 0x2010};

static unsigned event_count(const role *side)
{
    if (LEGAL(NO_EVENTS) || (side == &producer ? LEGAL(ONLY_CONSUMES) : LEGAL(ONLY_PRODUCES))) {
        return 0;
    }
    return LEGAL(MANY_EVENTS) ? LEGAL_VALUE(MANY_EVENTS) : 3;
}

static bool has_range(const role *side)
{
    return LEGAL(EVENT_RANGES) && event_count(side) > 0;
}

static bool has_event(const node *self, const role *side, olcb_event_id event)
{
    olcb_event_id low = event ^ self->id << 16;
    unsigned in_range = LEGAL(HALF_USED_RANGES) ? RANGE_SIZE / 2 : RANGE_SIZE;
    if (FAULT_AT(RANGE_MOSTLY_UNUSED, side->range_identified)) {
        in_range = 2;
    }
    in_range += FAULT(RANGE_OFF_BY_ONE) ? 1U : 0U;
    if (FAULT(INQUIRY_SKIPS_EVENT_BYTE)) {
        low &= ~(UINT64_C(0xFF) << 8 * (7 - fault_value()));
    }
    unsigned count = event_count(side) + (FAULT(INQUIRY_OFF_BY_ONE) ? 1U : 0U);
    return low - side->first_event < count ||
           (has_range(side) && low - side->first_in_range < in_range);
}

static void send_identified(node *self, const role *side, olcb_event_id event, usec delay)
{
    static const uint16_t states[] = {0, 1, 3};
    uint16_t state = FAULT_AT(IDENTIFIED_IN_RESERVED_STATE, side->identified)
                         ? 2
                         : states[(event & 0xFFU) % COUNT(states)];
    for (unsigned i = 0; i < (LEGAL(IDENTIFIES_TWICE) ? 2U : 1U); i++) {
        post_global(self, side->identified | state, event, OLCB_EVENT_ID_BYTES, delay);
    }
}

static void send_range(node *self, const role *side, usec delay)
{
    /* The mask is the run of low bits that differ from the bit above them. */
    unsigned mask = (side->first_in_range & RANGE_SIZE) != 0 ? 0 : RANGE_SIZE - 1;
    post_global(self, side->range_identified, (self->id << 16) + side->first_in_range + mask,
                OLCB_EVENT_ID_BYTES, delay);
}

/* Returns the delay for what comes next. */
static usec identify_role(node *self, const role *side, unsigned count, usec delay, usec pace)
{
    if (FAULT(UNLISTED_CONSUMERS) && side == &consumer) {
        return delay;
    }
    for (unsigned i = 0; i < count; i++, delay += pace) {
        send_identified(self, side, (self->id << 16) + side->first_event + i, delay);
    }
    if (has_range(side)) {
        send_range(self, side, delay);
    }
    return delay;
}

static void advertise(node *self)
{
    unsigned skipped = FAULT(PRODUCES_UNLISTED_EVENT) ? event_count(&producer) - 1 : 0;
    identify_role(self, &producer, event_count(&producer) - skipped, 0, 0);
    self->advertised = self->ever_advertised = true;
}

void event_on_initialized(node *self)
{
    self->advertised = FAULT(REINITIALIZED_PRODUCES_UNADVERTISED) && self->advertised;
    if (LEGAL(NO_EVENTS) || self->advertised || (LEGAL(ADVERTISES_ONCE) && self->ever_advertised)) {
        return;
    }
    if (FAULT(PRODUCES_BEFORE_ADVERTISING)) {
        post_global(self, OLCB_MTI_EVENT_REPORT, self->id << 16, OLCB_EVENT_ID_BYTES, 0);
    }
    if (LEGAL(AUTOMATICALLY_ROUTED_EVENT)) {
        post_global(self, OLCB_MTI_EVENT_REPORT, EMERGENCY_STOP - 1, OLCB_EVENT_ID_BYTES, 0);
    }
    if (!LEGAL(ADVERTISES_ON_NEED) && !FAULT(NEVER_ADVERTISES_PRODUCERS)) {
        advertise(self);
    }
    if (!LEGAL(CONSUMERS_ONLY_WHEN_ASKED)) {
        identify_role(self, &consumer, event_count(&consumer), 0, 0);
    }
}

/* EV 6.2 */
void event_identify_all(node *self, bool addressed)
{
    const role *const roles[] = {&producer, &consumer};
    uint16_t mti = addressed ? OLCB_MTI_IDENTIFY_EVENTS_ADDRESSED : OLCB_MTI_IDENTIFY_EVENTS_GLOBAL;
    usec delay = reply_delay();
    if (FAULT_AT(PACED_LIST_DROPS_REQUEST, mti) && now < self->list_until) {
        return;
    }
    for (size_t i = 0; i < COUNT(roles); i++) {
        bool omits_last = FAULT_AT(IDENTIFY_OMITS_LAST, roles[i]->identified) ||
                          (FAULT(ADDRESSED_IDENTIFY_OMITS_LAST) && addressed);
        if (!FAULT_AT(IDENTIFY_OMITS_ALL, roles[i]->identified)) {
            delay = identify_role(self, roles[i], event_count(roles[i]) - (omits_last ? 1 : 0),
                                  delay, MS(LEGAL_VALUE(PACED_LIST)));
        }
    }
    self->list_until = now + delay + MS(6);
}

/* EV 6.3 and 6.4 */
static void on_inquiry(node *self, const role *side, olcb_event_id event)
{
    uint16_t low = (uint16_t)event;
    if ((!has_event(self, side, event) && !FAULT_AT(CLAIMS_EVERY_EVENT, side->inquiry)) ||
        (FAULT_AT(INQUIRY_MISSES_LAST, side->inquiry) &&
         low == side->first_event + event_count(side) - 1) ||
        (FAULT_AT(RANGE_INQUIRY_IGNORED, side->inquiry) && low >= side->first_in_range) ||
        (FAULT(RANGE_REPORT_UNIDENTIFIED) && low == producer.first_in_range + 1)) {
        return;
    }
    if (LEGAL(ANSWERS_WITH_RANGE) && has_range(side) && low >= side->first_in_range) {
        send_range(self, side, reply_delay());
        return;
    }
    if (FAULT(INQUIRIES_LOST_BEHIND_INFO) && now < self->info_until &&
        ++self->inquiries_behind_info > fault_value()) {
        return;
    }
    const role *other = side == &producer ? &consumer : &producer;
    send_identified(self, FAULT_AT(INQUIRY_SWAPS_ROLE, side->inquiry) ? other : side, event,
                    reply_delay());
}

static void on_payload_frame(uint16_t mti)
{
    static unsigned open_reports;
    if (mti == OLCB_MTI_EVENT_PAYLOAD_FIRST && ++open_reports > 1 &&
        FAULT(OVERLAPPING_PAYLOADS_CRASH)) {
        device_crash();
    }
    if (mti == OLCB_MTI_EVENT_PAYLOAD_LAST && open_reports > 0) {
        open_reports--;
    }
}

void event_receive(node *self, const olcb_frame *frame)
{
    uint16_t mti = olcb_frame_mti(frame);
    if (LEGAL(NO_EVENTS)) {
        return;
    }
    on_payload_frame(mti);
    if (mti == OLCB_MTI_IDENTIFY_EVENTS_GLOBAL) {
        event_identify_all(self, false);
    } else if (frame->length == OLCB_EVENT_ID_BYTES &&
               (mti == producer.inquiry || mti == consumer.inquiry)) {
        on_inquiry(self, mti == producer.inquiry ? &producer : &consumer,
                   olcb_get_bytes(frame->data, frame->length));
    }
}

/* EV 7 */
static void send_with_payload(node *self, olcb_event_id event)
{
    olcb_frame frames[40];
    size_t count = 0;
    size_t left = LEGAL(PAYLOAD_BYTES) ? LEGAL_VALUE(PAYLOAD_BYTES) : 20;
    left = FAULT(PAYLOAD_BYTES) ? fault_value() : left;
    olcb_alias alias = alias_of(self);
    frames[count++] = make_frame(0x9000U | OLCB_MTI_EVENT_PAYLOAD_FIRST, alias, event, 8);
    if (FAULT(PAYLOAD_CUT_BY)) {
        frames[count++] = make_frame(0x9000U | fault_value(), alias, event, 8);
    }
    for (; left > 8 && count + 1 < COUNT(frames); left -= 8) {
        frames[count++] = make_frame(0x9000U | OLCB_MTI_EVENT_PAYLOAD_MIDDLE, alias, left,
                                     FAULT(PAYLOAD_SHORT_MIDDLE) ? 7 : 8);
    }
    if (!FAULT(PAYLOAD_WITHOUT_LAST)) {
        frames[count++] = make_frame(0x9000U | OLCB_MTI_EVENT_PAYLOAD_LAST, alias, 1, left);
    }
    size_t skipped = FAULT(PAYLOAD_WITHOUT_FIRST) ? 1 : 0;
    size_t held_back = FAULT(PAYLOAD_PAUSES) ? 1 : 0;
    post(self, frames + skipped, count - skipped - held_back, 0);
    if (held_back > 0) {
        post(self, frames + count - 1, 1, MS(fault_value()));
    }
}

void event_produce(node *self, bool with_payload)
{
    olcb_event_id event = (self->id << 16) + event_count(&producer) - 1;
    if (event_count(&producer) == 0) {
        return;
    }
    if (!self->advertised && !FAULT(NEVER_ADVERTISES_PRODUCERS)) {
        advertise(self);
    }
    event = has_range(&producer) ? (self->id << 16) + producer.first_in_range + 1 : event;
    event += FAULT(RANGE_PRODUCES_OUTSIDE) ? RANGE_SIZE : 0;
    if (with_payload) {
        send_with_payload(self, event);
    } else {
        uint32_t mti = FAULT(PRODUCES_WITH_MTI) ? fault_value() : OLCB_MTI_EVENT_REPORT;
        post_global(self, (uint16_t)mti, event, OLCB_EVENT_ID_BYTES, 0);
    }
}
