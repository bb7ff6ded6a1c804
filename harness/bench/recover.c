#include "harness/bench/recover.h"

#include "harness/bench/frames.h"
#include "harness/bench/gateway.h"
#include "harness/bench/inside.h"
#include "harness/bench/reset.h"
#include "harness/bench/tempo.h"
#include "harness/bench/testers.h"
#include "harness/link/process.h"
#include "harness/wire/frame_kind.h"
#include "harness/wire/joiner.h"
#include "harness/wire/message_table.h"

#include <olcb/message.h>

#define FIRST_NUDGE_US MILLISECONDS(20)
#define NUDGE_PERIOD_US SECONDS(1)
#define LONG_TIMEOUT_US SECONDS(15) /* MN 3.7 sets only the least, of 3 s */
#define FRESH_RESERVATION_US MILLISECONDS(100)

enum { PROTOCOL_BYTES = 3, MOST_PROVOCATIONS = 3, MOST_SPARES_TAKEN = 64 };

typedef struct {
    int64_t patience_us;
    int64_t first_nudge_us;
    unsigned cid; /* wait for this CID of a login; 0 waits for its end */
} login_wait;

/* Any reply to one of these proves the node alive. The first also gives its protocols. */
static const char *const probes[] = {"ProtocolSupportInquiry", "VerifyNodeAddressed",
                                     "VerifyNodeGlobal", "AME"};
enum { PROBE_KINDS = G_N_ELEMENTS(probes), LINK_PROBE = PROBE_KINDS - 1 };

node_habits *recover_new(void)
{
    return g_new0(node_habits, 1);
}

static node_habits *habits(const test_bench *bench)
{
    return parts_of(bench)->habits;
}

const node_habits *recover_habits(const test_bench *bench)
{
    return habits(bench);
}

void recover_doubt_life(test_bench *bench)
{
    habits(bench)->probed_login = 0;
}

void recover_forget_silence(test_bench *bench)
{
    habits(bench)->silent = false;
}

void recover_retry_provoking(test_bench *bench)
{
    habits(bench)->ignores_provoking = false;
}

/* FT 6.2.1 sets no upper limit on the wait, so this is generous. */
static int64_t longest_reservation_us(const test_bench *bench)
{
    return MAX(bench_boot_time_us(bench), SECONDS(10));
}

static bool is_ready(const test_bench *bench)
{
    const device_node *node = bench_node(bench);
    return node->permitted &&
           (habits(bench)->never_initializes ||
            (node->initializes_each_alias ? node->initialized_on_alias : node->initialized));
}

static olcb_alias fresh_reservation(const test_bench *bench, unsigned number)
{
    return bench_node(bench)->permitted
               ? 0
               : device_reservation(bench_device(bench), number,
                                    bench_now(bench) - FRESH_RESERVATION_US);
}

static void nudge(test_bench *bench)
{
    const tester *sender = tester_at(bench, 0);
    if (sender->state == TESTER_PERMITTED) {
        const olcb_frame verify = frame_with_node("VerifyNodeGlobal", sender->alias, 0);
        bench_send(bench, 0, &verify, SEND_ANSWER);
    }
}

/* Returns when the node is ready or has sent the CID that is asked for, or when patience ends. */
static void follow_login(test_bench *bench, login_wait wait)
{
    const int64_t start_us = bench_now(bench);
    const int64_t limit_us = start_us + wait.patience_us + 4 * longest_reservation_us(bench);
    int64_t deadline_us = start_us + wait.patience_us;
    int64_t nudge_us = start_us + wait.first_nudge_us;
    bool was_permitted = bench_node(bench)->permitted;
    while (bench_running(bench) && !is_ready(bench) &&
           (wait.cid == 0 || fresh_reservation(bench, wait.cid) == 0)) {
        const int64_t now_us = bench_now(bench);
        const bool reserving = !bench_node(bench)->permitted &&
                               device_reservation(bench_device(bench), FIRST_CID,
                                                  now_us - longest_reservation_us(bench)) != 0;
        if (reserving || bench_node(bench)->permitted != was_permitted) {
            deadline_us = MIN(limit_us, MAX(deadline_us, now_us + bench_login_time_us(bench)));
            nudge_us = MAX(nudge_us, now_us + NUDGE_PERIOD_US);
        }
        was_permitted = bench_node(bench)->permitted;
        if (now_us >= deadline_us) {
            return;
        }
        if (now_us >= nudge_us) {
            nudge(bench);
            nudge_us = now_us + NUDGE_PERIOD_US;
        }
        bench_pump(bench, MIN(deadline_us, nudge_us));
    }
}

