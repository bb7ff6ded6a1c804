#ifndef HARNESS_BENCH_SHELL_WORDS_H
#define HARNESS_BENCH_SHELL_WORDS_H

#include <glib.h>

/* Appends a space and `word`, quoted only if a shell needs that. */
void append_shell_word(GString *line, const char *word);

#endif
