#include "harness/wire/roster.h"
#include "harness/wire/tests/frames.h"

#include <glib.h>

#define NODE UINT64_C(0x050101012263)

static olcb_node_id take(alias_roster *roster, const char *gridconnect)
{
    const bus_frame frame = heard(gridconnect);
    return roster_take(roster, &frame);
}

static void follows_a_login_and_a_release(void)
{
    g_autofree alias_roster *roster = g_new0(alias_roster, 1);
    const roster_entry *entry = &roster->aliases[0x123];
    take(roster, ":X17050123N;");
    take(roster, ":X16101123N;");
    CU_ASSERT_EQUAL(take(roster, ":X15012123N;"), 0);
    CU_ASSERT(alias_check_fits(&entry->check, NODE) && !alias_check_fits(&entry->check, 1));
    CU_ASSERT_EQUAL(take(roster, ":X14263123N;"), NODE);
    CU_ASSERT_EQUAL(entry->phase, ALIAS_TENTATIVE);
    take(roster, ":X10700123N;");
    CU_ASSERT_EQUAL(entry->phase, ALIAS_RESERVED);
    take(roster, ":X10701123N050101012264;");
    CU_ASSERT(entry->phase == ALIAS_PERMITTED && roster_node(roster, 0x123) == NODE + 1);
    take(roster, ":X10703123N050101012264;");
    CU_ASSERT(entry->phase == ALIAS_RELEASED && roster_node(roster, 0x123) == 0);
}

static void a_newcomer_does_not_displace_the_holder(void)
{
    g_autofree alias_roster *roster = g_new0(alias_roster, 1);
    take(roster, ":X19170123N050101012263;");
    take(roster, ":X17020123N;");
    CU_ASSERT_EQUAL(take(roster, ":X10700123N;"), NODE);
    CU_ASSERT_EQUAL(roster->aliases[0x123].phase, ALIAS_PERMITTED);
}

const CU_TestInfo test_cases[] = {TEST_CASE(follows_a_login_and_a_release),
                                  TEST_CASE(a_newcomer_does_not_displace_the_holder),
                                  CU_TEST_INFO_NULL};
