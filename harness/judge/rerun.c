#include "harness/judge/rerun.h"

#include "harness/bench/shell_words.h"

static void append_option(GString *command, const char *option, const char *word)
{
    if (word != NULL) {
        append_shell_word(command, option);
        append_shell_word(command, word);
    }
}

static char *finish(GString *command, const run_session *session, unsigned repeat)
{
    const bench_options *options = session->options;
    if (repeat > 1) {
        g_string_append_printf(command, " --repeat %u", repeat);
    }
    append_option(command, "--dut", options->dut);
    append_option(command, "--dut-b", options->second_dut);
    append_option(command, "--node", options->node);
    append_option(command, "--profile", options->profile);
    append_option(command, "--reset", options->reset);
    append_option(command, "--suite", options->suite);
    append_option(command, "--edition", options->edition);
    g_string_append(command, options->shared_bus ? " --shared-bus" : "");
    g_string_append(command, options->one_device ? " --one-device" : "");
    g_string_append(command, session->profile.thorough ? " --thorough" : "");
    return g_string_free(command, FALSE);
}

char *rerun_scripts(const run_session *session, const scenario *const *scripts, size_t count,
                    unsigned repeat)
{
    GString *command = g_string_new("lccspec run");
    for (size_t i = 0; i < count; i++) {
        append_shell_word(command, scripts[i]->from_selector ? scripts[i]->path : scripts[i]->id);
    }
    return finish(command, session, repeat);
}

char *rerun_session(const run_session *session, const char *resume_at)
{
    const run_plan *plan = &session->plan;
    GString *command = g_string_new("lccspec run");
    for (char *const *word = plan->selectors; word != NULL && *word != NULL; word++) {
        append_shell_word(command, *word);
    }
    for (char *const *word = plan->skips; word != NULL && *word != NULL; word++) {
        append_option(command, "--skip", *word);
    }
    append_option(command, "--shard", session->result->shard);
    append_option(command, "--resume-at", resume_at != NULL ? resume_at : plan->resume_at);
    g_string_append(command, plan->fail_fast ? " --fail-fast" : "");
    return finish(command, session, plan->repeat);
}
