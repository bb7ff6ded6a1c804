/* Any bytes as a capture, text or pcap, into the decoder.
 * Seeds: build/fuzz/samples */
#include "harness/logs/decoder.h"
#include "harness/logs/fuzz/fuzzing.h"

typedef struct {
    capture_decoder *decoder;
    capture_summary summary;
    int64_t last_us[CAPTURE_MAX_INTERFACES];
    uint64_t last_number;
    uint64_t frames;
} reading;

static bool on_event(const capture_event *event, void *context)
{
    reading *state = context;
    const bus_frame *frame = &event->frame;
    const unsigned id_bits = (frame->frame.flags & OLCB_FRAME_STANDARD) != 0 ? 11 : 29;
    g_assert_cmpuint(frame->segment, <, state->summary.interface_count);
    g_assert_cmpint(frame->time_us, >=, state->last_us[frame->segment]);
    g_assert_cmpuint(frame->number, >=, MAX(state->last_number, 1));
    g_assert_cmpuint(frame->frame.length, <=, OLCB_FRAME_BYTES);
    g_assert_cmpuint(frame->frame.id >> id_bits, ==, 0);
    state->last_us[frame->segment] = frame->time_us;
    state->last_number = frame->number;
    state->frames += event->kind == CAPTURE_FRAME;
    assert_inert(decoder_take(state->decoder, event, state->summary.interfaces[frame->segment]));
    return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(capture_decoder) decoder = decoder_new(true);
    reading state = {.decoder = decoder};
    const capture_options options = {(capture_times)(size % 3), on_event, &state,
                                     .look_ahead = size % 2 == 0};
    g_autoptr(GError) error = NULL;
    const bool readable = capture_read(file_of(data, size), &options, &state.summary, &error);
    g_assert_true(readable == (error == NULL));
    g_assert_true(!readable || (state.frames > 0 && state.frames == state.summary.frames));
    return 0;
}
