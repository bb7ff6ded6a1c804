#include "harness/wire/gridconnect.h"
#include "test_main.h"

#include <glib.h>
#include <string.h>

static void rejects_what_is_not_a_frame(void)
{
    static const char *const cases[][2] = {
        {"", "from ':' to ';'"},
        {":X1N", "from ':' to ';'"},
        {":;", "X or S"},
        {":T1N;", "X or S"},
        {":XN;", "1 to 8"},
        {":X123456789N;", "1 to 8"},
        {":X1;", "N or R"},
        {":X1N0G;", "not hexadecimal"},
        {":X1N012;", "odd"},
        {":X1N010203040506070809;", "longer than 8"},
        {":X1R9;", "0 to 8"},
        {":X1R01;", "0 to 8"},
        {":X20000000N;", "29 bits"},
        {":S800N;", "11 bits"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        olcb_frame frame;
        const char *problem = gridconnect_parse(cases[i][0], strlen(cases[i][0]), &frame);
        CU_ASSERT(problem != NULL && strstr(problem, cases[i][1]) != NULL);
    }
}

static void reads_a_remote_length_but_writes_none(void)
{
    olcb_frame frame;
    char text[GRIDCONNECT_SIZE];
    CU_ASSERT_PTR_NULL(gridconnect_parse(":x1fr8;", 7, &frame));
    CU_ASSERT(frame.id == 0x1F && frame.flags == OLCB_FRAME_REMOTE && frame.length == 8);
    CU_ASSERT_EQUAL(gridconnect_format(&frame, text), 12);
    CU_ASSERT_STRING_EQUAL(text, ":X0000001FR;");
}

static bool same(const olcb_frame *a, const olcb_frame *b)
{
    return a->id == b->id && a->flags == b->flags && a->length == b->length &&
           memcmp(a->data, b->data, a->length) == 0;
}

static void both_forms_round_trip(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (unsigned i = 0; i < 2000; i++) {
        const bool standard = i % 2 == 0;
        olcb_frame frame = {.id = g_rand_int(random) >> (standard ? 21 : 3),
                            .flags = standard ? OLCB_FRAME_STANDARD : 0,
                            .length = (uint8_t)(i % 9)};
        for (unsigned j = 0; j < frame.length; j++) {
            frame.data[j] = (uint8_t)g_rand_int(random);
        }
        olcb_frame back;
        char text[GRIDCONNECT_SIZE];
        CU_ASSERT_PTR_NULL(gridconnect_parse(text, gridconnect_format(&frame, text), &back));
        CU_ASSERT(same(&frame, &back));
        CU_ASSERT_PTR_NULL(
            gridconnect_parse_merg(text, gridconnect_format_merg(&frame, text), &back));
        CU_ASSERT(same(&frame, &back));
    }
}

const CU_TestInfo test_cases[] = {TEST_CASE(rejects_what_is_not_a_frame),
                                  TEST_CASE(reads_a_remote_length_but_writes_none),
                                  TEST_CASE(both_forms_round_trip), CU_TEST_INFO_NULL};
