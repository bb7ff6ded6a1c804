/* Steps through a line that ends in '\n'. A function that fails leaves `*at` where it was. */
#ifndef HARNESS_LOGS_SCAN_H
#define HARNESS_LOGS_SCAN_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* One more than a hexadecimal digit's value; 0 for any other byte. */
extern const uint8_t scan_hex_table[256];

static inline bool scan_is_hex(char byte)
{
    return scan_hex_table[(uint8_t)byte] != 0;
}

static inline bool scan_is_digit(char byte)
{
    return byte >= '0' && byte <= '9';
}

static inline bool scan_is_blank(char byte)
{
    return byte == ' ' || byte == '\t';
}

static inline bool scan_ends_word(char byte)
{
    return scan_is_blank(byte) || byte == '\n';
}

static inline void scan_blanks(const char **at)
{
    while (scan_is_blank(**at)) {
        ++*at;
    }
}

static inline bool scan_char(const char **at, char wanted)
{
    const bool found = **at == wanted;
    *at += found;
    return found;
}

/* What follows the letters and digits at `at`. */
static inline const char *scan_past_word(const char *at)
{
    while (g_ascii_isalnum(*at)) {
        at++;
    }
    return at;
}

/* Returns the number of digits; `value` holds the last eight. */
static inline size_t scan_hex(const char **at, uint32_t *value)
{
    const char *const start = *at;
    const char *end = start;
    uint32_t sum = 0;
    for (; scan_is_hex(*end); end++) {
        sum = sum << 4 | (scan_hex_table[(uint8_t)*end] - 1U);
    }
    *value = sum;
    *at = end;
    return (size_t)(end - start);
}

/* Returns the number of digits; `value` wraps if there are more than 19. */
static inline size_t scan_decimal(const char **at, uint64_t *value)
{
    const char *const start = *at;
    const char *end = start;
    uint64_t sum = 0;
    for (uint64_t digit = 0; (digit = (uint64_t)(uint8_t)*end - '0') <= 9; end++) {
        sum = sum * 10 + digit;
    }
    *value = sum;
    *at = end;
    return (size_t)(end - start);
}

/* Two hexadecimal digits. */
static inline bool scan_byte(const char **at, uint8_t *byte)
{
    const char *const text = *at;
    if (!scan_is_hex(text[0]) || !scan_is_hex(text[1])) {
        return false;
    }
    *byte = (uint8_t)((scan_hex_table[(uint8_t)text[0]] - 1U) << 4 |
                      (scan_hex_table[(uint8_t)text[1]] - 1U));
    *at += 2;
    return true;
}

/* `wanted` is in lower case; the line may be in either. */
bool scan_text(const char **at, const char *wanted);

/* The same, if a word ends there. */
bool scan_word(const char **at, const char *wanted);

#endif
