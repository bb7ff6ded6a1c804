#include "harness/protocols/protocols.h"
#include "test_main.h"

// clang-format off
#define BYTES(text) {(const uint8_t *)(text), sizeof(text) - 1}
// clang-format on

static void append_finding(const check_finding *finding, void *text)
{
    g_string_append_printf(text, "%s%s ", finding->held ? "+" : "-",
                           finding->requirement != NULL ? finding->requirement : "");
    CU_ASSERT_EQUAL(finding->held, finding->message == NULL);
}

static bool finds(const char *name, const check_argument *arguments, const char *expected)
{
    g_autoptr(GString) found = g_string_new(NULL);
    named_check_find(name)->run(arguments, &(check_listener){append_finding, found});
    return g_str_equal(g_strchomp(found->str), expected);
}

static void checks_node_information(void)
{
    static const struct {
        check_argument reply;
        const char *findings;
    } replies[] = {
        {BYTES("\4A\0B\0C\0D\0\2E\0F\0"), "+SN-5.1-a +SN-5.1-b +SN-5.1-c +SN-5.1-d +SN-5.1-e"},
        {BYTES("\1\0\0\0\0\1\0\0X"), "+SN-5.1-a +SN-5.1-b +SN-5.1-c +SN-5.1-d -SN-5.1-e"},
        {BYTES("\4\0\0ABCDEFGHIJKLMNOPQRSTU\0\0\2\0"), "+SN-5.1-a -SN-5.1-b +SN-5.1-c -SN-5.1-e"},
        {BYTES("\4\0\0\0\0\3\0\0"), "+SN-5.1-a +SN-5.1-b -SN-5.1-c"},
        {BYTES("\2"), "-SN-5.1-a"},
        {BYTES(""), "-SN-5.1-e"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(replies); i++) {
        CU_ASSERT(finds("node-information-is-well-formed", &replies[i].reply, replies[i].findings));
    }
}

static void checks_an_event_against_a_range(void)
{
    const check_argument range = BYTES("\5\1\1\1\1\1\2\xFF");
    const check_argument inside[] = {BYTES("\5\1\1\1\1\1\2\0"), range};
    const check_argument outside[] = {BYTES("\5\1\1\1\1\1\3\0"), range};
    const check_argument cut_short[] = {BYTES("\5"), range};
    CU_ASSERT(finds("event-is-in-range", inside, "+"));
    CU_ASSERT(finds("event-is-in-range", outside, "-"));
    CU_ASSERT(finds("event-is-in-range", cut_short, "-"));
}

static void names_and_requirements_are_unique(void)
{
    g_autoptr(GPtrArray) checks = named_checks();
    for (guint i = 0; i < checks->len; i++) {
        const named_check *check = checks->pdata[i];
        CU_ASSERT_PTR_EQUAL(named_check_find(check->name), check);
    }
    CU_ASSERT_PTR_NULL(named_check_find("no-such-check"));
    g_autoptr(GPtrArray) rules = monitor_rules(all_protocols);
    for (guint i = 0; i < rules->len; i++) {
        const monitor_rule *rule = rules->pdata[i];
        CU_ASSERT_PTR_EQUAL(monitor_rule_for(all_protocols, rule->requirement), rule);
    }
}

const CU_TestInfo test_cases[] = {TEST_CASE(checks_node_information),
                                  TEST_CASE(checks_an_event_against_a_range),
                                  TEST_CASE(names_and_requirements_are_unique), CU_TEST_INFO_NULL};
