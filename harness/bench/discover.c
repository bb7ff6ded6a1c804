#include "harness/bench/discover.h"

#include "harness/bench/recover.h"
#include "harness/wire/describe.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { MOST_NAMED = 8, NODE_INFO_STRINGS = 6 };

#define CONNECT_PATIENCE_US SECONDS(30)

static void await_attachment(bench *owner, bool starting)
{
    const int64_t patience_us =
        starting || owner->profile->boot_time_us >= 0 ? owner->boot_time_us : CONNECT_PATIENCE_US;
    const int64_t deadline_us = bench_now(owner) + patience_us;
    if (!owner->link->attached && !starting) {
        fprintf(stderr, "Waiting for the device on %s\n", owner->link->description);
    }
    while (!owner->link->attached && bench_running(owner) && bench_now(owner) < deadline_us) {
        bench_pump(owner, MIN(deadline_us, bench_now(owner) + MILLISECONDS(100)));
    }
    if (!owner->link->attached && bench_running(owner)) {
        bench_halt(owner, BENCH_STOPPED, "no device: nothing connected to %s within %.0f s",
                   owner->link->description, (double)patience_us / 1e6);
    }
}

static size_t count_nodes(const bench *owner)
{
    g_autoptr(GArray) ids = device_list_nodes(&owner->device);
    return ids->len;
}

/* The testers wait for the device's own login, so as to keep clear of its alias. */
static void await_first_login(bench *owner)
{
    const device_tracker *device = &owner->device;
    if (device->adopt_first || device->id != 0) {
        await_login(owner, owner->boot_time_us);
        return;
    }
    const int64_t deadline_us = bench_now(owner) + owner->boot_time_us;
    while (count_nodes(owner) == 0 && bench_running(owner) && bench_now(owner) < deadline_us) {
        bench_wait(owner, MILLISECONDS(10));
    }
}

static void call_roll(bench *owner)
{
    const olcb_alias asker = owner->testers[0].alias;
    const olcb_frame verify = global_frame(OLCB_MTI_VERIFY_NODE_GLOBAL, asker, 0);
    const olcb_frame enquiry = control_frame(OLCB_CONTROL_AME, asker, 0);
    const olcb_frame *const calls[] = {&verify, &enquiry};
    for (size_t i = 0; i < G_N_ELEMENTS(calls) && (i == 0 || count_nodes(owner) == 0); i++) {
        bench_send(owner, 0, calls[i], SEND_ANSWER);
        bench_flush(owner);
        bench_wait(owner, REPLY_LIMIT_US + owner->tolerance_us);
    }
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

static bool person_agrees(bench *owner, const char *warning)
{
    char answer[16] = "";
    if (!isatty(STDIN_FILENO)) {
        return false;
    }
    fprintf(stderr, "%s\nGo on? [y/N] ", warning);
    const bool agreed =
        fgets(answer, sizeof answer, stdin) != NULL && g_ascii_tolower(answer[0]) == 'y';
    /* The link went unread meanwhile. */
    bench_notify(owner, NOTICE_FRAMES_LOST);
    return agreed;
}

static bool check_company(bench *owner, const GArray *ids, bool may_disturb, GError **error)
{
    g_autofree char *others = name_nodes(ids, owner->device.id);
    if (owner->link->exclusive) {
        bench_note(owner,
                   "The device has more nodes, which only the monitor judged: %s. Test each "
                   "with --node.",
                   others);
        return true;
    }
    g_autofree char *warning = g_strdup_printf(
        "Other nodes are on this bus: %s. The tests fill the bus and send malformed "
        "and reserved frames, which can upset them.",
        others);
    if (!may_disturb && !person_agrees(owner, warning)) {
        g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT,
                    "%s\nTest the node on a bus of its own, or give --shared-bus to go on.",
                    warning);
        return false;
    }
    bench_note(owner, "Other nodes were on the bus: %s.", others);
    return true;
}

static void stop_for_no_device(bench *owner, const GArray *ids)
{
    char id_text[NODE_ID_TEXT_SIZE];
    g_autofree char *others = name_nodes(ids, 0);
    bool heard = false;
    for (size_t i = 0; i < owner->trace->len; i++) {
        heard |= trace_at(owner->trace, i)->bus.origin == ORIGIN_BUS;
    }
    if (ids->len > 0) {
        bench_halt(owner, BENCH_STOPPED, "no device: node %s does not answer; the link has %s",
                   node_id_format(owner->device.id, id_text), others);
    } else if (heard) {
        bench_halt(owner, BENCH_STOPPED,
                   "no device: frames arrive on %s, but no node logs in or gives its Node ID",
                   owner->link->description);
    } else {
        bench_halt(owner, BENCH_STOPPED, "no device: %s is silent%s%s", owner->link->description,
                   owner->trouble != NULL ? "; " : ", even after Verify Node ID and AME",
                   owner->trouble != NULL ? owner->trouble : "");
    }
}

