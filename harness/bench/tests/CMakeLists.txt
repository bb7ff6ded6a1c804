foreach(topic devices several_nodes resets bench)
  lccspec_python_test(bench_${topic} test_${topic}.py ENVIRONMENT TEST_NODE=$<TARGET_FILE:test_node>)
endforeach()
lccspec_c_test(bench_nodes SOURCES test_nodes.c LIBRARIES harness_bench)
