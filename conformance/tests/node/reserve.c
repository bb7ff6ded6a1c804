#include "node.h"

#define LOW_24_BITS UINT64_C(0xFFFFFF)

/* The generator of the technical note, or the same with its well-known slip in the carry. */
static uint64_t step_generator(uint64_t state)
{
    uint64_t low = (state & LOW_24_BITS) + (state << 9 & LOW_24_BITS) + 0x7A4BA9;
    uint64_t high = (state >> 24) + (state >> 15 & LOW_24_BITS) + 0x1B0CA3;
    high = LEGAL(ORED_CARRY) ? high | low >> 24 : high + (low >> 24);
    return (high & LOW_24_BITS) << 24 | (low & LOW_24_BITS);
}

static olcb_alias draw_alias(node *self)
{
    uint64_t state = self->generator;
    self->generator = step_generator(state);
    if (LEGAL(FIRST_ALIAS) && state == self->id) {
        return (olcb_alias)(LEGAL_VALUE(FIRST_ALIAS) & OLCB_ALIAS_MASK);
    }
    if (LEGAL(OTHER_GENERATOR) || LEGAL(NEW_ALIAS_EACH_BOOT)) {
        return (olcb_alias)device_random(ALIAS_COUNT);
    }
    return (olcb_alias)((state ^ state >> 12 ^ state >> 24 ^ state >> 36) & OLCB_ALIAS_MASK);
}

static olcb_alias next_alias(node *self, olcb_alias last)
{
    unsigned made = self->aliases_made++;
    if (FAULT_AT(ZERO_ALIAS_AFTER, made)) {
        return 0;
    }
    if (FAULT_AT(CRASHES_AFTER_ALIASES, made)) {
        device_crash();
    }
    if (FAULT(ALIAS_STUCK_AFTER) && made >= fault_value()) {
        return last;
    }
    olcb_alias alias = 0;
    while (alias == 0 || alias == last || device_holds_alias(alias) ||
           (LEGAL(AVOIDS_KNOWN_ALIASES) && self->peers[alias] != 0)) {
        alias = draw_alias(self);
    }
    return alias;
}

void reserve_plan(claim *wanted, usec delay)
{
    wanted->state = CLAIM_PLANNED;
    wanted->same_alias = false;
    wanted->due = now + delay;
}

void reserve_restart(node *self, claim *tested)
{
    self->retries++;
    if (FAULT_AT(GIVES_UP_AFTER_RETRIES, self->retries)) {
        tested->state = CLAIM_NONE;
        return;
    }
    reserve_plan(tested, MS(LEGAL_VALUE(BACKS_OFF)));
    tested->same_alias = LEGAL(SAME_ALIAS_ONCE) && self->retries == 1;
}

static bool overlooks_conflict(const node *self, const claim *tested, const olcb_frame *frame)
{
    bool is_spare = tested != &self->claims[0];
    return FAULT_ON(RESERVING_IGNORES, frame) || FAULT_AT(RESERVING_DEAF_ON_RETRY, self->retries) ||
           (olcb_frame_is_cid(frame) &&
            FAULT_AT(RESERVING_IGNORES_CID, olcb_frame_format(frame))) ||
           (FAULT(RESERVING_DEAF_AFTER_COLLISION) && self->collisions > 0) ||
           (FAULT(RESERVING_DEAF_AT_END) && tested->due - now < MS(fault_value())) ||
           (FAULT(RESERVING_DEAF_AT_START) && tested->due - now > MS(200 - fault_value())) ||
           (FAULT(SPARE_RESERVING_DEAF) && is_spare);
}

void reserve_on_conflict(node *self, claim *tested, const olcb_frame *frame)
{
    if (overlooks_conflict(self, tested, frame)) {
        return;
    }
    if (FAULT(RESERVING_DEFENDS) && olcb_frame_is_cid(frame)) {
        olcb_frame rid = make_frame(OLCB_CONTROL_RID, tested->alias, 0, 0);
        controller_send(self, &rid);
        return;
    }
    if (FAULT(RESERVING_SENDS_AMR) && !olcb_frame_is_cid(frame)) {
        post_control(self, OLCB_CONTROL_AMR, 0);
    }
    if (FAULT(RETRY_ONLY_WAITS_AGAIN)) {
        tested->due = now + MS(200);
    } else if (FAULT(RETRY_SKIPS_CIDS)) {
        tested->alias = next_alias(self, tested->alias);
        tested->due = now + MS(200);
    } else {
        reserve_restart(self, tested);
    }
}

