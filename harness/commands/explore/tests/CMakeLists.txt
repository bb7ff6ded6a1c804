lccspec_python_test(explore test_explore.py ENVIRONMENT TEST_NODE=$<TARGET_FILE:test_node>)
