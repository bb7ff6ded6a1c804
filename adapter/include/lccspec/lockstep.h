/* Turns a stack into a device for `lccspec run --dut lockstep:PROGRAM`, in virtual time.
 * It needs POSIX and nothing else: link lccspec::lockstep, or copy this file and lockstep.c. */
#ifndef LCCSPEC_LOCKSTEP_H
#define LCCSPEC_LOCKSTEP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define LCCSPEC_NEVER UINT64_MAX

typedef struct {
    uint32_t id; /* 29 bits, or 11 in a standard frame */
    bool standard;
    bool remote;
    uint8_t length; /* 0 to 8 */
    uint8_t data[8];
} lccspec_frame;

/* Give `receive`, and whichever of the others fit the stack. */
typedef struct {
    /* A frame arrives. Standard and remote frames do too: filter as the real driver does. */
    void (*receive)(const lccspec_frame *frame);

    /* For a stack that knows its next deadline. Does what is due, and returns the time at which
     * it next has work, or LCCSPEC_NEVER. Called at each change of time and after each input. */
    uint64_t (*advance)(uint64_t now_us);

    /* For a stack with a periodic timer: called every `timer_us` from power-up. */
    void (*timer)(void);
    uint32_t timer_us;

    /* For a stack with a main loop: one pass. Repeated, at each change of time and after each
     * input, until `quiet_passes` in a row (0 means 100) have sent nothing. With neither `advance`
     * nor `timer`, time changes every millisecond. */
    void (*loop)(void);
    uint32_t quiet_passes;

    /* The extensions that it offers, such as "action verify", ending with NULL. `extension` gets
     * the whole line of those, and no others. */
    const char *const *features;
    void (*extension)(const char *line);

    /* For a stack that copes with a busy transmitter. If `busy_transmitter` is set, its frames wait
     * their turn, take bus time and may lose arbitration. lccspec_frames_waiting() says how many
     * have not left, and `sent`, if given, is called as each does, in order. */
    bool busy_transmitter;
    void (*sent)(void);
} lccspec_device;

/* Serves `device` on stdin and stdout until the input ends, and returns main()'s exit status.
 * What the stack prints to stdout goes to stderr, unless it was flushed before the first call of
 * this or of a send function. */
int lccspec_serve(const lccspec_device *device);

/* Sends an extended data frame. It is on the wire at once, unless the transmitter is busy. May be
 * called before lccspec_serve(). A frame that no CAN controller could send ends the program with a
 * message. */
void lccspec_send(uint32_t id, const uint8_t *data, size_t length);

/* The same for any kind of frame. */
void lccspec_send_frame(const lccspec_frame *frame);

/* With `busy_transmitter`, the frames that have not left yet; otherwise 0. A driver with three
 * mailboxes has room while this is below three. */
size_t lccspec_frames_waiting(void);

/* Microseconds since power-up: what the stack's clock function should return. */
uint64_t lccspec_now_us(void);

#ifdef __cplusplus
}
#endif

#endif
