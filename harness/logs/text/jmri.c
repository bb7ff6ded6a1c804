/* JMRI's monitor with raw data: "[[195b4240] 01 02 ]  R: words". */
#include "harness/logs/text/fields.h"

#include "harness/logs/scan.h"

/* JMRI stamps a frame when its window gets round to it. */
const capture_format format_jmri = {"JMRI monitor", MILLISECONDS(50), true};

/* R is received, H came through JMRI's hub, S (M in old versions) is sent. */
capture_mark jmri_scan_mark(const char **at)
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
    uint32_t id = 0;
    const size_t digits = scan_hex(&text, &id);
    extended = scan_text(&text, " ext") || extended;
    if (digits == 0 || digits > 8 || !set_identifier(frame, id, extended) ||
        !scan_char(&text, closing)) {
        return false;
    }
    *at = text;
    return true;
}

bool jmri_scan_frame(const char **at, olcb_frame *frame)
{
    if (!scan_header(at, frame)) {
        return false;
    }
    for (const char *text = *at; frame->length < OLCB_FRAME_BYTES &&
                                 scan_byte_word(&text, &frame->data[frame->length]) == 2;
         *at = text) {
        frame->length++;
    }
    scan_blanks(at);
    return true;
}

static found_kind find_raw_column(const char *at, text_context *context, found_text *found)
{
    static const char problem[] = "the raw data is not a header and 0 to 8 bytes in brackets";
    const char *const header = at;
    if (!jmri_scan_frame(&at, &found->record.frame)) {
        if (*header != '[' || !scan_is_digit(header[1])) {
            return FOUND_NOTHING;
        }
        context->jmri.described = true;
        return found_damage(found, scan_past_word(header + 1), problem);
    }
    context->jmri.described = true;
    if (!scan_char(&at, ']')) {
        found_damage(found, at, problem);
        return *at == '\n' ? FOUND_START : FOUND_DAMAGE;
    }
    scan_blanks(&at);
    found->record.mark = jmri_scan_mark(&at);
    context->jmri.has_raw_data = true;
    return found_record(found, at, &format_jmri);
}

/* "R: [195b4240] 01 02", from the versions that did not put frames into words. */
static found_kind find_text_column(const char *at, const text_context *context, found_text *found)
{
    found->record.mark = jmri_scan_mark(&at);
    scan_blanks(&at);
    const char *const header = at;
    if (found->record.mark == MARK_NONE || !jmri_scan_frame(&at, &found->record.frame)) {
        return FOUND_NOTHING;
    }
    if (*at == '\n' || (*header == '(' && !scan_is_hex(*at))) {
        found->open_ended = true;
        /* Those versions have the same frame in both columns. */
        return context->jmri.described ? found_note(found, at)
                                       : found_record(found, at, &format_jmri);
    }
    /* With a header of full length, it is the Arduino library's to read. */
    return *header == '[' && scan_past_word(header + 1) - header > 8
               ? FOUND_NOTHING
               : found_damage(found, at, "the data is not 0 to 8 bytes in hexadecimal");
}

found_kind find_jmri(const char *at, text_context *context, found_text *found)
{
    if (scan_char(&at, '[')) {
        scan_blanks(&at);
        return find_raw_column(at, context, found);
    }
    return at[1] == ':' ? find_text_column(at, context, found) : FOUND_NOTHING;
}
