/* What the words before a frame say of it: when it passed, and which way. */
#ifndef HARNESS_LOGS_TEXT_PREFIX_H
#define HARNESS_LOGS_TEXT_PREFIX_H

#include "harness/logs/sink.h"

typedef struct {
    time_stamp stamp;
    capture_mark mark;
    bool from_hub;    /* it has the port tag of an OpenMRN hub */
    bool socket_read; /* OlcbChecker's "RR:": whatever one read returned, in lines or pieces */
    bool has_words;   /* or numbers, of any kind */
    bool ends_in_time;
} line_prefix;

/* Takes the time, the word or the one sign at `at`, and returns what follows it. */
const char *prefix_take(line_prefix *prefix, const char *line, const char *at);

/* The direction that a word such as "TX" or "receive" gives. */
capture_mark mark_of_word(const char *word, size_t length);

#endif
