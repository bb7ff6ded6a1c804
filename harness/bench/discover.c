#include "harness/bench/discover.h"

#include "harness/bench/frames.h"
#include "harness/bench/inside.h"
#include "harness/bench/observations.h"
#include "harness/bench/recover.h"
#include "harness/bench/testers.h"
#include "harness/wire/describe.h"

#include <stdio.h>
#include <unistd.h>

enum { MOST_NAMED = 8 };

#define CONNECT_PATIENCE_US SECONDS(30)
#define REST_OF_LOGIN_US MILLISECONDS(30) /* from RID to Initialization Complete, as a rule */

static void await_attachment(test_bench *bench, bool starting)
{
    const int64_t patience_us = starting || bench_profile(bench)->boot_time_us >= 0
                                    ? bench_boot_time_us(bench)
                                    : CONNECT_PATIENCE_US;
    const int64_t deadline_us = bench_now(bench) + patience_us;
    if (!bench_link(bench)->attached && !starting) {
        fprintf(stderr, "Waiting for the device on %s\n", bench_link(bench)->description);
    }
    while (!bench_link(bench)->attached && bench_running(bench) && bench_now(bench) < deadline_us) {
        bench_pump(bench, MIN(deadline_us, bench_now(bench) + MILLISECONDS(100)));
    }
    if (!bench_link(bench)->attached && bench_running(bench)) {
        bench_halt(bench, BENCH_STOPPED, "no device: nothing connected to %s within %.0f s",
                   bench_link(bench)->description, (double)patience_us / 1e6);
    }
}

static size_t count_nodes(const test_bench *bench)
{
    g_autoptr(GArray) ids = device_heard_nodes(bench_device(bench));
    return ids->len;
}

/* The testers wait for the device's own login, so as to keep clear of its alias. */
static void await_first_login(test_bench *bench)
{
    if (bench_link(bench)->exclusive || bench_node(bench)->id != 0) {
        await_login(bench, bench_boot_time_us(bench));
        return;
    }
    const int64_t deadline_us = bench_now(bench) + bench_boot_time_us(bench);
    while (count_nodes(bench) == 0 && bench_running(bench) && bench_now(bench) < deadline_us) {
        bench_wait(bench, MILLISECONDS(10));
    }
}

static void call_roll(test_bench *bench)
{
    const olcb_alias asker = tester_at(bench, 0)->alias;
    const olcb_frame verify = frame_with_node("VerifyNodeGlobal", asker, 0);
    const olcb_frame enquiry = frame_with_node("AME", asker, 0);
    const olcb_frame *const calls[] = {&verify, &enquiry};
    for (size_t i = 0; i < G_N_ELEMENTS(calls) && (i == 0 || count_nodes(bench) == 0); i++) {
        bench_send(bench, 0, calls[i], SEND_ANSWER);
        bench_flush(bench);
        bench_wait(bench, REPLY_LIMIT_US + bench_tolerance_us(bench));
    }
}

/* The device may just be starting: many a board resets when its serial port is opened. On other
 * links it is awaited only if the user has said how long it may take. */
static void call_until_booted(test_bench *bench, int64_t start_us)
{
    const bool serial = bench_link(bench)->pace.character_ns > 0;
    const int64_t patience_us =
        serial ? bench_boot_time_us(bench) : MAX(bench_profile(bench)->boot_time_us, 0);
    const int64_t deadline_us = start_us + patience_us;
    const device_node *node = bench_node(bench);
    bool last = false;
    while (bench_running(bench) && !last &&
           (node->id != 0 ? !node->permitted : count_nodes(bench) == 0)) {
        last = bench_now(bench) >= deadline_us;
        if (last && patience_us == 0) {
            return;
        }
        call_roll(bench);
    }
}

/* A reservation that is older than the boot time has been given up. */
static bool login_under_way(const test_bench *bench)
{
    return device_reservation(bench_device(bench), FIRST_CID,
                              bench_now(bench) - bench_boot_time_us(bench)) != 0;
}

bool bench_await_logins(test_bench *bench)
{
    const int64_t deadline_us = bench_now(bench) + bench_boot_time_us(bench);
    const GArray *trace = bench_trace(bench);
    const bool under_way =
        login_under_way(bench) ||
        (trace->len > 0 && frame_is_named(&trace_at(trace, trace->len - 1)->bus.frame, "RID"));
    while (login_under_way(bench) && bench_pump(bench, deadline_us)) {
    }
    if (under_way) {
        bench_wait(bench, REST_OF_LOGIN_US);
    }
    return under_way;
}