static bool choose_node(bench *owner, bool may_disturb, GError **error)
{
    device_tracker *device = &owner->device;
    g_autoptr(GArray) ids = device_list_nodes(device);
    if (device->id == 0 && !device->permitted && ids->len > 1) {
        g_autofree char *names = name_nodes(ids, 0);
        g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT,
                    "%u nodes are on this bus: %s.\nName the one to test with --node, and give "
                    "--shared-bus to let the tests disturb the others.",
                    ids->len, names);
        return false;
    }
    if (device->id == 0 && !device->permitted && ids->len == 1) {
        device_choose(device, g_array_index(ids, olcb_node_id, 0));
    }
    if (!device->permitted && ids->len == 0 && across_accept_nodeless(owner)) {
        return true;
    }
    if (!device->permitted) {
        stop_for_no_device(owner, ids);
        return true;
    }
    char id_text[NODE_ID_TEXT_SIZE];
    owner->result->node_id = g_strdup(node_id_format(device->id, id_text));
    device->alone |= ids->len == 1;
    if (ids->len == 1 && !owner->link->exclusive && owner->link->segments == 1) {
        /* A node that joins the bus later is not the device's fault. */
        monitor_judge_only(owner->monitors[0], device->id);
    }
    return ids->len == 1 || check_company(owner, ids, may_disturb, error);
}

bool discover(bench *owner, bool may_disturb, GError **error)
{
    const bool starting = reset_first_start(owner);
    const bool connects = !owner->link->attached;
    await_attachment(owner, starting);
    if (starting || connects) {
        await_first_login(owner);
    }
    testers_join(owner, 0, 1 + (owner->device.permitted ? NEAR_TESTERS - 1 : 0));
    if (!owner->link->exclusive || !owner->device.permitted) {
        call_roll(owner);
    }
    if (bench_running(owner) && !choose_node(owner, may_disturb, error)) {
        return false;
    }
    const char *obstacle = bench_running(owner) ? make_ready(owner) : NULL;
    if (obstacle == NULL && bench_running(owner) && !owner->device.protocols_known) {
        probe_alive(owner);
    }
    if (owner->state == BENCH_DEVICE_GONE) {
        bench_halt(owner, BENCH_STOPPED, "no device: %s", owner->state_detail);
    } else if (obstacle != NULL) {
        bench_halt(owner, BENCH_STOPPED,
                   "no device: the node gave its ID, and then answered nothing");
    }
    bench_settle(owner);
    return true;
}

static void add_identity(run_result *result, const char *label, const char *text)
{
    if (text[0] != '\0') {
        g_ptr_array_add(result->identity, g_strdup(label));
        g_ptr_array_add(result->identity, g_utf8_make_valid(text, -1));
    }
}

/* Each section starts with its count of strings, where 1 stands for the usual count (SN 5.1). */
static bool split_node_info(const value *payload, const char *strings[NODE_INFO_STRINGS])
{
    size_t at = 0;
    size_t found = 0;
    for (size_t usual = 4; usual >= 2; usual -= 2) {
        const size_t count = at < payload->length ? MAX(payload->bytes[at], usual) : usual;
        at++;
        for (size_t i = 0; i < count; i++) {
            if (at >= payload->length ||
                memchr(payload->bytes + at, 0, payload->length - at) == NULL) {
                return false;
            }
            const char *text = (const char *)payload->bytes + at;
            at += strlen(text) + 1;
            if (i < usual) {
                strings[found++] = text;
            }
        }
    }
    return true;
}

void discover_identity(bench *owner)
{
    static const char *const labels[NODE_INFO_STRINGS] = {"Manufacturer",     "Model",
                                                          "Hardware version", "Software version",
                                                          "Node name",        "Description"};
    if ((owner->device.protocols & protocol_flag("node-information")) == 0) {
        return;
    }
    const olcb_alias asker = owner->testers[0].alias;
    const olcb_frame request =
        addressed_frame(OLCB_MTI_NODE_INFO_REQUEST, asker, owner->device.alias, 0, 0);
    const char *strings[NODE_INFO_STRINGS];
    value payload = {0};
    size_t next = owner->trace->len;
    bench_send(owner, 0, &request, SEND_ANSWER);
    const int64_t deadline_us = bench_now(owner) + REPLY_LIMIT_US + LATE_REPLY_GRACE_US;
    while (!split_node_info(&payload, strings)) {
        if (next == owner->trace->len && !bench_pump(owner, deadline_us)) {
            return;
        }
        const traced_frame *traced =
            next < owner->trace->len ? trace_at(owner->trace, next++) : NULL;
        if (traced != NULL && traced->by_dut && frame_is_addressed_message(&traced->bus.frame) &&
            olcb_frame_mti(&traced->bus.frame) == OLCB_MTI_NODE_INFO_REPLY &&
            olcb_frame_destination(&traced->bus.frame) == asker) {
            value_append(&payload, traced->bus.frame.data + 2, traced->bus.frame.length - 2U);
        }
    }
    for (size_t i = 0; i < NODE_INFO_STRINGS; i++) {
        add_identity(owner->result, labels[i], strings[i]);
    }
    g_autofree char *name = g_strstrip(g_strconcat(strings[0], " ", strings[1], NULL));
    if (owner->result->device_name == NULL && name[0] != '\0') {
        owner->result->device_name = g_utf8_make_valid(name, -1);
    }
}
