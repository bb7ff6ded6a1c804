#include "harness/wire/joiner.h"
#include "harness/wire/tests/frames.h"

static const joined_message *take(joiner *parts, const char *gridconnect)
{
    static bus_frame frame;
    frame = heard(gridconnect);
    return joiner_take(parts, &frame);
}

static bool holds(const joined_message *message, const char *bytes, size_t length)
{
    return message_is_whole(message) && message->view.length == length &&
           memcmp(message->view.content, bytes, length) == 0;
}

static void splits_as(uint16_t mti, size_t length, const char *expected)
{
    static const uint8_t content[] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17};
    const message_view message = {mti, 0x123, 0xAAA, content, length};
    g_autoptr(GString) frames = g_string_new(NULL);
    for (size_t i = 0; i < message_frame_count(&message); i++) {
        char text[GRIDCONNECT_SIZE];
        const olcb_frame frame = message_frame_at(&message, i);
        gridconnect_format(&frame, text);
        g_string_append(frames, text);
    }
    CU_ASSERT_STRING_EQUAL(frames->str, expected);
}

static void each_kind_marks_its_parts(void)
{
    splits_as(0x668, 0, ":X19668123N0AAA;");
    splits_as(0x668, 13,
              ":X19668123N1AAA010203040506;:X19668123N3AAA0708090A0B0C;:X19668123N2AAA0D;");
    splits_as(OLCB_MTI_DATAGRAM, 8, ":X1AAAA123N0102030405060708;");
    splits_as(OLCB_MTI_DATAGRAM, 17,
              ":X1BAAA123N0102030405060708;:X1CAAA123N090A0B0C0D0E0F10;:X1DAAA123N11;");
    splits_as(OLCB_MTI_EVENT_PAYLOAD_LAST, 17,
              ":X19F16123N0102030405060708;:X19F15123N090A0B0C0D0E0F10;:X19F14123N11;");
}

static void joining_undoes_splitting(void)
{
    static const uint16_t mtis[] = {0xA08, OLCB_MTI_DATAGRAM, OLCB_MTI_EVENT_PAYLOAD_LAST};
    g_autoptr(joiner) parts = joiner_new(JOIN_AS_MARKED);
    uint8_t content[300];
    for (size_t i = 0; i < sizeof content; i++) {
        content[i] = (uint8_t)(i * 7);
    }
    for (size_t kind = 0; kind < G_N_ELEMENTS(mtis); kind++) {
        for (size_t length = 9; length <= sizeof content; length++) {
            const message_view message = {mtis[kind], 0x123, 0xAAA, content, length};
            const size_t count = message_frame_count(&message);
            for (size_t i = 0; i < count; i++) {
                const bus_frame frame = {.frame = message_frame_at(&message, i)};
                const joined_message *joined = joiner_take(parts, &frame);
                CU_ASSERT_EQUAL(holds(joined, (const char *)content, length), i + 1 == count);
            }
        }
    }
}

static void senders_and_destinations_stay_apart(void)
{
    g_autoptr(joiner) parts = joiner_new(JOIN_AS_MARKED);
    take(parts, ":X1BAAA123N01;");
    take(parts, ":X1BBBB123N02;");
    take(parts, ":X1BAAA456N03;");
    bus_frame intruder = heard(":X1DAAA123NFF;");
    intruder.origin = ORIGIN_TESTER;
    CU_ASSERT(joiner_take(parts, &intruder)->headless);
    CU_ASSERT(holds(take(parts, ":X1DAAA123N04;"), "\1\4", 2));
    CU_ASSERT(holds(take(parts, ":X1DBBB123N05;"), "\2\5", 2));
    CU_ASSERT(holds(take(parts, ":X1DAAA456N06;"), "\3\6", 2));
}

static void a_broken_message_is_not_whole(void)
{
    g_autoptr(joiner) parts = joiner_new(JOIN_AS_MARKED);
    CU_ASSERT_PTR_NULL(take(parts, ":X10702123N;"));
    CU_ASSERT_PTR_NULL(take(parts, ":X19668123N0A;"));
    take(parts, ":X1BAAA123N01;");
    CU_ASSERT(holds(take(parts, ":X1AAAA123N02;"), "\2", 1));
    CU_ASSERT(take(parts, ":X1DAAA123N03;")->headless);
    take(parts, ":X1BAAA123N01;");
    joiner_forget(parts, 0x123);
    CU_ASSERT(take(parts, ":X1DAAA123N03;")->headless);
    take(parts, ":X1BAAA123N01;");
    for (size_t i = 0; i < MAX_MESSAGE_BYTES / 8; i++) {
        take(parts, ":X1CAAA123N0102030405060708;");
    }
    const joined_message *message = take(parts, ":X1DAAA123N;");
    CU_ASSERT(message->overlong && message->view.length == MAX_MESSAGE_BYTES);
}

static void unmarked_parts_join_only_on_request(void)
{
    g_autoptr(joiner) strict = joiner_new(JOIN_AS_MARKED);
    g_autoptr(joiner) lenient = joiner_new(JOIN_UNMARKED_TOO);
    CU_ASSERT(message_is_whole(take(strict, ":X19A08123N0AAA014100000000;")));
    CU_ASSERT(!message_is_whole(take(lenient, ":X19A08123N0AAA014100000000;")));
    CU_ASSERT(holds(take(lenient, ":X19A08123N0AAA010000;"), "\1A\0\0\0\0\1\0\0", 9));
}

const CU_TestInfo test_cases[] = {
    TEST_CASE(each_kind_marks_its_parts),           TEST_CASE(joining_undoes_splitting),
    TEST_CASE(senders_and_destinations_stay_apart), TEST_CASE(a_broken_message_is_not_whole),
    TEST_CASE(unmarked_parts_join_only_on_request), CU_TEST_INFO_NULL};
