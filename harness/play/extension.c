/* The `action` and `fault` steps: a line to the link, or a command from the profile. */
#include "harness/play/player.h"

#include <string.h>

#define ACTION_PATIENCE_US SECONDS(30)

static const char *profile_command(const bench *owner, const char *feature)
{
    return g_str_has_prefix(feature, "action ")
               ? yaml_text(yaml_get(owner->profile->actions, feature + strlen("action ")), NULL)
               : NULL;
}

bool bench_offers(bench *owner, const char *feature)
{
    return profile_command(owner, feature) != NULL || link_supports(owner->link, feature);
}

/* Frames that come while the command runs count as prompt. */
static flow run_command(player *self, const step *at, const char *command)
{
    bench *owner = self->bench;
    g_autoptr(GError) error = NULL;
    g_autoptr(child_process) process = process_start(command, PROCESS_APART, &error);
    const int64_t deadline_us = bench_now(owner) + ACTION_PATIENCE_US;
    const bool waits_outside = owner->link->virtual_time;
    while (process != NULL && !process_wait(process, waits_outside ? MILLISECONDS(2) : 0) &&
           bench_running(owner) && bench_now(owner) < deadline_us) {
        bench_wait(owner, MILLISECONDS(2));
    }
    self->anchor_us = bench_now(owner);
    if (process != NULL && process_wait(process, 0) && process_succeeded(process)) {
        return FLOW_ON;
    }
    g_autofree char *cause = process == NULL            ? g_strdup(error->message)
                             : process_wait(process, 0) ? process_describe_end(process)
                                                        : g_strdup("did not end within 30 s");
    findings_add(owner, player_blame(self, at, NULL), VERDICT_INCONCLUSIVE,
                 "The profile's command for '%s' failed: %s", at->feature, cause);
    return FLOW_ENDED;
}

flow play_extension(player *self, const step *at)
{
    bench *owner = self->bench;
    const char *command = profile_command(owner, at->feature);
    g_autoptr(GString) line = g_string_new(command != NULL ? command : at->text);
    for (const expression *const *argument = at->arguments; *argument != NULL; argument++) {
        value bytes;
        expression_evaluate(*argument, &self->values, &bytes);
        g_string_append_c(line, ' ');
        for (size_t i = 0; i < bytes.length; i++) {
            g_string_append_printf(line, "%02X", bytes.bytes[i]);
        }
    }
    player_restart_clock(self);
    if (command != NULL) {
        return run_command(self, at, line->str);
    }
    if (g_str_has_prefix(at->feature, "fault ") && strcmp(at->feature, "fault overload") != 0) {
        bench_notify(owner, NOTICE_BUS_FAULT);
        owner->device.has_excuse = true;
    }
    owner->link->operations->extend(owner->link, line->str);
    return FLOW_ON;
}
