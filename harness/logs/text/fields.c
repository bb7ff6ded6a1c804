#include "harness/logs/text/fields.h"

#include "harness/logs/scan.h"

#include <linux/can.h>
#include <linux/can/error.h>

/* Microseconds since 1970 have 16 digits. */
#define MAX_OFFSET_US UINT64_C(100000000000000000)
enum { MAX_DIGITS = 18 };

const char problem_identifier[] = "the identifier has too many bits, or is not hexadecimal";
const char problem_data[] = "the data is not as long as its length says, or not hexadecimal";

bool set_identifier(olcb_frame *frame, uint64_t id, bool extended)
{
    frame->id = (uint32_t)id & CAN_EFF_MASK;
    frame->flags = (frame->flags & OLCB_FRAME_REMOTE) | (extended ? 0 : OLCB_FRAME_STANDARD);
    return id <= (extended ? CAN_EFF_MASK : CAN_SFF_MASK);
}

bool is_like_openlcb_header(uint32_t id)
{
    return id >> 16 == 0x1070 || (id >= 0x14000000 && id <= CAN_EFF_MASK);
}

size_t scan_byte_word(const char **at, uint8_t *byte)
{
    const char *text = *at;
    uint32_t value = 0;
    scan_blanks(&text);
    scan_text(&text, "0x");
    const size_t digits = scan_hex(&text, &value);
    const bool goes_on = g_ascii_isalnum(*text) || *text == '_' || *text == ':' ||
                         ((*text == '.' || *text == '-') && g_ascii_isalnum(text[1]));
    if (digits == 0 || digits > 2 || goes_on) {
        return 0;
    }
    *byte = (uint8_t)value;
    *at = text;
    return digits;
}

bool scan_counted_bytes(const char **at, olcb_frame *frame)
{
    for (unsigned i = 0; i < frame->length; i++) {
        if (scan_byte_word(at, &frame->data[i]) != 2) {
            return false;
        }
    }
    /* Where rows have been joined, the next may start with a number of two digits. */
    const char *rest = *at;
    uint8_t extra = 0;
    if (scan_byte_word(&rest, &extra) != 2) {
        return true;
    }
    const bool more = scan_byte_word(&rest, &extra) != 0;
    scan_blanks(&rest);
    return !more && *rest != '\n';
}

bool scan_number_word(const char **at, uint64_t most, uint64_t *value)
{
    const char *text = *at;
    scan_blanks(&text);
    const size_t digits = scan_decimal(&text, value);
    if (digits == 0 || digits > MAX_DIGITS || *value > most || g_ascii_isalpha(*text) ||
        (*text == '.' && scan_is_digit(text[1]))) {
        return false;
    }
    *at = text;
    return true;
}

bool scan_direction_word(const char **at, capture_mark *mark)
{
    const char *text = *at;
    scan_blanks(&text);
    const bool sent = scan_text(&text, "tx");
    if ((!sent && !scan_text(&text, "rx")) || g_ascii_isalnum(*text)) {
        return false;
    }
    *mark = sent ? MARK_SENT : MARK_RECEIVED;
    *at = text;
    return true;
}

bool scan_offset(const char **at, int64_t unit_us, time_stamp *stamp)
{
    const char *text = *at;
    uint64_t whole = 0;
    const size_t digits = scan_decimal(&text, &whole);
    if (digits == 0 || digits > MAX_DIGITS || whole > MAX_OFFSET_US / (uint64_t)unit_us) {
        return false;
    }
    *stamp = (time_stamp){STAMP_ABSOLUTE, (int64_t)whole * unit_us, unit_us};
    if (unit_us > 1 && (*text == '.' || *text == ',') && scan_is_digit(text[1])) {
        for (text++; scan_is_digit(*text); text++) {
            stamp->resolution_us /= 10;
            stamp->time_us += (*text - '0') * stamp->resolution_us;
        }
    }
    *at = text;
    return true;
}

void set_bus(text_context *context, capture_record *record, uint64_t number)
{
    record->interface = context->bus_name;
    record->interface_length =
        (size_t)g_snprintf(context->bus_name, BUS_NAME_SIZE, "bus%u", (unsigned)number);
}

void set_bus_error(capture_record *record, uint32_t classes, bool overflow)
{
    record->kind = RECORD_ERROR_FRAME;
    record->frame = (olcb_frame){.id = classes | (overflow ? CAN_ERR_CRTL : 0),
                                 .data = {0, overflow ? CAN_ERR_CRTL_RX_OVERFLOW : 0}};
}
