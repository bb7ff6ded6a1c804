#include "harness/bench/shell_words.h"

#include <string.h>

void append_shell_word(GString *line, const char *word)
{
    const size_t plain = strspn(word, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "/-_.:,=+");
    g_autofree char *quoted =
        plain > 0 && word[plain] == '\0' ? g_strdup(word) : g_shell_quote(word);
    g_string_append_printf(line, " %s", quoted);
}
