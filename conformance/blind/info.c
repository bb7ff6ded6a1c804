/* SN 5 and 6: the node's Simple Node Information. */
#include "node.h"

#include <stdio.h>
#include <string.h>

enum { PART_BYTES = 6 };

typedef struct {
    uint8_t bytes[256];
    size_t length;
    size_t user_section;
} payload;

/* `size` is the most that the string may take with its null. */
static void add_string(payload *info, const char *text, size_t size, bool too_long)
{
    size_t length = has(INFO_AT_LIMITS) ? size - 1 : strlen(text);
    length = too_long ? size : length;
    for (size_t i = 0; i < length; i++) {
        info->bytes[info->length++] = i < strlen(text) ? (uint8_t)text[i] : (uint8_t)'.';
    }
    info->bytes[info->length++] = 0;
}

static payload compose(void)
{
    bool old = has(INFO_VERSION_1);
    char description[64] = "Under the yard";
    if (has(DESCRIPTION_HAS_UPTIME)) {
        snprintf(description, sizeof description, "Up %u min", (unsigned)(now() / (60 * SECOND)));
    }
    payload info = {.bytes = {old ? 1 : 4}, .length = 1};
    add_string(&info, "lccspec", 41, false);
    add_string(&info, "Blind node", 41, has(MODEL_ONE_TOO_LONG));
    add_string(&info, "rev B", 21, false);
    add_string(&info, "1.0.3", 21, false);
    info.user_section = info.length;
    info.bytes[info.length++] = old ? 1 : 2;
    add_string(&info, old ? "" : "East throat", 63, has(NAME_ONE_TOO_LONG));
    add_string(&info, old ? "" : description, 64, false);
    if (has(USER_VERSION_ERASED)) {
        info.bytes[info.user_section] = 0xFF;
    }
    if (has(LAST_NULL_MISSING)) {
        info.length--;
    }
    return info;
}

static void send_reply(uint16_t asker, size_t start)
{
    bool slow = has(INFO_BUSY_REJECTS) || has(SECOND_ASKER_CUTS_REPLY) || has(BUSY_DROPS_REQUEST) ||
                has(REPLY_IS_INTERRUPTED);
    payload info = compose();
    for (size_t at = start; at < info.length;) {
        bool stops_early = has(FRAME_ENDS_WITH_STRING) && at < info.user_section;
        size_t left = (stops_early ? info.user_section : info.length) - at;
        size_t part = left < PART_BYTES ? left : PART_BYTES;
        unsigned marks = (at > start ? NOT_FIRST : 0U) | (at + part < info.length ? NOT_LAST : 0U);
        send_part(MTI_INFO, asker, has(INFO_IN_MESSAGES) ? 0 : marks, info.bytes + at, part,
                  slow ? 3 * MS : 0);
        at += part;
    }
}

void info_answer(uint16_t asker)
{
    static uint16_t last_asker;
    static size_t start;
    bool busy = driver_has_queued(MTI_INFO);
    if (busy && has(INFO_BUSY_REJECTS)) {
        send_oir(asker, ERROR_BUSY, MTI_INFO_REQUEST);
        return;
    }
    if (busy && has(BUSY_DROPS_REQUEST)) {
        return;
    }
    if (busy && has(SECOND_ASKER_CUTS_REPLY)) {
        driver_drop_to(last_asker);
    }
    send_reply(asker, start);
    last_asker = asker;
    start = has(SECOND_REPLY_LACKS_VERSION) ? 1 : 0;
}
