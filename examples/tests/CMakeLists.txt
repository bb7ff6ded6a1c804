add_executable(example_device ../c-device/main.c)
target_link_libraries(example_device PRIVATE lccspec::lockstep lccspec::olcb)
lccspec_python_test(examples_pass_suite test_examples.py
                    ENVIRONMENT EXAMPLE_DEVICE=$<TARGET_FILE:example_device>)

add_executable(example_peer ../peer/test_with_library.c)
target_link_libraries(example_peer PRIVATE lccspec::olcb)
add_test(NAME example_peer_library COMMAND example_peer)
lccspec_python_test(example_peer_program ../peer/test_with_program.py)

lccspec_python_test(example_avr test_avr.py)
