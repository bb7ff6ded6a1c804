foreach(topic devices resets bench)
  lccspec_python_test(bench_${topic} test_${topic}.py ENVIRONMENT TEST_NODE=$<TARGET_FILE:test_node>)
endforeach()
