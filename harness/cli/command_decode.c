#include "harness/cli/cli.h"

#include "harness/bench/open_link.h"
#include "harness/link/interrupt.h"
#include "harness/link/link.h"
#include "harness/logs/decoder.h"

#include <stdio.h>
#include <string.h>

extern const cli_command command_decode;

typedef struct {
    capture_decoder *decoder;
    capture_summary summary;
    bool live; /* each line goes out at once */
} decoding;

static bool print_event(const capture_event *event, void *context)
{
    decoding *state = context;
    const GString *text =
        decoder_take(state->decoder, event, state->summary.interfaces[event->frame.segment]);
    return fwrite(text->str, 1, text->len, stdout) == text->len &&
           (!state->live || fflush(stdout) == 0);
}

static exit_status decode_capture(decoding *state, const char *path, capture_times times)
{
    const capture_options options = {times, print_event, state, .look_ahead = false};
    g_autoptr(GError) error = NULL;
    state->live = strcmp(path, "-") == 0 || !g_file_test(path, G_FILE_TEST_IS_REGULAR);
    const bool readable = capture_read(path, &options, &state->summary, &error);
    fflush(stdout);
    if (!readable) {
        return cli_fail(error);
    }
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    capture_add_notes(&state->summary, notes);
    for (guint i = 0; i < notes->len; i++) {
        fprintf(stderr, "lccspec: %s\n", (const char *)notes->pdata[i]);
    }
    return STATUS_PASSED;
}

/* Sends nothing. Ends with the link or on SIGINT; in virtual time, also when all is quiet. */
static exit_status follow_link(decoding *state, bus_link *link)
{
    for (uint64_t frames = 0;;) {
        link_event received = {0};
        const link_status status = link_receive(link, link_now(link) + SECONDS(10), &received);
        capture_event event = {.kind = CAPTURE_FRAME, .frame = received.frame, .timed = true};
        if (status == LINK_INTERRUPTED ||
            (status == LINK_TIMEOUT && link_clock_is_simulated(link))) {
            return STATUS_PASSED;
        }
        if (status == LINK_LOST || status == LINK_EXITED) {
            g_autoptr(GError) error =
                g_error_new_literal(LCCSPEC_ERROR, ERROR_BENCH, received.detail);
            return cli_fail(error);
        }
        if (status == LINK_TIMEOUT || status == LINK_ATTACHED) {
            continue;
        }
        if (status != LINK_FRAME) {
            event.kind = CAPTURE_GAP;
            event.frame = (bus_frame){.time_us = link_now(link)};
            event.detail = received.detail;
        }
        frames += status == LINK_FRAME;
        event.frame.number = frames;
        if (!print_event(&event, state)) {
            return STATUS_PASSED;
        }
    }
}

static exit_status decode_link(decoding *state, const char *specification)
{
    g_autoptr(GError) error = NULL;
    interrupt_catch();
    g_autoptr(bus_link) link = link_open(specification, &error);
    if (link == NULL) {
        return cli_fail(error);
    }
    state->live = true;
    for (unsigned i = 0; link->segments > 1 && i < link->segments; i++) {
        g_snprintf(state->summary.interfaces[i], CAPTURE_NAME_SIZE, "segment%u", i + 1);
    }
    return follow_link(state, link);
}

/* A file of that name comes first. */
static bool names_link(const char *argument)
{
    const size_t length = strcspn(argument, ":");
    for (const link_transport *const *transport = link_transports; *transport != NULL;
         transport++) {
        if (strlen((*transport)->scheme) == length &&
            strncmp((*transport)->scheme, argument, length) == 0) {
            return !g_file_test(argument, G_FILE_TEST_EXISTS) ||
                   g_file_test(argument, G_FILE_TEST_IS_DIR);
        }
    }
    return false;
}

static exit_status decode_main(int argc, char **argv)
{
    g_autofree char *link = NULL;
    g_autofree char *times_text = NULL;
    gboolean raw = FALSE;
    const GOptionEntry entries[] = {
        {"link", 0, 0, G_OPTION_ARG_FILENAME, &link,
         "Listen to a link, as --dut names it, until Ctrl-C", "LINK"},
        {"raw", 0, 0, G_OPTION_ARG_NONE, &raw, "Show each frame's header and bytes too", NULL},
        CAPTURE_TIMES_OPTION(times_text),
        {0}};
    if (!cli_parse(&command_decode, entries, &argc, &argv)) {
        return STATUS_BAD_INPUT;
    }
    if (argc != (link == NULL ? 2 : 1)) {
        return cli_usage_error(&command_decode,
                               "give one capture, - for standard input, or a link");
    }
    capture_times times = TIMES_UNSTATED;
    g_autoptr(GError) error = NULL;
    if (!capture_times_parse(times_text, &times, &error)) {
        return cli_usage_error(&command_decode, "%s", error->message);
    }
    g_autoptr(capture_decoder) decoder = decoder_new(raw);
    decoding state = {.decoder = decoder};
    if (link != NULL || names_link(argv[1])) {
        return decode_link(&state, link != NULL ? link : argv[1]);
    }
    return decode_capture(&state, argv[1], times);
}

const cli_command command_decode = {
    .name = "decode",
    .arguments = "CAPTURE|LINK",
    .summary = "Print a log, or a live bus, in plain words",
    .examples = "  lccspec decode layout.log\n"
                "  lccspec decode can:can0\n"
                "  lccspec decode --link tcp:localhost:12021 --raw\n",
    .main = decode_main,
};
