#include "harness/bench/recover.h"

#define FIRST_NUDGE_US MILLISECONDS(20)
#define NUDGE_PERIOD_US SECONDS(1)
#define FRESH_RESERVATION_US MILLISECONDS(100)

enum { PROBE_KINDS = 4, MOST_PROVOCATIONS = 3, MOST_SPARES_TAKEN = 64 };

typedef struct {
    int64_t patience_us;
    int64_t first_nudge_us;
    unsigned cid; /* wait for this CID of a login; 0 waits for its end */
} login_wait;

/* FT 6.2.1 sets no upper limit on the wait, so this is generous. */
static int64_t longest_reservation_us(const bench *owner)
{
    return MAX(owner->boot_time_us, SECONDS(10));
}

static bool is_ready(const bench *owner)
{
    const device_tracker *device = &owner->device;
    return device->permitted &&
           (owner->ways.never_initializes ||
            (device->initializes_each_alias ? device->initialized_on_alias : device->initialized));
}

static olcb_alias fresh_reservation(const bench *owner, unsigned number)
{
    return owner->device.permitted ? 0
                                   : device_reservation(&owner->device, number,
                                                        bench_now(owner) - FRESH_RESERVATION_US);
}

static void nudge(bench *owner)
{
    const tester *sender = &owner->testers[0];
    if (sender->state == TESTER_PERMITTED) {
        const olcb_frame verify = global_frame(OLCB_MTI_VERIFY_NODE_GLOBAL, sender->alias, 0);
        bench_send(owner, 0, &verify, SEND_ANSWER);
    }
}

/* Returns when the node is ready or has sent the CID that is asked for, or when patience ends. */
static void follow_login(bench *owner, login_wait wait)
{
    const int64_t start_us = bench_now(owner);
    const int64_t limit_us = start_us + wait.patience_us + 4 * longest_reservation_us(owner);
    int64_t deadline_us = start_us + wait.patience_us;
    int64_t nudge_us = start_us + wait.first_nudge_us;
    bool was_permitted = owner->device.permitted;
    while (bench_running(owner) && !is_ready(owner) &&
           (wait.cid == 0 || fresh_reservation(owner, wait.cid) == 0)) {
        const int64_t now_us = bench_now(owner);
        const bool reserving =
            !owner->device.permitted &&
            device_reservation(&owner->device, 7, now_us - longest_reservation_us(owner)) != 0;
        if (reserving || owner->device.permitted != was_permitted) {
            deadline_us = MIN(limit_us, MAX(deadline_us, now_us + owner->boot_time_us));
            nudge_us = MAX(nudge_us, now_us + NUDGE_PERIOD_US);
        }
        was_permitted = owner->device.permitted;
        if (now_us >= deadline_us) {
            return;
        }
        if (now_us >= nudge_us) {
            nudge(owner);
            nudge_us = now_us + NUDGE_PERIOD_US;
        }
        bench_pump(owner, MIN(deadline_us, nudge_us));
    }
}

static bool finish_login(bench *owner, login_wait wait)
{
    follow_login(owner, wait);
    if (owner->device.permitted && !is_ready(owner) && bench_running(owner)) {
        owner->ways.never_initializes = !owner->device.initialized;
        owner->device.initializes_each_alias = false;
    }
    return is_ready(owner) && bench_running(owner);
}

/* A node that is booting is left in peace: on a lone CAN bus our frames would reach it late. */
bool await_login(bench *owner, int64_t patience_us)
{
    const bool booting = !owner->device.initialized;
    const int64_t quiet_us = booting ? owner->boot_time_us : FIRST_NUDGE_US;
    const bool can_nudge = owner->testers[0].state == TESTER_PERMITTED;
    return finish_login(
        owner,
        (login_wait){patience_us + (booting && can_nudge ? NUDGE_PERIOD_US : 0), quiet_us, 0});
}

static int64_t return_patience_us(const bench *owner)
{
    if (!reset_is_unfailing(owner)) {
        return owner->ways.never_returns ? NUDGE_PERIOD_US : MAX(owner->boot_time_us, SECONDS(2));
    }
    return owner->ways.never_returns ? 0 : SECONDS(owner->link->virtual_time ? 5 : 2);
}

static void learn_return(bench *owner, bool returned)
{
    owner->ways.returns |= returned;
    owner->ways.never_returns =
        !owner->ways.returns &&
        (owner->ways.never_returns || (bench_running(owner) && !owner->device.reported_duplicate));
}

