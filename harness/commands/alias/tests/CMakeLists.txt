lccspec_python_test(alias_command test_alias.py)

add_executable(power_up power_up.c)
target_link_libraries(power_up PRIVATE harness)
add_test(NAME power_up_serial COMMAND power_up 100 serial)
add_test(NAME power_up_random COMMAND power_up 300 random)