/* A device's nodes often log in one after the other. */
static void await_further_logins(test_bench *bench)
{
    const int64_t deadline_us = bench_now(bench) + bench_boot_time_us(bench);
    size_t known = 0;
    do {
        known = count_nodes(bench);
        bench_await_logins(bench);
        /* In real time, a device that has shown just one node is not kept waiting. */
        if (count_nodes(bench) > 1 || bench_link(bench)->virtual_time) {
            bench_wait(bench, REPLY_LIMIT_US);
        }
    } while (count_nodes(bench) > known && bench_now(bench) < deadline_us);
}

static char *name_nodes(const GArray *ids, olcb_node_id except)
{
    GString *text = g_string_new(NULL);
    size_t named = 0;
    for (size_t i = 0; i < ids->len; i++) {
        const olcb_node_id id = g_array_index(ids, olcb_node_id, i);
        char id_text[NODE_ID_TEXT_SIZE];
        if (id != except && named++ < MOST_NAMED) {
            g_string_append_printf(text, "%s%s", named > 1 ? ", " : "",
                                   node_id_format(id, id_text));
        }
    }
    if (named > MOST_NAMED) {
        g_string_append_printf(text, " and %zu more", named - MOST_NAMED);
    }
    return g_string_free(text, FALSE);
}

static bool person_agrees(test_bench *bench, const char *warning)
{
    char answer[16] = "";
    if (!isatty(STDIN_FILENO)) {
        return false;
    }
    fprintf(stderr, "%s\nGo on? [y/N] ", warning);
    const bool agreed =
        fgets(answer, sizeof answer, stdin) != NULL && g_ascii_tolower(answer[0]) == 'y';
    /* The link went unread meanwhile. */
    bench_notify(bench, NOTICE_FRAMES_LOST);
    return agreed;
}

static bool check_company(test_bench *bench, const GArray *ids, bool may_disturb, GError **error)
{
    g_autofree char *others = name_nodes(ids, bench_node(bench)->id);
    g_autofree char *warning = g_strdup_printf(
        "Other nodes are on this bus: %s. The tests fill the bus and send malformed "
        "and reserved frames, which can upset them.",
        others);
    if (!may_disturb && !person_agrees(bench, warning)) {
        g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT,
                    "%s\nIf all are the nodes of one device, give --one-device. If not, test the "
                    "node on a bus of its own, or give --shared-bus to go on.",
                    warning);
        return false;
    }
    bench_note(bench, "Other nodes were on the bus: %s.", others);
    return true;
}

static void stop_for_no_device(test_bench *bench, const GArray *ids)
{
    char id_text[NODE_ID_TEXT_SIZE];
    g_autofree char *others = name_nodes(ids, 0);
    bool heard = false;
    for (size_t i = 0; i < bench_trace(bench)->len; i++) {
        heard |= trace_at(bench_trace(bench), i)->bus.origin == ORIGIN_BUS;
    }
    if (ids->len > 0) {
        bench_halt(bench, BENCH_STOPPED, "no device: node %s does not answer; the link has %s",
                   node_id_format(bench_node(bench)->id, id_text), others);
    } else if (heard) {
        bench_halt(bench, BENCH_STOPPED,
                   "no device: frames arrive on %s, but no node logs in or gives its Node ID",
                   bench_link(bench)->description);
    } else {
        bench_halt(bench, BENCH_STOPPED, "no device: %s is silent%s%s",
                   bench_link(bench)->description,
                   bench_trouble(bench) != NULL ? "; " : ", even after Verify Node ID and AME",
                   bench_trouble(bench) != NULL ? bench_trouble(bench) : "");
    }
}

static bool settle_on_node(test_bench *bench, bool may_disturb, GError **error)
{
    device_tracker *device = bench_device(bench);
    const device_node *node = device_meant(device);
    g_autoptr(GArray) ids = device_heard_nodes(device);
    if (node->id == 0 && !node->permitted && ids->len > 1) {
        g_autofree char *names = name_nodes(ids, 0);
        g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT,
                    "%u nodes are on this bus: %s.\nIf all are the nodes of one device, give "
                    "--one-device. If not, name the one to test with --node, and give "
                    "--shared-bus to let the tests disturb the others.",
                    ids->len, names);
        return false;
    }
    if (node->id == 0 && !node->permitted && ids->len == 1) {
        device_choose(device, g_array_index(ids, olcb_node_id, 0));
    }
    /* The node that reserves for the others speaks for the device. */
    const device_node *host = device_node_with_id(device, node->reserves_under);
    if (bench_profile(bench)->one_device && bench_profile(bench)->node == 0 && host != NULL &&
        host->permitted) {
        device_choose(device, host->id);
    }
    if (!node->permitted && ids->len == 0 && gateway_accept_nodeless(bench)) {
        return true;
    }
    if (!node->permitted) {
        stop_for_no_device(bench, ids);
        return true;
    }
    device_settle(device, ids->len);
    if (ids->len == 1 && !bench_link(bench)->exclusive && bench_link(bench)->segments == 1) {
        /* A node that joins the bus later is not the device's fault. */
        monitor_judge_only(parts_of(bench)->monitors[0], node->id);
    }
    return ids->len == 1 || bench_link(bench)->exclusive ||
           check_company(bench, ids, may_disturb, error);
}

