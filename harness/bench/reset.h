/* The means of restarting a device: --reset. */
#ifndef HARNESS_BENCH_RESET_H
#define HARNESS_BENCH_RESET_H

#include "harness/bench/bench.h"

typedef enum {
    RESET_NONE,
    RESET_SPAWN,
    RESET_RUN,
    RESET_DATAGRAM,
    RESET_PROMPT,
    RESET_RESTART,    /* the link starts the device again; the default where it can */
    RESET_POWER_CYCLE /* the link switches it off and on; likewise */
} reset_method;

typedef struct {
    reset_method method;
    const char *command;
} device_reset;

/* `text` is NULL for the default, and must outlive `reset`. ERROR_INPUT if it is malformed. */
bool reset_parse(const char *text, device_reset *reset, GError **error);

reset_method reset_method_of(const test_bench *bench);

/* NULL if the device can be reset now, or else why not. */
const char *reset_obstacle(const test_bench *bench);

/* It can be reset with no one's help. */
bool reset_is_automatic(const test_bench *bench);

/* And that works however silent or stuck it is. */
bool reset_is_unfailing(const test_bench *bench);

/* Restarts the device, even one that is gone. Returns as it starts, before it has logged in. */
bool reset_device(test_bench *bench);

/* Where in the trace the device's life began, just after reset_device(). */
size_t reset_boot_index(const test_bench *bench);

/* The program of a `spawn:` device, or NULL. */
const struct child_process *reset_program(const test_bench *bench);

/* Halts the bench if a `spawn:` device has ended. */
void reset_check_process(test_bench *bench);

#endif
