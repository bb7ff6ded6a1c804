/* Fitting text to a terminal's width. */
#ifndef REPORTS_WRAP_H
#define REPORTS_WRAP_H

#include <glib.h>

/* Breaks the unfinished last line of `text`, which is valid UTF-8, at its spaces so that it fits
 * in `columns`, and indents what follows to column `hang`. Colour escapes take no room, a word is
 * never split, and 0 columns changes nothing. */
void wrap_last_line(GString *text, size_t columns, size_t hang);

/* If the last line does not fit, moves all of it from `offset` in `text` to a line of its own. */
void wrap_before(GString *text, size_t offset, size_t columns, size_t hang);

#endif
