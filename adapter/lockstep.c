#ifndef _POSIX_C_SOURCE
#define _POSIX_C_SOURCE 200809L /* NOLINT(bugprone-reserved-identifier) */
#endif

#include <lccspec/lockstep.h>

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { DEFAULT_QUIET_PASSES = 100, MOST_DATA = 8 };

/* A program has one stdin and one stdout, and so one of these. */
static struct {
    FILE *answers;
    uint64_t now_us;
    uint64_t timer_due_us;
    uint64_t frames_sent;
    uint64_t frames_reported; /* to the stack, as having left */
    bool transmitter_on;      /* they leave when lccspec says so, and not at once */
} port;

/* Keeps the real stdout for the protocol, out of reach of the stack's own printf(). */
static FILE *answers(void)
{
    if (port.answers == NULL) {
        const int copy = dup(STDOUT_FILENO);
        port.answers = copy >= 0 ? fdopen(copy, "w") : NULL;
        if (port.answers == NULL) {
            perror("lockstep: stdout");
            exit(EXIT_FAILURE);
        }
        dup2(STDERR_FILENO, STDOUT_FILENO);
    }
    return port.answers;
}

static void check_sendable(uint32_t id, bool standard, size_t length)
{
    if (length > MOST_DATA || id >> (standard ? 11 : 29) != 0) {
        fprintf(stderr, "lockstep: no CAN frame has the ID 0x%" PRIX32 " and %zu bytes\n", id,
                length);
        exit(EXIT_FAILURE);
    }
}

void lccspec_send_frame(const lccspec_frame *frame)
{
    check_sendable(frame->id, frame->standard, frame->length);
    FILE *out = answers();
    fprintf(out, ":%c%0*" PRIX32 "%c", frame->standard ? 'S' : 'X', frame->standard ? 3 : 8,
            frame->id, frame->remote ? 'R' : 'N');
    if (frame->remote && frame->length > 0) {
        fprintf(out, "%d", frame->length);
    }
    for (size_t i = 0; !frame->remote && i < frame->length; i++) {
        fprintf(out, "%02X", frame->data[i]);
    }
    fputs(";\n", out);
    port.frames_sent++;
}

void lccspec_send(uint32_t id, const uint8_t *data, size_t length)
{
    check_sendable(id, false, length);
    lccspec_frame frame = {.id = id, .length = (uint8_t)length};
    for (size_t i = 0; i < length; i++) {
        frame.data[i] = data[i];
    }
    lccspec_send_frame(&frame);
}

size_t lccspec_frames_waiting(void)
{
    return port.transmitter_on ? (size_t)(port.frames_sent - port.frames_reported) : 0;
}

uint64_t lccspec_now_us(void)
{
    return port.now_us;
}

static bool parse_frame(const char *line, lccspec_frame *frame)
{
    if (strncmp(line, ":X", 2) != 0 && strncmp(line, ":S", 2) != 0) {
        return false;
    }
    char *at = NULL;
    *frame = (lccspec_frame){.id = (uint32_t)strtoul(line + 2, &at, 16)};
    frame->standard = line[1] == 'S';
    frame->remote = *at == 'R';
    if (*at != 'N' && *at != 'R') {
        return false;
    }
    at++;
    if (frame->remote && *at >= '0' && *at <= '8') {
        frame->length = (uint8_t)(*at++ - '0');
    }
    while (!frame->remote && frame->length < MOST_DATA &&
           strspn(at, "0123456789ABCDEFabcdef") >= 2) {
        const char digits[] = {at[0], at[1], '\0'};
        frame->data[frame->length++] = (uint8_t)strtoul(digits, NULL, 16);
        at += 2;
    }
    return strcmp(at, ";") == 0;
}

static void run_loop(const lccspec_device *device)
{
    const uint32_t enough = device->quiet_passes > 0 ? device->quiet_passes : DEFAULT_QUIET_PASSES;
    for (uint32_t quiet = 0; device->loop != NULL && quiet < enough;) {
        const uint64_t before = port.frames_sent;
        device->loop();
        quiet = port.frames_sent == before ? quiet + 1 : 0;
    }
}

