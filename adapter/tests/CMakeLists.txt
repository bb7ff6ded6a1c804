add_executable(adapter_probe probe.c)
target_link_libraries(adapter_probe PRIVATE lccspec::lockstep)
lccspec_python_test(adapter test_adapter.py ENVIRONMENT PROBE=$<TARGET_FILE:adapter_probe>)

add_executable(adapter_busy_node busy_node.c)
target_link_libraries(adapter_busy_node PRIVATE lccspec::lockstep lccspec::olcb)
lccspec_python_test(adapter_transmitter test_transmitter.py
                    ENVIRONMENT BUSY_NODE=$<TARGET_FILE:adapter_busy_node>)