static bool finish_login(test_bench *bench, login_wait wait)
{
    follow_login(bench, wait);
    if (bench_node(bench)->permitted && !is_ready(bench) && bench_running(bench)) {
        habits(bench)->never_initializes = !bench_node(bench)->initialized;
        device_skipped_initialization(bench_device(bench));
    }
    return is_ready(bench) && bench_running(bench);
}

/* A node that is booting is left in peace: on a lone CAN bus our frames would reach it late. */
bool await_login(test_bench *bench, int64_t patience_us)
{
    const bool booting = !bench_node(bench)->initialized;
    const int64_t quiet_us = booting ? bench_boot_time_us(bench) : FIRST_NUDGE_US;
    const bool can_nudge = tester_at(bench, 0)->state == TESTER_PERMITTED;
    return finish_login(
        bench,
        (login_wait){patience_us + (booting && can_nudge ? NUDGE_PERIOD_US : 0), quiet_us, 0});
}

bool await_reservation(test_bench *bench)
{
    follow_login(bench, (login_wait){bench_login_time_us(bench), NUDGE_PERIOD_US, FIRST_CID});
    return bench_node(bench)->permitted || fresh_reservation(bench, FIRST_CID) != 0;
}

static int64_t return_patience_us(const test_bench *bench)
{
    if (!reset_is_unfailing(bench)) {
        return habits(bench)->never_returns ? NUDGE_PERIOD_US
                                            : MAX(bench_boot_time_us(bench), SECONDS(2));
    }
    return habits(bench)->never_returns ? 0 : SECONDS(bench_link(bench)->virtual_time ? 5 : 2);
}

static void learn_return(test_bench *bench, bool returned)
{
    habits(bench)->returns |= returned;
    habits(bench)->never_returns =
        !habits(bench)->returns &&
        (habits(bench)->never_returns ||
         (bench_running(bench) && !bench_node(bench)->reported_duplicate));
}

bool await_return(test_bench *bench)
{
    if (bench_node(bench)->permitted || !bench_node(bench)->initialized) {
        return await_login(bench, bench_login_time_us(bench));
    }
    const bool returned = await_login(bench, return_patience_us(bench));
    learn_return(bench, returned);
    return returned;
}

/* The content of the reply, if `traced` completes it; or else NULL. */
static GBytes *take_reply(joiner *parts, const traced_frame *traced, const message_type *reply,
                          olcb_alias asker)
{
    if (!traced->by_dut || !frame_is_named(&traced->bus.frame, reply->name)) {
        return NULL;
    }
    if (reply->control != 0) {
        return g_bytes_new(traced->bus.frame.data, traced->bus.frame.length);
    }
    const joined_message *message = joiner_take(parts, &traced->bus);
    const bool addressed = (reply->mti & OLCB_MTI_ADDRESS_PRESENT) != 0;
    return message_is_whole(message) && (!addressed || message->view.destination == asker)
               ? g_bytes_new(message->view.content, message->view.length)
               : NULL;
}

GBytes *ask_node(test_bench *bench, const char *request_name)
{
    const device_node *node = bench_node(bench);
    const message_type *type = message_type_named(request_name);
    const olcb_alias asker = tester_at(bench, 0)->alias;
    /* An AME that named no node would make the others forget who has which alias. */
    const olcb_frame request = type->control != 0
                                   ? frame_with_node(request_name, asker, node->id)
                                   : frame_named(request_name, asker, node->alias, 0, 0);
    g_autoptr(joiner) parts = joiner_new(JOIN_UNMARKED_TOO);
    size_t next = bench_trace(bench)->len;
    const unsigned initializations = node->initializations;
    bench_send(bench, 0, &request, SEND_ANSWER);
    bench_flush(bench);
    int64_t deadline_us = bench_now(bench) + REPLY_LIMIT_US + LATE_REPLY_GRACE_US;
    bool asked_again = false;
    for (bool more = true;; more = bench_pump(bench, deadline_us)) {
        GBytes *reply = NULL;
        while (reply == NULL && next < bench_trace(bench)->len) {
            reply =
                take_reply(parts, trace_at(bench_trace(bench), next++), type->replies[0], asker);
        }
        if (reply != NULL || !more || !node->permitted) {
            return reply;
        }
        /* It was not yet Initialized on this alias, so it owed nothing. */
        if (node->initializations != initializations && !asked_again &&
            node->initializes_each_alias) {
            asked_again = true;
            bench_send(bench, 0, &request, SEND_ANSWER);
            deadline_us = bench_now(bench) + REPLY_LIMIT_US + LATE_REPLY_GRACE_US;
        }
    }
}