static void set_clock(const lccspec_device *device, uint64_t now_us)
{
    while (port.timer_due_us <= now_us && device->timer != NULL) {
        port.now_us = port.timer_due_us;
        port.timer_due_us += device->timer_us;
        device->timer();
        run_loop(device);
    }
    port.now_us = now_us;
}

static void report_sent(const lccspec_device *device)
{
    port.frames_reported++;
    if (device->busy_transmitter && device->sent != NULL) {
        device->sent();
    }
}

static void take_transmitter_line(const lccspec_device *device, const char *line)
{
    if (strcmp(line, "features") == 0) {
        fputs("feature transmitter\n", answers());
    } else if (strcmp(line, "transmitter on") == 0) {
        port.transmitter_on = true;
    } else if (strcmp(line, "sent") == 0 && lccspec_frames_waiting() > 0) {
        report_sent(device);
    }
}

static void take_extension(const lccspec_device *device, const char *line)
{
    if (device->busy_transmitter) {
        take_transmitter_line(device, line);
    }
    for (const char *const *name = device->features; name != NULL && *name != NULL; name++) {
        const size_t length = strlen(*name);
        if (strcmp(line, "features") == 0) {
            fprintf(answers(), "feature %s\n", *name);
        } else if (strncmp(line, *name, length) == 0 &&
                   (line[length] == ' ' || line[length] == '\0')) {
            device->extension(line);
        }
    }
}

static void take_line(const lccspec_device *device, const char *line)
{
    lccspec_frame frame;
    if (strncmp(line, "tick ", 5) == 0) {
        set_clock(device, strtoull(line + 5, NULL, 10));
    } else if (parse_frame(line, &frame)) {
        device->receive(&frame);
    } else {
        take_extension(device, line);
    }
}

/* Until lccspec has turned the transmitter on, each frame leaves at once. */
static uint64_t run_stack(const lccspec_device *device)
{
    for (;;) {
        run_loop(device);
        const uint64_t due_us =
            device->advance != NULL ? device->advance(port.now_us) : LCCSPEC_NEVER;
        if (!device->busy_transmitter || port.transmitter_on ||
            port.frames_reported == port.frames_sent) {
            return due_us;
        }
        report_sent(device);
    }
}

static bool finish_answer(const lccspec_device *device)
{
    uint64_t due_us = run_stack(device);
    if (port.timer_due_us < due_us) {
        due_us = port.timer_due_us;
    }
    if (device->advance == NULL && device->timer == NULL) {
        fputs("idle\n", answers());
    } else if (due_us == LCCSPEC_NEVER) {
        fputs("idle never\n", answers());
    } else {
        fprintf(answers(), "idle %" PRIu64 "\n", due_us);
    }
    return fflush(answers()) == 0;
}

static const char *missing_member(const lccspec_device *device)
{
    if (device->receive == NULL) {
        return "receive";
    }
    if (device->timer != NULL && device->timer_us == 0) {
        return "timer_us";
    }
    return device->features != NULL && device->extension == NULL ? "extension" : NULL;
}

int lccspec_serve(const lccspec_device *device)
{
    const char *missing = missing_member(device);
    if (missing != NULL) {
        fprintf(stderr, "lockstep: the lccspec_device needs its `%s`\n", missing);
        return EXIT_FAILURE;
    }
    answers();
    port.timer_due_us = device->timer != NULL ? device->timer_us : LCCSPEC_NEVER;
    char *line = NULL;
    size_t capacity = 0;
    bool connected = true;
    while (connected && getline(&line, &capacity, stdin) >= 0) {
        line[strcspn(line, "\r\n")] = '\0';
        take_line(device, line);
        connected = finish_answer(device);
    }
    free(line);
    return connected ? EXIT_SUCCESS : EXIT_FAILURE;
}
