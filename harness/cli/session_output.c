#include "harness/cli/session_output.h"

#include "harness/cli/cli.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

/* Any word of "./console info" may name a file, and so may what follows a colon in one, as in
 * "run:./relay" or "model:usb:lockstep:node.py". */
static void add_words(GPtrArray *inputs, const char *command)
{
    g_auto(GStrv) words = NULL;
    if (command == NULL || !g_shell_parse_argv(command, NULL, &words, NULL)) {
        return;
    }
    for (char **word = words; *word != NULL; word++) {
        g_ptr_array_add(inputs, g_strdup(*word));
        for (const char *at = strchr(*word, ':'); at != NULL; at = strchr(at + 1, ':')) {
            g_ptr_array_add(inputs, g_strdup(at + 1));
        }
    }
}

static void add_file(GPtrArray *inputs, const yaml_file *file)
{
    const GPtrArray *attachments = yaml_attachments(file);
    g_ptr_array_add(inputs, g_strdup(yaml_name(file)));
    for (size_t i = 0; i < attachments->len; i++) {
        g_ptr_array_add(inputs, g_strdup(attachments->pdata[i]));
    }
}

bool cli_check_outputs(const run_session *session, const report_paths *paths, GError **error)
{
    const bench_options *options = session->options;
    g_autoptr(GPtrArray) inputs = g_ptr_array_new_with_free_func(g_free);
    for (size_t i = 0; i < session->suite->files->len; i++) {
        add_file(inputs, session->suite->files->pdata[i]);
    }
    if (options->profile != NULL) {
        g_ptr_array_add(inputs, g_strdup(options->profile));
    }
    const char *const commands[] = {options->dut, options->second_dut, session->profile.link,
                                    session->profile.second_link, session->profile.reset};
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
        add_words(inputs, commands[i]);
    }
    const yaml_node *actions = session->profile.actions;
    for (size_t i = 0; actions != NULL && i < actions->count; i++) {
        add_words(inputs, yaml_text(actions->items[i], NULL));
    }
    return report_paths_check(paths, options->log, inputs, error);
}

bool cli_prepare_folder(const char *folder, GError **error)
{
    if (g_mkdir_with_parents(folder, 0777) != 0 || access(folder, W_OK) != 0) {
        g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT, "%s: cannot write scenarios there: %s",
                    folder, g_strerror(errno));
        return false;
    }
    return true;
}

exit_status cli_conclude_session(run_session *session, const report_paths *paths)
{
    g_autoptr(GError) log_error = NULL;
    g_autoptr(GError) report_error = NULL;
    session_finish(session, &log_error);
    const run_result *result = session->result;
    report_write_files(result, paths, &report_error);
    if (result->scenarios->len > 0) {
        const bool log_on_stdout = g_strcmp0(session->options->log, "-") == 0;
        report_print(result, paths, log_on_stdout ? stderr : report_terminal_stream(paths));
    }
    if (result->stopped != NULL) {
        g_autoptr(GError) stopped =
            g_error_new_literal(LCCSPEC_ERROR, ERROR_BENCH, result->stopped);
        cli_fail(stopped);
    }
    exit_status status = result->status;
    status = log_error != NULL ? cli_fail(log_error) : status;
    return report_error != NULL ? cli_fail(report_error) : status;
}