static usec wait_before_rid(const node *self, const claim *tested)
{
    static usec last_end;
    bool is_spare = tested != &self->claims[0];
    if (FAULT(WAITS) || (FAULT(RETRY_WAITS) && self->retries > 0) ||
        (FAULT(RELOGIN_WAITS) && self->collisions > 0) || (FAULT(SPARE_WAITS) && is_spare) ||
        (FAULT(SIBLING_WAITS) && self != device_first_node())) {
        return MS(fault_value());
    }
    if (FAULT(WAIT_WRAPS_AT_MILLISECOND_BIT) || FAULT(WAIT_WRAPS_AT_MICROSECOND_BIT)) {
        return age_wrapped(MS(200), FAULT(WAIT_WRAPS_AT_MILLISECOND_BIT) ? MS(1) : 1, true);
    }
    if (FAULT(SKIPS_WAIT_EVERY) && self->aliases_made % fault_value() == 0) {
        return 0;
    }
    if (FAULT(WAITS_TWO_TICKS) || LEGAL(WAITS_THREE_TICKS)) {
        return MS(FAULT(WAITS_TWO_TICKS) ? 200 : 300) - now % MS(100);
    }
    if (FAULT(RETRY_KEEPS_TIMER)) {
        last_end = last_end > now ? last_end : now + MS(200);
        return last_end - now;
    }
    if (FAULT(WAIT_COUNTS_FROM_CID7)) {
        return MS(200 - 3 * 2);
    }
    /* On a real clock, the CID frames leave a little after they are made. */
    return MS(LEGAL(LONG_WAIT) ? LEGAL_VALUE(LONG_WAIT) : 200) + MS(device_is_real_time() ? 30 : 0);
}

static void begin(node *self, claim *wanted)
{
    if (!wanted->same_alias) {
        wanted->alias = next_alias(self, wanted->alias);
    }
    wanted->state = CLAIM_CHECKING;
    wanted->next_cid = FAULT(RETRY_STARTS_AT_CID) && self->retries > 0 ? fault_value() : 7;
    if ((FAULT(BOOT_SKIPS_RESERVATION) && self->logins == 0) ||
        (FAULT(RELOGIN_SKIPS_RESERVATION) && self->logins > 0)) {
        wanted->state = CLAIM_RESERVED;
    }
    if (FAULT(BOOT_SENDS_AMR) && self->aliases_made == 1) {
        post_control(self, OLCB_CONTROL_AMR, 0);
    }
}

static void after_transmit_error(node *self, claim *tested)
{
    if (FAULT(TX_ERROR_HALTS)) {
        tested->state = CLAIM_NONE;
        return;
    }
    reserve_restart(self, tested);
    tested->same_alias = tested->same_alias || LEGAL(SAME_ALIAS_AFTER_ERROR);
}

static void send_cid(node *self, claim *tested)
{
    bool is_spare = tested != &self->claims[0];
    olcb_node_id id = is_spare && LEGAL(SPARES_UNDER_OTHER_ID) ? self->id + 0x40 : self->id;
    unsigned step = tested->next_cid--;
    unsigned number = FAULT(CIDS_ASCEND) ? 11 - step : step;
    uint32_t slice = (uint32_t)(id >> 12 * (number - 4)) & 0xFFFU;
    olcb_frame cid = make_frame(number << 12 | slice, tested->alias, 0, 0);
    if (!FAULT_AT(SKIPS_CID, number) && !controller_send(self, &cid)) {
        after_transmit_error(self, tested);
    } else if (step > 4) {
        tested->due = now + MS(FAULT(WAIT_COUNTS_FROM_CID7) ? 2 : LEGAL_VALUE(SPACED_CIDS));
    } else {
        tested->due = now + wait_before_rid(self, tested);
    }
}

static void send_rid(node *self, claim *tested)
{
    olcb_frame rid = make_frame(OLCB_CONTROL_RID, tested->alias, 0, 0);
    bool skipped = FAULT(SKIPS_RID) || (FAULT(RELOGIN_SKIPS_RID) && self->logins > 0);
    if (!skipped && !controller_send(self, &rid)) {
        after_transmit_error(self, tested);
        return;
    }
    tested->state = CLAIM_RESERVED;
    tested->due = tested == &self->claims[0] ? now + MS(LEGAL_VALUE(LATE_AMD)) : NEVER;
}

static void become_permitted(node *self)
{
    if (FAULT(AMD_FROM_NEXT_ALIAS) && self->retries > 0) {
        self->claims[0].alias = next_alias(self, alias_of(self));
    }
    olcb_frame amd = make_frame(OLCB_CONTROL_AMD, alias_of(self), self->id, OLCB_NODE_ID_BYTES);
    bool skipped = FAULT(SKIPS_AMD) || (FAULT(RELOGIN_SKIPS_AMD) && self->logins > 0);
    if (skipped || controller_send(self, &amd)) {
        self->claims[0].due = NEVER;
        self->permitted = true;
        self->logins++;
        message_on_permitted(self);
    }
}

static void plan_spares(node *self)
{
    bool early = LEGAL(SPARES_AT_BOOT) && self->claims[0].state == CLAIM_CHECKING;
    for (size_t i = 1; i < MAX_CLAIMS && i <= LEGAL_VALUE(SPARE_ALIASES); i++) {
        if (self->claims[i].state == CLAIM_NONE && (self->permitted || early)) {
            reserve_plan(&self->claims[i], 0);
        }
    }
}

usec reserve_run(node *self)
{
    usec due = NEVER;
    plan_spares(self);
    for (claim *each = self->claims; each < self->claims + MAX_CLAIMS; each++) {
        if (each->state == CLAIM_NONE) {
            continue;
        }
        if (each->due > now) {
            due = earlier(due, each->due);
            continue;
        }
        if (each->state == CLAIM_PLANNED) {
            begin(self, each);
        } else if (each->state == CLAIM_RESERVED) {
            become_permitted(self);
        } else if (each->next_cid >= 4) {
            send_cid(self, each);
        } else {
            send_rid(self, each);
        }
        due = now;
    }
    return due;
}
