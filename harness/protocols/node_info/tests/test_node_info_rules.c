#include "harness/monitor/tests/script.h"
#include "test_main.h"

#define ASK " >19DE8AAA#0123 "
#define INFO " 19A08123#1AAA044100000000 19A08123#2AAA020000 "
#define OTHER_INFO " 19A08123#1AAA044200000000 19A08123#2AAA020000 "

extern const protocol_rules node_info_rules;

static const monitor_case cases[] = {
    {"node information", BOTH, CLAIMING ASK INFO ASK INFO, "",
     "SN-5.1-a SN-5.1-b SN-5.1-c SN-5.1-d SN-5.1-e SN-6.1-a SN-6.2-a SN-6.2-b SN-6.3-a"},
    {"a request with data", ALWAYS, START "19DE8123#0AAA00", "SN-4.1-a", ""},
    {"no information", BOTH, CLAIMING ASK LATER, "SN-6.2-a", ""},
    {"a busy node", BOTH, CLAIMING ASK "19068123#0AAA20200DE8" LATER, "", "-SN-6.2-a"},
    {"information claimed and refused", BOTH, CLAIMING ASK "19068123#0AAA10430DE8", "MN-3.4.3-b",
     ""},
    {"information not claimed", BOTH, START "19668123#0AAA00" ASK INFO, "SN-6.1-a", ""},
    {"information for another node's asker", BOTH, CLAIMING ">19DE8AAA#0BBB" INFO, "MN-3.5.1-b",
     ""},
    {"several messages", BOTH, CLAIMING ASK "19A08123#0AAA010000000001 19A08123#0AAA0000",
     "SN-6.2-b?", ""},
    {"a middle frame marked as the only one", ON_BENCH,
     CLAIMING ASK "19A08123#1AAA044141414141 19A08123#0AAA410000000002 19A08123#2AAA0000" LATER,
     "MN-7.3.1.3-c SN-6.2-b?", "SN-5.1-e"},
    {"version 2 first", BOTH, CLAIMING ASK "19A08123#1AAA020000000002 19A08123#2AAA0000" LATER,
     "SN-5.1-a", ""},
    {"a later version", BOTH, CLAIMING ASK "19A08123#1AAA050000000000 19A08123#2AAA020000" LATER,
     "SN-5.1-a", ""},
    {"three strings first", BOTH,
     CLAIMING ASK "19A08123#1AAA040000000241 19A08123#2AAA004200" LATER, "SN-5.1-e", ""},
    {"version 0 second", BOTH, CLAIMING ASK "19A08123#1AAA040000000000 19A08123#2AAA0000",
     "SN-5.1-c", ""},
    {"a name of 41 bytes", BOTH,
     CLAIMING ASK "19A08123#1AAA044141414141 19A08123#3AAA414141414141*5 19A08123#3AAA414141414100 "
                  "19A08123#2AAA000000020000",
     "", ""},
    {"a name of 42 bytes", BOTH,
     CLAIMING ASK "19A08123#1AAA044141414141 19A08123#3AAA414141414141*6 19A08123#3AAA000000000200 "
                  "19A08123#2AAA00",
     "SN-5.1-b", ""},
    {"a long user name", BOTH,
     CLAIMING ASK "19A08123#1AAA040000000002 19A08123#3AAA414141414141*10 19A08123#2AAA4141410000",
     "SN-5.1-d", ""},
    {"a string missing", BOTH, CLAIMING ASK "19A08123#1AAA040000000002 19A08123#2AAA00" LATER,
     "SN-5.1-e", ""},
    {"a byte too many", BOTH, CLAIMING ASK "19A08123#1AAA040000000002 19A08123#2AAA000041",
     "SN-5.1-e", ""},
    {"changed information", BOTH, CLAIMING ASK INFO ASK OTHER_INFO, "SN-6.3-a", ""},
    {"a change announced", BOTH, CLAIMING ASK INFO "19100123#" ID ASK OTHER_INFO, "", ""},
    {"an impatient asker", BOTH,
     CLAIMING ASK "19A08123#1AAA040000000002" ASK "19A08123#2AAA0000" LATER, "", ""},
    {"a second request with no reply", TIMED,
     START "19DE8123#0AAA 19DE8123#0BBB +500 19DE8123#0AAA", "SN-6.2-d", ""},
    {"a second request inside the reply", TIMED,
     START "19DE8123#0AAA >19A08AAA#1123044100000000 19DE8123#0AAA", "SN-6.2-d", ""},
    {"a second request after a short reply", TIMED,
     START "19DE8123#0AAA >19A08AAA#01230400 19DE8123#0AAA", "SN-6.2-d?", ""},
    {"requests after a reply, a refusal and a timeout", ON_BENCH,
     START "19DE8123#0AAA >19A08AAA#1123044100000000 >19A08AAA#2123020000 19DE8123#0AAA "
           ">19068AAA#012320200DE8 19DE8123#0AAA +3000 19DE8123#0AAA",
     "", ""},
    {0}};

static void judges_each_case(void)
{
    run_cases(cases);
}

static void each_rule_is_tested(void)
{
    assert_cases_break_each_rule(cases, &node_info_rules);
}

const CU_TestInfo test_cases[] = {TEST_CASE(judges_each_case), TEST_CASE(each_rule_is_tested),
                                  CU_TEST_INFO_NULL};
