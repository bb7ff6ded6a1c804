#include "harness/bench/reset.h"

#include "harness/bench/frames.h"
#include "harness/bench/gateway.h"
#include "harness/bench/inside.h"
#include "harness/bench/observations.h"
#include "harness/bench/recover.h"
#include "harness/bench/testers.h"
#include "harness/link/process.h"

#include <olcb/message.h>
#include <stdio.h>
#include <string.h>

enum { MOST_PROMPTS = 5 };

#define PERSON_PATIENCE_US SECONDS(120)
#define COMMAND_PATIENCE_US SECONDS(60)
#define POLL_US MILLISECONDS(20)

typedef struct resetter {
    reset_method method;
    const char *command;
    child_process *process; /* the device for `spawn:`; the last command for `run:` */
    const char *broken;     /* why it has been given up, or NULL */
    unsigned prompts;
    size_t boot_index;
    bool awaiting_boot; /* it has been asked to restart, and has not yet sent a CID */
} resetter;

bool reset_parse(const char *text, device_reset *reset, GError **error)
{
    static const char *const names[] = {"none", "spawn:", "run:", "datagram", "prompt", NULL};
    *reset = (device_reset){.method = RESET_RESTART};
    for (size_t i = 0; text != NULL && names[i] != NULL; i++) {
        const bool takes_command = g_str_has_suffix(names[i], ":");
        if (takes_command ? g_str_has_prefix(text, names[i]) : strcmp(text, names[i]) == 0) {
            reset->method = (reset_method)i;
            reset->command = takes_command ? text + strlen(names[i]) : NULL;
        }
    }
    if (text != NULL && reset->method == RESET_RESTART) {
        g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT,
                    "unknown reset '%s'; use spawn:COMMAND, run:COMMAND, datagram, prompt or none",
                    text);
        return false;
    }
    g_autoptr(GError) cause = NULL;
    if (reset->command != NULL && !g_shell_parse_argv(reset->command, NULL, NULL, &cause)) {
        g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT, "reset '%s': %s", text, cause->message);
        return false;
    }
    return true;
}

resetter *reset_new(const char *text, const bus_link *link)
{
    device_reset chosen;
    reset_parse(text, &chosen, NULL);
    resetter *reset = g_new0(resetter, 1);
    const bool possible = chosen.method != RESET_RESTART || link->operations->restart != NULL;
    reset->method = possible                                ? chosen.method
                    : link->operations->power_cycle != NULL ? RESET_POWER_CYCLE
                                                            : RESET_NONE;
    reset->command = chosen.command;
    return reset;
}

void reset_free(resetter *reset)
{
    g_clear_pointer(&reset->process, process_stop);
    g_free(reset);
}

static resetter *own(const test_bench *bench)
{
    return parts_of(bench)->reset;
}

reset_method reset_method_of(const test_bench *bench)
{
    return own(bench)->method;
}

size_t reset_boot_index(const test_bench *bench)
{
    return own(bench)->boot_index;
}

bool reset_awaits_boot(const test_bench *bench)
{
    return own(bench)->awaiting_boot;
}

static void power_up(test_bench *bench)
{
    bench_notify(bench, NOTICE_POWER_UP);
    own(bench)->awaiting_boot = false;
    own(bench)->boot_index = bench_trace(bench)->len;
}

static bool start_command(test_bench *bench)
{
    g_autoptr(GError) error = NULL;
    own(bench)->process = process_start(own(bench)->command, PROCESS_APART, &error);
    if (own(bench)->process == NULL) {
        bench_halt(bench, BENCH_STOPPED, "%s", error->message);
    }
    return own(bench)->process != NULL;
}

bool reset_first_start(test_bench *bench)
{
    resetter *reset = own(bench);
    const bool link_starts_it = bench_link(bench)->operations->restart != NULL;
    if (reset->method == RESET_SPAWN) {
        start_command(bench);
    }
    /* Others on a shared bus have not just powered up, and it is too soon to tell them apart. */
    const bool known = bench_link(bench)->exclusive || bench_node(bench)->id != 0;
    if (link_starts_it || (reset->method == RESET_SPAWN && known)) {
        power_up(bench);
    }
    return link_starts_it || reset->method == RESET_SPAWN;
}

