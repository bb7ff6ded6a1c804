/* The slcan (Lawicel) serial protocol: "T19828B52203E7", perhaps with four digits of time. */
#include "harness/logs/text/fields.h"

#include "harness/logs/scan.h"

#include <string.h>

enum { STANDARD_DIGITS = 3, EXTENDED_DIGITS = 8, TIME_DIGITS = 4, CLOCK_PERIOD_MS = 60000 };

static const capture_format slcan = {"slcan", MILLISECONDS(5), true};

static uint32_t take_digits(const char **at, size_t count)
{
    uint32_t value = 0;
    for (; count > 0; count--) {
        value = value << 4 | (uint32_t)g_ascii_xdigit_value(*(*at)++);
    }
    return value;
}

/* The adapter stamps only what it receives, so its times are no use once a log has both sides. */
static void take_time(text_context *context, bool stamped, uint32_t milliseconds, time_stamp *stamp)
{
    const int64_t period_us = MILLISECONDS(CLOCK_PERIOD_MS);
    context->slcan.unstamped = context->slcan.unstamped || !stamped;
    if (!context->slcan.unstamped && context->prefix.stamp.kind == STAMP_NONE) {
        const int64_t step_us = MILLISECONDS(milliseconds) - context->slcan.time_us % period_us;
        context->slcan.time_us += (step_us + period_us) % period_us;
        *stamp = (time_stamp){STAMP_ABSOLUTE, context->slcan.time_us, MILLISECONDS(1)};
    }
}

static found_kind take_frame(const char *at, const char *end, text_context *context,
                             found_text *found)
{
    olcb_frame *frame = &found->record.frame;
    const bool extended = g_ascii_isupper(*at);
    const bool remote = g_ascii_tolower(*at++) == 'r';
    const size_t id_digits = extended ? EXTENDED_DIGITS : STANDARD_DIGITS;
    frame->flags = remote ? OLCB_FRAME_REMOTE : 0;
    if ((size_t)(end - at) <= id_digits ||
        !set_identifier(frame, take_digits(&at, id_digits), extended)) {
        return found_damage(found, end, problem_identifier);
    }
    const uint32_t length = take_digits(&at, 1);
    const ptrdiff_t spare = (end - at) - (remote ? 0 : 2 * (ptrdiff_t)length);
    if (length > OLCB_FRAME_BYTES || (spare != 0 && spare != TIME_DIGITS)) {
        return found_damage(found, end, problem_data);
    }
    frame->length = (uint8_t)length;
    for (unsigned i = 0; !remote && i < length; i++) {
        frame->data[i] = (uint8_t)take_digits(&at, 2);
    }
    const uint32_t milliseconds = take_digits(&at, (size_t)spare);
    if (milliseconds >= CLOCK_PERIOD_MS) {
        return found_damage(found, end, problem_data);
    }
    take_time(context, spare != 0, milliseconds, &found->record.stamp);
    return found_record(found, end, &slcan);
}

found_kind find_slcan(const char *at, text_context *context, found_text *found)
{
    const bool expected = context->format == &slcan;
    /* Where returns were lost, commands and acknowledgements are stuck to the frame. */
    if (!scan_is_digit(*at)) {
        at += strspn(at, "COSZz012345678");
    }
    const char kind = *at;
    const bool flexible = expected && !context->prefix.has_words && strchr("dDbB", kind) != NULL;
    if (!flexible && g_ascii_tolower(kind) != 't' && g_ascii_tolower(kind) != 'r') {
        return FOUND_NOTHING;
    }
    const char *end = at + 1;
    uint32_t ignored = 0;
    const size_t digits = scan_hex(&end, &ignored);
    /* A short one could be any name, such as "t1000", unless it stands alone or among its kind. */
    const bool alone =
        *end == '\n' && (!context->prefix.has_words || context->prefix.ends_in_time ||
                         context->prefix.mark != MARK_NONE);
    if (digits <= STANDARD_DIGITS || !scan_is_digit(at[1]) ||
        (g_ascii_isalpha(*end) && strchr("TtRrZz", *end) == NULL) ||
        (digits <= EXTENDED_DIGITS && !expected && !(alone && g_ascii_islower(kind)))) {
        return FOUND_NOTHING;
    }
    if (flexible) {
        found->record.kind = RECORD_FOREIGN;
        return found_record(found, end, &slcan);
    }
    return take_frame(at, end, context, found);
}
