lccspec_c_test(lockstep_link SOURCES test_lockstep_link.c LIBRARIES harness)
lccspec_c_test(sim_bus SOURCES test_bus.c LIBRARIES harness)
lccspec_c_test(reference_device SOURCES test_reference_device.c LIBRARIES harness)
target_compile_definitions(test_reference_device PRIVATE LCCSPEC_PROGRAM="$<TARGET_FILE:lccspec>")
add_dependencies(test_reference_device lccspec)
lccspec_python_test(reference_passes_suite test_passes_suite.py)
lccspec_c_test(bit_bus SOURCES test_bit_bus.c LIBRARIES harness_sim can_test_support)

# tools/bench/bit-bus.sh runs an optimised build of this; here it is only kept compiling.
add_executable(bench_bit_bus bench_bit_bus.c)
target_link_libraries(bench_bit_bus PRIVATE harness_sim)
