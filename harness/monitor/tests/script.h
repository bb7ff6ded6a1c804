/* Plays a stream, written as words, at a monitor:
 *   19490AAA#0102   a frame of the node; S123# is a standard frame, R19490123# a remote one
 *   >19490AAA#      a frame of the tester
 *   19A08123#..*9   that frame nine times; with "*9/4", one every 4 ms
 *   +200            that many milliseconds pass; each frame takes one more
 *   ~30             the next frame was read that many milliseconds late
 *   !power          a notice: power, reset, lost or fault */
#ifndef HARNESS_MONITOR_TESTS_SCRIPT_H
#define HARNESS_MONITOR_TESTS_SCRIPT_H

#include "harness/protocols/protocols.h"

typedef enum {
    ON_BENCH = 1,     /* scripted, from power-up, on a bus without errors */
    IN_LOG = 2,       /* a log with the tester's frames marked, and one node chosen */
    IN_PLAIN_LOG = 4, /* no marks, and every node judged */
    IN_UNTIMED_LOG = 8,
    IN_LOG_OF_NODE = 16, /* no marks, and one node chosen */
    BOTH = ON_BENCH | IN_LOG,
    TIMED = BOTH | IN_PLAIN_LOG | IN_LOG_OF_NODE,
    ALWAYS = TIMED | IN_UNTIMED_LOG
} setting;

typedef struct {
    const char *name;
    unsigned settings;
    const char *script;
    const char *findings; /* all of them, in order; a warning ends in "?" */
    const char *held; /* some of the evidence; "-ID" must not be there; "no:ID" does not apply */
} monitor_case;

typedef struct {
    GString *findings;
    GString *held;
    GString *measurements; /* in milliseconds */
    bool timing;           /* of the last finding */
    int64_t owed_us;       /* from the end of the script */
} outcome;

void script_play(const char *script, setting where, outcome *result);
void outcome_clear(outcome *result);

/* `cases` ends with one that has no name. */
void run_cases(const monitor_case *cases);
bool cases_cite(const monitor_case *cases, const monitor_rule *rule, bool as_held);
void assert_cases_break_each_rule(const monitor_case *cases, const protocol_rules *protocol);

extern const monitor_case reservation_cases[], mapping_cases[], message_cases[], bystander_cases[],
    excuse_cases[];

/* The node has alias 123, then 456. The tester has alias AAA. */
#define ID "050101012263"
#define OTHER_ID "050101012264"
#define CHECK(alias) " 17050" alias "# 16101" alias "# 15012" alias "# 14263" alias "# "
#define OTHER_CHECK(alias) " 17050" alias "# 16101" alias "# 15012" alias "# 14264" alias "# "
#define RESERVE(alias) CHECK(alias) "+200 10700" alias "# "
#define LOG_IN(alias) RESERVE(alias) "10701" alias "#" ID " "
#define START LOG_IN("123") "19100123#" ID " +1000 "
#define AMD " 10701123#" ID " "
#define AMR " 10703123#" ID " "
#define VERIFIED " 19170123#" ID " "
#define DUPLICATE_EVENT " 195B4123#0101000000000201 "
#define CLAIMING START "19668123#0AAA441000 "
#define LATER " +2000 " VERIFIED

#endif
