#include "harness/judge/conclude.h"
#include "harness/judge/declaration.h"
#include "reports/render.h"
#include "test_main.h"

#include <string.h>

#define ID "FT-1-a"
#define FIRST_REQUIREMENT(result) ((result_requirement *)(result)->requirements->pdata[0])

/* A run of one requirement, ID. Each letter is a finding on it, in one scenario: n(ot applicable),
 * u(ntested), p(ass), w(arn), i(nconclusive) or f(ail). Capitals come from the monitor. */
static run_result *run_with(const char *letters)
{
    static const char codes[] = "nupwif";
    run_result *result = result_new("run");
    result_add_requirement(result, ID);
    result_scenario *scenario = result_add_scenario(result, "one", NULL);
    for (const char *letter = letters; *letter != '\0'; letter++) {
        const verdict value = (verdict)(strchr(codes, g_ascii_tolower(*letter)) - codes);
        result_add_finding(scenario, ID, value)->source =
            g_ascii_isupper(*letter) ? SOURCE_MONITOR : SOURCE_SCENARIO;
    }
    return result;
}

static result_requirement *add_passed_requirement(run_result *result)
{
    result_add_finding(result_add_scenario(result, "other", NULL), "MN-1-a", VERDICT_PASS);
    return result_add_requirement(result, "MN-1-a");
}

static exit_status status_of(run_result *result)
{
    result_conclude(result);
    return result->status;
}

static void findings_decide_every_verdict(void)
{
    static const struct {
        const char *findings;
        verdict requirement, scenario, run;
        exit_status status;
        bool complete;
    } cases[] = {
        {"", VERDICT_NOT_TESTED, VERDICT_NOT_TESTED, VERDICT_INCONCLUSIVE, 3, false},
        {"n", VERDICT_NOT_APPLICABLE, VERDICT_NOT_APPLICABLE, VERDICT_INCONCLUSIVE, 3, false},
        {"p", VERDICT_PASS, VERDICT_PASS, VERDICT_PASS, 0, true},
        {"P", VERDICT_PASS, VERDICT_PASS, VERDICT_PASS, 0, true},
        {"up", VERDICT_PASS, VERDICT_PASS, VERDICT_PASS, 0, false},
        {"nP", VERDICT_PASS, VERDICT_NOT_APPLICABLE, VERDICT_PASS, 0, true},
        {"Pu", VERDICT_NOT_TESTED, VERDICT_NOT_TESTED, VERDICT_INCONCLUSIVE, 3, false},
        {"UP", VERDICT_PASS, VERDICT_PASS, VERDICT_PASS, 0, false},
        {"uw", VERDICT_WARN, VERDICT_WARN, VERDICT_WARN, 0, false},
        {"np", VERDICT_PASS, VERDICT_PASS, VERDICT_PASS, 0, true},
        {"pWp", VERDICT_WARN, VERDICT_WARN, VERDICT_WARN, 0, true},
        {"piw", VERDICT_INCONCLUSIVE, VERDICT_INCONCLUSIVE, VERDICT_INCONCLUSIVE, 3, false},
        {"uF", VERDICT_FAIL, VERDICT_FAIL, VERDICT_FAIL, 1, true},
        {"ifp", VERDICT_FAIL, VERDICT_FAIL, VERDICT_FAIL, 1, true},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(run_result) result = run_with(cases[i].findings);
        CU_ASSERT_EQUAL(status_of(result), cases[i].status);
        CU_ASSERT_EQUAL(FIRST_REQUIREMENT(result)->verdict, cases[i].requirement);
        CU_ASSERT_EQUAL(((result_scenario *)result->scenarios->pdata[0])->verdict,
                        cases[i].scenario);
        CU_ASSERT_EQUAL(result->verdict, cases[i].run);
        CU_ASSERT_EQUAL(result->complete, cases[i].complete);
    }
}

static void a_dead_device_passes_neither_by_declaration_nor_by_the_link(void)
{
    g_autoptr(run_result) result = run_with("u");
    FIRST_REQUIREMENT(result)->declared = g_strdup("It does.");
    result_requirement *inherent = result_add_requirement(result, "FT-1-b");
    inherent->inherent = true;
    CU_ASSERT_EQUAL(status_of(result), STATUS_NO_JUDGEMENT);
    CU_ASSERT_FALSE(result->complete);
    CU_ASSERT_EQUAL(FIRST_REQUIREMENT(result)->verdict, VERDICT_NOT_TESTED);
    CU_ASSERT_EQUAL(inherent->verdict, VERDICT_NOT_TESTED);
    add_passed_requirement(result);
    CU_ASSERT_EQUAL(status_of(result), STATUS_PASSED);
    CU_ASSERT_TRUE(result->complete);
    CU_ASSERT_EQUAL(FIRST_REQUIREMENT(result)->basis, BASIS_DECLARED);
    CU_ASSERT_EQUAL(inherent->basis, BASIS_INHERENT);
}

