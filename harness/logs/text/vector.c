/* Vector's .asc, which python-can and log2asc write too: "2.900000 1  19828B52x  Tx  d 2 03 E7". */
#include "harness/logs/text/fields.h"

#include "harness/logs/scan.h"

#include <linux/can/error.h>
#include <string.h>

static const capture_format vector = {"Vector ASC", MILLISECONDS(5), false};

enum { MAX_CHANNEL = 255, FLAG_REMOTE = 0x10, FLAG_FLEXIBLE = 0x1000, MAX_FLEXIBLE_BYTES = 64 };

static bool scan_number(const char **at, bool decimal, uint64_t *value)
{
    uint32_t hex = 0;
    scan_blanks(at);
    const size_t digits = decimal ? scan_decimal(at, value) : scan_hex(at, &hex);
    *value = decimal ? *value : hex;
    return digits > 0 && digits <= (decimal ? 10 : 8);
}

static bool scan_identifier(const char **at, bool decimal, olcb_frame *frame)
{
    uint64_t id = 0;
    return scan_number(at, decimal, &id) && set_identifier(frame, id, scan_text(at, "x")) &&
           scan_ends_word(**at);
}

static bool scan_data(const char **at, bool decimal, olcb_frame *frame)
{
    if (!decimal) {
        return scan_counted_bytes(at, frame);
    }
    for (unsigned i = 0; i < frame->length; i++) {
        uint64_t byte = 0;
        if (!scan_number_word(at, UINT8_MAX, &byte)) {
            return false;
        }
        frame->data[i] = (uint8_t)byte;
    }
    return true;
}

static void skip_word(const char **at)
{
    scan_blanks(at);
    *at += strcspn(*at, " \n");
    scan_blanks(at);
}

/* What follows the direction: "d 2 03 E7", "r" or "r 2". */
static bool scan_classic_data(const char **at, bool decimal, olcb_frame *frame)
{
    uint64_t code = 0;
    scan_blanks(at);
    if (scan_word(at, "r")) {
        frame->flags |= OLCB_FRAME_REMOTE;
        frame->length = scan_number_word(at, OLCB_FRAME_BYTES, &code) ? (uint8_t)code : 0;
        return true;
    }
    if (!scan_word(at, "d") || !scan_number(at, decimal, &code) || code > 15) {
        return false;
    }
    frame->length = (uint8_t)MIN(code, OLCB_FRAME_BYTES);
    return scan_data(at, decimal, frame);
}

static found_kind find_classic(const char *at, const text_context *context, found_text *found)
{
    capture_record *record = &found->record;
    const bool decimal = context->vector.decimal;
    scan_blanks(&at);
    if (scan_text(&at, "errorframe")) {
        set_bus_error(record, 0, false);
        return found_record(found, at, &vector);
    }
    const char *rest = at;
    skip_word(&rest);
    if (scan_word(&rest, "txrq")) { /* the frame has a line of its own once it is sent */
        return found_note(found, rest);
    }
    if (!scan_direction_word(&rest, &record->mark)) {
        return context->format == &vector && scan_is_digit(*at)
                   ? found_damage(found, rest, "the direction is missing")
                   : FOUND_NOTHING;
    }
    const char *kind = rest;
    scan_blanks(&kind);
    if (context->format != &vector && !scan_word(&kind, "d") && !scan_word(&kind, "r")) {
        return FOUND_NOTHING;
    }
    if (!scan_identifier(&at, decimal, &record->frame)) {
        return found_damage(found, rest, "the identifier is not a number of 11 or 29 bits");
    }
    return scan_classic_data(&rest, decimal, &record->frame)
               ? found_record(found, rest, &vector)
               : found_damage(found, rest, problem_data);
}

/* "Rx ID [NAME] BRS ESI DLC LENGTH DATA DURATION BITS FLAGS". Only the flags tell a classic frame
 * on a CAN FD channel from a CAN FD frame. */
