/* link_probe LINK [LINK]: works a link, or a pair, by commands on stdin. Times are in microseconds.
 *
 *   send FRAME COUNT SEGMENT      queues FRAME, COUNT times
 *   await EVENT COUNT TIMEOUT     prints events until the COUNTth such one, or the link's end
 *   stall TIME                    does not attend to the link
 *   shell COMMAND
 *   restart | discard | describe
 *
 * After each command it prints "done NOW ATTACHED". */
#include "harness/bench/open_link.h"
#include "harness/link/interrupt.h"
#include "harness/link/link_set.h"
#include "harness/wire/gridconnect.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const status_names[] = {"frame",    "timeout", "trouble", "detached",
                                           "attached", "exited",  "lost",    "interrupted"};

static int64_t number(const char *text)
{
    return g_ascii_strtoll(text, NULL, 10);
}

static void send_frames(bus_link *link, const char *text, int64_t count, int64_t segment)
{
    olcb_frame frame;
    const char *problem = gridconnect_parse(text, strlen(text), &frame);
    g_assert_null(problem);
    while (count-- > 0) {
        link_send(link, (uint8_t)segment, &frame);
    }
}

static void await(bus_link *link, const char *wanted, int64_t count, int64_t timeout_us)
{
    const int64_t deadline_us = link_now(link) + timeout_us;
    while (count > 0) {
        link_event event;
        const link_status status = link_receive(link, deadline_us, &event);
        const char *name = status_names[status];
        char text[GRIDCONNECT_SIZE];
        if (status == LINK_FRAME) {
            gridconnect_format(&event.frame.frame, text);
            name = event.frame.origin == ORIGIN_TESTER ? "echo" : name;
        }
        printf("%s %" PRId64 " %" PRId64 " %u %s\n", name, event.frame.time_us,
               event.frame.slack_us, event.frame.segment,
               status == LINK_FRAME ? text : event.detail);
        count -= strcmp(name, wanted) == 0 ? 1 : 0;
        if (status == LINK_TIMEOUT || status >= LINK_EXITED) {
            break;
        }
    }
}

static void obey(bus_link *link, const char *line)
{
    g_auto(GStrv) words = g_strsplit(line, " ", -1);
    g_autoptr(GError) error = NULL;
    if (strcmp(words[0], "send") == 0) {
        send_frames(link, words[1], number(words[2]), number(words[3]));
    } else if (strcmp(words[0], "await") == 0) {
        await(link, words[1], number(words[2]), number(words[3]));
    } else if (strcmp(words[0], "stall") == 0) {
        g_usleep((gulong)number(words[1]));
    } else if (strcmp(words[0], "shell") == 0) {
        const int status = system(line + strlen("shell"));
        g_assert_cmpint(status, ==, 0);
    } else if (strcmp(words[0], "discard") == 0) {
        link_discard(link);
    } else if (strcmp(words[0], "describe") == 0) {
        printf("link %" PRId64 " %u %u %s\n", link_limits_tolerance_us(&link->limits),
               link->bit_rate, link->segments, link->description);
    } else if (strcmp(words[0], "restart") != 0) {
        g_error("unknown command '%s'", line);
    } else if (!link->operations->restart(link, &error)) {
        printf("error 0 0 0 %s\n", error->message);
    }
}

static bus_link *open_or_exit(const char *specification)
{
    GError *error = NULL;
    bus_link *link = link_open(specification, &error);
    if (link == NULL) {
        fprintf(stderr, "%s\n", error->message);
        const int status = error->code;
        g_error_free(error);
        exit(status);
    }
    return link;
}

int main(int argc, char **argv)
{
    interrupt_catch();
    g_autoptr(bus_link) link = open_or_exit(argv[1]);
    if (argc > 2) {
        link = link_pair(link, open_or_exit(argv[2]));
    }
    char line[256];
    while (fgets(line, sizeof line, stdin) != NULL) {
        obey(link, g_strchomp(line));
        printf("done %" PRId64 " %d\n", link_now(link), link->attached);
        fflush(stdout);
    }
    return 0;
}
