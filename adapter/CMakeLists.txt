add_library(lccspec_lockstep STATIC lockstep.c)
add_library(lccspec::lockstep ALIAS lccspec_lockstep)
set_target_properties(lccspec_lockstep PROPERTIES EXPORT_NAME lockstep
                                                  OUTPUT_NAME lccspec-lockstep)
target_compile_features(lccspec_lockstep PUBLIC ${LCCSPEC_USERS_NEED})
target_include_directories(lccspec_lockstep
                           PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                                  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