bool discover(test_bench *bench, bool may_disturb, GError **error)
{
    const int64_t start_us = bench_now(bench);
    const bool starting = reset_first_start(bench);
    const bool connects = !bench_link(bench)->attached;
    await_attachment(bench, starting);
    if (starting || connects) {
        await_first_login(bench);
    }
    testers_join(bench, 0, 1 + (bench_node(bench)->permitted ? NEAR_TESTERS - 1 : 0));
    /* Only where the link has started the device have all its nodes shown themselves. */
    if (!bench_link(bench)->exclusive || bench_profile(bench)->one_device ||
        !bench_node(bench)->permitted) {
        call_roll(bench);
    }
    if (!starting && !connects) {
        call_until_booted(bench, start_us);
    }
    if (bench_link(bench)->exclusive && bench_node(bench)->permitted) {
        await_further_logins(bench);
    }
    if (bench_running(bench) && !settle_on_node(bench, may_disturb, error)) {
        return false;
    }
    const char *obstacle = bench_running(bench) ? make_ready(bench) : NULL;
    if (obstacle == NULL && bench_running(bench) && !bench_node(bench)->protocols_known) {
        probe_alive(bench);
    }
    if (bench_state_of(bench) == BENCH_DEVICE_GONE) {
        bench_halt(bench, BENCH_STOPPED, "no device: %s", bench_halt_reason(bench));
    } else if (obstacle != NULL) {
        bench_halt(bench, BENCH_STOPPED,
                   "no device: the node gave its ID, and then answered nothing");
    }
    bench_settle(bench);
    return true;
}

static int compare_ids(const void *left, const void *right)
{
    const olcb_node_id one = *(const olcb_node_id *)left;
    const olcb_node_id other = *(const olcb_node_id *)right;
    return (one > other) - (one < other);
}

GArray *bench_list_nodes(const test_bench *bench)
{
    GArray *ids = device_heard_nodes(bench_device(bench));
    for (guint i = ids->len; i-- > 0;) {
        const olcb_node_id id = g_array_index(ids, olcb_node_id, i);
        /* A gateway's proxies give the IDs of the nodes that they stand for. */
        const bool own = bench_link(bench)->exclusive
                             ? tester_with_id(bench, id) == NULL && id != STRANGER_ID
                             : device_node_with_id(bench_device(bench), id) != NULL;
        if (!own) {
            g_array_remove_index(ids, i);
        }
    }
    g_array_sort(ids, compare_ids);
    return ids;
}

GArray *bench_nodes_to_test(test_bench *bench)
{
    const olcb_node_id first = bench_node(bench)->id;
    const bool all =
        bench_link(bench)->exclusive && bench_profile(bench)->node == 0 && bench_node(bench)->found;
    g_autoptr(GArray) heard = bench_list_nodes(bench);
    GArray *ids = g_array_new(FALSE, FALSE, sizeof(olcb_node_id));
    g_array_append_val(ids, first);
    for (size_t i = 0; all && i < heard->len; i++) {
        const olcb_node_id id = g_array_index(heard, olcb_node_id, i);
        if (id != first && id != 0 && bench_choose_node(bench, id)) {
            g_array_append_val(ids, id);
        }
    }
    bench_choose_node(bench, first);
    return ids;
}

void bench_note_untested_nodes(test_bench *bench, const GArray *tested)
{
    g_autoptr(GArray) ids = bench_list_nodes(bench);
    for (guint i = ids->len; i-- > 0;) {
        bool was_tested = false;
        for (guint k = 0; k < tested->len; k++) {
            was_tested |=
                g_array_index(ids, olcb_node_id, i) == g_array_index(tested, olcb_node_id, k);
        }
        if (was_tested) {
            g_array_remove_index(ids, i);
        }
    }
    if (ids->len > 0 && bench_link(bench)->exclusive) {
        g_autofree char *names = name_nodes(ids, 0);
        bench_note(bench, "The device has more nodes, which only the monitor judged: %s. %s", names,
                   bench_profile(bench)->node != 0 ? "Name no node, and all are tested."
                                                   : "They came after the run had begun.");
    }
}

bool bench_choose_node(test_bench *bench, olcb_node_id id)
{
    if (id == bench_node(bench)->id) {
        return true;
    }
    if (tester_with_id(bench, id) != NULL || !device_choose(bench_device(bench), id)) {
        return false;
    }
    recover_forget_silence(bench);
    recover_doubt_life(bench);
    if (!bench_node(bench)->was_meant && await_return(bench)) {
        probe_alive(bench);
    }
    return true;
}