bool await_return(bench *owner)
{
    if (owner->device.permitted || !owner->device.initialized) {
        return await_login(owner, owner->boot_time_us);
    }
    const bool returned = await_login(owner, return_patience_us(owner));
    learn_return(owner, returned);
    return returned;
}

static bool is_answer(const traced_frame *traced, const olcb_frame *request, uint16_t mti)
{
    const olcb_frame *frame = &traced->bus.frame;
    if (!traced->by_dut || !olcb_frame_is_openlcb(frame)) {
        return false;
    }
    if (mti == 0) {
        return olcb_frame_is(frame, OLCB_CONTROL_AMD);
    }
    return (olcb_frame_mti(frame) & ~1U) == mti &&
           ((mti & OLCB_MTI_ADDRESS_PRESENT) == 0 ||
            olcb_frame_destination(frame) == olcb_frame_source(request));
}

bool ask_node(bench *owner, const olcb_frame *request, uint16_t mti, value *answer)
{
    size_t next = owner->trace->len;
    unsigned initializations = owner->device.initializations;
    bench_send(owner, 0, request, SEND_ANSWER);
    bench_flush(owner);
    int64_t deadline_us = bench_now(owner) + REPLY_LIMIT_US + LATE_REPLY_GRACE_US;
    bool asked_again = false;
    for (bool more = true;; more = bench_pump(owner, deadline_us)) {
        for (; next < owner->trace->len; next++) {
            if (is_answer(trace_at(owner->trace, next), request, mti) &&
                trace_message(owner->trace, next, answer)) {
                return true;
            }
        }
        if (!more || !owner->device.permitted) {
            return false;
        }
        /* It was not yet Initialized on this alias, so it owed nothing. */
        if (owner->device.initializations != initializations && !asked_again &&
            owner->device.initializes_each_alias) {
            asked_again = true;
            bench_send(owner, 0, request, SEND_ANSWER);
            deadline_us = bench_now(owner) + REPLY_LIMIT_US + LATE_REPLY_GRACE_US;
        }
    }
}

static bool probe(bench *owner, unsigned kind)
{
    device_tracker *device = &owner->device;
    const olcb_alias asker = owner->testers[0].alias;
    const struct {
        olcb_frame request;
        uint16_t answer;
    } probes[PROBE_KINDS] = {
        {addressed_frame(OLCB_MTI_PROTOCOL_SUPPORT_INQUIRY, asker, device->alias, 0, 0),
         OLCB_MTI_PROTOCOL_SUPPORT_REPLY},
        {addressed_frame(OLCB_MTI_VERIFY_NODE_ADDRESSED, asker, device->alias, 0, 0),
         OLCB_MTI_VERIFIED_NODE},
        {global_frame(OLCB_MTI_VERIFY_NODE_GLOBAL, asker, 0), OLCB_MTI_VERIFIED_NODE},
        {control_frame(OLCB_CONTROL_AME, asker, device->id), 0}};
    value answer = {0};
    if (!ask_node(owner, &probes[kind].request, probes[kind].answer, &answer)) {
        return false;
    }
    if (kind == 0 && !device->protocols_known) {
        device->protocols = (uint32_t)olcb_get_bytes(answer.bytes, 3);
        device->protocols_known = true;
    }
    return true;
}

bool probe_alive(bench *owner)
{
    testers_join(owner, 0, 1);
    const bool new_login = owner->ways.probed_login != owner->device.logins;
    if (new_login && owner->ways.deaf_after_login) {
        bench_wait(owner, MILLISECONDS(100));
    }
    testers_announce(owner);
    for (unsigned i = 0; i < PROBE_KINDS && owner->device.permitted && bench_running(owner); i++) {
        const unsigned kind = (owner->ways.probe + i) % PROBE_KINDS;
        if (probe(owner, kind)) {
            /* A node that twice misses the first kind is not asked it in every scenario. */
            const bool never = !owner->device.protocols_known && owner->ways.deaf_after_login;
            owner->ways.probe = never ? kind : 0;
            owner->ways.deaf_after_login |= new_login && i > 0;
            owner->ways.probed_login = owner->device.logins;
            return true;
        }
        if (owner->device.reported_duplicate) {
            break;
        }
    }
    owner->ways.silent = owner->device.permitted;
    return false;
}

