add_library(olcb_rig STATIC rig.c)
target_link_libraries(olcb_rig PUBLIC olcb test_main)

foreach(subject link pool node protocol callbacks load sender datagram node_info events)
  lccspec_c_test(olcb_${subject} SOURCES test_${subject}.c LIBRARIES olcb_rig)
endforeach()
lccspec_c_test(olcb_siblings SOURCES test_siblings.c LIBRARIES olcb_rig PkgConfig::GLIB)
lccspec_c_test(olcb_hostile SOURCES test_hostile.c ../fuzz/fuzz_receive.c
               LIBRARIES olcb PkgConfig::GLIB)
lccspec_python_test(olcb_freestanding test_freestanding.py)

add_executable(interleavings interleavings.c)
target_link_libraries(interleavings PRIVATE olcb PkgConfig::GLIB)
add_test(NAME olcb_interleavings_of_two COMMAND interleavings 2 2 1 0 2)
add_test(NAME olcb_interleavings_of_three COMMAND interleavings 3 1 0 0 2)
add_test(NAME olcb_interleavings_find_a_fault COMMAND interleavings 2 1 0 0 2 deaf)
set_tests_properties(olcb_interleavings_find_a_fault PROPERTIES
                     PASS_REGULAR_EXPRESSION "broken: no two nodes keep one alias")

# Built so that the benchmark's source is compiled and linted with the rest.
add_library(olcb_benchmarks OBJECT ../bench/foreign_frames.c)
target_link_libraries(olcb_benchmarks PRIVATE olcb)
