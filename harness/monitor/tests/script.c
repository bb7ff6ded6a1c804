#include "harness/monitor/tests/script.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    bus_monitor *monitor;
    setting where;
    int64_t now_us;
    int64_t slack_us;
} player;

static void on_finding(const monitor_finding *finding, void *context)
{
    outcome *result = context;
    g_string_append_printf(result->findings, "%s%s%s", result->findings->len > 0 ? " " : "",
                           finding->requirement, finding->kind == FINDING_BROKEN ? "" : "?");
    result->timing = finding->timing;
    g_assert(finding->frame != NULL || finding->cause != NULL);
}

static void on_measurement(const char *requirement, measured_quantity quantity, int64_t value_us,
                           const bus_frame *frame, void *context)
{
    const outcome *result = context;
    (void)frame;
    g_string_append_printf(result->measurements, "%s %s %d;", requirement,
                           quantity == QUANTITY_REPLY_LATENCY ? "reply" : "wait",
                           (int)(value_us / 1000));
}

static void on_held(const char *requirement, uint64_t times, void *context)
{
    const outcome *result = context;
    g_string_append_printf(result->held, "%s%s ", times == 0 ? "no:" : "", requirement);
}

static void play_frame(player *play, const char *word)
{
    const bool marked = (play->where & (IN_PLAIN_LOG | IN_LOG_OF_NODE)) == 0;
    bus_frame seen = {.origin = !marked        ? ORIGIN_UNKNOWN
                                : *word == '>' ? ORIGIN_TESTER
                                               : ORIGIN_BUS,
                      .slack_us = play->slack_us};
    word += *word == '>';
    seen.frame.flags = *word == 'S' ? OLCB_FRAME_STANDARD : *word == 'R' ? OLCB_FRAME_REMOTE : 0;
    char *rest = NULL;
    seen.frame.id = (uint32_t)strtoul(word + (seen.frame.flags != 0), &rest, 16);
    g_assert(*rest == '#');
    for (rest++; g_ascii_isxdigit(*rest); rest += 2) {
        g_assert(seen.frame.length < OLCB_FRAME_BYTES && g_ascii_isxdigit(rest[1]));
        seen.frame.data[seen.frame.length++] =
            (uint8_t)(g_ascii_xdigit_value(rest[0]) * 16 + g_ascii_xdigit_value(rest[1]));
    }
    long count = *rest == '*' ? strtol(rest + 1, &rest, 10) : 1;
    for (const long step = *rest == '/' ? strtol(rest + 1, NULL, 10) : 1; count > 0; count--) {
        play->now_us += MILLISECONDS(step);
        seen.time_us = play->now_us;
        monitor_frame(play->monitor, &seen);
    }
    play->slack_us = 0;
}

static void play_word(player *play, const char *word)
{
    static const char *const notices[] = {"!power", "!reset", "!lost", "!fault"};
    if (*word == '+') {
        play->now_us += MILLISECONDS(strtol(word, NULL, 10));
    } else if (*word == '~') {
        play->slack_us = MILLISECONDS(strtol(word + 1, NULL, 10));
    } else if (*word == '!') {
        for (size_t i = 0; i < G_N_ELEMENTS(notices); i++) {
            if (g_str_equal(word, notices[i])) {
                monitor_notify(play->monitor, (monitor_notice)i, play->now_us);
            }
        }
    } else if (*word != '\0') {
        play_frame(play, word);
    }
}

void script_play(const char *script, setting where, outcome *result)
{
    *result = (outcome){g_string_new(""), g_string_new(" "), g_string_new(""), false, 0};
    const monitor_options options = {.protocols = all_protocols,
                                     .node = where == IN_PLAIN_LOG ? 0 : strtoull(ID, NULL, 16),
                                     .tolerance_us = where == ON_BENCH ? 0 : MILLISECONDS(5),
                                     .edition = 2024,
                                     .untimed = where == IN_UNTIMED_LOG,
                                     .error_free = where == ON_BENCH,
                                     .scripted = where == ON_BENCH,
                                     .on_finding = on_finding,
                                     .on_measurement = on_measurement,
                                     .context = result};
    g_autoptr(bus_monitor) monitor = monitor_new(&options);
    player play = {.monitor = monitor, .where = where};
    if (where == ON_BENCH) {
        monitor_notify(monitor, NOTICE_POWER_UP, 0);
    }
    g_auto(GStrv) words = g_strsplit_set(script, " ", -1);
    for (char **word = words; *word != NULL; word++) {
        play_word(&play, *word);
    }
    const int64_t until_us = monitor_owed_until(monitor);
    result->owed_us = until_us != 0 ? until_us - play.now_us : 0;
    if (where == ON_BENCH) {
        monitor_advance(monitor, MAX(until_us, play.now_us));
    } else {
        monitor_finish(monitor, play.now_us);
    }
    monitor_take_evidence(monitor, on_held, result);
}

void outcome_clear(outcome *result)
{
    g_string_free(result->findings, TRUE);
    g_string_free(result->held, TRUE);
    g_string_free(result->measurements, TRUE);
}
