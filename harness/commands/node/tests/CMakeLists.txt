lccspec_c_test(live_node SOURCES test_live_node.c LIBRARIES harness)
lccspec_python_test(node_command test_node_command.py)
