/* What the harness's fuzz targets share. */
#ifndef HARNESS_LOGS_FUZZ_FUZZING_H
#define HARNESS_LOGS_FUZZ_FUZZING_H

#include <glib.h>
#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* The path of a file in memory that holds `data` until the next call. */
static inline const char *file_of(const uint8_t *data, size_t size)
{
    static int descriptor = -1;
    static char path[32];
    if (descriptor < 0) {
        descriptor = memfd_create("input", 0);
        g_snprintf(path, sizeof path, "/proc/self/fd/%d", descriptor);
    }
    g_assert_cmpint(ftruncate(descriptor, (off_t)size), ==, 0);
    g_assert_cmpint(pwrite(descriptor, data, size, 0), ==, (ssize_t)size);
    return path;
}

/* Valid UTF-8 with no control character but line feeds. */
static inline void assert_inert(const GString *text)
{
    g_assert_true(g_utf8_validate_len(text->str, text->len, NULL));
    for (const char *at = text->str; *at != '\0'; at = g_utf8_next_char(at)) {
        g_assert_true(*at == '\n' || !g_unichar_iscntrl(g_utf8_get_char(at)));
    }
}

#endif
