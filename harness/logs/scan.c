#include "harness/logs/scan.h"

// clang-format off
const uint8_t scan_hex_table[256] = {
    ['0'] = 1, 2, 3, 4, 5, 6, 7, 8, 9, 10,
    ['A'] = 11, 12, 13, 14, 15, 16,
    ['a'] = 11, 12, 13, 14, 15, 16,
};
// clang-format on

bool scan_text(const char **at, const char *wanted)
{
    const char *text = *at;
    for (; *wanted != '\0'; wanted++, text++) {
        if (g_ascii_tolower(*text) != *wanted) {
            return false;
        }
    }
    *at = text;
    return true;
}

bool scan_word(const char **at, const char *wanted)
{
    const char *text = *at;
    if (!scan_text(&text, wanted) || !scan_ends_word(*text)) {
        return false;
    }
    *at = text;
    return true;
}
