include_guard()

# lccspec_share_headers(TARGET): the current folder's headers, by their path from the project's root,
# for TARGET and what links it. The root itself is on no include path, so a folder cannot include a
# header of one that it does not use.
function(lccspec_share_headers target)
  file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR})
  set(view ${PROJECT_BINARY_DIR}/include/${target})
  cmake_path(GET folder PARENT_PATH parent)
  file(MAKE_DIRECTORY ${view}/${parent})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${view}/${folder} SYMBOLIC)
  target_include_directories(${target} PUBLIC ${view})
endfunction()

# lccspec_harness_library([USES FOLDER...] [LIBRARIES TARGET...]): the current folder of the harness
# and its subfolders as the library harness_FOLDER. It can use only folders that were added before it.
function(lccspec_harness_library)
  cmake_parse_arguments(ARG "" "" "USES;LIBRARIES" ${ARGN})
  cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME folder)
  foreach(used IN LISTS ARG_USES)
    if(NOT TARGET harness_${used})
      message(FATAL_ERROR "harness/${folder} uses ${used}, which harness/CMakeLists.txt does not "
                          "list before it")
    endif()
  endforeach()
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.c)
  list(FILTER sources EXCLUDE REGEX "(^|/)(tests|fuzz|bench)/|^main\\.c$")
  list(TRANSFORM ARG_USES PREPEND harness_)
  add_library(harness_${folder} STATIC ${sources})
  target_link_libraries(harness_${folder} PUBLIC ${ARG_USES} ${ARG_LIBRARIES})
  lccspec_share_headers(harness_${folder})
endfunction()
