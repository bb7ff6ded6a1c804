lccspec_c_test(judge_conclude SOURCES test_conclude.c LIBRARIES harness)
foreach(subject slow_nodes results no_false_certificate real_stacks causes)
  lccspec_python_test(judge_${subject} test_${subject}.py
                      ENVIRONMENT TEST_NODE=$<TARGET_FILE:test_node>)
endforeach()