static void a_declaration_counts_only_where_a_whole_run_cannot_test(void)
{
    static const struct {
        const char *findings;
        test_need need;
        bool partial, unobservable, counts;
    } cases[] = {
        {"", NEED_OTHER, false, false, true},         {"", NEED_OTHER, true, false, false},
        {"", NEED_OTHER, true, true, true},           {"u", NEED_ACTION, false, false, true},
        {"u", NEED_ACTION, true, false, false},       {"u", NEED_BUS_FAULT, false, false, true},
        {"u", NEED_RESET, false, false, false},       {"uu", NEED_RESET, false, true, false},
        {"u", NEED_OPTION, false, false, false},      {"u", NEED_MEND, false, false, false},
        {"u", NEED_BETTER_LINK, false, false, false}, {"pu", NEED_BUS_FAULT, false, false, false},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(run_result) result = run_with(cases[i].findings);
        GArray *findings = ((result_scenario *)result->scenarios->pdata[0])->findings;
        if (findings->len > 0) {
            g_array_index(findings, result_finding, findings->len - 1).need = cases[i].need;
        }
        FIRST_REQUIREMENT(result)->declared = g_strdup("It does.");
        FIRST_REQUIREMENT(result)->unobservable = cases[i].unobservable;
        result->suite_partial = cases[i].partial;
        add_passed_requirement(result);
        result_conclude(result);
        CU_ASSERT_EQUAL(FIRST_REQUIREMENT(result)->basis == BASIS_DECLARED, cases[i].counts);
        CU_ASSERT_EQUAL(result->complete, cases[i].counts && !cases[i].partial);
    }
}

static void a_declaration_must_state_something(void)
{
    const char *const empty[] = {"",
                                 " ",
                                 "~",
                                 "0",
                                 "?",
                                 "-",
                                 "no",
                                 "No.",
                                 "FALSE",
                                 "off",
                                 "n/a",
                                 "null",
                                 "x",
                                 "xxx",
                                 "TODO",
                                 "todo: ask",
                                 "To do",
                                 "tbd",
                                 "Checked by hand. FIXME",
                                 "not tested",
                                 "Not yet checked.",
                                 "to be verified",
                                 "untested",
                                 "\xFF"};
    const char *const statements[] = {"No extra bytes are sent.",
                                      "yes",
                                      "None of its IDs is shared.",
                                      "Not tested on the bus, but in unit tests.",
                                      "It does.",
                                      "Geprüft.",
                                      "検査済み"};
    for (size_t i = 0; i < G_N_ELEMENTS(empty); i++) {
        CU_ASSERT_FALSE(declaration_is_statement(empty[i]));
    }
    for (size_t i = 0; i < G_N_ELEMENTS(statements); i++) {
        CU_ASSERT_TRUE(declaration_is_statement(statements[i]));
    }
}