const char *reset_obstacle(const test_bench *bench)
{
    const resetter *reset = own(bench);
    if (reset->method == RESET_NONE) {
        return "this bench cannot reset the device";
    }
    if (gateway_is_nodeless(bench) && reset->method != RESET_RESTART &&
        reset->method != RESET_SPAWN) {
        return "the device has no node whose login would show a reset";
    }
    if (reset->method == RESET_PROMPT && reset->prompts >= MOST_PROMPTS &&
        !recover_habits(bench)->never_returns) {
        return "a person is asked for five resets at most";
    }
    if (reset->method == RESET_DATAGRAM &&
        (!bench_node(bench)->permitted || recover_habits(bench)->silent)) {
        return "a node that has left the bus cannot be sent a restart datagram";
    }
    return reset->broken;
}

bool reset_is_automatic(const test_bench *bench)
{
    return own(bench)->method != RESET_PROMPT && reset_obstacle(bench) == NULL;
}

bool reset_is_unfailing(const test_bench *bench)
{
    return reset_is_automatic(bench) && own(bench)->method != RESET_DATAGRAM;
}

void reset_observe(test_bench *bench, const bus_frame *frame)
{
    const olcb_frame *sent = &frame->frame;
    if (!own(bench)->awaiting_boot || own(bench)->method == RESET_SPAWN ||
        !olcb_frame_is_openlcb(sent)) {
        return;
    }
    /* A node that starts with no reservation shows it only by this. */
    if (own(bench)->method != RESET_DATAGRAM &&
        (bench_node(bench)->initialized_on_alias || !bench_node(bench)->initializes_each_alias) &&
        frame_is_named(sent, "InitializationComplete") &&
        olcb_frame_carries(sent, bench_node(bench)->id)) {
        power_up(bench);
        return;
    }
    /* CID7 may be lost. */
    if (!olcb_frame_is_cid(sent) ||
        (olcb_frame_format(sent) != FIRST_CID && bench_limits(bench)->loss <= 0)) {
        return;
    }
    alias_check check = {0};
    alias_check_add(&check, frame);
    if (device_may_be_checking(bench_device(bench), &check)) {
        power_up(bench);
    }
}

const child_process *reset_program(const test_bench *bench)
{
    return own(bench)->method == RESET_SPAWN ? own(bench)->process : NULL;
}

void reset_check_process(test_bench *bench)
{
    child_process *process = own(bench)->process;
    if (own(bench)->method == RESET_SPAWN && process != NULL && process_wait(process, 0)) {
        g_autofree char *end = process_describe_end(process);
        bench_halt(bench, BENCH_DEVICE_GONE, "the device's program %s", end);
    }
}

static bool await_boot(test_bench *bench, int64_t patience_us)
{
    const int64_t deadline_us = bench_now(bench) + patience_us;
    while (own(bench)->awaiting_boot && bench_pump(bench, deadline_us)) {
    }
    return !own(bench)->awaiting_boot;
}

static bool give_up(test_bench *bench, const char *reason)
{
    if (bench_running(bench)) {
        own(bench)->broken = reason;
        bench_note(bench, "No more resets were tried: %s.", reason);
    }
    return false;
}

static bool restart_link(test_bench *bench)
{
    g_autoptr(GError) error = NULL;
    if (!bench_link(bench)->operations->restart(bench_link(bench), &error)) {
        bench_halt(bench, BENCH_STOPPED, "%s", error->message);
        return false;
    }
    power_up(bench);
    return true;
}

static bool respawn(test_bench *bench)
{
    g_clear_pointer(&own(bench)->process, process_stop);
    /* What it sent last may still be on its way. */
    bench_wait(bench, MILLISECONDS(30) + 4 * bench_tolerance_us(bench));
    power_up(bench);
    return bench_running(bench) && start_command(bench);
}

/* A virtual clock must not run ahead of a real command. */
static bool command_ended(const test_bench *bench)
{
    return process_wait(own(bench)->process,
                        link_clock_is_simulated(bench_link(bench)) ? POLL_US : 0);
}