static found_kind find_flexible(const char *at, bool decimal, found_text *found)
{
    static const char problem[] = "it is not laid out as a frame of a CAN FD channel";
    const char *const end = at + strcspn(at, "\n");
    capture_record *record = &found->record;
    uint64_t switches = 0, code = 0, length = 0, flags = 0;
    scan_blanks(&at);
    if (scan_word(&at, "txrq")) {
        return found_note(found, end);
    }
    const bool has_direction = scan_direction_word(&at, &record->mark);
    scan_blanks(&at);
    if (scan_text(&at, "errorframe")) {
        set_bus_error(record, 0, false);
        return found_record(found, end, &vector);
    }
    if (!has_direction || !scan_identifier(&at, decimal, &record->frame)) {
        return found_damage(found, end, problem);
    }
    scan_blanks(&at);
    if (!scan_is_digit(*at)) {
        skip_word(&at);
    }
    uint64_t error_state = 0;
    if (!scan_number_word(&at, 1, &switches) || !scan_number_word(&at, 1, &error_state) ||
        !scan_number(&at, false, &code) || !scan_number_word(&at, MAX_FLEXIBLE_BYTES, &length)) {
        return found_damage(found, end, problem);
    }
    if (length <= OLCB_FRAME_BYTES) {
        record->frame.length = (uint8_t)length;
        for (unsigned i = 0; i < length; i++) {
            uint64_t byte = 0;
            if (!scan_number(&at, decimal, &byte) || byte > UINT8_MAX) {
                return found_damage(found, end, problem_data);
            }
            record->frame.data[i] = (uint8_t)byte;
        }
        skip_word(&at);
        skip_word(&at);
        if (!scan_number(&at, false, &flags)) {
            return found_damage(found, end, problem);
        }
    }
    if (length > OLCB_FRAME_BYTES || (flags & FLAG_FLEXIBLE) != 0) {
        record->kind = RECORD_FOREIGN;
    } else if ((flags & FLAG_REMOTE) != 0) {
        record->frame.flags |= OLCB_FRAME_REMOTE;
        record->frame.length = (uint8_t)MIN(code, OLCB_FRAME_BYTES);
    }
    return found_record(found, end, &vector);
}

/* "Status:chip status busoff", "Status:rx queue overrun". */
static found_kind find_status(const char *at, found_text *found)
{
    scan_blanks(&at);
    if (!scan_text(&at, "status:")) {
        return FOUND_NOTHING;
    }
    bool off = false;
    bool overrun = false;
    for (; *at != '\n'; skip_word(&at)) {
        off = off || scan_text(&at, "busoff") || scan_text(&at, "bus off");
        overrun = overrun || scan_text(&at, "overrun");
    }
    set_bus_error(&found->record, off ? CAN_ERR_BUSOFF : 0, overrun);
    return off || overrun ? found_record(found, at, &vector) : found_note(found, at);
}

static found_kind find_header(const char *at, text_context *context, found_text *found)
{
    if (!scan_word(&at, "base")) {
        return FOUND_NOTHING;
    }
    scan_blanks(&at);
    const bool decimal = scan_word(&at, "dec");
    if (!decimal && !scan_word(&at, "hex")) {
        return FOUND_NOTHING;
    }
    scan_blanks(&at);
    scan_word(&at, "timestamps");
    scan_blanks(&at);
    context->vector.decimal = decimal;
    context->vector.relative = scan_word(&at, "relative");
    context->vector.time_us = 0;
    return found_note(found, at);
}

found_kind find_vector(const char *at, text_context *context, found_text *found)
{
    time_stamp *stamp = &found->record.stamp;
    if (!scan_offset(&at, SECONDS(1), stamp)) {
        return find_header(at, context, found);
    }
    if (stamp->resolution_us == SECONDS(1) || !scan_is_blank(*at)) {
        return FOUND_NOTHING;
    }
    scan_blanks(&at);
    const bool flexible = scan_word(&at, "canfd");
    const bool status = scan_word(&at, "can");
    uint64_t channel = 0;
    found_kind kind = FOUND_NOTHING;
    if (scan_number_word(&at, MAX_CHANNEL, &channel)) {
        set_bus(context, &found->record, channel);
        kind = flexible ? find_flexible(at, context->vector.decimal, found)
               : status ? find_status(at, found)
                        : find_classic(at, context, found);
    }
    /* A relative time counts from the event before, whether that was a frame or not. */
    if (context->vector.relative && (kind != FOUND_NOTHING || !context->prefix.has_words)) {
        context->vector.time_us = MIN(context->vector.time_us + stamp->time_us, INT64_MAX / 8);
        stamp->time_us = context->vector.time_us;
    }
    return kind;
}