static bool probe(test_bench *bench, unsigned kind)
{
    g_autoptr(GBytes) reply = ask_node(bench, probes[kind]);
    if (reply != NULL && kind == 0 && !bench_node(bench)->protocols_known) {
        gsize length = 0;
        const uint8_t *flags = g_bytes_get_data(reply, &length);
        length = MIN(length, PROTOCOL_BYTES);
        device_set_protocols(bench_device(bench), (uint32_t)olcb_get_bytes(flags, length)
                                                      << 8 * (PROTOCOL_BYTES - length));
    }
    return reply != NULL;
}

/* Returns the kind of probe that the node answered, or PROBE_KINDS. */
static unsigned first_answer(test_bench *bench)
{
    testers_join(bench, 0, 1);
    const bool new_login = habits(bench)->probed_login != bench_node(bench)->logins;
    if (new_login && habits(bench)->deaf_after_login) {
        bench_wait(bench, MILLISECONDS(100));
    }
    testers_announce(bench);
    for (unsigned i = 0; i < PROBE_KINDS && bench_node(bench)->permitted && bench_running(bench);
         i++) {
        const unsigned kind = (habits(bench)->probe + i) % PROBE_KINDS;
        if (probe(bench, kind)) {
            /* A node that twice misses the first kind is not asked it in every scenario. */
            const bool never =
                !bench_node(bench)->protocols_known && habits(bench)->deaf_after_login;
            habits(bench)->probe = never ? kind : 0;
            habits(bench)->deaf_after_login |= new_login && i > 0;
            habits(bench)->probed_login = bench_node(bench)->logins;
            return kind;
        }
        if (bench_node(bench)->reported_duplicate) {
            break;
        }
    }
    return PROBE_KINDS;
}

/* Looks from `next` in the trace on. A node that changes its alias meanwhile has reacted too. */
static bool await_reaction(test_bench *bench, const char *reply_name, size_t next)
{
    const device_node *node = bench_node(bench);
    const olcb_alias alias = node->alias;
    bench_flush(bench);
    const int64_t deadline_us = bench_now(bench) + REPLY_LIMIT_US + LATE_REPLY_GRACE_US;
    for (bool more = true;; more = bench_pump(bench, deadline_us)) {
        for (; next < bench_trace(bench)->len; next++) {
            const traced_frame *traced = trace_at(bench_trace(bench), next);
            if (traced->by_dut && frame_is_named(&traced->bus.frame, reply_name)) {
                return true;
            }
        }
        if (!more || node->alias != alias || !node->permitted) {
            return more;
        }
    }
}

static bool reacts_to_check(test_bench *bench)
{
    const uint32_t content = olcb_cid_content(FIRST_CID, STRANGER_ID);
    const olcb_frame check = {.id = OLCB_HEADER_RESERVED_BIT | content << 12 |
                                    bench_node(bench)->alias};
    const size_t next = bench_trace(bench)->len;
    bench_send(bench, 0, &check, SEND_ANSWER);
    return await_reaction(bench, "RID", next);
}

/* A slow node that has been answering gets its AME along with the message, to save a wait. */
static bool enquire_ahead(test_bench *bench)
{
    const node_habits *known = habits(bench);
    if (tempo_of(bench) == TEMPO_PROMPT || !known->answers_on_link || known->ignores_enquiry ||
        known->deaf_after_login || tester_at(bench, 0)->state != TESTER_PERMITTED ||
        !bench_node(bench)->permitted) {
        return false;
    }
    const olcb_frame enquiry =
        frame_with_node(probes[LINK_PROBE], tester_at(bench, 0)->alias, bench_node(bench)->id);
    testers_announce(bench);
    bench_send(bench, 0, &enquiry, SEND_ANSWER);
    return true;
}

