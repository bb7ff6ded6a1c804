#include "harness/wire/describe.h"
#include "harness/wire/gridconnect.h"

#include "test_main.h"

#include <stdio.h>
#include <string.h>

static void says(const char *gridconnect, const char *expected)
{
    olcb_frame frame;
    g_autoptr(GString) text = g_string_new(NULL);
    CU_ASSERT_PTR_NULL(gridconnect_parse(gridconnect, strlen(gridconnect), &frame));
    frame_describe(&frame, text);
    if (strcmp(text->str, expected) != 0) {
        fprintf(stderr, "%s: got \"%s\"\n", gridconnect, text->str);
        CU_FAIL("wrong words");
    }
}

static void control_frames(void)
{
    says(":X17050123N;", "CID7 0x050");
    says(":X10700123N01;", "RID [01]");
    says(":X10701123N050101012263;", "AMD 05.01.01.01.22.63");
    says(":X10701123N;", "AMD (no Node ID)");
    says(":X10702123N;", "AME (global)");
    says(":X10702123N0501;", "AME [05 01] (not a whole Node ID)");
    says(":X10703123N05010101226300;", "AMR 05.01.01.01.22.63 + [00]");
    says(":X10712123N050101012263;", "Error Information Report 2 05.01.01.01.22.63");
    says(":X00704123N;", "Reserved control frame 0x704 (reserved bit clear)");
}

static void foreign_frames(void)
{
    says(":S123N01;", "Standard frame 0x123 [01]");
    says(":S123R2;", "Standard remote frame 0x123");
    says(":X19490123R;", "Remote frame 0x19490123");
    says(":X1E000123N;", "Reserved frame format 6");
}

static void addressed_messages(void)
{
    says(":X19048123N0AAA;", "MTI 0x048 to AAA");
    says(":X19828123N0A;", "Protocol Support Inquiry [0A] (no destination)");
    says(":X19828123NDAAA01;", "Protocol Support Inquiry (first) to AAA [01] (reserved flags set)");
    says(":X19668123N0AAA401020;",
         "Protocol Support Reply to AAA: Datagram, Node Information, Firmware Upgrade");
    says(":X19668123N0AAA800100;", "Protocol Support Reply to AAA: Simple, reserved bits");
    says(":X19668123N0AAA00;", "Protocol Support Reply to AAA: none");
    says(":X19668123N0AAA;", "Protocol Support Reply to AAA (no flags)");
}

static void errors(void)
{
    says(":X19068123N0AAA10430048;", "Optional Interaction Rejected to AAA: error 0x1043 "
                                     "(permanent: unknown MTI) for MTI 0x048");
    says(":X190A8123N0AAA20211C48;",
         "Terminate Due to Error to AAA: error 0x2021 (temporary: busy) for Datagram");
    says(":X19068123N0AAA0048;",
         "Optional Interaction Rejected to AAA: error 0x0048 (undefined) (no MTI)");
    says(":X19068123N0AAA;", "Optional Interaction Rejected to AAA (no error code)");
}

static void events(void)
{
    says(":X195B4123N0101000000000201;",
         "Event Report 01.01.00.00.00.00.02.01 (duplicate Node ID)");
    says(":X195B4123N010000000000FFFD;", "Event Report 01.00.00.00.00.00.FF.FD (emergency stop)");
    says(":X19524123N05010101226300FF;",
         "Producer Range Identified 05.01.01.01.22.63.00.FF (2^8 events)");
    says(":X194A4123N0000000000000000;",
         "Consumer Range Identified 00.00.00.00.00.00.00.00 (2^64 events)");
}

static void datagrams_and_streams(void)
{
    says(":X1AAAA123N;", "Datagram to AAA (empty)");
    says(":X1AAAA123N20A9;", "Datagram to AAA: Memory Configuration, restart");
    says(":X1AAAA123N204000000100FB08;",
         "Datagram to AAA: Memory Configuration, read, space 0xFB at 0x100 [08]");
    says(":X1AAAA123N2040;", "Datagram to AAA: Memory Configuration, read (no address)");
    says(":X19A28123N0AAA83;", "Datagram Received OK to AAA: reply pending (within 8 s)");
    says(":X19A28123N0AAA10;", "Datagram Received OK to AAA (reserved bits)");
    says(":X19A28123N0AAA;", "Datagram Received OK to AAA");
    says(":X19CC8123N0AAA010004;", "Stream Initiate Request to AAA: buffer 256 + [04]");
    says(":X19868123N0AAA;", "Stream Initiate Reply to AAA (no buffer size)");
    says(":X1FAAA123N0401;", "Stream Data to AAA [04 01]");
}

static void node_ids(void)
{
    static const char *const wrong[] = {"", "05.01.01.01.22", "05-01-01-01-22-63", "05010101226G",
                                        "000000000000"};
    olcb_node_id id = 0;
    char text[NODE_ID_TEXT_SIZE];
    CU_ASSERT(node_id_parse("05.01.01.01.22.af", &id, NULL) && id == UINT64_C(0x0501010122AF));
    CU_ASSERT(node_id_parse("050101012263", &id, NULL));
    CU_ASSERT_STRING_EQUAL(node_id_format(id, text), "05.01.01.01.22.63");
    for (size_t i = 0; i < G_N_ELEMENTS(wrong); i++) {
        g_autoptr(GError) error = NULL;
        CU_ASSERT(!node_id_parse(wrong[i], &id, &error) && error != NULL);
    }
}

const CU_TestInfo test_cases[] = {
    TEST_CASE(control_frames), TEST_CASE(foreign_frames), TEST_CASE(addressed_messages),
    TEST_CASE(errors),         TEST_CASE(events),         TEST_CASE(datagrams_and_streams),
    TEST_CASE(node_ids),       CU_TEST_INFO_NULL};
