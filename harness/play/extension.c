/* The `action` and `fault` steps: a line to the link, or a command from the profile. */
#include "harness/link/process.h"
#include "harness/play/player.h"

#include <inttypes.h>
#include <string.h>

#define ACTION_PATIENCE_US SECONDS(30)

static const char *profile_command(const test_bench *bench, const char *feature)
{
    return g_str_has_prefix(feature, "action ")
               ? yaml_text(yaml_get(bench_profile(bench)->actions, feature + strlen("action ")),
                           NULL)
               : NULL;
}

bool bench_offers(test_bench *bench, const char *feature)
{
    return profile_command(bench, feature) != NULL || link_supports(bench_link(bench), feature);
}

bool bench_directs_actions(test_bench *bench, const char *feature)
{
    return profile_command(bench, feature) == NULL && link_supports(bench_link(bench), "actor");
}

/* Frames that come while the command runs count as prompt. */
static flow run_command(player *self, const step *at, const char *command)
{
    test_bench *bench = self->bench;
    g_autoptr(GError) error = NULL;
    g_autoptr(child_process) process = process_start(command, PROCESS_APART, &error);
    const int64_t deadline_us = bench_now(bench) + ACTION_PATIENCE_US;
    const bool waits_outside = link_clock_is_simulated(bench_link(bench));
    while (process != NULL && !process_wait(process, waits_outside ? MILLISECONDS(2) : 0) &&
           bench_running(bench) && bench_now(bench) < deadline_us) {
        bench_wait(bench, MILLISECONDS(2));
    }
    self->anchor_us = bench_now(bench);
    if (process != NULL && process_wait(process, 0) && process_succeeded(process)) {
        return FLOW_ON;
    }
    g_autofree char *cause = process == NULL            ? g_strdup(error->message)
                             : process_wait(process, 0) ? process_describe_end(process)
                                                        : g_strdup("did not end within 30 s");
    observe(bench, player_blame(self, at, NULL), OBSERVED_UNCLEAR,
            "The profile's command for '%s' failed: %s", at->feature, cause);
    return FLOW_ENDED;
}

flow play_extension(player *self, const step *at)
{
    test_bench *bench = self->bench;
    const char *command = profile_command(bench, at->feature);
    g_autoptr(GString) line = g_string_new(command != NULL ? command : at->text);
    for (const expression *const *argument = at->arguments; *argument != NULL; argument++) {
        g_autoptr(GBytes) value = expression_evaluate(*argument, &self->values);
        const uint8_t *bytes = g_bytes_get_data(value, NULL);
        g_string_append_c(line, ' ');
        for (size_t i = 0; i < g_bytes_get_size(value); i++) {
            g_string_append_printf(line, "%02X", bytes[i]);
        }
    }
    if (self->values.error != NULL) {
        return FLOW_ENDED;
    }
    player_restart_clock(self);
    self->may_leave |=
        g_str_has_prefix(at->feature, "fault ") || strcmp(at->feature, "action release") == 0;
    if (command != NULL) {
        return run_command(self, at, line->str);
    }
    if (g_str_has_prefix(at->feature, "fault ") && strcmp(at->feature, "fault overload") != 0) {
        bench_notify(bench, NOTICE_BUS_FAULT);
    }
    if (g_str_has_prefix(at->feature, "action ") && bench_directs_actions(bench, at->feature)) {
        g_autofree char *actor = g_strdup_printf("actor %012" PRIX64, bench_node(bench)->id);
        bench_link(bench)->operations->extend(bench_link(bench), actor);
    }
    bench_link(bench)->operations->extend(bench_link(bench), line->str);
    return FLOW_ON;
}
