#include "harness/bench/reset.h"

#include "harness/bench/bench.h"

#include <stdio.h>
#include <string.h>

enum { MOST_PROMPTS = 5 };

#define PERSON_PATIENCE_US SECONDS(120)
#define COMMAND_PATIENCE_US SECONDS(60)
#define POLL_US MILLISECONDS(20)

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

void reset_clear(device_reset *reset)
{
    g_clear_pointer(&reset->process, process_stop);
    g_clear_pointer(&reset->broken, g_free);
}

static bool start_command(bench *owner)
{
    g_autoptr(GError) error = NULL;
    owner->reset.process = process_start(owner->reset.command, PROCESS_APART, &error);
    if (owner->reset.process == NULL) {
        bench_halt(owner, BENCH_STOPPED, "%s", error->message);
    }
    return owner->reset.process != NULL;
}

bool reset_first_start(bench *owner)
{
    device_reset *reset = &owner->reset;
    const bool link_starts_it = owner->link->operations->restart != NULL;
    if (reset->method == RESET_RESTART && !link_starts_it) {
        reset->method = RESET_NONE;
    }
    if (reset->method == RESET_SPAWN) {
        start_command(owner);
    }
    /* Others on a shared bus have not just powered up, and it is too soon to tell them apart. */
    if (link_starts_it || (reset->method == RESET_SPAWN && owner->device.id != 0)) {
        bench_power_up(owner);
    }
    return link_starts_it || reset->method == RESET_SPAWN;
}

const char *reset_obstacle(const bench *owner)
{
    const device_reset *reset = &owner->reset;
    if (reset->method == RESET_NONE) {
        return "this bench cannot reset the device";
    }
    if (owner->across.nodeless && reset->method != RESET_RESTART && reset->method != RESET_SPAWN) {
        return "the device has no node whose login would show a reset";
    }
    if (reset->method == RESET_PROMPT && reset->prompts >= MOST_PROMPTS &&
        !owner->ways.never_returns) {
        return "a person is asked for five resets at most";
    }
    if (reset->method == RESET_DATAGRAM && (!owner->device.permitted || owner->ways.silent)) {
        return "a node that has left the bus cannot be sent a restart datagram";
    }
    return reset->broken;
}

bool reset_is_automatic(const bench *owner)
{
    return owner->reset.method != RESET_PROMPT && reset_obstacle(owner) == NULL;
}

bool reset_is_unfailing(const bench *owner)
{
    return reset_is_automatic(owner) && owner->reset.method != RESET_DATAGRAM;
}

bool reset_sees_boot(const bench *owner, const bus_frame *frame)
{
    const olcb_frame *sent = &frame->frame;
    return owner->reset.awaiting_boot && owner->reset.method != RESET_SPAWN &&
           olcb_frame_is_openlcb(sent) && olcb_frame_is_cid(sent) && olcb_frame_format(sent) == 7 &&
           (owner->device.alone || olcb_frame_variable(sent) == owner->device.id >> 36);
}

void reset_check_process(bench *owner)
{
    child_process *process = owner->reset.process;
    if (owner->reset.method == RESET_SPAWN && process != NULL && process_wait(process, 0)) {
        g_autofree char *end = process_describe_end(process);
        bench_halt(owner, BENCH_DEVICE_GONE, "the device's program %s", end);
    }
}

static bool await_boot(bench *owner, int64_t patience_us)
{
    const int64_t deadline_us = bench_now(owner) + patience_us;
    while (owner->reset.awaiting_boot && bench_pump(owner, deadline_us)) {
    }
    return !owner->reset.awaiting_boot;
}

static bool give_up(bench *owner, const char *reason)
{
    if (bench_running(owner)) {
        owner->reset.broken = g_strdup(reason);
        bench_note(owner, "No more resets were tried: %s.", reason);
    }
    return false;
}

static bool restart_link(bench *owner)
{
    g_autoptr(GError) error = NULL;
    if (!owner->link->operations->restart(owner->link, &error)) {
        bench_halt(owner, BENCH_STOPPED, "%s", error->message);
        return false;
    }
    bench_power_up(owner);
    return true;
}

