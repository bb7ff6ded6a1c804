#include "harness/logs/capture.h"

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
    add_tally(summary, &summary->bus_faults, "Error frames", "", notes);
    add_tally(summary, &summary->foreign, "Frames that OpenLCB does not use", "", notes);
    add_tally(summary, &summary->breaks, "Breaks in the clock",
              " What follows each is taken as a new recording.", notes);
    if (summary->times_ambiguous) {
        g_ptr_array_add(notes, g_strdup("The times were ignored, because they may count from the "
                                        "start (candump -tz) or from the frame before (-td). Say "
                                        "which with --times elapsed or --times delta."));
    }
}

/* The command that unpacks the input, if it is compressed. */
static const char *unpacker(const byte_input *input)
{
    static const struct {
        const char *magic;
        const char *command;
    } kinds[] = {{"\x1F\x8B", "zcat"},
                 {"PK\x03\x04", "unzip -p"},
                 {"\xFD\x37zX", "xzcat"},
                 {"\x28\xB5\x2F\xFD", "zstdcat"}};
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
        if (memcmp(input->head, kinds[i].magic, strlen(kinds[i].magic)) == 0) {
            return kinds[i].command;
        }
    }
    return NULL;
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
    } else if (summary->bus_faults.count + summary->foreign.count > 0) {
        cause = g_strdup("it holds only error frames, CAN FD or CAN XL");
    } else if (pcap_log_recognise(input)) {
        cause = g_strdup("no packet is SocketCAN, or GridConnect over TCP");
    } else {
        cause = g_strdup("expected candump, GridConnect, an OpenMRN hub's output, a JMRI monitor "
                         "log, pcap or pcapng");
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
    if (unpacker(&input) != NULL) {
        g_set_error(&sink.error, LCCSPEC_ERROR, ERROR_INPUT,
                    "%s: it is compressed; pipe it through '%s', and give - as the capture",
                    sink.name, unpacker(&input));
    } else if (pcap_log_recognise(&input)) {
        pcap_log_read(&input, &sink);
    } else {
        text_log_read(&input, &sink);
    }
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
