lccspec_c_test(capture_files SOURCES test_files.c LIBRARIES harness)
lccspec_python_test(capture_text test_text.py)
lccspec_python_test(capture_pasted test_pasted.py)
lccspec_python_test(capture_jmri_words test_jmri_words.py)
lccspec_python_test(capture_pcap test_pcap.py)
lccspec_python_test(capture_decode test_decode.py)

set(samples ${CMAKE_CURRENT_BINARY_DIR}/samples)
add_test(NAME capture_samples
         COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/formats.py ${samples})
set_tests_properties(capture_samples PROPERTIES FIXTURES_SETUP capture_samples)
add_library(mutate_seeds OBJECT mutate_seeds.c)
target_link_libraries(mutate_seeds PUBLIC harness)

# lccspec_property_test(FOLDER NAME ROUNDS [SEEDS]): harness/FOLDER/fuzz/fuzz_NAME.c, seeded.
function(lccspec_property_test folder name)
  add_executable(property_${name} ${PROJECT_SOURCE_DIR}/harness/${folder}/fuzz/fuzz_${name}.c)
  target_link_libraries(property_${name} PRIVATE mutate_seeds)
  add_test(NAME property_${name} COMMAND property_${name} ${ARGN})
  set_tests_properties(property_${name} PROPERTIES FIXTURES_REQUIRED capture_samples TIMEOUT 300
                                                   ENVIRONMENT G_DEBUG=fatal-criticals)
endfunction()

lccspec_property_test(logs capture 2000 ${samples})
lccspec_property_test(wire gridconnect 20000 ${samples})
lccspec_property_test(commands/check monitor 300)
lccspec_property_test(suite yaml 300 ${PROJECT_SOURCE_DIR}/conformance)
