lccspec_python_test(play_steps test_steps.py ENVIRONMENT TEST_NODE=$<TARGET_FILE:test_node>)
lccspec_python_test(play_language test_language.py ENVIRONMENT TEST_NODE=$<TARGET_FILE:test_node>)
