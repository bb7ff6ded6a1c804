/* The ways to restart a device: --reset. */
#ifndef HARNESS_BENCH_RESET_H
#define HARNESS_BENCH_RESET_H

#include "harness/link/process.h"
#include "harness/wire/bus_frame.h"

struct bench;

typedef enum {
    RESET_NONE,
    RESET_SPAWN,
    RESET_RUN,
    RESET_DATAGRAM,
    RESET_PROMPT,
    RESET_RESTART /* the link starts the device again; the default where it can */
} reset_method;

typedef struct {
    reset_method method;
    const char *command;
    child_process *process; /* the device for `spawn:`; the last command for `run:` */
    char *broken;           /* why it has been given up, or NULL */
    unsigned prompts;
    size_t boot_index;  /* in the trace, where the device's present life began */
    bool awaiting_boot; /* it has been asked to restart, and has not yet sent a CID */
} device_reset;

/* `text` is NULL for the default, and must outlive `reset`. ERROR_INPUT if it is malformed. */
bool reset_parse(const char *text, device_reset *reset, GError **error);
void reset_clear(device_reset *reset);

/* Starts a `spawn:` device. True if the device has just powered up, by that or with its link. */
bool reset_first_start(struct bench *owner);

/* NULL if the device can be reset now, or else why not. */
const char *reset_obstacle(const struct bench *owner);

/* It can be reset with no one's help. */
bool reset_is_automatic(const struct bench *owner);

/* And that works however silent or stuck it is. */
bool reset_is_unfailing(const struct bench *owner);

/* Restarts the device, even one that is gone. Returns as it starts, before it has logged in. */
bool reset_device(struct bench *owner);

/* For bench_pump(). */
bool reset_sees_boot(const struct bench *owner, const bus_frame *frame);
void reset_check_process(struct bench *owner);

#define RESET_REMEDY "Give --reset run:COMMAND, spawn:COMMAND, datagram or prompt."

#endif
