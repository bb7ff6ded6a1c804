find_package(Python3 REQUIRED COMPONENTS Interpreter)
pkg_check_modules(CUNIT REQUIRED IMPORTED_TARGET cunit)

set(LCCSPEC_CAPTURES "" CACHE PATH "Folder of third-party captures with an index.tsv")
set(LCCSPEC_FAST_PROGRAM "$<TARGET_FILE:lccspec>" CACHE STRING
    "An optimised lccspec, for tests that run in real time or in an emulator")

add_library(test_main STATIC ${PROJECT_SOURCE_DIR}/tools/testing/test_main.c)
target_include_directories(test_main PUBLIC ${PROJECT_SOURCE_DIR}/tools/testing)
target_link_libraries(test_main PUBLIC PkgConfig::CUNIT)
target_compile_definitions(test_main PUBLIC LCCSPEC_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# lccspec_c_test(NAME SOURCES file... LIBRARIES target...): a CUnit program; see test_main.h.
function(lccspec_c_test name)
  cmake_parse_arguments(TEST "" "" "SOURCES;LIBRARIES" ${ARGN})
  add_executable(test_${name} ${TEST_SOURCES})
  target_link_libraries(test_${name} PRIVATE test_main ${TEST_LIBRARIES})
  add_test(NAME ${name} COMMAND test_${name})
  set_tests_properties(${name} PROPERTIES TIMEOUT 300)
endfunction()

# lccspec_python_test(NAME FILE [ENVIRONMENT NAME=value...]): a script that drives the program.
# Exit status 77 shows as a skip.
function(lccspec_python_test name file)
  cmake_parse_arguments(TEST "" "" "ENVIRONMENT" ${ARGN})
  add_test(NAME ${name} COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${file})
  # Replays would multiply the time of every failing run; the tests of causes ask for them.
  set(environment LCCSPEC_REPLAY_BUDGET=0 LCCSPEC=$<TARGET_FILE:lccspec> LCCSPEC_FAST=${LCCSPEC_FAST_PROGRAM}
                  LCCSPEC_SOURCE_DIR=${PROJECT_SOURCE_DIR}
                  PYTHONPATH=${PROJECT_SOURCE_DIR}/tools/testing ${TEST_ENVIRONMENT})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment}" SKIP_RETURN_CODE 77
                                          TIMEOUT 600)
endfunction()

file(GLOB test_lists CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
     [a-z]*/tests/CMakeLists.txt harness/*/tests/CMakeLists.txt
     harness/*/*/tests/CMakeLists.txt reference/*/tests/CMakeLists.txt
     conformance/*/tests/CMakeLists.txt)
foreach(test_list IN LISTS test_lists)
  get_filename_component(folder ${test_list} DIRECTORY)
  if(NOT folder MATCHES "^build")
    add_subdirectory(${folder})
  endif()
endforeach()
