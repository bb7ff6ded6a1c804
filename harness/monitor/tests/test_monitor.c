#include "harness/monitor/tests/script.h"
#include "test_main.h"

#include <stdio.h>
#include <string.h>

static const monitor_case *const tables[] = {reservation_cases, mapping_cases, message_cases,
                                             bystander_cases, excuse_cases};

static void judges_each_case(void)
{
    for (size_t i = 0; i < G_N_ELEMENTS(tables); i++) {
        run_cases(tables[i]);
    }
}

static void each_rule_is_tested(void)
{
    g_autoptr(GPtrArray) rules = monitor_rules((const protocol_rules *const[]){NULL});
    for (guint k = 0; k < rules->len; k++) {
        const monitor_rule *rule = rules->pdata[k];
        /* The standard sets no time for the one, and no means for the other. */
        const bool evidence_only =
            rule == &rule_initialization_sent || rule == &rule_duplicate_indicated;
        /* Only a protocol can break these, and its own test does. */
        bool tested = rule == &rule_support_matches || rule == &rule_timeout_length;
        for (size_t i = 0; i < G_N_ELEMENTS(tables); i++) {
            tested |= cases_cite(tables[i], rule, evidence_only);
        }
        if (!tested) {
            printf("no case breaks %s\n", rule->requirement);
        }
        CU_ASSERT(tested);
    }
}

static void measures_waits_and_latencies(void)
{
    outcome result;
    script_play(START ">10702AAA# +99" AMD ">19490AAA# +899" VERIFIED, ON_BENCH, &result);
    CU_ASSERT_STRING_EQUAL(result.measurements->str,
                           "FT-6.2.1-c wait 201;MN-3.7-a reply 100;MN-3.7-a reply 900;");
    CU_ASSERT(result.timing);
    outcome_clear(&result);
    script_play(CHECK("123") "+49 10700123#" AMD, IN_LOG, &result);
    CU_ASSERT_STRING_EQUAL(result.measurements->str, "FT-6.2.1-c wait 50;");
    outcome_clear(&result);
    script_play(START "09170123#" ID, ON_BENCH, &result);
    CU_ASSERT_FALSE(result.timing);
    outcome_clear(&result);
}

static void says_how_long_to_wait(void)
{
    outcome result;
    script_play(START ">10702AAA# +100", ON_BENCH, &result);
    CU_ASSERT_EQUAL(result.owed_us, MILLISECONDS(1650));
    outcome_clear(&result);
    script_play(START ">10702AAA#" AMD ">10702AAA#" OTHER_ID, ON_BENCH, &result);
    CU_ASSERT_EQUAL(result.owed_us, 0);
    outcome_clear(&result);
}

static void count_finding(const monitor_finding *finding, void *context)
{
    *(unsigned *)context += finding->message[0] != '\0' && finding->expected[0] != '\0';
}

static bus_frame random_frame(GRand *random)
{
    static const uint32_t headers[] = {
        0x17050, 0x16101, 0x15012, 0x14263, 0x10700, 0x10701, 0x10702, 0x10703, 0x10710,
        0x19100, 0x19170, 0x19490, 0x19488, 0x19828, 0x19668, 0x19068, 0x190A8, 0x19048,
        0x19DE8, 0x19A08, 0x19A28, 0x19A48, 0x1A001, 0x1B001, 0x1C002, 0x1D001, 0x195B4,
        0x19544, 0x19524, 0x19970, 0x19968, 0x19914, 0x19F16, 0x19F15, 0x19F14, 0x1F001};
    bus_frame seen = {.origin = (frame_origin)g_rand_int_range(random, 0, 3)};
    seen.frame.id = headers[g_rand_int_range(random, 0, G_N_ELEMENTS(headers))] << 12 |
                    (uint32_t)g_rand_int_range(random, 0, 3);
    seen.frame.length = (uint8_t)g_rand_int_range(random, 0, 9);
    for (size_t i = 0; i < OLCB_FRAME_BYTES; i++) {
        seen.frame.data[i] = (uint8_t)g_rand_int_range(random, 0, 3);
    }
    seen.frame.data[0] = (uint8_t)(g_rand_int_range(random, 0, 4) << 4);
    if (g_rand_int_range(random, 0, 3) == 0) {
        seen.frame.length = OLCB_NODE_ID_BYTES;
        olcb_put_bytes(seen.frame.data, OLCB_NODE_ID_BYTES,
                       g_rand_int(random) % 2 + 0x050101012263);
    }
    return seen;
}

