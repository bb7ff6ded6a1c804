add_executable(link_probe link_probe.c)
target_link_libraries(link_probe PRIVATE harness)
set(probe LINK_PROBE=$<TARGET_FILE:link_probe>)

lccspec_c_test(link_process SOURCES test_process.c LIBRARIES harness_link)
foreach(name exec tcp serial hub)
  lccspec_python_test(link_${name} test_${name}.py ENVIRONMENT ${probe})
endforeach()

find_package(Threads REQUIRED)
foreach(adapter candlelight slcan)
  add_executable(${adapter} ${adapter}.c)
  target_link_libraries(${adapter} PRIVATE harness_wire Threads::Threads)
endforeach()

lccspec_python_test(socketcan test_socketcan.py ENVIRONMENT ${probe}
                    CANDLELIGHT=$<TARGET_FILE:candlelight> SLCAN=$<TARGET_FILE:slcan>
                    KERNEL_CACHE=${PROJECT_BINARY_DIR}/kernel
                    LINK_OBJECTS=${PROJECT_BINARY_DIR}/harness/link/CMakeFiles/harness_link.dir)
set_tests_properties(socketcan PROPERTIES LABELS socketcan RUN_SERIAL ON TIMEOUT 900)
