#include "harness/logs/stamp.h"

#include "harness/logs/scan.h"
#include "harness/wire/bus_frame.h"

/* candump pads the seconds since 1970 to ten digits, and other seconds to three. */
enum { EPOCH_DIGITS = 10, MAX_SECONDS_DIGITS = 11, SECONDS_A_DAY = 86400 };

static bool scan_fraction(const char **at, bool after_clock, time_stamp *stamp)
{
    const char *text = *at;
    const bool found =
        (*text == '.' || *text == ',' || (after_clock && *text == ':')) && scan_is_digit(text[1]);
    static const int32_t worth_us[] = {1000000, 100000, 10000, 1000, 100, 10, 1};
    size_t digits = 0;
    if (found) {
        int64_t fraction = 0;
        for (text++; digits + 1 < G_N_ELEMENTS(worth_us) && scan_is_digit(text[digits]); digits++) {
            fraction = fraction * 10 + (text[digits] - '0');
        }
        stamp->time_us += fraction * worth_us[digits];
        for (text += digits; scan_is_digit(*text);) {
            text++;
        }
    }
    stamp->resolution_us = worth_us[digits];
    *at = text;
    return found;
}

static bool scan_field(const char **at, uint64_t most, uint64_t *value)
{
    const size_t digits = scan_decimal(at, value);
    return digits >= 1 && digits <= 2 && *value <= most;
}

static bool scan_clock(const char **at, time_stamp *stamp)
{
    uint64_t hours = 0;
    uint64_t minutes = 0;
    uint64_t seconds = 0;
    if (!scan_field(at, 23, &hours) || !scan_char(at, ':') || !scan_field(at, 59, &minutes) ||
        !scan_char(at, ':') || !scan_field(at, 60, &seconds)) {
        return false;
    }
    stamp->time_us += SECONDS((hours * 60 + minutes) * 60 + seconds);
    scan_fraction(at, true, stamp);
    return true;
}

static bool scan_date_after_year(const char **at, GDateYear year, time_stamp *stamp)
{
    const char separator = *(*at)++;
    uint64_t month = 0;
    uint64_t day = 0;
    if (!scan_field(at, 12, &month) || !scan_char(at, separator) || !scan_field(at, 31, &day) ||
        !g_date_valid_dmy((GDateDay)day, (GDateMonth)month, year)) {
        return false;
    }
    GDate date;
    g_date_clear(&date, 1);
    g_date_set_dmy(&date, (GDateDay)day, (GDateMonth)month, year);
    stamp->time_us = SECONDS((int64_t)g_date_get_julian(&date) * SECONDS_A_DAY);
    scan_text(at, "t");
    scan_blanks(at);
    return true;
}

/* "1767621787.120345", as nearly every line of a long recording has it. */
static bool scan_epoch_microseconds(const char **at, time_stamp *stamp)
{
    enum { FRACTION_DIGITS = 6 };
    const char *text = *at;
    uint64_t seconds = 0;
    uint64_t fraction = 0;
    if (scan_decimal(&text, &seconds) != EPOCH_DIGITS || !scan_char(&text, '.') ||
        scan_decimal(&text, &fraction) != FRACTION_DIGITS) {
        return false;
    }
    stamp->kind = STAMP_ABSOLUTE;
    stamp->time_us = SECONDS(seconds) + (int64_t)fraction;
    stamp->resolution_us = 1;
    *at = text;
    return true;
}

bool scan_stamp(const char **at, time_stamp *stamp)
{
    if (scan_epoch_microseconds(at, stamp)) {
        return true;
    }
    const char *text = *at;
    uint64_t number = 0;
    const size_t digits = scan_decimal(&text, &number);
    time_stamp found = {.kind = STAMP_ABSOLUTE};
    bool valid = false;
    if (digits == 4 && (*text == '-' || *text == '/')) {
        valid = scan_date_after_year(&text, (GDateYear)number, &found) && scan_clock(&text, &found);
    } else if (digits <= 2 && *text == ':') {
        text = *at;
        found.kind = STAMP_OF_DAY;
        valid = scan_clock(&text, &found);
    } else if (digits > 0 && digits <= MAX_SECONDS_DIGITS) {
        found.kind = digits >= EPOCH_DIGITS ? STAMP_ABSOLUTE : STAMP_AMBIGUOUS;
        found.time_us = SECONDS(number);
        valid = scan_fraction(&text, false, &found);
    }
    if (valid) {
        *stamp = found;
        *at = text;
    }
    return valid;
}
