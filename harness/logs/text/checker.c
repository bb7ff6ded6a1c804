/* The frames of OlcbChecker's traces, with decimal data: "CanFrame header: 0x19828B52 [3, 231]". */
#include "harness/logs/text/fields.h"

#include "harness/logs/scan.h"

const capture_format format_checker = {"OlcbChecker trace", MILLISECONDS(5), true};

/* It passes "link up" and the like between its layers as frames with this bit. */
#define INTERNAL_SIGNAL UINT32_C(0x20000000)

static bool scan_list(const char **at, olcb_frame *frame)
{
    uint64_t byte = 0;
    scan_blanks(at);
    if (!scan_char(at, '[')) {
        return false;
    }
    while (frame->length < OLCB_FRAME_BYTES && scan_number_word(at, UINT8_MAX, &byte)) {
        frame->data[frame->length++] = (uint8_t)byte;
        scan_char(at, ',');
    }
    scan_blanks(at);
    return scan_char(at, ']');
}

found_kind find_checker(const char *at, text_context *context, found_text *found)
{
    (void)context;
    if (!scan_word(&at, "canframe")) {
        return FOUND_NOTHING;
    }
    scan_blanks(&at);
    if (!scan_text(&at, "header:")) {
        return FOUND_NOTHING;
    }
    uint32_t id = 0;
    scan_blanks(&at);
    if (!scan_text(&at, "0x") || scan_hex(&at, &id) != 8) {
        return found_damage(found, at, problem_identifier);
    }
    if ((id & INTERNAL_SIGNAL) != 0) {
        return found_note(found, at);
    }
    if (!set_identifier(&found->record.frame, id, true)) {
        return found_damage(found, at, problem_identifier);
    }
    if (!scan_list(&at, &found->record.frame)) {
        found_damage(found, at, "the data is not a list of 0 to 8 decimal bytes");
        return *at == '\n' ? FOUND_START : FOUND_DAMAGE;
    }
    return found_record(found, at, &format_checker);
}
