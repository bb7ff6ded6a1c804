/* The candump of canutils, still found on embedded boards: "<0x19828b52> [2] 03 e7". */
#include "harness/logs/text/fields.h"

#include "harness/logs/scan.h"

static const capture_format old_candump = {"older candump", MILLISECONDS(5), true};

found_kind find_old_candump(const char *at, text_context *context, found_text *found)
{
    olcb_frame *frame = &found->record.frame;
    uint32_t id = 0;
    uint64_t length = 0;
    if (!scan_text(&at, "<0x")) {
        return FOUND_NOTHING;
    }
    const size_t digits = scan_hex(&at, &id);
    scan_char(&at, '>');
    scan_blanks(&at);
    if (!scan_char(&at, '[')) {
        return context->format == &old_candump ? found_damage(found, at, "the length is missing")
                                               : FOUND_NOTHING;
    }
    if ((digits != 3 && digits != 8) || !set_identifier(frame, id, digits == 8)) {
        return found_damage(found, at, problem_identifier);
    }
    if (!scan_number_word(&at, OLCB_FRAME_BYTES, &length) || !scan_char(&at, ']')) {
        return found_damage(found, at, "the length is not 0 to 8");
    }
    frame->length = (uint8_t)length;
    /* It prints bytes for a remote frame too. */
    const bool has_data = scan_counted_bytes(&at, frame);
    scan_blanks(&at);
    if (scan_text(&at, "remote request")) {
        *frame = (olcb_frame){
            .id = id, .length = frame->length, .flags = frame->flags | OLCB_FRAME_REMOTE};
    } else if (!has_data) {
        return found_damage(found, at, problem_data);
    }
    return found_record(found, at, &old_candump);
}
