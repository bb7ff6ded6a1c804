/* An excuse has an end, and the accused's own frames give none. */
#include "harness/monitor/tests/script.h"

#define CHATTER " 195B4123#010000000000FFFF"
#define CROWD " 19160BBB#"
#define INQUIRY " >19828AAA#0123 "
#define SUPPORT " 19668123#0AAA00 "

const monitor_case excuse_cases[] = {
    {"a late reply behind its own frames", TIMED, START INQUIRY CHATTER "*900" SUPPORT, "MN-3.7-a",
     ""},
    {"own frames from just before it was due", TIMED, START INQUIRY "+740" CHATTER "*100" SUPPORT,
     "MN-3.7-a", ""},
    {"a bus that is a quarter full", IN_PLAIN_LOG, START INQUIRY CROWD "*250/4" SUPPORT, "MN-3.7-a",
     ""},
    {"a queue that empties once the bus is free", IN_PLAIN_LOG,
     START INQUIRY CROWD "*2500" CHATTER "*50" SUPPORT, "", ""},
    {"chatter once the bus is free", IN_PLAIN_LOG,
     START INQUIRY CROWD "*2500" CHATTER "*900" SUPPORT, "MN-3.4.3-a", ""},
    {"a bus that is full for over 30 s", IN_PLAIN_LOG, START INQUIRY CROWD "*16000/2" SUPPORT,
     "MN-3.4.3-a", ""},
    {"a queue that empties after the AMR", BOTH, START ">10700123#" AMR CHATTER "*100", "", ""},
    {"more than a queue after it", BOTH, START ">10700123#" AMR CHATTER "*400/2", "FT-6.2.5-b", ""},
    {"chatter after the duplicate event", BOTH,
     START ">10701AAA#" ID DUPLICATE_EVENT CHATTER "*400/2", "FT-6.2.6-d", ""},
    {"chatter since the login", TIMED, LOG_IN("123") "19100123#" ID CHATTER "*2000 19CC8123#2AAA",
     "MN-7.3.1.3-c", ""},
    {"a wrong ID amid chatter", TIMED, START "10701123#" OTHER_ID CHATTER "*2000" VERIFIED,
     "FT-3-a", ""},
    {"an AMR when a reply is overdue", BOTH, START INQUIRY "+1000" AMR "+2000", "MN-3.4.3-a", ""},
    {"an AMR when it is not", BOTH, START INQUIRY "+500" AMR "+2000", "", ""},
    {"the duplicate event in place of each reply", BOTH,
     START DUPLICATE_EVENT "+4000" VERIFIED INQUIRY DUPLICATE_EVENT LATER, "MN-3.4.3-a", ""},
    {"a twin that spoke long before the AMD", BOTH,
     START ">19170AAA#" ID " +60000 >10701BBB#" ID DUPLICATE_EVENT LATER, "FT-6.2.6-d", ""},
    {"a rival that gave up long ago", IN_LOG | IN_PLAIN_LOG,
     START OTHER_CHECK("123") "10700123# +60000" VERIFIED "19170123#" OTHER_ID LATER, "MN-3.3.3-a",
     ""},
    {"an AMR for the second collision alone", BOTH, START ">10700123# +1000 >10700123#" AMR "+2000",
     "FT-6.2.5-b", ""},
    {"a late AMR for two collisions", BOTH, START ">10700123# +500 >10700123# +400" AMR "+2000",
     "MN-3.7-a", ""},
    {"alias zero addressed long after it spoke", BOTH,
     START ">19490000#" VERIFIED "+10000 19828123#0000", "FT-6.3-b", ""},
    {"a bad reply to alias zero", BOTH, START ">19828000#0123 19668123#0000000100", "FT-6.3-f?",
     ""},
    {"a reply to a message for alias zero", TIMED & ~IN_PLAIN_LOG, START ">19828AAA#0000" SUPPORT,
     "FT-6.3-f?", ""},
    {"a message that alias zero drew, never finished", BOTH,
     START ">19828000#0123 19668123#541800000000" INQUIRY SUPPORT, "FT-6.3-f? FT-6.3-f?", ""},
    {"a bad reply to the next, legal request", BOTH,
     START ">19490000#" INQUIRY "19668123#0AAA000100", "MN-3.3.7-b", ""},
    {0}};
