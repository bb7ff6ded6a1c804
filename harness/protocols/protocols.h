/* The standards above Message Network, and the checks that scenarios call by name.
 * Each is a folder NAME/, whose NAME_rules.c defines `const protocol_rules NAME_rules`. */
#ifndef HARNESS_PROTOCOLS_PROTOCOLS_H
#define HARNESS_PROTOCOLS_PROTOCOLS_H

#include "harness/monitor/protocol.h"

/* The build lists every folder here. Ends with NULL. */
extern const protocol_rules *const all_protocols[];

/* The bytes that a scenario gave for one argument. They may be of any length. */
typedef struct {
    const uint8_t *bytes;
    size_t length;
} check_argument;

/* Pointers in it are valid during the callback. */
typedef struct {
    const char *requirement; /* one of the check's own, or NULL for the one that the step proves */
    bool held;
    const char *message; /* what is wrong; NULL if it held */
} check_finding;

/* A requirement that the bytes did not exercise gets no finding. One may get several. */
typedef struct {
    void (*on_finding)(const check_finding *finding, void *context);
    void *context;
} check_listener;

typedef struct named_check {
    const char *name;                /* "event-is-in-range" */
    const char *const *arguments;    /* their names; all are required; ends with NULL */
    const char *const *requirements; /* those that it can judge, if any; ends with NULL */
    /* `arguments` are in the order of their names. */
    void (*run)(const check_argument *arguments, const check_listener *listener);
} named_check;

/* NULL if no protocol has such a check. */
const named_check *named_check_find(const char *name);

/* Every named_check. The caller frees the array alone. */
GPtrArray *named_checks(void);

/* For checks: `fault` is NULL if the requirement held. */
void check_report(const check_listener *listener, const char *requirement, const char *fault);

#endif
