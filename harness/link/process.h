/* A child program in a process group of its own, which never outlives lccspec. */
#ifndef HARNESS_LINK_PROCESS_H
#define HARNESS_LINK_PROCESS_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct child_process child_process;

typedef enum {
    PROCESS_PIPED, /* its stdin and stdout are non-blocking pipes to us */
    PROCESS_APART  /* it reads nothing, and its stdout is kept like its stderr */
} process_stdio;

/* Splits `command` as a shell splits words. ERROR_INPUT if that fails, ERROR_BENCH if it does
 * not start. */
child_process *process_start(const char *command, process_stdio stdio, GError **error);
int process_stdin(const child_process *process);
int process_stdout(const child_process *process);

/* For poll(): readable once it has ended. */
int process_end_descriptor(const child_process *process);

/* True once it has ended; waits up to `timeout_us` for that. */
bool process_wait(child_process *process, int64_t timeout_us);
bool process_succeeded(const child_process *process);

/* The last lines of its stderr, or NULL if there are none. The caller frees it. */
char *process_last_words(const child_process *process);

/* How it ended ("exited with status 3"), with the last of its stderr. The caller frees it. */
char *process_describe_end(child_process *process);

/* Ends it gently, so that it can write coverage counts: end of input, then SIGTERM, then SIGKILL,
 * to its whole group. Frees `process`. */
void process_stop(child_process *process);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(child_process, process_stop)

#endif
