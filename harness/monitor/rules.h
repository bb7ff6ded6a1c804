/* A passive rule has a name and cites one requirement, which no other rule cites.
 * A table of them is a file of RULE(name, requirement, expected) lines. To include it declares each
 * `rule_NAME`, and define_rules.h defines them. */
#ifndef HARNESS_MONITOR_RULES_H
#define HARNESS_MONITOR_RULES_H

#include <stdbool.h>

typedef struct {
    const char *name;
    const char *requirement;
    const char *expected;
    bool timed; /* it limits a time, so frames without times cannot exercise it */
    bool
        narrow; /* a legal node keeps so near that limit that one delayed frame seems to break it */
    bool long_limit; /* it is that of a reply, or longer */
    bool of_form;    /* one frame breaks it, and the loss of no other could make it seem so */
} monitor_rule;

#define RULE(name, ...) RULE_ENTRY(name, __VA_ARGS__, false, false, false, false)
#define FORM_RULE(name, ...) RULE_ENTRY(name, __VA_ARGS__, false, false, false, true)
#define TIMED_RULE(name, ...) RULE_ENTRY(name, __VA_ARGS__, true, false, false, false)
#define SLOW_RULE(name, ...) RULE_ENTRY(name, __VA_ARGS__, true, false, true, false)
#define NARROW_RULE(name, ...) RULE_ENTRY(name, __VA_ARGS__, true, true, false, false)
#define RULE_ENTRY(name, ...) extern const monitor_rule rule_##name;

/* Those of Frame Transfer and Message Network, which a protocol may cite too. */
#include "harness/monitor/rules.def"

#endif
