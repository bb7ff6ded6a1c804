lccspec_python_test(play_steps test_steps.py ENVIRONMENT TEST_NODE=$<TARGET_FILE:test_node>)
