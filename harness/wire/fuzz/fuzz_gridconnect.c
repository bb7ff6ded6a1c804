/* Whatever the GridConnect parser accepts, it reads again from the formatter.
 * Seeds: build/fuzz/samples */
#include "harness/logs/fuzz/fuzzing.h"
#include "harness/wire/gridconnect.h"

#include <string.h>

typedef const char *parser(const char *text, size_t length, olcb_frame *frame);
typedef size_t formatter(const olcb_frame *frame, char text[GRIDCONNECT_SIZE]);

static void round_trip(const char *text, size_t length, parser *parse, formatter *format)
{
    olcb_frame frame;
    olcb_frame again;
    char written[GRIDCONNECT_SIZE];
    if (parse(text, length, &frame) != NULL) {
        return;
    }
    g_assert_null(parse(written, format(&frame, written), &again));
    g_assert_true(again.id == frame.id && again.flags == frame.flags);
    if ((frame.flags & OLCB_FRAME_REMOTE) == 0) {
        g_assert_true(again.length == frame.length);
        g_assert_true(memcmp(again.data, frame.data, frame.length) == 0);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const uint8_t *end = memchr(data, ';', size);
    const size_t length = end != NULL ? (size_t)(end + 1 - data) : size;
    /* A copy of the exact size, so that the sanitizer sees a read past the frame. */
    g_autofree char *text = g_memdup2(data, length);
    round_trip(text, length, gridconnect_parse, gridconnect_format);
    round_trip(text, length, gridconnect_parse_merg, gridconnect_format_merg);
    return 0;
}
