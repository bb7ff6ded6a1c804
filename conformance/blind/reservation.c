/* FT 6.2.1 and 6.3: drawing an alias and reserving it, for use now or as a spare. */
#include "node.h"

#define SEED_MASK UINT64_C(0xFFFFFFFFFFFF)

static enum { IDLE, STARTING, CHECKING, WAITING, RESERVED } state;
static uint64_t seed;
static uint16_t alias;
static unsigned next_cid;
static unsigned tries; /* in this reservation */
static unsigned reservations;
static uint64_t step_at;
static uint64_t first_cid_at;
static uint64_t last_cid_at;
static uint64_t rid_at;

static uint16_t step_generator(void)
{
    bool first = seed == 0 || has(GENERATOR_RESEEDED);
    if (has(OWN_GENERATOR)) {
        seed = first ? node_id() : (seed * 0x5DEECE66D + 11) & SEED_MASK;
        return (uint16_t)(seed % 4093 + 1);
    }
    seed = first ? node_id() : (seed * 513 + 0x1B0CA37A4BA9) & SEED_MASK;
    return (seed ^ seed >> 12 ^ seed >> 24 ^ seed >> 36) & 0xFFF;
}

uint16_t reservation_next_alias(void)
{
    uint16_t drawn = step_generator();
    while ((drawn == 0 && !has(ALIAS_ZERO_UNCHECKED)) ||
           (link_is_permitted() && drawn == link_alias())) {
        drawn = step_generator();
    }
    return drawn;
}

void reservation_start(uint64_t delay)
{
    state = STARTING;
    step_at = now() + delay;
    tries = 0;
    reservations++;
}

static void restart(void)
{
    state = has(HALTS_AFTER_TEN_TRIES) && tries == 10 ? IDLE : STARTING;
    step_at = now() + (has(BACKS_OFF) ? 900 * MS : 0);
}

static uint64_t end_of_wait(void)
{
    if (has(WAIT_IS_TWO_TICKS)) {
        return next_tick(100 * MS) + 100 * MS;
    }
    if (has(RETRY_KEEPS_TIMER) && tries > 1) {
        return rid_at;
    }
    if (has(WAIT_FROM_FIRST_CID)) {
        return first_cid_at + 200 * MS;
    }
    if (has(OSCILLATOR_FAST)) {
        return now() + 198 * MS;
    }
    if (has(DEADLINE_IN_16_BITS)) {
        return (uint16_t)(now() / MS + 230) * MS;
    }
    if (has(LONG_WAIT)) {
        return now() + 1500 * MS;
    }
    return now() + (has(EXACT_WAIT) ? 200 : 230) * MS;
}

static void begin_try(void)
{
    if (!has(RETRIES_ALIAS_ONCE) || tries != 1) {
        alias = reservation_next_alias();
    }
    next_cid = has(RETRY_SKIPS_CID7) && tries > 0 ? 6 : 7;
    tries++;
    first_cid_at = now();
    state = CHECKING;
}

static void send_cid(void)
{
    uint64_t id = has(RETRY_CHECKS_SEED) ? seed : node_id();
    unsigned slice = id >> 12 * (next_cid - 4) & 0xFFF;
    if (!link_send(next_cid << 12 | slice, alias, 0, 0)) {
        restart();
        step_at += 10 * MS; /* the bus may stay bad for long */
    } else if (next_cid-- == 4) {
        state = WAITING;
        last_cid_at = now();
        step_at = rid_at = end_of_wait();
    } else if (has(SPACED_CHECKS) || has(WAIT_FROM_FIRST_CID)) {
        step_at = now() + (has(SPACED_CHECKS) ? 30 : 4) * MS;
    }
}

static void send_rid(void)
{
    if (link_send(RID, alias, 0, 0) || has(RID_ERROR_IGNORED)) {
        state = RESERVED;
    } else {
        restart();
    }
}

void reservation_poll(void)
{
    while (state != IDLE && state != RESERVED && due(step_at)) {
        if (state == STARTING) {
            begin_try();
        } else if (state == CHECKING) {
            send_cid();
        } else {
            send_rid();
        }
    }
}

static bool is_overlooked(const frame *received)
{
    return (has(MESSAGES_SPOIL_NO_CHECK) && is_message(received)) ||
           (has(FOURTH_TRY_IS_FORCED) && tries > 3) ||
           (has(RECEIVER_STARTS_LATE) && now() < last_cid_at + 10 * MS);
}

void reservation_receive(const frame *received)
{
    if (state == IDLE || state == STARTING || source_of(received) != alias) {
        return;
    }
    bool cid = !is_message(received) && format_of(received) != 0;
    if (state != RESERVED) {
        if (cid && has(DEFENDS_TENTATIVE_ALIAS) && reservations > 1) {
            link_send(RID, alias, 0, 0);
        } else if (!is_overlooked(received)) {
            restart();
        }
    } else if (cid) {
        if (!has(SPARE_UNDEFENDED)) {
            link_send(RID, alias, 0, 0);
        }
    } else if (!has(SPARE_KEPT) && !has(RESERVED_ALIAS_KEPT)) {
        reservation_start(0);
    }
}

void reservation_cancel(void)
{
    state = IDLE;
}

uint16_t reservation_alias(void)
{
    return alias;
}

bool reservation_is_idle(void)
{
    return state == IDLE;
}

bool reservation_is_complete(void)
{
    return state == RESERVED;
}

bool reservation_was_retried(void)
{
    return tries > 1;
}
