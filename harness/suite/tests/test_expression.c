#include "harness/suite/expression.h"

#include "test_main.h"

#include <string.h>

static GBytes *give_fact(void *context, fact which)
{
    (void)context;
    if (which == FACT_DUT_PROTOCOLS) {
        return value_of_number(0x100000, 3);
    }
    return which == FACT_DUT_ID ? value_of_number(UINT64_C(0x050101012263), 6)
                                : value_of_number(which, 2);
}

static bool is_odd(void *context, GBytes *subject)
{
    (void)context;
    return value_number(subject) % 2 == 1;
}

/* The bytes in hexadecimal, or the error. */
static char *evaluate(const char *text)
{
    g_autoptr(yaml_file) file = yaml_parse("test", "place");
    g_autoptr(GArray) variables = g_array_new(FALSE, FALSE, sizeof(named_slot));
    g_autoptr(GError) error = NULL;
    g_array_append_vals(variables, &(named_slot){.name = "n"}, 1);
    const expression *parsed =
        expression_parse_text(yaml_root(file), text, &(expression_names){.variables = variables});
    if (!yaml_finish(file, &error)) {
        return g_strdup(error->message);
    }
    g_autoptr(GBytes) n = value_of_number(9, 1);
    value_source source = {.fact = give_fact, .unused = is_odd, .variables = &n};
    g_autoptr(GBytes) result = expression_evaluate(parsed, &source);
    if (source.error != NULL) {
        return yaml_locate(source.error_place, source.error);
    }
    const uint8_t *bytes = g_bytes_get_data(result, NULL);
    GString *hex = g_string_new(NULL);
    for (size_t i = 0; i < g_bytes_get_size(result); i++) {
        g_string_append_printf(hex, "%02X", bytes[i]);
    }
    return g_string_free(hex, FALSE);
}

static void computes_bytes(void)
{
    static const char *const cases[][2] = {{"0", "00"},
                                           {"256", "0100"},
                                           {"0x0048", "0048"},
                                           {"0x123", "0123"},
                                           {"01.0a.FF", "010AFF"},
                                           {"dut.id ^ (1 << n)", "050101012063"},
                                           {"dut.id >> 36", "000000000050"},
                                           {"dut.id & 0xFF", "000000000063"},
                                           {"1 | 2 | 4", "07"},
                                           {"255 + 1", "0100"},
                                           {"9 - 2 - 3", "04"},
                                           {"$n * 3", "1B"},
                                           {"1 << 64", "00"},
                                           {"1 >> 64", "00"},
                                           {"dut.id first 2", "0501"},
                                           {"dut.id first 9", "050101012263"},
                                           {"dut.id last 2", "2263"},
                                           {"dut.id skip 5", "63"},
                                           {"dut.id upto 0x22", "05010101"},
                                           {"dut.id upto 7", "050101012263"},
                                           {"01.02 times 3", "010201020102"},
                                           {"5 times 0", ""},
                                           {"n bytes 3", "000009"},
                                           {"0x1234 bytes 1", "34"},
                                           {"counting 3", "010203"},
                                           {"length dut.id", "06"},
                                           {"length (7 times 999)", "03E7"},
                                           {"length (counting 70000)", "011170"},
                                           {"n bytes 10", "00000000000000000009"},
                                           {"n bytes 0", ""},
                                           {"0x0064 / n", "000B"},
                                           {"100 % n", "01"},
                                           {"n <= 9", "01"},
                                           {"n <= 8", "00"},
                                           {"n >= 9", "01"},
                                           {"n >= 10", "00"},
                                           {"2 and 4", "01"},
                                           {"n and 0", "00"},
                                           {"0 or n", "01"},
                                           {"not n", "00"},
                                           {"(n - 9) and (1 / (n - 9))", "00"},
                                           {"\"A b\"", "412062"},
                                           {"1.5s + 2ms", "0016EB30"},
                                           {"assigned 0x490", "01"},
                                           {"assigned 0x048", "00"},
                                           {"harmless 0x828", "01"},
                                           {"harmless 0x594", "00"},
                                           {"harmless 0xF16", "00"},
                                           {"harmless 0x048", "00"},
                                           {"longest 0x914", "0008"},
                                           {"dut.claims.memory-configuration", "01"},
                                           {"dut.claims.stream", "00"},
                                           {"unused n", "01"},
                                           {"0x0009 == n", "01"},
                                           {"n != 9", "00"},
                                           {"(counting 9) == (counting 9)", "01"},
                                           {"(counting 9) == (counting 10)", "00"},
                                           {"n < 10", "01"},
                                           {"n > 9", "00"},
                                           {"tester2 == tester2.alias", "01"},
                                           {"tester2 == tester3", "00"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *result = evaluate(cases[i][0]);
        if (strcmp(result, cases[i][1]) != 0) {
            g_printerr("%s gave %s\n", cases[i][0], result);
        }
        CU_ASSERT_STRING_EQUAL(result, cases[i][1]);
    }
}

static void names_each_mistake(void)
{
    g_autofree char *deep = g_strnfill(40, '(');
    g_autofree char *huge = g_strnfill(2001, '1');
    for (size_t i = 1; huge[i] != '\0'; i += 2) {
        huge[i] = '+';
    }
    const char *const cases[][2] = {{"dut.alais", "did you mean 'dut.alias'"},
                                    {"1 ^ 2 << 3", "use parentheses"},
                                    {"1 +", "a value is missing"},
                                    {"(1", "a ')' is missing"},
                                    {"1)", "a '(' is missing"},
                                    {"1 frist 2", "did you mean 'first'"},
                                    {"0xZZ", "is not a number"},
                                    {"01.2", "is not a number"},
                                    {"050101012263", "decimal or hexadecimal"},
                                    {deep, "nested more than"},
                                    {huge, "more than 500 operators"},
                                    {"1 × 2", "unknown operator '×'"},
                                    {"1 / 0", "division by zero"},
                                    {"1 % (n - 9)", "division by zero"},
                                    {"dut.id times 3000000", "longer than 16 MiB"},
                                    {"counting 0xFFFFFFFFFFFFFFFF", "longer than 16 MiB"},
                                    {"\"open", "closing"},
                                    {"dut.claims.steam", "did you mean 'stream'"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *result = evaluate(cases[i][0]);
        CU_ASSERT(g_str_has_prefix(result, "test:1:1: ") && strstr(result, cases[i][1]) != NULL);
    }
}

const CU_TestInfo test_cases[] = {TEST_CASE(computes_bytes), TEST_CASE(names_each_mistake),
                                  CU_TEST_INFO_NULL};
