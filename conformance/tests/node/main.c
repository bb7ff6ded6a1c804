/* A node with a fault or with unusual but legal habits, on stdio. See docs/evidence.md. */
#include "node.h"

#include <inttypes.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

typedef struct {
    olcb_node_id id;
    uint64_t seed;
    bool real_time;
    bool plain;
} options;

static _Noreturn void refuse(const char *problem, const char *text)
{
    fprintf(stderr,
            "test_node: %s: %s\n"
            "Usage: test_node [--fault NAME]... [--legal NAME,...] [--seed N] [--node ID]"
            " [--real-time] [--plain]\n",
            problem, text);
    exit(2);
}

static olcb_node_id parse_node_id(const char *text)
{
    char digits[13] = "";
    size_t count = 0;
    const char *at = text;
    for (; *at != '\0' && count < 12; at++) {
        if (*at != '.') {
            digits[count++] = *at;
        }
    }
    if (*at != '\0' || strspn(digits, "0123456789abcdefABCDEF") != 12) {
        refuse("not a Node ID", text);
    }
    return strtoull(digits, NULL, 16);
}

static void apply(options *chosen, const char *flag, char *value)
{
    if (strcmp(flag, "--fault") == 0) {
        if (!choose_fault(value)) {
            refuse("not in faults.yaml", value);
        }
    } else if (strcmp(flag, "--legal") == 0) {
        for (const char *name = strtok(value, ","); name != NULL; name = strtok(NULL, ",")) {
            if (!choose_freedom(name)) {
                refuse("not in freedoms.yaml", name);
            }
        }
    } else if (strcmp(flag, "--seed") == 0) {
        chosen->seed = strtoull(value, NULL, 0);
    } else if (strcmp(flag, "--node") == 0) {
        chosen->id = parse_node_id(value);
    } else {
        refuse("unknown option", flag);
    }
}

static options parse_options(int argc, char **argv)
{
    options chosen = {.id = UINT64_C(0x050101012263)};
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "--real-time") == 0) {
            chosen.real_time = true;
        } else if (strcmp(argv[i], "--plain") == 0) {
            chosen.plain = true;
        } else if (i + 1 < argc) {
            apply(&chosen, argv[i], argv[i + 1]);
            i++;
        } else {
            refuse("unknown option, or no value", argv[i]);
        }
    }
    return chosen;
}

static void receive_text(const char *text)
{
    olcb_frame frame = {0};
    if (parse_frame(text, &frame)) {
        device_receive(&frame);
    }
}

static void serve_lockstep(bool plain)
{
    char line[512];
    while (fgets(line, sizeof line, stdin) != NULL) {
        line[strcspn(line, "\r\n")] = '\0';
        if (line[0] == ':') {
            receive_text(line);
        } else if (strncmp(line, "tick ", 5) == 0) {
            now = strtoll(line + 5, NULL, 10);
        } else if (!plain) {
            extension_handle(line);
        }
        usec due = device_run();
        if (LEGAL(IDLE_TICKS)) {
            puts("idle");
        } else if (due == NEVER) {
            puts("idle never");
        } else {
            printf("idle %" PRId64 "\n", due);
        }
        fflush(stdout);
    }
}

static usec monotonic(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (usec)time.tv_sec * 1000000 + time.tv_nsec / 1000;
}

/* False at the end of the input. */
static bool read_frames(void)
{
    static char text[64];
    static size_t length;
    char bytes[4096];
    ssize_t count = read(STDIN_FILENO, bytes, sizeof bytes);
    for (ssize_t i = 0; i < count; i++) {
        if (bytes[i] == ':' || length + 1 == sizeof text) {
            length = 0;
        }
        text[length++] = bytes[i];
        if (bytes[i] == ';') {
            text[length] = '\0';
            receive_text(text);
            device_run();
        }
    }
    return count > 0;
}

static void serve_real_time(void)
{
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    usec start = monotonic();
    bool ready = false;
    while (!ready || read_frames()) {
        usec due = device_run();
        fflush(stdout);
        ready = poll(&input, 1, due == NEVER ? -1 : (int)((due - now + 999) / 1000)) > 0;
        now = monotonic() - start;
    }
}

int main(int argc, char **argv)
{
    options chosen = parse_options(argc, argv);
    uint64_t noise = LEGAL(NEW_ALIAS_EACH_BOOT) ? (uint64_t)monotonic() : 0;
    device_start(chosen.id, chosen.seed + noise, chosen.real_time);
    if (chosen.real_time) {
        serve_real_time();
    } else {
        serve_lockstep(chosen.plain);
    }
    return 0;
}