static void a_partial_run_is_never_complete(void)
{
    static const struct {
        const char *kind, *shard, *stopped;
        bool selected, some_scenarios, reduced;
    } cases[] = {
        {"run", .selected = true}, {"run", .some_scenarios = true}, {"run", .reduced = true},
        {"run", .shard = "1/2"},   {"run", .stopped = "lost"},      {.kind = "explore"},
        {.kind = "check"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(run_result) result = run_with("p");
        result_conclude(result);
        CU_ASSERT(result->complete && !result->partial);
        g_free(result->kind);
        result->kind = g_strdup(cases[i].kind);
        result->shard = g_strdup(cases[i].shard);
        result->stopped = g_strdup(cases[i].stopped);
        result->selected = cases[i].selected;
        result->suite_partial = cases[i].some_scenarios;
        result->suite_reduced = cases[i].reduced;
        result_conclude(result);
        CU_ASSERT(result->partial && !result->complete);
    }
}

static void only_what_was_selected_can_earn_a_pass(void)
{
    g_autoptr(run_result) result = run_with("n");
    result->selected = FIRST_REQUIREMENT(result)->named = true;
    const result_requirement *in_passing = add_passed_requirement(result);
    CU_ASSERT_EQUAL(status_of(result), STATUS_NO_JUDGEMENT);
    CU_ASSERT_EQUAL(in_passing->verdict, VERDICT_NOT_TESTED);
    ((result_scenario *)result->scenarios->pdata[1])->named = true;
    CU_ASSERT_EQUAL(status_of(result), STATUS_PASSED);
    CU_ASSERT_EQUAL(in_passing->verdict, VERDICT_PASS);
}

static void advice_fits_the_bench(void)
{
    static const struct {
        test_need need;
        const char *link, *reset, *advised, *in_use;
    } cases[] = {
        {NEED_ACTION, "can:can0", "none", "`actions`", "lockstep"},
        {NEED_ACTION, "lockstep:./node", "restart", "extensions", "lockstep"},
        {NEED_BUS_FAULT, "can:can0", "none", "lockstep", "can0"},
        {NEED_BUS_FAULT, "lockstep:./node", "restart", "extensions", "lockstep"},
        {NEED_RESET, "can:can0", "none", "prompt", "none"},
        {NEED_RESET, "can:can0", "run:./relay", "by hand", "run:"},
        {NEED_AUTOMATIC_RESET, "can:can0", "prompt", "run:", "prompt"},
        {NEED_AUTOMATIC_RESET, "can:can0", "datagram", "run:", "datagram"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(run_result) result = run_with("p");
        result_finding *finding =
            result_add_finding(result->scenarios->pdata[0], ID, VERDICT_NOT_TESTED);
        finding->message = g_strdup("It cannot.");
        finding->need = cases[i].need;
        result->link = g_strdup(cases[i].link);
        result->reset = g_strdup(cases[i].reset);
        result_conclude(result);
        const char *remedy = FIRST_REQUIREMENT(result)->remedy;
        CU_ASSERT(remedy != NULL && strstr(remedy, cases[i].advised) != NULL &&
                  strstr(remedy, cases[i].in_use) == NULL);
    }
}

static void a_scenarios_own_remedy_goes_once_it_is_applied(void)
{
    const char *const resets[] = {"prompt", "datagram"};
    for (size_t i = 0; i < G_N_ELEMENTS(resets); i++) {
        g_autoptr(run_result) result = run_with("");
        result_finding *finding =
            result_add_finding(result->scenarios->pdata[0], ID, VERDICT_NOT_TESTED);
        finding->message = g_strdup("It cannot.");
        finding->remedy = g_strdup("Run with --reset datagram.");
        result->reset = g_strdup(resets[i]);
        result_conclude(result);
        CU_ASSERT_EQUAL(FIRST_REQUIREMENT(result)->remedy != NULL, i == 0);
    }
}

static void nothing_overrides_a_failure(void)
{
    g_autoptr(run_result) result = run_with("F");
    FIRST_REQUIREMENT(result)->declared = g_strdup("It does.");
    FIRST_REQUIREMENT(result)->inherent = true;
    FIRST_REQUIREMENT(result)->inapplicable = true;
    result->stopped = g_strdup("interrupted");
    CU_ASSERT_EQUAL(status_of(result), STATUS_FAILED);
    CU_ASSERT_EQUAL(FIRST_REQUIREMENT(result)->verdict, VERDICT_FAIL);
}

static void only_an_applicable_shall_keeps_a_run_from_being_complete(void)
{
    g_autoptr(run_result) result = run_with("p");
    result_requirement *open = result_add_requirement(result, "FT-1-b");
    CU_ASSERT_EQUAL(status_of(result), STATUS_PASSED);
    CU_ASSERT_FALSE(result->complete);
    open->level = LEVEL_ADVICE;
    result_conclude(result);
    CU_ASSERT_TRUE(result->complete);
    open->level = LEVEL_SHALL;
    open->inapplicable = true;
    result_conclude(result);
    CU_ASSERT_TRUE(result->complete);
    result->stopped = g_strdup("interrupted");
    CU_ASSERT_EQUAL(status_of(result), STATUS_NO_JUDGEMENT);
    CU_ASSERT_FALSE(result->complete);
}

static void a_failure_outside_the_catalogue_fails_the_run(void)
{
    const char *const citations[] = {NULL, "XX-1-a"};
    for (size_t i = 0; i < G_N_ELEMENTS(citations); i++) {
        g_autoptr(run_result) result = run_with("f");
        FIRST_REQUIREMENT(result)->known_failure = g_strdup("soon");
        CU_ASSERT_EQUAL(status_of(result), STATUS_PASSED);
        result_add_finding(result->scenarios->pdata[0], citations[i], VERDICT_FAIL);
        CU_ASSERT_EQUAL(status_of(result), STATUS_FAILED);
    }
}

static void a_known_failure_is_excused_until_it_passes(void)
{
    static const struct {
        const char *findings, *shard, *stopped;
        bool partial;
        exit_status status;
    } cases[] = {
        {"pf", NULL, NULL, false, 0},  {"fi", NULL, NULL, false, 3}, {"f", NULL, "lost", false, 3},
        {"w", NULL, NULL, false, 0},   {"p", NULL, NULL, false, 1},  {"P", NULL, NULL, false, 1},
        {"p", NULL, NULL, true, 0},    {"P", NULL, NULL, true, 0},   {"p", "1/2", NULL, true, 0},
        {"p", NULL, "lost", false, 3}, {"pu", NULL, NULL, false, 0},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(run_result) result = run_with(cases[i].findings);
        g_autoptr(GString) text = g_string_new(NULL);
        FIRST_REQUIREMENT(result)->known_failure = g_strdup("soon");
        result->shard = g_strdup(cases[i].shard);
        result->stopped = g_strdup(cases[i].stopped);
        result->suite_partial = cases[i].partial;
        CU_ASSERT_EQUAL(status_of(result), cases[i].status);
        render_terminal(text, result, (terminal_style){0});
        CU_ASSERT_EQUAL(strstr(text->str, ID " now passes") != NULL, cases[i].status == 1);
        CU_ASSERT_FALSE(result->complete && result->verdict == VERDICT_FAIL);
    }
}

static void measurements_keep_their_extremes_beyond_the_samples(void)
{
    g_autoptr(run_result) result = run_with("");
    result_scenario *scenario = result->scenarios->pdata[0];
    result_add_measurement(scenario, QUANTITY_RESERVATION_WAIT, 200000);
    for (int64_t value = 1; value <= 100; value++) {
        result_add_measurement(scenario, QUANTITY_REPLY_LATENCY, value);
    }
    CU_ASSERT_EQUAL_FATAL(scenario->measurements->len, 2);
    const result_measurement *latency =
        &g_array_index(scenario->measurements, result_measurement, 1);
    CU_ASSERT(latency->count == 100 && latency->min_us == 1 && latency->max_us == 100);
    CU_ASSERT_EQUAL(latency->samples_us->len, MAX_SAMPLES);
}

static void bad_utf8_reaches_no_format(void)
{
    g_autoptr(run_result) result = run_with("f");
    g_autoptr(GString) text = g_string_new(NULL);
    result->device_name = g_strdup("a\xFF\xED\xA0\x80z\xC3");
    result_add_scenario(result, result->device_name, NULL);
    result_conclude(result);
    render_terminal(text, result, (terminal_style){0});
    render_junit(text, result);
    render_html(text, result);
    render_json(text, result);
    CU_ASSERT(g_utf8_validate(text->str, (gssize)text->len, NULL));
    CU_ASSERT_PTR_NOT_NULL(strstr(text->str, "\"device_name\":\"a\\uFFFD"));
    CU_ASSERT_PTR_NOT_NULL(strstr(text->str, "<h1>a\uFFFD"));
}

const CU_TestInfo test_cases[] = {
    TEST_CASE(findings_decide_every_verdict),
    TEST_CASE(a_dead_device_passes_neither_by_declaration_nor_by_the_link),
    TEST_CASE(a_declaration_counts_only_where_a_whole_run_cannot_test),
    TEST_CASE(a_declaration_must_state_something),
    TEST_CASE(a_partial_run_is_never_complete),
    TEST_CASE(only_what_was_selected_can_earn_a_pass),
    TEST_CASE(advice_fits_the_bench),
    TEST_CASE(a_scenarios_own_remedy_goes_once_it_is_applied),
    TEST_CASE(nothing_overrides_a_failure),
    TEST_CASE(only_an_applicable_shall_keeps_a_run_from_being_complete),
    TEST_CASE(a_failure_outside_the_catalogue_fails_the_run),
    TEST_CASE(a_known_failure_is_excused_until_it_passes),
    TEST_CASE(measurements_keep_their_extremes_beyond_the_samples),
    TEST_CASE(bad_utf8_reaches_no_format),
    CU_TEST_INFO_NULL,
};
