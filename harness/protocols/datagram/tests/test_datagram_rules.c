#include "harness/monitor/tests/script.h"
#include "test_main.h"

extern const protocol_rules datagram_rules;

static const monitor_case cases[] = {
    {"datagrams answered", BOTH,
     CLAIMING ">1A123AAA#7E 19A48123#0AAA1042 >1B123AAA#7E >1C123AAA#7E >1D123AAA# 19A28123#0AAA80",
     "", "DG-6-a DG-7.3.1-c DG-4.2-a DG-4.3-a DG-4.3.1-a"},
    {"a datagram unanswered", BOTH, CLAIMING ">1A123AAA#" LATER, "DG-6-a", ""},
    {"a long datagram unanswered", BOTH, CLAIMING ">1B123AAA#7E >1D123AAA#7E" LATER, "DG-7.3.1-c",
     ""},
    {"a node that is kept waiting", BOTH, CLAIMING "1AAAA123#01 >1A123AAA#7E" LATER, "DG-6-a?", ""},
    {"a node that another keeps waiting", BOTH, CLAIMING "1ABBB123#01 >1A123AAA#7E" LATER, "DG-6-a",
     ""},
    {"a late refusal", BOTH, CLAIMING ">1A123AAA#7E +1000 190A8123#0AAA20001C48", "MN-3.7-a", ""},
    {"a lone last frame accepted, after an older mix-up", BOTH,
     CLAIMING ">1B123AAA#7E*2 >1D123AAA#7E 19A48123#0AAA2042 +2000 >1B123AAA#7E >1D123AAA#7E "
              "19A28123#0AAA +2000 >1D123AAA#7E 19A28123#0AAA",
     "DG-7.3.2-a", ""},
    {"a second datagram, after one to another node", TIMED,
     START "1AAAA123#01 1ABBB123#03 1AAAA123#02", "DG-6.1-a", ""},
    {"the same, with the other one answered", TIMED,
     START "1AAAA123#01 1ABBB123#03 >19A28BBB#0123 1ABBB123#04 1AAAA123#02", "DG-6.1-a", ""},
    {"an early rejection", BOTH, CLAIMING ">1B123AAA#7E 19A48123#0AAA2020 >1D123AAA#7E" LATER, "",
     ""},
    {"an overlong datagram unanswered", BOTH,
     CLAIMING ">1B123AAA#7E >1C123AAA#7E7E7E7E7E7E7E7E*9 >1D123AAA#" LATER, "", ""},
    {"a node without datagrams", BOTH,
     START ">1A123AAA#7E 19068123#0AAA10431C48 >1A123AAA#7E 19068123#0AAA10430000" LATER, "",
     "MN-3.5.1-a"},
    {"such a node silent", BOTH, START ">1A123AAA#7E" LATER, "MN-3.5.1-a", ""},
    {"datagrams claimed and refused", BOTH, CLAIMING ">1A123AAA#7E 19068123#0AAA10431C48",
     "MN-3.4.3-b", ""},
    {"datagrams accepted and not claimed", BOTH, START "19668123#0AAA00 >1A123AAA#7E 19A28123#0AAA",
     "MN-3.4.3-b", ""},
    {"a lone last frame rejected", BOTH, CLAIMING ">1D123AAA#7E 19A48123#0AAA2041", "",
     "DG-7.3.2-a"},
    {"a lone last frame accepted", BOTH, CLAIMING ">1D123AAA#7E 19A28123#0AAA", "DG-7.3.2-a", ""},
    {"no first frame, and no reply", BOTH, CLAIMING ">1C123AAA#7E >1D123AAA#7E" LATER, "DG-7.3.2-a",
     ""},
    {"another node's datagram answered", BOTH, CLAIMING ">1ABBBAAA#7E 19A48123#0AAA1042",
     "MN-3.5.1-b", ""},
    {"a reserved flag", ALWAYS, START "19A28123#0AAA40", "DG-4.2-a", ""},
    {"no error code", ALWAYS, START "19A48123#0AAA", "DG-4.3-a", ""},
    {"too much after the code", ALWAYS,
     START "19A48123#1AAA100000000000 19A48123#3AAA000000000000*10 19A48123#2AAA00", "DG-4.3-a",
     ""},
    {"a reserved error code", ALWAYS, START "19A48123#0AAA1100", "DG-4.3.1-a", ""},
    {"datagrams sent", BOTH,
     START
     "1BAAA123#01 1ABBB123#01 1CAAA123#02 1DAAA123# >19A28AAA#0123 1AAAA123#01 +3000 1AAAA123#01",
     "", "DG-4.1-a DG-7.1-a DG-7.3.1-a DG-7.3.1-b MN-3.7-b"},
    {"73 bytes sent", ALWAYS, START "1BAAA123#01 1CAAA123#0102030405060708*9 1DAAA123#", "DG-4.1-a",
     ""},
    {"an empty middle frame", ALWAYS, START "1BAAA123#01 1CAAA123# 1DAAA123#", "DG-7.1-a", ""},
    {"no first frame sent", TIMED, START "1CAAA123#01 1DAAA123#", "DG-7.3.1-a", ""},
    {"no last frame sent", TIMED, START "1BAAA123#01*2", "DG-7.3.1-a", ""},
    {"stream data inside a datagram", TIMED, START "1BAAA123#01 1FAAA123#01 1DAAA123#",
     "DG-7.3.1-b", ""},
    {"datagrams interleaved", TIMED, START "1BAAA123#01 1BBBB123#01 1DAAA123#", "DG-7.3.1-b", ""},
    {"a second datagram at once", TIMED, START "1AAAA123#01 1AAAA123#02", "DG-6.1-a", ""},
    {"a datagram sent again too soon", TIMED, START "1AAAA123#01 +1000 1AAAA123#01", "MN-3.7-b",
     ""},
    {"a datagram sent again after a permanent error", IN_LOG,
     START "1AAAA123#01 >19A48AAA#01231042 1AAAA123#01", "DG-6.2-b?", ""},
    {"and again after the next", IN_LOG,
     START "1BAAA123#01 1DAAA123#02 >19A48AAA#01231042 1BAAA123#01 1DAAA123#02 >19A48AAA#012310 "
           "1BAAA123#01 1DAAA123#02",
     "DG-6.2-b? DG-6.2-b", ""},
    {"another datagram, or a temporary error", TIMED,
     START "1AAAA123#01 >19A48AAA#01231042 1AAAA123#02 >19A48AAA#01232020 1AAAA123#02", "", ""},
    {"the same reply to a second request", TIMED,
     CLAIMING "1AAAA123#01 >19A48AAA#01231042 >1A123AAA#7E 19A28123#0AAA 1AAAA123#01", "", ""},
    {"a retry after the peer's AMR", TIMED,
     START ">10701AAA#0501010122AA 1AAAA123#01 >19A48AAA#01232020 >10703AAA#0501010122AA +200 "
           "1AAAA123#01",
     "FT-6.2.4-b", ""},
    {0}};

static void judges_each_case(void)
{
    run_cases(cases);
}

static void each_rule_is_tested(void)
{
    assert_cases_break_each_rule(cases, &datagram_rules);
    CU_ASSERT(cases_cite(cases, &rule_support_matches, false));
    CU_ASSERT(cases_cite(cases, &rule_timeout_length, false));
}

const CU_TestInfo test_cases[] = {TEST_CASE(judges_each_case), TEST_CASE(each_rule_is_tested),
                                  CU_TEST_INFO_NULL};
