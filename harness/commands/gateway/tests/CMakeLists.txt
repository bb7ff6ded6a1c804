add_library(gateway_layout STATIC layout.c)
target_link_libraries(gateway_layout PUBLIC harness test_main)
lccspec_c_test(gateway_rules SOURCES test_rules.c LIBRARIES gateway_layout)
lccspec_c_test(gateway_segments SOURCES test_segments.c LIBRARIES gateway_layout)

# The whole program, with one link of its own: the reference gateway, altered.
add_executable(altered_lccspec altered_link.c alterations.c ../../../cli/main.c)
target_link_libraries(altered_lccspec PRIVATE harness)
lccspec_python_test(gateway_suite test_suite.py ENVIRONMENT ALTERED=$<TARGET_FILE:altered_lccspec>)
lccspec_python_test(gateway_command test_command.py)
