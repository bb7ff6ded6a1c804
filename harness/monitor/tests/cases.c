#include "harness/monitor/tests/script.h"
#include "test_main.h"

#include <stdio.h>

static bool has_word(const char *words, const char *word)
{
    g_auto(GStrv) list = g_strsplit_set(words, " ?", -1);
    return g_strv_contains((const char *const *)list, word);
}

static bool has_evidence(const outcome *result, const char *wanted)
{
    g_auto(GStrv) words = g_strsplit(wanted, " ", -1);
    for (char **word = words; *word != NULL; word++) {
        const bool unwanted = **word == '-';
        if (has_word(result->held->str, *word + unwanted) == unwanted) {
            return false;
        }
    }
    return true;
}

void run_cases(const monitor_case *cases)
{
    for (const monitor_case *test = cases; test->name != NULL; test++) {
        for (unsigned where = 1; where <= test->settings; where <<= 1) {
            if ((test->settings & where) == 0) {
                continue;
            }
            outcome result;
            script_play(test->script, (setting)where, &result);
            const bool right = g_str_equal(result.findings->str, test->findings) &&
                               has_evidence(&result, test->held);
            if (!right) {
                printf("%s (setting %u): found \"%s\", not \"%s\"%s\n", test->name, where,
                       result.findings->str, test->findings,
                       has_evidence(&result, test->held) ? "" : "; wrong evidence");
            }
            CU_ASSERT(right);
            outcome_clear(&result);
        }
    }
}

bool cases_cite(const monitor_case *cases, const monitor_rule *rule, bool as_held)
{
    bool cited = false;
    for (const monitor_case *test = cases; test->name != NULL; test++) {
        cited |= has_word(as_held ? test->held : test->findings, rule->requirement);
    }
    return cited;
}

void assert_cases_break_each_rule(const monitor_case *cases, const protocol_rules *protocol)
{
    for (const monitor_rule *const *rule = protocol->rules; *rule != NULL; rule++) {
        const bool tested = cases_cite(cases, *rule, false);
        if (!tested) {
            printf("no case breaks %s\n", (*rule)->requirement);
        }
        CU_ASSERT(tested);
    }
}
