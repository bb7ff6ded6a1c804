lccspec_c_test(devices SOURCES test_devices.c LIBRARIES olcb_devices)

# What the reference node promises beyond the standard suite.
add_test(NAME reference_under_load COMMAND lccspec run burst.yaml terminate.yaml
         WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})

# Built so that the benchmark's sources are compiled and linted with the rest.
add_library(devices_benchmarks OBJECT ../bench/tiny_main.c ../bench/small_main.c)
target_link_libraries(devices_benchmarks PRIVATE olcb_devices)
