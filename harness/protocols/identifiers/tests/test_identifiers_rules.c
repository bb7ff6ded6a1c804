#include "harness/monitor/tests/script.h"
#include "test_main.h"

#define NODE(a, b, c, d)                                                                           \
    "17" a "123# 16" b "123# 15" c "123# 14" d "123# +200 10700123# 10701123#" a b c d

extern const protocol_rules identifiers_rules;

static const monitor_case cases[] = {
    {"a good Node ID", TIMED, START, "",
     "UI-4-b UI-5.3-a UI-5.4-a no:UI-5.8-a no:UI-5.8-b UI-5.9-a no:UI-5.10-a UI-5.13-a UI-5.13-b"},
    {"a locomotive", IN_PLAIN_LOG, NODE("060", "100", "000", "003"), "",
     "UI-5.8-a -UI-5.8-b -no:UI-5.8-b"},
    {"Node ID zero", IN_PLAIN_LOG, NODE("000", "000", "000", "000"), "UI-4-b", ""},
    {"an erased Node ID", IN_PLAIN_LOG, NODE("FFF", "FFF", "FFF", "FFF"), "UI-5.13-b", ""},
    {"an unallocated Node ID", IN_PLAIN_LOG, NODE("0B0", "000", "000", "001"), "UI-5.13-a", ""},
    {"an ID that a draft allocates", IN_PLAIN_LOG, NODE("1F0", "000", "000", "001"), "UI-5.13-a?",
     ""},
    {"a well-known ID", IN_PLAIN_LOG, NODE("010", "100", "000", "000"), "UI-5.3-a", ""},
    {"the NMRA's range", IN_PLAIN_LOG, NODE("020", "1EE", "000", "001"), "UI-5.4-a", ""},
    {"no locomotive's address", IN_PLAIN_LOG, NODE("060", "100", "000", "080"), "UI-5.8-a", ""},
    {"a locomotive's own event", IN_PLAIN_LOG,
     NODE("060", "100", "000", "003") " 19100123#060100000003 19544123#0601000000030000",
     "UI-5.8-b", ""},
    {"the RFID range", IN_PLAIN_LOG, NODE("070", "000", "000", "001"), "UI-5.9-a?", ""},
    {"an event from a leased ID", IN_PLAIN_LOG,
     NODE("080", "000", "000", "001") " 19100123#080000000001 19544123#0800000000010000",
     "UI-5.10-a", ""},
    {0}};

static void judges_each_case(void)
{
    run_cases(cases);
}

static void each_rule_is_tested(void)
{
    assert_cases_break_each_rule(cases, &identifiers_rules);
}

const CU_TestInfo test_cases[] = {TEST_CASE(judges_each_case), TEST_CASE(each_rule_is_tested),
                                  CU_TEST_INFO_NULL};
