/* What the finder of JMRI's words remembers from line to line. */
#ifndef HARNESS_LOGS_TEXT_JMRI_WORDS_H
#define HARNESS_LOGS_TEXT_JMRI_WORDS_H

#include "harness/logs/text/finders.h"

void jmri_names_free(jmri_names *names);

#endif
