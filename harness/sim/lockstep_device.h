/* A program that speaks the lockstep protocol (docs/lockstep.md): one line in, one answer out. */
#ifndef HARNESS_SIM_LOCKSTEP_DEVICE_H
#define HARNESS_SIM_LOCKSTEP_DEVICE_H

#include "harness/wire/bus_frame.h"

#include <glib.h>

/* The `idle_until` of a bare `idle`. */
enum { LOCKSTEP_EVERY_MILLISECOND = -1 };

/* More frames than this in one answer are a flood. */
enum { LOCKSTEP_MOST_FRAMES = 10000 };

typedef struct lockstep_device lockstep_device;

typedef struct {
    GArray *frames;       /* of olcb_frame; appended to, also by an answer that then fails */
    GHashTable *features; /* a set of strings; added to */
    int64_t idle_until;   /* by the device's clock; TIME_NEVER; LOCKSTEP_EVERY_MILLISECOND */
} lockstep_answer;

lockstep_device *lockstep_device_start(const char *command, GError **error);

/* ERROR_BENCH if the program ends, hangs or breaks the protocol, or if we are interrupted. */
bool lockstep_device_ask(lockstep_device *device, const char *line, lockstep_answer *answer,
                         GError **error);

void lockstep_device_stop(lockstep_device *device);
const struct child_process *lockstep_device_program(const lockstep_device *device);

#endif
