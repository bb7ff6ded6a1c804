/* A device with several nodes, of which any can be the one that is meant. */
#include "harness/bench/discover.h"
#include "harness/bench/observations.h"
#include "harness/bench/open_link.h"
#include "harness/bench/recover.h"
#include "harness/bench/reset.h"
#include "harness/bench/testers.h"
#include "test_main.h"

#define FIRST_ID UINT64_C(0x050101012263)

static test_bench *open_bench(const char *specification)
{
    const device_profile profile = profile_read(NULL, NULL);
    test_bench *bench = bench_new(link_open(specification, NULL), &profile, NULL);
    CU_ASSERT_TRUE(discover(bench, true, NULL));
    CU_ASSERT_TRUE(bench_running(bench));
    return bench;
}

static test_bench *open_three_nodes(void)
{
    return open_bench("reference:nodes=3,id=050101012263");
}

static olcb_node_id who_answers(test_bench *bench)
{
    g_autoptr(GBytes) reply = ask_node(bench, "VerifyNodeAddressed");
    return reply != NULL ? olcb_get_bytes(g_bytes_get_data(reply, NULL), OLCB_NODE_ID_BYTES) : 0;
}

static void each_listed_node_can_be_meant(void)
{
    test_bench *bench = open_three_nodes();
    const uint32_t protocols = bench_node(bench)->protocols;
    g_autoptr(GArray) ids = bench_list_nodes(bench);
    CU_ASSERT_EQUAL(ids->len, 3);
    for (guint i = ids->len; i-- > 0;) {
        CU_ASSERT_EQUAL(g_array_index(ids, olcb_node_id, i), FIRST_ID + i);
        CU_ASSERT_TRUE(bench_choose_node(bench, FIRST_ID + i));
        CU_ASSERT_EQUAL(who_answers(bench), FIRST_ID + i);
        CU_ASSERT_TRUE(bench_node(bench)->protocols_known);
    }
    CU_ASSERT_EQUAL(bench_node(bench)->protocols, protocols);
    CU_ASSERT_EQUAL(bench_node(bench)->restarts, 0);
    CU_ASSERT_EQUAL(bench_report_of(bench)->observations->len, 0);
    bench_free(bench);
}

static void a_tester_or_an_unheard_node_cannot(void)
{
    test_bench *bench = open_three_nodes();
    const olcb_node_id meant = bench_node(bench)->id;
    CU_ASSERT_FALSE(bench_choose_node(bench, tester_at(bench, 0)->id));
    CU_ASSERT_FALSE(bench_choose_node(bench, FIRST_ID + 3));
    CU_ASSERT_FALSE(bench_choose_node(bench, 0));
    CU_ASSERT_EQUAL(who_answers(bench), meant);
    bench_free(bench);
}

static void a_node_is_found_again_after_a_reset(void)
{
    test_bench *bench = open_three_nodes();
    CU_ASSERT_TRUE(bench_choose_node(bench, FIRST_ID));
    CU_ASSERT_TRUE(bench_choose_node(bench, FIRST_ID + 1));
    CU_ASSERT_TRUE(reset_device(bench));
    CU_ASSERT_TRUE(bench_choose_node(bench, FIRST_ID));
    CU_ASSERT_FALSE(bench_node(bench)->permitted);
    CU_ASSERT_PTR_NULL(make_ready(bench));
    CU_ASSERT_EQUAL(who_answers(bench), FIRST_ID);
    CU_ASSERT_TRUE(bench_choose_node(bench, FIRST_ID + 1));
    CU_ASSERT_PTR_NULL(make_ready(bench));
    CU_ASSERT_EQUAL(who_answers(bench), FIRST_ID + 1);
    CU_ASSERT_EQUAL(bench_node(bench)->restarts, 0);
    bench_free(bench);
}

static void a_proxy_is_no_node_of_the_gateway(void)
{
    test_bench *bench = open_bench("reference-gateway");
    testers_join(bench, 0, TESTER_COUNT);
    bench_wait(bench, SECONDS(2));
    g_autoptr(GArray) heard = device_heard_nodes(bench_device(bench));
    g_autoptr(GArray) ids = bench_list_nodes(bench);
    CU_ASSERT_TRUE(heard->len > 1);
    CU_ASSERT_EQUAL(ids->len, 1);
    bench_free(bench);
}

const CU_TestInfo test_cases[] = {TEST_CASE(each_listed_node_can_be_meant),
                                  TEST_CASE(a_tester_or_an_unheard_node_cannot),
                                  TEST_CASE(a_node_is_found_again_after_a_reset),
                                  TEST_CASE(a_proxy_is_no_node_of_the_gateway), CU_TEST_INFO_NULL};
