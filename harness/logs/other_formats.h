/* Formats that are not read. Each is named, with the way to convert it. */
#ifndef HARNESS_LOGS_OTHER_FORMATS_H
#define HARNESS_LOGS_OTHER_FORMATS_H

#include "harness/logs/input.h"

/* These return what to tell the user, or NULL. `line` ends in '\n'. */
const char *other_binary_format(const byte_input *input);
const char *other_text_format(const char *line);

#endif