/* False only if the link layer has answered before, and does not now. */
static bool probe_link(test_bench *bench)
{
    node_habits *known = habits(bench);
    if (known->ignores_link_probes || (!known->ignores_enquiry && probe(bench, LINK_PROBE))) {
        known->answers_on_link = !known->ignores_link_probes;
        return true;
    }
    if (!bench_node(bench)->permitted || !bench_running(bench)) {
        return true;
    }
    const bool reacts = reacts_to_check(bench);
    const bool lost = known->answers_on_link && !reacts;
    known->ignores_enquiry |= reacts && !known->answers_on_link;
    known->ignores_link_probes = !reacts && !lost;
    known->answers_on_link = reacts;
    return !lost;
}

node_life probe_life(test_bench *bench)
{
    node_habits *known = habits(bench);
    const size_t start = bench_trace(bench)->len;
    const bool enquired = enquire_ahead(bench);
    const unsigned kind = first_answer(bench);
    node_life life = LIFE_NONE;
    if (kind == LINK_PROBE) {
        life = known->answers_messages ? LIFE_WITHOUT_MESSAGES : LIFE_WHOLE;
        known->answers_messages = false;
    } else if (kind < LINK_PROBE) {
        known->answers_messages = true;
        const bool answered = enquired && await_reaction(bench, "AMD", start);
        life = answered || probe_link(bench) ? LIFE_WHOLE : LIFE_WITHOUT_LINK;
    }
    /* With no reset to be had, half a node is still worth testing. */
    if (life == LIFE_NONE || (life != LIFE_WHOLE && reset_is_unfailing(bench))) {
        known->silent = bench_node(bench)->permitted;
    }
    return life;
}

/* One that has reported a duplicate may be silent, and a reset is quicker than finding out. */
static bool answers(test_bench *bench)
{
    const bool doubtful = bench_node(bench)->reported_duplicate && reset_is_unfailing(bench);
    return !doubtful && !habits(bench)->silent && await_return(bench) &&
           (habits(bench)->probed_login == bench_node(bench)->logins || probe_alive(bench));
}

const char *make_ready(test_bench *bench)
{
    if (gateway_is_nodeless(bench)) {
        testers_announce(bench);
        return NULL;
    }
    /* The second look finds a node that was just changing its alias. */
    bool ready = answers(bench) ||
                 (!habits(bench)->silent && !habits(bench)->never_returns && answers(bench));
    if (!ready && bench_running(bench)) {
        if (!reset_device(bench)) {
            return reset_obstacle(bench) != NULL ? reset_obstacle(bench) : "the reset failed";
        }
        ready = answers(bench);
        if (!ready && bench_running(bench)) {
            bench_halt(bench, BENCH_STOPPED, "the node does not answer after a reset");
        }
    }
    testers_announce(bench);
    habits(bench)->keeps_spares |= device_spare(bench_device(bench)) != 0;
    return ready ? NULL : "the node does not answer";
}

static void collide(test_bench *bench, olcb_alias alias)
{
    const olcb_frame intruder = frame_with_node("AMD", alias, STRANGER_ID);
    bench_send(bench, 0, &intruder, SEND_ANSWER);
    bench_flush(bench);
}

/* Takes away its spare aliases and then its current one. True if it lets go. */
static bool provoke(test_bench *bench)
{
    const device_tracker *tracker = bench_device(bench);
    const device_node *node = bench_node(bench);
    const unsigned logins = node->logins;
    for (size_t i = 0; i < MOST_SPARES_TAKEN && device_spare(tracker) != 0; i++) {
        collide(bench, device_spare(tracker));
    }
    collide(bench, node->alias);
    const int64_t deadline_us = bench_now(bench) + REPLY_LIMIT_US + LATE_REPLY_GRACE_US;
    while (node->permitted && node->logins == logins && bench_pump(bench, deadline_us)) {
    }
    habits(bench)->ignores_provoking =
        node->permitted && node->logins == logins && bench_running(bench);
    return !habits(bench)->ignores_provoking;
}

static bool catch_reservation(test_bench *bench, unsigned number, int64_t patience_us)
{
    const bool booting = !bench_node(bench)->initialized;
    follow_login(bench, (login_wait){booting ? bench_boot_time_us(bench) : patience_us,
                                     booting ? bench_boot_time_us(bench) : FIRST_NUDGE_US, number});
    device_set_tentative(bench_device(bench), fresh_reservation(bench, number));
    return bench_node(bench)->tentative != 0;
}

