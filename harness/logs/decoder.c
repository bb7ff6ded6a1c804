#include "harness/logs/decoder.h"

#include "harness/logs/candump_writer.h"
#include "harness/wire/content.h"
#include "harness/wire/describe.h"
#include "harness/wire/joiner.h"
#include "harness/wire/roster.h"
#include "harness/wire/words.h"
#include "reports/inert.h"

#include <inttypes.h>

enum { RAW_WIDTH = 27, SENDER_WIDTH = 23, MOST_BYTES_SHOWN = 512 };

typedef struct {
    alias_roster roster;
    joiner *parts;
} segment_state;

struct capture_decoder {
    bool raw;
    GString *text;
    segment_state *segments[CAPTURE_MAX_INTERFACES];
};

capture_decoder *decoder_new(bool raw)
{
    capture_decoder *decoder = g_new0(capture_decoder, 1);
    decoder->raw = raw;
    decoder->text = g_string_new(NULL);
    return decoder;
}

static void segment_free(segment_state *segment)
{
    joiner_free(segment->parts);
    g_free(segment);
}

void decoder_free(capture_decoder *decoder)
{
    for (size_t i = 0; i < CAPTURE_MAX_INTERFACES; i++) {
        g_clear_pointer(&decoder->segments[i], segment_free);
    }
    g_string_free(decoder->text, TRUE);
    g_free(decoder);
}

static void pad_to(GString *text, size_t length)
{
    while (text->len < length) {
        g_string_append_c(text, ' ');
    }
}

static void append_place(GString *text, const capture_event *event, const char *interface)
{
    const bus_frame *frame = &event->frame;
    g_string_append_printf(text, "%6" PRIu64 "  ", frame->number);
    if (event->timed) {
        g_string_append_printf(text, "%4" PRId64 ".%06" PRId64 "  ", frame->time_us / SECONDS(1),
                               frame->time_us % SECONDS(1));
    }
    if (interface[0] != '\0') {
        g_string_append(text, interface);
        g_string_append_c(text, ' ');
    }
    g_string_append(text, event->mark == MARK_SENT       ? "T  "
                          : event->mark == MARK_RECEIVED ? "R  "
                                                         : "   ");
}

static void append_sender(GString *text, const capture_event *event, olcb_node_id node)
{
    const olcb_frame *frame = &event->frame.frame;
    const size_t start = text->len;
    if (event->given == GIVEN_WITHOUT_ALIAS) {
        g_string_append(text, "???");
    } else if (olcb_frame_is_openlcb(frame)) {
        append_hex(text, olcb_frame_source(frame), 3);
    }
    if (node != 0) {
        g_string_append_c(text, ' ');
        append_node_id(text, node);
    }
    pad_to(text, start + SENDER_WIDTH);
}

static void append_whole(GString *text, const joined_message *message, size_t indent)
{
    const message_view *view = &message->view;
    const message_type *type = message_type_of_content(view->mti, view->content, view->length);
    if (message->frames == 1 && (type == NULL || !type->parts_may_be_unmarked)) {
        return;
    }
    pad_to(text, text->len + indent);
    g_string_append(text, "= ");
    const bool event = view->mti == OLCB_MTI_EVENT_PAYLOAD_LAST;
    append_mti_name(text, event ? OLCB_MTI_EVENT_REPORT : view->mti);
    g_string_append_printf(text, " (%zu bytes in %u frames)", view->length, message->frames);
    append_content(text, type, view->content, view->length);
    g_string_append_c(text, '\n');
}

static void append_frame(capture_decoder *decoder, segment_state *segment,
                         const capture_event *event)
{
    const bus_frame *bus = &event->frame;
    const olcb_frame *frame = &bus->frame;
    GString *text = decoder->text;
    if (decoder->raw) {
        const size_t start = text->len;
        candump_append_frame(text, frame);
        pad_to(text, start + RAW_WIDTH);
    }
    const olcb_node_id sender = roster_take(&segment->roster, bus);
    append_sender(text, event, event->sender != 0 ? event->sender : sender);
    const size_t indent = text->len;
    const olcb_alias destination = olcb_frame_destination(frame);
    frame_describe_to(frame, destination != 0 ? roster_node(&segment->roster, destination) : 0,
                      text);
    g_string_append_c(text, '\n');
    const joined_message *message = joiner_take(segment->parts, bus);
    if (message_is_whole(message) && message->view.length <= MOST_BYTES_SHOWN) {
        append_whole(text, message, indent);
    }
}

const GString *decoder_take(capture_decoder *decoder, const capture_event *event,
                            const char *interface)
{
    static const char *const headings[] = {[CAPTURE_FOREIGN] = "not OpenLCB",
                                           [CAPTURE_BUS_FAULT] = "error frame",
                                           [CAPTURE_GAP] = "gap",
                                           [CAPTURE_BREAK] = "new recording"};
    segment_state **segment = &decoder->segments[event->frame.segment];
    if (*segment == NULL) {
        *segment = g_new0(segment_state, 1);
        (*segment)->parts = joiner_new(JOIN_UNMARKED_TOO);
    }
    g_string_truncate(decoder->text, 0);
    append_place(decoder->text, event, interface);
    if (event->kind == CAPTURE_FRAME) {
        append_frame(decoder, *segment, event);
        return decoder->text;
    }
    g_autofree char *detail = g_strdup_printf("-- %s: %s", headings[event->kind], event->detail);
    inert_append(decoder->text, detail);
    g_string_append_c(decoder->text, '\n');
    if (event->kind == CAPTURE_GAP) {
        joiner_clear((*segment)->parts);
    } else if (event->kind == CAPTURE_BREAK) {
        g_clear_pointer(segment, segment_free);
    }
    return decoder->text;
}