/* The sanitizers are the judge here. */
static void survives_random_frames(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (unsigned variant = 0; variant < 8; variant++) {
        unsigned findings = 0;
        const monitor_options options = {.protocols = all_protocols,
                                         .node = (variant & 1U) != 0 ? 0x050101012263 : 0,
                                         .scripted = (variant & 2U) != 0,
                                         .untimed = (variant & 4U) != 0,
                                         .on_finding = count_finding,
                                         .context = &findings};
        g_autoptr(bus_monitor) monitor = monitor_new(&options);
        int64_t now_us = 0;
        for (unsigned i = 0; i < 50000; i++) {
            bus_frame seen = random_frame(random);
            now_us += g_rand_int_range(random, 0, i % 8 == 0 ? 400000 : 2000);
            seen.time_us = now_us;
            monitor_frame(monitor, &seen);
            if (i % 997 == 0) {
                monitor_notify(monitor, (monitor_notice)(i % 4), now_us);
            }
        }
        monitor_finish(monitor, now_us);
        CU_ASSERT(findings > 0);
        CU_ASSERT_EQUAL(monitor_owed_until(monitor), 0);
    }
}

static void still_judges_after_many_node_ids(void)
{
    g_autoptr(GString) script = g_string_new(START);
    for (unsigned i = 0; i < 20000; i++) {
        const unsigned alias = 0x200 + i / 16;
        g_string_append_printf(script, "10701%03X#05020000%04X 10703%03X#05020000%04X +10 ", alias,
                               i, alias, i);
    }
    g_string_append(script, "+100 >10702AAA#" ID LATER);
    outcome result;
    script_play(script->str, IN_LOG, &result);
    CU_ASSERT_STRING_EQUAL(result.findings->str, "FT-6.2.3-a");
    outcome_clear(&result);
}

static void collect_message(const sighting *seen)
{
    const message_view *message = &seen->message->view;
    g_string_append_len(seen->options->context, (const char *)message->content,
                        (gssize)message->length);
    g_string_append_c(seen->options->context, '|');
}

static void hands_a_protocol_whole_messages(void)
{
    static const protocol_rules reader = {
        .standard = "XX", .also_gets = "DG", .on_message = collect_message};
    static const olcb_frame frames[] = {{.id = 0x1BAAA123, .length = 7, .data = "a datag"},
                                        {.id = 0x195B4123, .length = 5, .data = "event"},
                                        {.id = 0x1DBBB123, .length = 5, .data = "stray"},
                                        {.id = 0x1DAAA123, .length = 3, .data = "ram"},
                                        {.id = 0x1AAAA123, .length = 3, .data = "one"}};
    g_autoptr(GString) messages = g_string_new(NULL);
    const monitor_options options = {.protocols = (const protocol_rules *const[]){&reader, NULL},
                                     .context = messages};
    g_autoptr(bus_monitor) monitor = monitor_new(&options);
    for (size_t i = 0; i < G_N_ELEMENTS(frames); i++) {
        monitor_frame(monitor, &(bus_frame){.frame = frames[i]});
    }
    CU_ASSERT_STRING_EQUAL(messages->str, "a datagram|one|");
}

const CU_TestInfo test_cases[] = {TEST_CASE(hands_a_protocol_whole_messages),
                                  TEST_CASE(judges_each_case),
                                  TEST_CASE(each_rule_is_tested),
                                  TEST_CASE(measures_waits_and_latencies),
                                  TEST_CASE(says_how_long_to_wait),
                                  TEST_CASE(survives_random_frames),
                                  TEST_CASE(still_judges_after_many_node_ids),
                                  CU_TEST_INFO_NULL};