const char *make_reserving(test_bench *bench, unsigned number)
{
    if (catch_reservation(bench, number, return_patience_us(bench))) {
        return NULL;
    }
    for (unsigned i = 0;
         i < MOST_PROVOCATIONS && is_ready(bench) && !habits(bench)->never_returns &&
         !habits(bench)->ignores_provoking && provoke(bench);
         i++) {
        const bool caught = catch_reservation(bench, number, return_patience_us(bench));
        learn_return(bench, caught || bench_node(bench)->permitted);
        if (caught) {
            return NULL;
        }
    }
    if (!bench_running(bench) || !reset_device(bench)) {
        return "a collision does not make the node reserve a new alias, and it cannot be reset";
    }
    return catch_reservation(bench, number, 0) ? NULL : "the node's reservation could not be seen";
}

void recover_mark_fatal(test_bench *bench, observation *seen)
{
    const bus_link *link = bench_link(bench);
    const child_process *program =
        link->operations->program != NULL ? link->operations->program(link) : reset_program(bench);
    /* Another process collects that, and a simulated clock has left it no time to. */
    if (program != NULL && link_clock_is_simulated(link)) {
        g_usleep(MILLISECONDS(10));
    }
    g_autofree char *words = program != NULL ? process_last_words(program) : NULL;
    seen->fatal = true;
    if (words != NULL) {
        g_autofree char *sentence = g_strconcat("Its program last said: ", words, NULL);
        observation_explain(seen, sentence);
    }
}

void recover_withhold(test_bench *bench, const GArray *frames)
{
    habits(bench)->withheld = frames;
}

bool recover_withholds(const test_bench *bench, const olcb_frame *frame)
{
    const GArray *withheld = habits(bench)->withheld;
    for (size_t i = 0; withheld != NULL && i < withheld->len; i++) {
        if (frames_are_alike(&g_array_index(withheld, olcb_frame, i), frame)) {
            return true;
        }
    }
    return false;
}

bool revive(test_bench *bench)
{
    if (bench_state_of(bench) != BENCH_DEVICE_GONE) {
        return bench_running(bench);
    }
    g_autofree char *cause = g_strdup(bench_halt_reason(bench));
    if (reset_is_unfailing(bench)) {
        reset_device(bench);
    } else if (!bench_link(bench)->attached) {
        const int64_t deadline_us = bench_now(bench) + bench_boot_time_us(bench);
        bench_resume(bench);
        while (!bench_link(bench)->attached && bench_pump(bench, deadline_us)) {
        }
        if (!bench_link(bench)->attached) {
            bench_halt(bench, BENCH_STOPPED, "the link was lost: %s", cause);
        }
        /* It may have restarted, or only its connection. */
        bench_notify(bench, NOTICE_FRAMES_LOST);
        testers_forgotten(bench);
        bench_wait(bench, REPLY_LIMIT_US);
        habits(bench)->probed_login = 0;
    }
    if (!bench_running(bench)) {
        bench_halt(bench, BENCH_STOPPED, "%s", cause);
    }
    return bench_running(bench);
}

static bool has_asked(const test_bench *bench, size_t first_frame)
{
    for (size_t i = first_frame; i < bench_trace(bench)->len; i++) {
        const traced_frame *traced = trace_at(bench_trace(bench), i);
        const olcb_frame *frame = &traced->bus.frame;
        if (traced->by_dut && olcb_frame_is_openlcb(frame) &&
            tester_with_alias(bench, olcb_frame_destination(frame)) != NULL &&
            !frame_only_answers(frame)) {
            return true;
        }
    }
    return false;
}

void resynchronize(test_bench *bench, size_t first_frame)
{
    if (has_asked(bench, first_frame)) {
        bench_wait(bench, LONG_TIMEOUT_US);
    }
    bench_settle(bench);
    bench_notify(bench, NOTICE_FRAMES_LOST);
    testers_forgotten(bench);
    recover_doubt_life(bench);
    if (bench_running(bench) && bench_node(bench)->permitted && !habits(bench)->silent &&
        !bench_node(bench)->reported_duplicate) {
        g_bytes_unref(ask_node(bench, "AME"));
        bench_wait(bench, REPLY_LIMIT_US + bench_tolerance_us(bench));
    }
}
