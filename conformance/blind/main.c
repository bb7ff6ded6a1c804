/* The clock, the main loop and the lockstep extensions. */
#include "node.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static uint64_t wake_at;

uint64_t node_id(void)
{
    return has(ID_FROM_ERASED_MEMORY) ? 0xFF010D5B98DB : 0x02010D5B98DB;
}

uint64_t now(void)
{
    return lccspec_now_us();
}

bool due(uint64_t time)
{
    if (time > now() && time < wake_at) {
        wake_at = time;
    }
    return time <= now();
}

uint64_t next_tick(uint64_t period)
{
    return (now() / period + 1) * period;
}

/* One part may give work to another, so a few passes let all of it settle. */
static uint64_t advance(uint64_t now_us)
{
    (void)now_us;
    for (int pass = 0; pass < 3; pass++) {
        wake_at = NEVER;
        link_poll();
        messages_poll();
        datagrams_poll();
        requests_poll();
        events_poll();
        send_poll();
        driver_poll();
    }
    return wake_at;
}

/* What follows `words` in `line`, or NULL if the line starts otherwise. */
static const char *after(const char *line, const char *words)
{
    return strncmp(line, words, strlen(words)) == 0 ? line + strlen(words) : NULL;
}

static void request(uint16_t mti, const char *arguments)
{
    char *hex = NULL;
    uint64_t id = strtoull(arguments, &hex, 16);
    hex += strspn(hex, " ");
    uint8_t data[DATAGRAM_BYTES];
    size_t length = 0;
    for (; hex[0] != '\0' && hex[1] != '\0' && length < sizeof data; hex += 2) {
        data[length++] = (uint8_t)strtoul((char[]){hex[0], hex[1], '\0'}, NULL, 16);
    }
    requests_add(mti, id, data, length);
}

static void act(const char *action)
{
    const char *rest = NULL;
    if (strcmp(action, "release") == 0) {
        link_release();
        return;
    }
    link_wanted();
    if ((rest = after(action, "address ")) != NULL) {
        request(MTI_PROTOCOL_INQUIRY, rest);
    } else if ((rest = after(action, "datagram ")) != NULL) {
        request(MTI_DATAGRAM, rest);
    } else if ((rest = after(action, "info ")) != NULL) {
        request(MTI_INFO_REQUEST, rest);
    } else if ((rest = after(action, "terminate ")) != NULL) {
        request(MTI_TERMINATE, rest);
    } else if (strcmp(action, "verify") == 0) {
        request(MTI_VERIFY, "");
    } else if (strcmp(action, "produce") == 0) {
        request(MTI_EVENT, "");
    } else if (strcmp(action, "produce-payload") == 0) {
        request(MTI_PAYLOAD_FIRST, "");
    }
}

static void extension(const char *line)
{
    const char *rest = NULL;
    if ((rest = after(line, "action ")) != NULL) {
        act(rest);
    } else if ((rest = after(line, "fault tx-error ")) != NULL) {
        char *slash = NULL;
        uint32_t header = (uint32_t)strtoul(rest, &slash, 16);
        driver_arm_error(header, *slash == '/' ? (uint32_t)strtoul(slash + 1, NULL, 16) : 0);
    } else if (strcmp(line, "fault overload") == 0) {
        driver_see_overload();
    } else if (strcmp(line, "fault state active") == 0) {
        driver_enter(ERROR_ACTIVE);
    } else if (strcmp(line, "fault state passive") == 0) {
        driver_enter(ERROR_PASSIVE);
    } else if (strcmp(line, "fault state bus-off") == 0) {
        driver_enter(BUS_OFF);
    }
}

int main(int argc, char **argv)
{
    static const char *const features[] = {
        "action datagram",        "action address",   "action verify",
        "action release",         "action info",      "action produce",
        "action produce-payload", "action terminate", "fault overload",
        "fault tx-error",         "fault state",      NULL};
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "--list") == 0) {
            traits_print();
            return EXIT_SUCCESS;
        }
        if (!traits_switch_on(argv[i])) {
            fprintf(stderr, "%s: no switch '%s'; --list names them\n", argv[0], argv[i]);
            return 2;
        }
    }
    reservation_start(has(SLOW_BOOT) ? 4 * SECOND : 35 * MS);
    return lccspec_serve(&(lccspec_device){.receive = driver_receive,
                                           .advance = advance,
                                           .features = has(NO_DATAGRAMS) ? features + 1 : features,
                                           .extension = extension});
}