static bool respawn(bench *owner)
{
    g_clear_pointer(&owner->reset.process, process_stop);
    /* What it sent last may still be on its way. */
    bench_wait(owner, MILLISECONDS(30) + 4 * owner->tolerance_us);
    bench_power_up(owner);
    return bench_running(owner) && start_command(owner);
}

/* A virtual clock must not run ahead of a real command. */
static bool command_ended(const bench *owner)
{
    return process_wait(owner->reset.process, owner->link->virtual_time ? POLL_US : 0);
}

/* The node may log in before the command ends; the command is then left to finish by itself. */
static bool run_command(bench *owner)
{
    device_reset *reset = &owner->reset;
    const int64_t deadline_us = bench_now(owner) + COMMAND_PATIENCE_US;
    if (!start_command(owner)) {
        return false;
    }
    while (!command_ended(owner) && bench_running(owner)) {
        if (await_boot(owner, POLL_US)) {
            return true;
        }
        if (bench_now(owner) > deadline_us) {
            bench_halt(owner, BENCH_STOPPED, "the reset command did not end within a minute");
        }
    }
    if (bench_running(owner) && !process_succeeded(reset->process)) {
        g_autofree char *end = process_describe_end(reset->process);
        bench_halt(owner, BENCH_STOPPED, "the reset command %s", end);
    }
    if (!await_boot(owner, owner->boot_time_us)) {
        bench_halt(owner, BENCH_STOPPED,
                   "no login followed the reset command within %.1f s (boot-time in the profile)",
                   (double)owner->boot_time_us / 1e6);
    }
    return bench_running(owner);
}

static bool send_restart_datagram(bench *owner)
{
    const olcb_frame restart = {.id = OLCB_HEADER_RESERVED_BIT | OLCB_HEADER_MESSAGE_BIT |
                                      (uint32_t)OLCB_FORMAT_DATAGRAM_ONLY << 24 |
                                      (uint32_t)owner->device.alias << 12 | owner->testers[0].alias,
                                .length = 2,
                                .data = {0x20, 0xA9}};
    bench_send(owner, 0, &restart, SEND_ANSWER);
    return await_boot(owner, owner->boot_time_us) ||
           give_up(owner, "the node did not log in again after the restart datagram");
}

static bool ask_person(bench *owner)
{
    fprintf(stderr,
            "\nPlease reset or power-cycle the node now (prompt %u). The run goes on when "
            "it logs in.\n",
            ++owner->reset.prompts);
    return await_boot(owner, PERSON_PATIENCE_US) ||
           give_up(owner, "no one reset the node within two minutes");
}

static void finish_last_command(bench *owner)
{
    device_reset *reset = &owner->reset;
    const int64_t deadline_us = bench_now(owner) + COMMAND_PATIENCE_US;
    while (reset->process != NULL && !command_ended(owner) && bench_running(owner) &&
           bench_now(owner) < deadline_us) {
        bench_wait(owner, POLL_US);
    }
    g_clear_pointer(&reset->process, process_stop);
}

bool reset_device(bench *owner)
{
    static bool (*const methods[])(bench *) = {[RESET_SPAWN] = respawn,
                                               [RESET_RUN] = run_command,
                                               [RESET_DATAGRAM] = send_restart_datagram,
                                               [RESET_PROMPT] = ask_person,
                                               [RESET_RESTART] = restart_link};
    if (owner->state == BENCH_STOPPED || reset_obstacle(owner) != NULL) {
        return false;
    }
    if (owner->reset.method == RESET_RUN) {
        finish_last_command(owner);
    }
    bench_settle(owner);
    if (owner->reset.method != RESET_RESTART && owner->reset.method != RESET_SPAWN) {
        /* It lives on for a while, and must not react to the last case in that time. */
        bench_wait(owner, REPLY_LIMIT_US);
    }
    if (owner->state == BENCH_STOPPED) {
        return false;
    }
    owner->state = BENCH_RUNNING;
    bench_discard(owner);
    bench_notify(owner, NOTICE_MAY_RESET);
    owner->reset.awaiting_boot = true;
    const bool done = methods[owner->reset.method](owner);
    owner->reset.awaiting_boot = false;
    return done;
}
