/* What a protocol gives the monitor. */
#ifndef HARNESS_MONITOR_PROTOCOL_H
#define HARNESS_MONITOR_PROTOCOL_H

typedef struct protocol_rules {
    const char *standard;             /* "DG" */
    const struct named_check *checks; /* ends with one that has no name; or NULL */
} protocol_rules;

#endif
