#include "harness/logs/log_line.h"

#include "harness/logs/scan.h"

#include <linux/can.h>

static const char no_raw_data[] =
    "JMRI left out the frame's bytes; tick \"Show raw data\" and \"Show timestamps\" in its "
    "monitor window, and record again";

/* R is received, H came through JMRI's hub, S (M in old versions) is sent. */
static capture_mark scan_prefix(const char **at)
{
    if (scan_text(at, "s:") || scan_text(at, "m:")) {
        return MARK_SENT;
    }
    return scan_text(at, "r:") || scan_text(at, "h:") ? MARK_RECEIVED : MARK_NONE;
}

/* "[195b4240]", "(123)" or "(195b4240 ext)". */
static bool scan_header(const char **at, olcb_frame *frame)
{
    const char *text = *at;
    bool extended = scan_char(&text, '[');
    const char closing = extended ? ']' : ')';
    if (!extended && !scan_char(&text, '(')) {
        return false;
    }
    const size_t digits = scan_hex(&text, &frame->id);
    extended = scan_text(&text, " ext") || extended;
    frame->flags = extended ? 0 : OLCB_FRAME_STANDARD;
    if (digits == 0 || digits > 8 || frame->id > (extended ? CAN_EFF_MASK : CAN_SFF_MASK) ||
        !scan_char(&text, closing)) {
        return false;
    }
    *at = text;
    return true;
}

static bool scan_data(const char **at, char closing, olcb_frame *frame)
{
    scan_blanks(at);
    while (frame->length < OLCB_FRAME_BYTES && scan_byte(at, &frame->data[frame->length])) {
        frame->length++;
        scan_blanks(at);
    }
    return **at == closing;
}

/* "[[195b4240] 01 02 ]  R: words" */
static bool parse_raw_column(const char *at, parsed_line *parsed)
{
    capture_record *record = &parsed->record;
    if (!scan_header(&at, &record->frame) || !scan_data(&at, ']', &record->frame)) {
        if (*at != '(' && (*at != '[' || scan_is_hex(at[1]))) {
            parsed->problem = "the raw data is not a header and 0 to 8 bytes in brackets";
        }
        return false;
    }
    at++;
    scan_blanks(&at);
    record->mark = scan_prefix(&at);
    return true;
}

/* "R: [195b4240] 01 02", from the versions that did not put frames into words. */
static bool parse_text_column(const char *at, parsed_line *parsed)
{
    capture_record *record = &parsed->record;
    record->mark = scan_prefix(&at);
    scan_blanks(&at);
    if (record->mark == MARK_NONE) {
        return false;
    }
    if (!scan_header(&at, &record->frame)) {
        parsed->problem = no_raw_data;
        return false;
    }
    if (!scan_data(&at, '\n', &record->frame)) {
        parsed->problem = "the data is not 0 to 8 bytes in hexadecimal";
        return false;
    }
    return true;
}

bool jmri_parse_line(const char *line, parsed_line *parsed)
{
    const char *at = line;
    parsed->record = (capture_record){0};
    if (scan_stamp(&at, &parsed->record.stamp)) {
        scan_char(&at, ':');
        scan_blanks(&at);
    }
    if (at[0] == '[' && (at[1] == '[' || at[1] == '(')) {
        return parse_raw_column(at + 1, parsed);
    }
    if (parse_text_column(at, parsed)) {
        return true;
    }
    /* Whatever spoilt the start of the line, it held a frame. */
    for (; *at != '\n' && parsed->problem == NULL; at++) {
        const char *header = at + 1;
        olcb_frame frame;
        if (at[0] == '[' && at[1] == '[' && scan_header(&header, &frame)) {
            parsed->problem = "it is not laid out as JMRI writes a frame";
        }
    }
    return false;
}
