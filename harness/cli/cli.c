#include "harness/cli/cli.h"

#include "harness/bench/shell_words.h"

bool cli_parse(const cli_command *command, const GOptionEntry *options, int *argc, char ***argv)
{
    g_autofree char *program = g_strconcat("lccspec ", command->name, NULL);
    g_autofree char *examples = g_strconcat("Examples:\n", command->examples, NULL);
    g_autoptr(GOptionContext) context = g_option_context_new(command->arguments);
    g_autoptr(GError) error = NULL;
    g_set_prgname(program);
    g_option_context_set_summary(context, command->summary);
    g_option_context_set_description(context, examples);
    if (options != NULL) {
        g_option_context_add_main_entries(context, options, NULL);
    }
    if (!g_option_context_parse(context, argc, argv, &error)) {
        cli_usage_error(command, "%s", error->message);
        return false;
    }
    return true;
}

char *cli_command_line(int argc, char *const *argv)
{
    GString *line = g_string_new("lccspec");
    for (int i = 0; i < argc; i++) {
        g_autofree char *word = g_filename_display_name(argv[i]);
        append_shell_word(line, word);
    }
    return g_string_free(line, FALSE);
}

void cli_print_inert(FILE *stream, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autoptr(GString) inert = g_string_new(NULL);
    for (const char *at = valid; *at != '\0'; at = g_utf8_next_char(at)) {
        const gunichar character = g_utf8_get_char(at);
        if (character != '\n' && g_unichar_iscntrl(character)) {
            g_string_append_printf(inert, "\\x%02X", character);
        } else {
            g_string_append_unichar(inert, character);
        }
    }
    fputs(inert->str, stream);
}

exit_status cli_fail(const GError *error)
{
    g_autofree char *line = g_strconcat("lccspec: ", error->message, "\n", NULL);
    fflush(stdout);
    cli_print_inert(stderr, line);
    return error->domain == LCCSPEC_ERROR ? (exit_status)error->code : STATUS_BAD_INPUT;
}

exit_status cli_usage_error(const cli_command *command, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autoptr(GError) error = g_error_new_valist(LCCSPEC_ERROR, ERROR_INPUT, format, arguments);
    va_end(arguments);
    cli_fail(error);
    fprintf(stderr, "Try 'lccspec %s --help'.\n", command->name);
    return STATUS_BAD_INPUT;
}
