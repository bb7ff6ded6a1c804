#include "harness/wire/message_table.h"
#include "harness/wire/parts.h"
#include "harness/wire/tests/frames.h"

static void types_are_found_by_name_header_and_prefix(void)
{
    const message_type *inquiry = message_type_named("PIP");
    const bus_frame frame = heard(":X19828123N0AAA;");
    CU_ASSERT_PTR_EQUAL(message_type_of_frame(&frame.frame), inquiry);
    CU_ASSERT_EQUAL(inquiry->replies[0]->mti, 0x668);
    CU_ASSERT_PTR_NULL(message_type_named("pip"));
    CU_ASSERT_PTR_NULL(message_type_of_mti(0x048));
    const uint8_t restart[] = {0x20, 0xA9};
    const uint8_t write[] = {0x20, 0x01};
    CU_ASSERT_EQUAL(message_type_of_content(OLCB_MTI_DATAGRAM, restart, 2)->harm, HARM_RESTART);
    CU_ASSERT_EQUAL(message_type_of_content(OLCB_MTI_DATAGRAM, write, 2)->harm, HARM_WRITE);
    CU_ASSERT_STRING_EQUAL(message_type_of_content(OLCB_MTI_DATAGRAM, write, 1)->name, "Datagram");
}

static void lengths_follow_from_the_fields(void)
{
    CU_ASSERT_EQUAL(message_type_named("SNIPReply")->longest, 253);
    CU_ASSERT_EQUAL(message_type_named("OIR")->shortest, 4);
    CU_ASSERT_EQUAL(message_type_named("AME")->shortest, 0);
    CU_ASSERT_EQUAL(message_type_named("AME")->longest, 6);
}

static void a_field_is_found_after_texts(void)
{
    const uint8_t content[] = "\4AB\0CDE\0x";
    const message_type *reply = message_type_named("SNIPReply");
    field_span span;
    CU_ASSERT(message_field_find(reply, "model", content, sizeof content - 1, &span));
    CU_ASSERT(span.offset == 4 && span.length == 4);
    CU_ASSERT(!message_field_find(reply, "hardware", content, sizeof content - 1, &span));
}

static void assigned_mtis_are_exact(void)
{
    CU_ASSERT(mti_is_assigned(0x488) && mti_is_assigned(0xC48) && mti_is_assigned(0x549));
    CU_ASSERT(!mti_is_assigned(0x489) && !mti_is_assigned(0x048));
}

static bool long_enough(const char *gridconnect)
{
    const bus_frame frame = heard(gridconnect);
    return frame_is_long_enough(&frame.frame);
}

static void a_frame_that_is_cut_short_is_told(void)
{
    CU_ASSERT(long_enough(":X10702123N;") && !long_enough(":X10702123N05;"));
    CU_ASSERT(long_enough(":X19828123N0AAA;") && !long_enough(":X19828123N0A;"));
    CU_ASSERT(!long_enough(":X19668123N1AAA01;") && !long_enough(":X195B4123N01020304;"));
}

const CU_TestInfo test_cases[] = {TEST_CASE(types_are_found_by_name_header_and_prefix),
                                  TEST_CASE(lengths_follow_from_the_fields),
                                  TEST_CASE(a_field_is_found_after_texts),
                                  TEST_CASE(assigned_mtis_are_exact),
                                  TEST_CASE(a_frame_that_is_cut_short_is_told),
                                  CU_TEST_INFO_NULL};