/* The node may log in before the command ends; the command is then left to finish by itself. */
static bool run_command(test_bench *bench)
{
    resetter *reset = own(bench);
    const int64_t deadline_us = bench_now(bench) + COMMAND_PATIENCE_US;
    if (!start_command(bench)) {
        return false;
    }
    while (!command_ended(bench) && bench_running(bench)) {
        if (await_boot(bench, POLL_US)) {
            return true;
        }
        if (bench_now(bench) > deadline_us) {
            bench_halt(bench, BENCH_STOPPED, "the reset command did not end within a minute");
        }
    }
    if (bench_running(bench) && !process_succeeded(reset->process)) {
        g_autofree char *end = process_describe_end(reset->process);
        bench_halt(bench, BENCH_STOPPED, "the reset command %s", end);
    }
    if (!await_boot(bench, bench_boot_time_us(bench))) {
        bench_halt(bench, BENCH_STOPPED,
                   "no login followed the reset command within %.1f s (boot-time in the profile)",
                   (double)bench_boot_time_us(bench) / 1e6);
    }
    return bench_running(bench);
}

static bool cycle_power(test_bench *bench)
{
    bench_link(bench)->operations->power_cycle(bench_link(bench));
    if (!await_boot(bench, bench_boot_time_us(bench))) {
        bench_halt(bench, BENCH_STOPPED,
                   "no login followed the power cycle within %.1f s (boot-time in the profile)",
                   (double)bench_boot_time_us(bench) / 1e6);
    }
    return bench_running(bench);
}

/* A command station's trains restart with it, and need not know the command themselves. */
static olcb_alias alias_to_restart(const test_bench *bench)
{
    const device_node *node = bench_node(bench);
    const device_node *host = device_node_with_id(bench_device(bench), node->reserves_under);
    return host != NULL && host->permitted ? host->alias : node->alias;
}

static bool send_restart_datagram(test_bench *bench)
{
    const olcb_frame restart =
        frame_named("MemoryRestart", tester_at(bench, 0)->alias, alias_to_restart(bench), 0, 0);
    bench_send(bench, 0, &restart, SEND_ANSWER);
    return await_boot(bench, bench_boot_time_us(bench)) ||
           give_up(bench, "the node did not log in again after the restart datagram");
}

static bool ask_person(test_bench *bench)
{
    fprintf(stderr,
            "\nPlease reset or power-cycle the node now (prompt %u). The run goes on when "
            "it logs in.\n",
            ++own(bench)->prompts);
    return await_boot(bench, PERSON_PATIENCE_US) ||
           give_up(bench, "no one reset the node within two minutes");
}

static void finish_last_command(test_bench *bench)
{
    resetter *reset = own(bench);
    const int64_t deadline_us = bench_now(bench) + COMMAND_PATIENCE_US;
    while (reset->process != NULL && !command_ended(bench) && bench_running(bench) &&
           bench_now(bench) < deadline_us) {
        bench_wait(bench, POLL_US);
    }
    g_clear_pointer(&reset->process, process_stop);
}

bool reset_device(test_bench *bench)
{
    static bool (*const methods[])(test_bench *) = {[RESET_SPAWN] = respawn,
                                                    [RESET_RUN] = run_command,
                                                    [RESET_DATAGRAM] = send_restart_datagram,
                                                    [RESET_PROMPT] = ask_person,
                                                    [RESET_RESTART] = restart_link,
                                                    [RESET_POWER_CYCLE] = cycle_power};
    if (bench_state_of(bench) == BENCH_STOPPED || reset_obstacle(bench) != NULL) {
        return false;
    }
    if (own(bench)->method == RESET_RUN) {
        finish_last_command(bench);
    }
    bench_settle(bench);
    if (own(bench)->method != RESET_RESTART && own(bench)->method != RESET_SPAWN) {
        /* It lives on for a while, and must not react to the last case in that time. */
        bench_wait(bench, REPLY_LIMIT_US);
    }
    if (bench_state_of(bench) == BENCH_STOPPED) {
        return false;
    }
    bench_resume(bench);
    bench_notify(bench, NOTICE_MAY_RESET);
    own(bench)->awaiting_boot = true;
    const bool done = methods[own(bench)->method](bench);
    own(bench)->awaiting_boot = false;
    return done;
}
