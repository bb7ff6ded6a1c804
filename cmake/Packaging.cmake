# What other projects get: the lockstep adapter, lccspec_add_test(), the installation and the .deb.
option(LCCSPEC_INSTALL "Add install rules and CPack" ${PROJECT_IS_TOP_LEVEL})
set(packaging ${PROJECT_SOURCE_DIR}/packaging)

include(${packaging}/lccspecAddTest.cmake)
if(UNIX)
  add_subdirectory(adapter)
endif()
if(NOT LCCSPEC_INSTALL)
  return()
endif()

# install_library(TARGET NAME DESCRIPTION): with its headers, and with NAME.pc for pkg-config.
function(lccspec_install_library target name description)
  if(NOT TARGET ${target})
    return()
  endif()
  get_target_property(folder ${target} SOURCE_DIR)
  install(TARGETS ${target} EXPORT lccspecTargets)
  install(DIRECTORY ${folder}/include/ TYPE INCLUDE)

  set(library "$<TARGET_FILE_BASE_NAME:${target}>")
  file(RELATIVE_PATH pc_to_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
  string(REGEX REPLACE "/$" "" pc_to_prefix "${pc_to_prefix}")
  cmake_path(APPEND pc_includedir "\${prefix}" ${CMAKE_INSTALL_INCLUDEDIR})
  cmake_path(APPEND pc_libdir "\${prefix}" ${CMAKE_INSTALL_LIBDIR})
  file(READ ${packaging}/library.pc.in text)
  string(CONFIGURE "${text}" text @ONLY)
  file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/${name}.pc CONTENT "${text}")
  install(FILES ${PROJECT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

lccspec_install_library(olcb olcb "Reference OpenLCB stack for CAN")
lccspec_install_library(can lccspec-can "Bit-level CAN controller with CAN XR")
lccspec_install_library(lccspec_lockstep lccspec-lockstep "Makes a stack an lccspec lockstep device")

if(LCCSPEC_PROGRAM)
  install(TARGETS lccspec EXPORT lccspecTargets)
  install(FILES ${packaging}/lccspec.bash RENAME lccspec
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
  file(GLOB_RECURSE schemas CONFIGURE_DEPENDS conformance/*.schema.json docs/*.schema.json
       harness/*.schema.json reports/*.schema.json vectors/*.schema.json)
  install(FILES ${schemas} DESTINATION ${CMAKE_INSTALL_DATADIR}/lccspec/schemas)
endif()
if(LCCSPEC_PROGRAM AND NOT CMAKE_CROSSCOMPILING)
  add_custom_command(
    OUTPUT lccspec.1
    COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:lccspec> -DVERSION=${PROJECT_VERSION}
            -DOUTPUT=lccspec.1 -P ${packaging}/ManPage.cmake
    DEPENDS lccspec ${packaging}/ManPage.cmake ${packaging}/lccspec.1.in
    VERBATIM)
  add_custom_target(lccspec_man_page ALL DEPENDS lccspec.1)
  install(FILES ${PROJECT_BINARY_DIR}/lccspec.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()
# The docs, and the files that they point to, at the same paths as in the source.
install(DIRECTORY docs examples conformance vectors reference adapter TYPE DOC
        USE_SOURCE_PERMISSIONS
        PATTERN tests EXCLUDE PATTERN __pycache__ EXCLUDE PATTERN build EXCLUDE)
install(FILES reports/result.schema.json DESTINATION ${CMAKE_INSTALL_DOCDIR}/reports)
install(FILES README.md LICENSE TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)

include(CMakePackageConfigHelpers)
set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/lccspec)
write_basic_package_version_file(lccspecConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT lccspecTargets NAMESPACE lccspec:: DESTINATION ${config_folder})
install(FILES ${packaging}/lccspecConfig.cmake ${packaging}/lccspecAddTest.cmake
              ${PROJECT_BINARY_DIR}/lccspecConfigVersion.cmake DESTINATION ${config_folder})

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The lccspec project" CACHE STRING "The .deb's Maintainer field")
  set(CPACK_PACKAGE_DESCRIPTION "Plays scripts of CAN frames at a node, or reads a log, and gives a
verdict for each requirement of the standards. With the reference stack
and the lockstep adapter as static libraries.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  include(CPack)
endif()
