#include "harness/logs/capture.h"

#include "harness/logs/other_formats.h"
#include "harness/logs/readers.h"
#include "reports/error.h"
#include "reports/text_file.h"

#include <inttypes.h>
#include <string.h>

bool capture_times_parse(const char *text, capture_times *times, GError **error)
{
    static const char *const names[] = {
        [TIMES_ELAPSED] = "elapsed", [TIMES_DELTA] = "delta", [TIMES_NONE] = "none"};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        if (g_strcmp0(text, names[i]) == 0) {
            *times = (capture_times)i;
            return true;
        }
    }
    g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT, "--times is elapsed, delta or none, not '%s'",
                text);
    return false;
}

static void add_tally(const capture_summary *summary, const capture_tally *tally, const char *what,
                      const char *consequence, GPtrArray *notes)
{
    if (tally->count > 0) {
        g_ptr_array_add(notes,
                        g_strdup_printf("%s: %" PRIu64 ", the first at %s %" PRIu64 " (%s).%s",
                                        what, tally->count, summary->unit, tally->first,
                                        tally->reason, consequence));
    }
}

void capture_add_notes(const capture_summary *summary, GPtrArray *notes)
{
    static const char gap[] = " No node is blamed for what may be missing there.";
    add_tally(summary, &summary->unreadable, "Unreadable frames", gap, notes);
    add_tally(summary, &summary->losses, "Places where the recorder lost frames", gap, notes);
    add_tally(summary, &summary->elisions, "Places where frames were left out", gap, notes);
    add_tally(summary, &summary->commented, "Frames in comments", " They were not read.", notes);
    add_tally(summary, &summary->repeats, "Frames that the log has twice", " Each was read once.",
              notes);
    add_tally(summary, &summary->rebuilt, "Frames rebuilt from words",
              " Their lengths and flags, most aliases and what CID frames spell are lost. For "
              "those, tick \"Show raw data\" and \"Show timestamps\" in JMRI's monitor window, "
              "and record again.",
              notes);
    add_tally(summary, &summary->bus_faults, "Error frames", "", notes);
    add_tally(summary, &summary->foreign, "Frames that OpenLCB does not use", "", notes);
    add_tally(summary, &summary->breaks, "Breaks in the clock",
              " What follows each is taken as a new recording.", notes);
    if (summary->clock_step_us > 0) {
        g_ptr_array_add(notes,
                        g_strdup_printf("The log's clock moves in steps, so a time in it may "
                                        "be off by %" PRId64 " ms.",
                                        (summary->clock_step_us + 999) / 1000));
    }
    if (summary->times_ambiguous) {
        g_ptr_array_add(notes, g_strdup("The times were ignored, because they may count from the "
                                        "start (candump -tz) or from the frame before (-td). Say "
                                        "which with --times elapsed or --times delta."));
    }
}

bool capture_has_many_unread(const capture_summary *summary)
{
    enum { FEW = 2, ONE_IN = 20 };
    const uint64_t unread = summary->unreadable.count;
    return (unread > FEW && unread * ONE_IN >= unread + summary->frames) ||
           unread + summary->commented.count > summary->frames;
}

static void refuse_frameless(capture_sink *sink, const byte_input *input)
{
    const capture_summary *summary = sink->summary;
    g_autofree char *cause = NULL;
    if (input->head_length == 0) {
        cause = g_strdup("it is empty");
    } else if (summary->unreadable.count > 0) {
        cause = g_strdup_printf("%" PRIu64 " unreadable, the first at %s %" PRIu64 ": %s",
                                summary->unreadable.count, summary->unit, summary->unreadable.first,
                                summary->unreadable.reason);
    } else if (summary->commented.count > 0) {
        cause = g_strdup("every frame is in a comment; take the # or // off their lines");
    } else if (summary->bus_faults.count + summary->foreign.count > 0) {
        cause = g_strdup("it holds only error frames, CAN FD or CAN XL");
    } else if (pcap_log_recognise(input)) {
        cause = g_strdup("no packet is SocketCAN, or GridConnect over TCP");
    } else {
        cause = g_strdup("expected candump, GridConnect, an OpenMRN hub's output, a JMRI monitor "
                         "log, an OlcbChecker trace (-T 30 or more), the Arduino library's prints, "
                         "slcan, PEAK .trc, Vector .asc, SavvyCAN CSV, pcap or pcapng");
    }
    g_set_error(&sink->error, LCCSPEC_ERROR, ERROR_INPUT, "%s: no frames: %s", sink->name, cause);
}

bool capture_read(const char *path, const capture_options *options, capture_summary *summary,
                  GError **error)
{
    *summary = (capture_summary){0};
    capture_sink sink = {.options = options, .summary = summary, .name = text_file_name(path)};
    byte_input input;
    input_open(&input, path);
    const char *const other_format = other_binary_format(&input);
    if (other_format != NULL) {
        g_set_error(&sink.error, LCCSPEC_ERROR, ERROR_INPUT, "%s: %s", sink.name, other_format);
    } else if (pcap_log_recognise(&input)) {
        pcap_log_read(&input, &sink);
    } else {
        text_log_read(&input, &sink);
    }
    sink_finish(&sink);
    input_close(&input);
    summary->interrupted = input.interrupted;
    if (input.failure != 0) {
        g_clear_error(&sink.error);
        g_set_error(&sink.error, LCCSPEC_ERROR, ERROR_INPUT, "%s: %s", sink.name,
                    g_strerror(input.failure));
    } else if (sink.error == NULL && summary->frames == 0 && !sink.stopped) {
        refuse_frameless(&sink, &input);
    }
    if (sink.error != NULL) {
        g_propagate_error(error, sink.error);
    }
    return sink.error == NULL;
}
