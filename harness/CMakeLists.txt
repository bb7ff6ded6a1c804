include(${PROJECT_SOURCE_DIR}/cmake/Generate.cmake)
include(${PROJECT_SOURCE_DIR}/cmake/Library.cmake)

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
set_target_properties(lccspec PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
