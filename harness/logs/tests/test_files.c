#include "harness/logs/candump_writer.h"
#include "harness/logs/fuzz/fuzzing.h"
#include "reports/text_file.h"

#include "test_main.h"

#include <string.h>

#define FILE_OF(literal) file_of((const uint8_t *)(literal), sizeof(literal) - 1)

enum { LIMIT = 16 };

static bool reads_as(const char *path, const char *expected)
{
    g_autofree char *text = text_read_file(path, LIMIT, NULL);
    return g_strcmp0(text, expected) == 0;
}

static bool is_refused(const char *path, const char *cause)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = text_read_file(path, LIMIT, &error);
    return text == NULL && strstr(error->message, cause) != NULL;
}

static void text_in_any_encoding(void)
{
    CU_ASSERT(reads_as(FILE_OF(""), ""));
    CU_ASSERT(reads_as(FILE_OF("\xEF\xBB\xBFx\xC3\xA9"), "x\xC3\xA9"));
    CU_ASSERT(reads_as(FILE_OF("\xFF\xFEx\0\xE9\0"), "x\xC3\xA9"));
    CU_ASSERT(reads_as(FILE_OF("\0x\0y"), "xy"));
    CU_ASSERT(reads_as(FILE_OF("\xFF\xFE\0\0x\0\0\0"), "x"));
    CU_ASSERT(reads_as(FILE_OF("sixteen bytes ok"), "sixteen bytes ok"));
}

static void text_that_is_refused(void)
{
    CU_ASSERT(is_refused(FILE_OF("seventeen bytes.."), "limit of 16"));
    CU_ASSERT(is_refused("/dev/zero", "limit of 16"));
    CU_ASSERT(is_refused(FILE_OF("x\nyz\xE9"), ":2:3: not valid UTF-8"));
    CU_ASSERT(is_refused(FILE_OF("text\0"), ":1:5: a NUL"));
    CU_ASSERT(is_refused(FILE_OF("\xFF\xFEx\0y"), "not valid UTF-16LE at byte 4"));
    CU_ASSERT(is_refused("/", "/: "));
    CU_ASSERT(is_refused("/missing", "/missing: "));
}

static const bus_frame frames[] = {
    {.frame = {.id = 0x9490123, .length = 2, .data = {0xAB, 1}}, .origin = ORIGIN_TESTER},
    {.frame = {.id = 0x23, .flags = OLCB_FRAME_STANDARD | OLCB_FRAME_REMOTE, .length = 3},
     .time_us = 1000042,
     .segment = 1}};

static void candump_is_written(void)
{
    const char *path = FILE_OF("");
    candump_writer *writer = candump_writer_open(path, SECONDS(5), NULL);
    candump_writer_frame(writer, &frames[0]);
    candump_writer_frame(writer, &frames[1]);
    CU_ASSERT(candump_writer_close(writer, NULL));
    g_autofree char *text = text_read_file(path, 1000, NULL);
    CU_ASSERT_STRING_EQUAL(text, "(0000000005.000000) can0 09490123#AB01 T\n"
                                 "(0000000006.000042) can1 023#R3 R\n");
}

static void a_failed_write_is_reported(void)
{
    g_autoptr(GError) error = NULL;
    CU_ASSERT_PTR_NULL(candump_writer_open("/missing/log", 0, NULL));
    candump_writer *writer = candump_writer_open("/dev/full", 0, NULL);
    for (unsigned i = 0; i < 1000; i++) {
        candump_writer_frame(writer, &frames[0]);
    }
    CU_ASSERT(!candump_writer_close(writer, &error) && strstr(error->message, "/dev/full") != NULL);
}

const CU_TestInfo test_cases[] = {TEST_CASE(text_in_any_encoding), TEST_CASE(text_that_is_refused),
                                  TEST_CASE(candump_is_written),
                                  TEST_CASE(a_failed_write_is_reported), CU_TEST_INFO_NULL};