/* One that has reported a duplicate may be silent, and a reset is quicker than finding out. */
static bool answers(bench *owner)
{
    const bool doubtful = owner->device.reported_duplicate && reset_is_unfailing(owner);
    return !doubtful && !owner->ways.silent && await_return(owner) &&
           (owner->ways.probed_login == owner->device.logins || probe_alive(owner));
}

const char *make_ready(bench *owner)
{
    if (owner->across.nodeless) {
        testers_announce(owner);
        return NULL;
    }
    /* The second look finds a node that was just changing its alias. */
    bool ready =
        answers(owner) || (!owner->ways.silent && !owner->ways.never_returns && answers(owner));
    if (!ready && bench_running(owner)) {
        if (!reset_device(owner)) {
            return reset_obstacle(owner) != NULL ? reset_obstacle(owner) : "the reset failed";
        }
        ready = answers(owner);
        if (!ready && bench_running(owner)) {
            bench_halt(owner, BENCH_STOPPED, "the node does not answer after a reset");
        }
    }
    testers_announce(owner);
    owner->ways.keeps_spares |= device_spare(&owner->device) != 0;
    return ready ? NULL : "the node does not answer";
}

static void collide(bench *owner, olcb_alias alias)
{
    const olcb_frame intruder = control_frame(OLCB_CONTROL_AMD, alias, STRANGER_ID);
    bench_send(owner, 0, &intruder, SEND_ANSWER);
    bench_flush(owner);
}

/* Takes away its spare aliases and then its current one. True if it lets go. */
static bool provoke(bench *owner)
{
    const device_tracker *device = &owner->device;
    const unsigned logins = device->logins;
    for (size_t i = 0; i < MOST_SPARES_TAKEN && device_spare(device) != 0; i++) {
        collide(owner, device_spare(device));
    }
    collide(owner, device->alias);
    const int64_t deadline_us = bench_now(owner) + REPLY_LIMIT_US + LATE_REPLY_GRACE_US;
    while (device->permitted && device->logins == logins && bench_pump(owner, deadline_us)) {
    }
    owner->ways.ignores_provoking =
        device->permitted && device->logins == logins && bench_running(owner);
    return !owner->ways.ignores_provoking;
}

static bool catch_reservation(bench *owner, unsigned number, int64_t patience_us)
{
    const bool booting = !owner->device.initialized;
    follow_login(owner, (login_wait){booting ? owner->boot_time_us : patience_us,
                                     booting ? owner->boot_time_us : FIRST_NUDGE_US, number});
    owner->device.tentative = fresh_reservation(owner, number);
    return owner->device.tentative != 0;
}

const char *make_reserving(bench *owner, unsigned number)
{
    if (catch_reservation(owner, number, return_patience_us(owner))) {
        return NULL;
    }
    for (unsigned i = 0; i < MOST_PROVOCATIONS && is_ready(owner) && !owner->ways.never_returns &&
                         !owner->ways.ignores_provoking && provoke(owner);
         i++) {
        const bool caught = catch_reservation(owner, number, return_patience_us(owner));
        learn_return(owner, caught || owner->device.permitted);
        if (caught) {
            return NULL;
        }
    }
    if (!bench_running(owner) || !reset_device(owner)) {
        return "a collision does not make the node reserve a new alias, and it cannot be reset";
    }
    return catch_reservation(owner, number, 0) ? NULL : "the node's reservation could not be seen";
}

bool revive(bench *owner)
{
    if (owner->state != BENCH_DEVICE_GONE) {
        return bench_running(owner);
    }
    g_autofree char *cause = g_strdup(owner->state_detail);
    if (reset_is_unfailing(owner)) {
        reset_device(owner);
    } else if (!owner->link->attached) {
        const int64_t deadline_us = bench_now(owner) + owner->boot_time_us;
        owner->state = BENCH_RUNNING;
        while (!owner->link->attached && bench_pump(owner, deadline_us)) {
        }
        if (!owner->link->attached) {
            bench_halt(owner, BENCH_STOPPED, "the link was lost: %s", cause);
        }
        /* It may have restarted, or only its connection. */
        bench_notify(owner, NOTICE_FRAMES_LOST);
        testers_forgotten(owner);
        bench_wait(owner, REPLY_LIMIT_US);
        owner->ways.probed_login = 0;
    }
    if (!bench_running(owner)) {
        bench_halt(owner, BENCH_STOPPED, "%s", cause);
    }
    return bench_running(owner);
}
