include(${PROJECT_SOURCE_DIR}/cmake/Generate.cmake)
include(${PROJECT_SOURCE_DIR}/cmake/Library.cmake)

file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(reports STATIC ${sources})
lccspec_share_headers(reports)
target_compile_definitions(reports PUBLIC _GNU_SOURCE LCCSPEC_VERSION="${PROJECT_VERSION}")
target_link_libraries(reports PUBLIC PkgConfig::GLIB PkgConfig::JANSSON m)
lccspec_embed(reports report_style_files ${CMAKE_CURRENT_SOURCE_DIR} report.css)
