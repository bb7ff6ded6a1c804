/* What terminals, browsers, forums and mail add to a line, and what authors put in its place. */
#ifndef HARNESS_LOGS_TEXT_MARKUP_H
#define HARNESS_LOGS_TEXT_MARKUP_H

#include "harness/logs/text/lines.h"

/* Takes out colours, odd spaces, Markdown, HTML and the escapes of a quoted string. */
void markup_remove(text_line *line);

/* True if the text, which holds no frame, stands for frames that were left out: "...", "[snip]". */
bool markup_is_elision(const char *start, const char *end);

/* True if a row of dots stands in the text as a word of its own. */
bool markup_has_dots(const char *start, const char *end);

#endif
