include(${PROJECT_SOURCE_DIR}/cmake/Generate.cmake)
include(${PROJECT_SOURCE_DIR}/cmake/Library.cmake)

# Each frame of a log passes through many small functions in several files. Every test program would
# be slow to link, so a build with tests goes without.
if(CMAKE_BUILD_TYPE STREQUAL "Release" AND NOT LCCSPEC_TESTS)
  include(CheckIPOSupported)
  check_ipo_supported(RESULT CMAKE_INTERPROCEDURAL_OPTIMIZATION LANGUAGES C)
endif()

# Each folder is a library, and may use only those before it.
foreach(folder yaml wire link sim logs monitor protocols suite bench play judge commands cli)
  add_subdirectory(${folder})
endforeach()

# The whole harness, for tests.
add_library(harness INTERFACE)
target_link_libraries(harness INTERFACE harness_cli)

add_executable(lccspec cli/main.c)
add_executable(lccspec::lccspec ALIAS lccspec)
target_link_libraries(lccspec PRIVATE harness)
# The installed stack stays plain object code, so its frame accessors are compiled again to be inlined.
if(CMAKE_INTERPROCEDURAL_OPTIMIZATION)
  target_sources(lccspec PRIVATE ${PROJECT_SOURCE_DIR}/reference/olcb/src/link/frame.c)
endif()
set_target_properties(lccspec PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
